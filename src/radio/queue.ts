import { refusal } from "../errors";
import type { Change, Context, Wanted } from "../wanted/wanted";
import { type Outcome, type Request, REQUEST_KINDS } from "./requests";

export interface Entry {
  readonly request: Request;
  readonly resolve: (outcome: Outcome) => void;
  readonly reject: (error: Error) => void;
  /** The wanted state before and after it. They are the same when it is refused. */
  before: Wanted;
  after: Wanted;
  /** Why it is refused as things stand. It is told so when its batch is answered. */
  error?: Error;
  /** Turned down by the chip, so it is not evaluated again. */
  isFinal?: boolean;
}

/** The first `size` requests, which the chip is to obey in one go, and their sum. */
export interface Batch {
  readonly size: number;
  readonly wanted: Wanted;
  /** The last request, unless it is refused. Only that one can be a read or a job's. */
  readonly last?: Request;
}

export const LONGEST_QUEUE = 5000;

export function queueFull(): Error {
  return refusal(
    `${LONGEST_QUEUE} requests are waiting for the radio already. Look for a loop in the flow, or slow the messages with a delay node.`,
  );
}

function needsOwnTurn({ request }: Entry): boolean {
  return request.kind === "read" || ("lease" in request && request.lease.active);
}

function keepsFrequency(entry: Entry | undefined): boolean {
  return !!entry && entry.after.dial.tunedKHz === entry.before.dial.tunedKHz;
}

/** The most requests that are evaluated for the sake of a new one. Past that, it is refused only at its turn. */
const LOOK_AHEAD = 100;

/** The requests before an urgent one are served in turn only for this long, and only if they are this few. */
const URGENT_PATIENCE = { ms: 150, requests: 50 } as const;

const overtaken = (): Error =>
  refusal(
    'The preset was not stored, because "off" or an alarm came before its station played. Store it again.',
  );

/**
 * The state that the chip last agreed to, and the requests that wait on top of it. The chip is brought straight to
 * a batch's sum, which is how 500 slider messages become a few writes. To undo a request is to leave it out.
 * Requests are evaluated lazily, a batch at a time, so the cost is linear in their number.
 */
export class RequestQueue {
  private entries: Entry[] = [];
  /** How many entries, from the first, have `before`, `after` and `error` up to date. */
  private evaluated = 0;
  private batchSize = 0;
  /** How many entries, from the first, are in one batch for the sake of an urgent one. */
  private merged = 0;
  /** When the first urgent request came, since the queue was last empty. */
  private urgentSince: number | undefined;
  /** The agreed state with the waiting urgent requests, where they concern an alarm. This is what to remember. */
  promised: Wanted;

  constructor(
    public agreed: Wanted,
    private readonly context: () => Context,
  ) {
    this.promised = agreed;
  }

  get length(): number {
    return this.entries.length;
  }

  /** The wanted state after all the requests so far. */
  forecast(): Wanted {
    return this.evaluate(this.length);
  }

  /** Throws, changing nothing, when the request is refused. `mayYetPass` keeps it, to be evaluated again. */
  add(request: Request, mayYetPass: (before: Wanted) => boolean): Promise<Outcome> {
    const { agreed } = this;
    const canForecastCheaply = this.length - this.evaluated <= LOOK_AHEAD;
    const outcome = new Promise<Outcome>((resolve, reject) => {
      this.entries.push({ request, resolve, reject, before: agreed, after: agreed });
    });
    if (canForecastCheaply) this.forecast();
    const { error, before = agreed } = this.entries.at(-1) ?? {};
    if (error && !mayYetPass(before)) {
      this.entries.pop();
      this.evaluated -= 1;
      throw error;
    }
    if (request.isUrgent) this.promise(request);
    return outcome;
  }

