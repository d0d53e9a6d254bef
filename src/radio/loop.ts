import type { Chip } from "../chip/chip";
import { Connection } from "../chip/connection";
import type { Write } from "../chip/registers";
import { closedError, Waits } from "../chip/waits";
import { asFault, isLinkFault } from "../errors";
import type { Connector } from "../link/link";
import type { Reading } from "../protocol/replies";
import { ignoredByWiring } from "../wanted/ignored";
import { hasWheel } from "../wanted/no-wheel";
import type { Setup } from "../wanted/options";
import { switchMayAllow } from "../wanted/band-choice";
import { handBack } from "../wanted/tune";
import { type Context, noChange, type Wanted } from "../wanted/wanted";
import { type Batch, type Entry, LONGEST_QUEUE, queueFull, RequestQueue } from "./queue";
import { type Conflict, Reconciler } from "./reconciler";
import type { Reporter } from "./reporter";
import { type Outcome, type Request, REQUEST_KINDS, STEERING } from "./requests";
import * as states from "./state";
import { type State, type Status, statusOf } from "./status";
import type { Miss } from "./tuning/misses";
import { allWrites, introduces } from "./writes";

/**
 * The one loop that talks to the chip, and the only code that changes the queue or the state. Each turn takes the
 * next batch of requests, has the reconciler move the chip one step towards it, and answers it once the chip is there.
 */
export class Loop {
  status: Status;
  readonly waits: Waits;
  private state: states.LoopState;
  private readonly queue: RequestQueue;
  private readonly connection: Connection;
  private readonly reconciler: Reconciler;
  /** What the status was last made from, and the last frequency that it had. */
  private shown: { wanted: Wanted; reading?: Reading; kHz: number | null };

  constructor(
    private readonly connector: Connector,
    private readonly setup: Setup,
    private readonly reporter: Reporter,
    wanted: Wanted,
  ) {
    const { report, trace } = reporter;
    const { referenceClock, clock } = setup.options;
    const isCancelled = (): boolean =>
      this.state.name === "lent" ? !this.state.lease.active : this.state.name === "stopping" || !this.wantsOn;
    const chipOptions = { part: setup.part, referenceClock, report, trace, isCancelled };
    this.waits = new Waits(clock);
    this.queue = new RequestQueue(wanted, () => this.context);
    this.connection = new Connection(connector, chipOptions, this.waits);
    this.reconciler = new Reconciler(this.connection, setup);
    this.state = { name: wanted.dial.on ? "starting" : "opening" };
    this.shown = { wanted, kHz: null };
    this.status = this.describe(wanted.dial.on ? "starting" : "off");
  }

  get context(): Context {
    const { wiring, switchIndex, tuner } = this.reconciler;
    // It is made for each request, and a spread takes many times as long.
    const { options, part, bands, divider } = this.setup;
    return {
      options,
      part,
      bands,
      divider,
      wiring,
      snaps: tuner.snaps,
      missed: tuner.missed,
      switchDecides: switchIndex !== null,
      playingKHz: this.shown.kHz,
    };
  }

  get waiting(): Pick<RequestQueue, "length" | "agreed" | "forecast"> {
    return this.queue;
  }

  /** Throws at once what can be refused at once. Otherwise settles when the chip has obeyed, or with why it cannot. */
  submit(
    request: Request,
    { isFromJob, stopsJob }: Record<"isFromJob" | "stopsJob", boolean>,
  ): Promise<Outcome> {
    const fault = states.blockingFault(this.state);
    if (this.state.name === "closed") throw closedError();
    // A flood must not keep a duck from ending.
    if (this.queue.length >= LONGEST_QUEUE && !isFromJob && !request.isUrgent) throw queueFull();
    if (fault && REQUEST_KINDS[request.kind].needsChip) throw fault;
    const mayYetPass = (before: Wanted): boolean => switchMayAllow(request.change, before, this.context);
    // A job is stopped at once, so only by a request that is known to pass.
    if (stopsJob) this.queue.forecast();
    const outcome = this.queue.add(request, fault ? () => false : mayYetPass);
    if (this.queue.promised !== this.queue.agreed) this.reporter.updateMemory(this.queue.promised);
    if (request.kind === "off") this.dispatch({ kind: "turnedOff" });
    if (fault) this.answer(this.queue.length, request.kind === "off" ? "off" : "fault");
    this.waits.wake();
    return outcome;
  }

  async run(): Promise<void> {
    while (this.state.name !== "closed") await this.turn().catch((error: unknown) => this.recover(error));
  }

  close(): Promise<void> {
    this.dispatch({ kind: "close" });
    this.reporter.finish(this.queue.promised);
    this.waits.close();
    for (const { reject, error } of this.queue.clear()) reject(error ?? closedError());
    return this.connection.close();
  }

