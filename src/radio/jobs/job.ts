import type { Context, Wanted } from "../../wanted/wanted";
import type { Lease } from "../lease";
import type { Reporter } from "../reporter";
import type { Outcome, Request, RequestKind } from "../requests";
import type { Status } from "../status";

/** Something that takes time. A request starts it, it reports its progress, requests stop it, and it answers once. */
export interface Job<Result> {
  /** The job runs once this has been obeyed. A request that carries the lease borrows the chip. */
  request(lease: Lease): Request;
  readonly stoppedBy: readonly RequestKind[];
  /** All of its requests are. */
  readonly isUrgent?: true;
  /** Also called for a job that was stopped while it waited its turn. */
  run(control: JobControl, start: Outcome): Promise<Result>;
}

export interface JobControl {
  /** Every job has one, and it is active until the job is stopped. Only a search or a test can `use` it. */
  readonly lease: Lease;
  readonly reporter: Pick<Reporter, "emit">;
  /** The wanted state that the chip last agreed to, and as it will be after the waiting requests. */
  readonly queue: { readonly agreed: Wanted; forecast(): Wanted };
  readonly status: () => Status;
  readonly context: () => Context;
  readonly now: () => number;
  /** False, at once, when the job is stopped. */
  readonly wait: (ms: number) => Promise<boolean>;
  /** Goes on though the job is stopped. The condition is looked at after each answer and reading. */
  readonly until: (condition: () => boolean, ms: number) => Promise<boolean>;
  readonly submit: (request: Request) => Promise<Outcome>;
  /** Starts another job, which runs on by itself. */
  readonly start: (job: Job<unknown>) => void;
}