  /**
   * Merges all that holds up an urgent request into its batch. Reads and searches, which need the chip to themselves, go behind it.
   * Call it only between batches.
   */
  hurry(): void {
    if (this.urgentSince === undefined) return;
    if (this.length <= URGENT_PATIENCE.requests && this.now() < this.urgentSince + URGENT_PATIENCE.ms) return;
    const ahead = this.entries.slice(0, this.entries.findLastIndex(({ request }) => request.isUrgent) + 1);
    if (ahead.length === 0) return;
    const others = ahead.filter((entry) => !needsOwnTurn(entry));
    this.entries = [...others, ...ahead.filter(needsOwnTurn), ...this.entries.slice(ahead.length)];
    if (others.length < ahead.length) this.evaluated = 0;
    this.batchSize = 0;
    this.merged = others.length;
    // Where the wheel stands in another band, only the chip can tell.
    const isUnknown = ({ dial }: Wanted): boolean => dial.tunedKHz === null && dial !== this.agreed.dial;
    this.refuse(
      others.findLastIndex(({ request }) => request.kind === "store") + 1,
      ({ request, before }) => request.kind === "store" && isUnknown(before) && overtaken(),
    );
  }

  nextBatch(): Batch {
    while (this.batchSize < this.length && !this.startsBatch(this.batchSize)) this.batchSize += 1;
    const wanted = this.evaluate(this.batchSize);
    const last = this.entries[this.batchSize - 1];
    return { size: this.batchSize, wanted, last: last?.error ? undefined : last?.request };
  }

  has({ size }: Pick<Batch, "size">, kind: Request["kind"]): boolean {
    return this.entries.slice(0, size).some(({ request }) => request.kind === kind);
  }

  /** Takes the requests out to be answered. Their sum is the new agreed state. */
  take(size: number): Entry[] {
    const sum = this.evaluate(size);
    const taken = this.entries.splice(0, size);
    this.merged = Math.max(this.merged - size, 0);
    this.revise(() => sum);
    return taken;
  }

  /** Takes all the requests out, and undoes them. */
  clear(): Entry[] {
    this.evaluated = this.batchSize = this.merged = 0;
    return this.entries.splice(0);
  }

  /** Changes the agreed state under the waiting requests. Also the way to say that the context has changed. */
  revise(change: Change): void {
    this.promised = this.agreed = change(this.agreed, this.context());
    this.evaluated = this.batchSize = 0;
    if (this.length === 0) this.urgentSince = undefined;
    if (this.urgentSince === undefined) return;
    for (const { request } of this.entries) if (request.isUrgent) this.promise(request);
  }

  /** Refuses each of the first `size` requests that `objection` has an error for, in order. False if none. */
  refuse(size: number, objection: (entry: Entry) => Error | false | undefined): boolean {
    let refusedAny = false;
    for (const [position, entry] of this.entries.slice(0, size).entries()) {
      this.evaluate(position + 1);
      const error = entry.error ? undefined : objection(entry);
      if (!error) continue;
      Object.assign(entry, { error, isFinal: true });
      this.evaluated = position;
      this.batchSize = 0;
      refusedAny = true;
    }
    return refusedAny;
  }

  private now(): number {
    return this.context().options.clock.now();
  }

  /** A tuning is no promise, since the chip may turn it down. */
  private promise({ kind, change }: Request): void {
    this.urgentSince ??= this.now();
    if (kind === "alarm" || (this.promised.timers.alarm && kind !== "tune"))
      this.promised = change(this.promised, this.context());
  }

  /** What is stored or stepped from must have been reached: a tuning may fail, and the wheel's frequency is not known. */
  private startsBatch(position: number): boolean {
    const [previous, entry] = [this.entries[position - 1], this.entries[position]];
    if (!previous || !entry || position < this.merged) return false;
    if (REQUEST_KINDS[previous.request.kind].endsBatch || entry.request.kind === "store") return true;
    if (!entry.request.isStep) return false;
    if (this.evaluate(position).dial.tunedKHz === null) return true;
    let place = position - 1;
    while (keepsFrequency(this.entries[place])) place -= 1;
    return place >= 0 && !this.entries[place]?.request.isStep;
  }

  /** The wanted state after the first `size` requests. */
  private evaluate(size: number): Wanted {
    let context: Context | undefined;
    for (const entry of this.entries.slice(this.evaluated, size)) {
      entry.after = entry.before = this.entries[this.evaluated++ - 1]?.after ?? this.agreed;
      if (entry.isFinal) continue;
      try {
        entry.after = entry.request.change(entry.before, (context ??= this.context()));
        entry.error = undefined;
      } catch (error) {
        entry.error = error as Error;
      }
    }
    return this.entries[size - 1]?.after ?? this.agreed;
  }
}