  private async turn(): Promise<void> {
    const { state } = this;
    this.queue.hurry();
    if (state.name === "fault") {
      await this.waits.until(() => this.state !== state, states.backOffMs(state));
      this.dispatch({ kind: "retry" });
    } else if (state.name === "stopping") {
      await this.reconciler.stop("holdInReset");
      this.dispatch({ kind: "off" });
    } else if (state.name === "lent") await this.runJob(state);
    else if (await (this.wantsOn ? this.play() : this.powerDown())) await this.idle();
  }

  private get wantsOn(): boolean {
    return this.queue.nextBatch().wanted.dial.on;
  }

  /** One step towards a batch that wants the radio on. True when the batch has been answered. */
  private async play(): Promise<boolean> {
    const { queue, reconciler } = this;
    let batch = queue.nextBatch();
    // A request for the frequency that is held already needs no move, but the chip must still be seen to be on it.
    const mustConfirm = queue.has(batch, "tune") && reconciler.readingFor(batch.wanted.dial) !== null;
    if (this.giveWay(await reconciler.poll(mustConfirm), batch)) return false;

    batch = queue.nextBatch();
    const { dial } = batch.wanted;
    const { name } = this.state;
    if (!dial.on || name === "stopping") return false;
    const staysOn = name === "playing" && !reconciler.restartsFor(dial, this.shown.wanted.dial);
    if (!staysOn && !states.isOutage(this.state)) {
      this.dispatch({ kind: "start" });
      this.show("starting", batch.wanted);
    }
    const conflict = await reconciler.moveTo(batch.wanted, queue.agreed);
    if (this.giveWay(conflict, batch) || !reconciler.readingFor(dial)) return false;
    this.dispatch({ kind: "tuned" });
    // Requests are answered without the chip during a retry, so this batch may be out of date.
    if (name === "retrying") return false;
    // Settings that came in meanwhile are taken along, so that the older ones are never heard.
    const newer = queue.nextBatch();
    return this.serve(newer.wanted.dial === dial ? newer : batch);
  }

  /** With the chip on the batch's dial, or lent to a job: writes the settings, does the read, and answers. */
  private async serve(batch: Batch): Promise<boolean> {
    const { wanted, last } = batch;
    const silenced = this.state.name === "lent";
    if (this.giveWay(await this.reconciler.applySettings(wanted, silenced), batch)) return false;
    const result = last?.kind === "read" ? await this.reconciler.read(last) : null;
    if (result?.kind !== "reply" && this.giveWay(result, batch)) return false;
    const reading = silenced ? this.shown.reading : this.reconciler.readingFor(wanted.dial);
    if (!reading) return false;

    for (const text of ignoredByWiring(wanted, this.context)) this.reporter.warnOnce(text);
    this.dispatch({ kind: "playing" });
    this.lend(batch);
    const reply = result?.kind === "reply" ? { bytes: result.bytes, silenced } : undefined;
    this.answer(batch.size, "on", reading, reply);
    return true;
  }

  /** True when the batch has been answered. */
  private async powerDown(): Promise<boolean> {
    const { state } = this;
    const batch = this.queue.nextBatch();
    const check = this.checkNeededFor(batch);
    if (check) await this.reconciler.check(check);
    await this.reconciler.stop("powerDown");
    if (this.state !== state) return false;
    this.dispatch({ kind: "off" }, check !== null);
    this.lend(batch);
    this.answer(batch.size, "off");
    return true;
  }

  private lend({ last }: Batch): void {
    if (last && "lease" in last)
      this.dispatch({ kind: "lend", lease: last.lease, isShared: last.kind === "search" });
  }

  /** Serves requests and the job's tasks in turn. A request that could disturb the job has ended its lease. */
  private async runJob({ lease, isShared }: states.Lent): Promise<void> {
    const { queue, waits, reconciler } = this;
    const hasRequests = (): boolean => isShared && queue.length > 0;
    if (!lease.active) {
      if (!isShared) await reconciler.stop("holdInReset");
      this.dispatch({ kind: "returned" });
      return;
    }
    if (hasRequests()) await this.serve(queue.nextBatch());
    const chip = await this.connection.open();
    const result = await lease.runTask({ chip, tuner: reconciler.tuner, wanted: queue.agreed });
    if (result?.kind === "wheelTurned") queue.revise(handBack);
    await waits.until(() => lease.hasTask || !lease.active || hasRequests(), Infinity);
  }

  private async idle(): Promise<void> {
    const { queue, reconciler, waits } = this;
    const pollAt = reconciler.nextPollAt;
    const delay = pollAt - waits.clock.now();
    if (this.state.name === "lent") return;
    // Requests that need no transfer must not keep the event loop to themselves.
    if (queue.length > 0) await waits.sleep(0);
    else if (delay > 0) await waits.until(() => queue.length > 0 || reconciler.nextPollAt !== pollAt, delay);
  }

