import { messageOf } from "../../errors";
import { Lease } from "../lease";
import type { Loop } from "../loop";
import type { Reporter } from "../reporter";
import type { Outcome, Request, RequestKind } from "../requests";
import type { Job, JobControl } from "./job";

/** Passes the user's requests on to the loop, and starts and stops the jobs that they concern. */
export class JobRunner {
  private readonly running = new Map<Lease, Job<unknown>>();

  constructor(
    private readonly loop: Loop,
    private readonly reporter: Reporter,
  ) {
    reporter.onUpdate = () => {
      if (this.running.size > 0) loop.waits.wake();
    };
  }

  /** Throws what can be refused at once, and then stops nothing. A job's request never stops that job. */
  submit(request: Request, sender?: Lease): Promise<Outcome> {
    const stopped = [...this.running].filter(
      ([lease, job]) => lease !== sender && job.stoppedBy.includes(request.kind),
    );
    const outcome = this.loop.submit(request, { isFromJob: !!sender, stopsJob: stopped.length > 0 });
    for (const [lease] of stopped) this.stop(lease);
    return outcome;
  }

  wouldStop(kind: RequestKind): boolean {
    return [...this.running.values()].some(({ stoppedBy }) => stoppedBy.includes(kind));
  }

  /** Settles when the job has ended. */
  async run<Result>(job: Job<Result>): Promise<Result> {
    return this.launch(job).result;
  }

  /** Settles when the job has begun, and leaves it running. */
  start(job: Job<unknown>, sender?: Lease): Promise<Outcome> {
    const { start, result } = this.launch(job, sender);
    const report = (error: unknown): void => {
      if (!this.loop.waits.closed) this.reporter.emit("warning", messageOf(error));
    };
    result.catch(() => undefined);
    start.then(() => result.catch(report)).catch(() => undefined);
    return start;
  }

  stopAll(): void {
    for (const lease of this.running.keys()) this.stop(lease);
  }

  private launch<Result>(
    job: Job<Result>,
    sender?: Lease,
  ): { start: Promise<Outcome>; result: Promise<Result> } {
    const { loop, reporter } = this;
    const { waits } = loop;
    const lease = new Lease(() => waits.wake());
    const marked = (request: Request): Request => (job.isUrgent ? { ...request, isUrgent: true } : request);
    const control: JobControl = {
      lease,
      reporter,
      queue: loop.waiting,
      status: () => loop.status,
      context: () => loop.context,
      now: () => waits.clock.now(),
      wait: async (ms) => !(await waits.until(() => !lease.active, ms)) && lease.active,
      until: (condition, ms) => waits.until(condition, ms),
      submit: async (request) => this.submit(marked(request), lease),
      start: (other) => void this.start(other, lease).catch(() => undefined),
    };
    const start = this.submit(marked(job.request(lease)), sender);
    this.running.set(lease, job);
    return {
      start,
      result: start.then((outcome) => job.run(control, outcome)).finally(() => this.stop(lease)),
    };
  }

  private stop(lease: Lease): void {
    this.running.delete(lease);
    lease.end();
  }
}