  /** Makes the queue give way to a conflict. True when that has changed it, so that the turn must start over. */
  private giveWay(conflict: Conflict | null, batch: Batch): boolean {
    const { queue } = this;
    const { chip } = this.connection;
    if (!conflict || !chip) return false;
    if (conflict.kind === "settingRefused") return this.refuseSetting(conflict.write, conflict.error, chip);
    if (conflict.kind === "changed") queue.revise(conflict.change);
    else if (conflict.kind === "readRefused")
      queue.refuse(batch.size, ({ request }) => request === batch.last && conflict.error);
    else this.refuseTuning(conflict, batch, chip);
    return true;
  }

  /** A setting that no waiting request has brought is one from memory, and only gets a warning. */
  private refuseSetting(write: Write, error: Error, chip: Chip): boolean {
    const { queue, setup } = this;
    const isCause = (entry: Entry): boolean =>
      !STEERING.includes(entry.request.kind) && introduces(write, entry, setup);
    const wasRequested = queue.refuse(queue.length, (entry) => isCause(entry) && error);
    if (wasRequested) chip.registers.findStrays(allWrites(queue.nextBatch().wanted, setup, false));
    else this.reporter.warnOnce(error.message);
    return wasRequested;
  }

  /** A frequency that no waiting request has asked for is a remembered one, and is given up with a warning. */
  private refuseTuning({ kind, error }: Miss, { size, wanted }: Batch, chip: Chip): void {
    const { queue } = this;
    const isMissed = ({ dial }: Wanted): boolean =>
      kind === "wheelTurned" || dial.tunedKHz === wanted.dial.tunedKHz;
    // A request that has a choice, such as "next preset", may now choose another frequency.
    queue.revise(noChange);
    const hadChoice = queue.has(queue.nextBatch(), "tune") && !isMissed(queue.nextBatch().wanted);
    const wasRequested = queue.refuse(size, ({ request, after }) => {
      if (request.kind !== "tune") return false;
      return isMissed(after)
        ? error
        : !hadChoice && this.reconciler.tuner.outOfReach(chip, after.dial)?.error;
    });
    if (kind !== "wheelTurned") {
      if (wasRequested || hadChoice) return;
      const effect = hasWheel(this.setup) ? "is back on the wheel" : "could not return to its frequency";
      this.reporter.emit("warning", `The radio ${effect}. ${error.message}`);
    }
    if (isMissed(queue.agreed)) queue.revise(handBack);
  }

  /** After any failure the chip is held in reset. Requests go on waiting through a quiet restart, but not a fault. */
  private async recover(error: unknown): Promise<void> {
    const fault = asFault(error);
    if (this.state.name === "lent") this.state.lease.end(this.waits.closed ? closedError() : fault);
    if (isLinkFault(fault)) this.connection.drop();
    await this.reconciler.stop("holdInReset");

    const batch = this.queue.nextBatch();
    const isGoingOff = !batch.wanted.dial.on && !this.checkNeededFor(batch);
    if (isGoingOff || this.state.name === "stopping") return;
    this.dispatch({ kind: "failed", fault });
    if (this.state.name !== "fault") return;
    this.queue.refuse(this.queue.length, ({ request }) => REQUEST_KINDS[request.kind].needsChip && fault);
    // An "off" may be waiting behind a request that has found the fault.
    const isOff = this.queue.has({ size: this.queue.length }, "off") && !this.queue.forecast().dial.on;
    if (isOff) this.dispatch({ kind: "turnedOff" });
    this.answer(this.queue.length, isOff ? "off" : "fault");
  }

  /** "Off" always succeeds, so a batch that asks for it has nothing to check. */
  private checkNeededFor(batch: Batch): "link" | "chip" | null {
    return this.queue.has(batch, "off") ? null : states.checkNeeded(this.state);
  }

  /** `wasChecked`: the link or the chip has just been seen to work. */
  private dispatch(event: states.LoopEvent, wasChecked = false): void {
    const from = this.state;
    this.state = states.nextState(from, event);
    this.reporter.stateChanged(from, this.state, wasChecked);
  }

  private answer(size: number, state: State, reading?: Reading, reply?: Outcome["reply"]): void {
    const entries = this.queue.take(size);
    this.reconciler.tuner.forgetChannels();
    const status = this.show(state, this.queue.agreed, reading);
    for (const { error, after, resolve, reject } of entries) {
      if (error) reject(error);
      else resolve({ wanted: after, status, reply });
    }
  }

  private show(state: State, wanted: Wanted, reading?: Reading): Status {
    this.shown = { wanted, reading, kHz: reading?.kHz ?? this.shown.kHz };
    const status = (this.status = this.describe(state));
    if (this.state.name !== "closed") this.reporter.update(status, this.queue.promised);
    return status;
  }

  private describe(state: State): Status {
    const { wiring, identity } = this.reconciler;
    const error = states.isOutage(this.state) ? this.state.fault.message : undefined;
    return statusOf(
      { ...this.shown, state, error, wiring, identity, simulated: this.connector.simulated },
      this.setup,
    );
  }
}
