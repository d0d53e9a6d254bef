import type { EventEmitter } from "node:events";
import { isDeepStrictEqual } from "node:util";
import { messageOf } from "../errors";
import type { Finding } from "../link/link";
import type { Trace, Traffic } from "../chip/bus";
import { isOutage, type LoopState } from "./state";
import { copyOf, type Status } from "./status";
import type { Progress, ScanResult } from "./jobs/search-result";
import { type Memory, remember } from "../wanted/memory";
import type { Setup } from "../wanted/options";
import { sleepMinutesLeft } from "../wanted/timers";
import { rememberPresets, type StoredPresets } from "../wanted/stored-presets";
import type { NumberedPreset, Wanted } from "../wanted/wanted";
import type { SelfTestProgress, SelfTestResult } from "./jobs/self-test/result";
import { WiringCheck } from "./wiring-check";

export interface RadioEvents {
  /** Anything in the status has changed. */
  status: [Status];
  /** The radio has gone into a fault; once for each outage. */
  outage: [message: string];
  warning: [message: string];
  /** Store this, and give it to the next radio as `options.memory`. */
  memory: [Memory];
  /** The list of presets has changed. */
  presets: [readonly NumberedPreset[]];
  /** Store this, and give it to the next radio as `options.storedPresets`. */
  storedPresets: [StoredPresets];
  /** The self-test has moved on; null when it has ended. */
  selfTest: [SelfTestProgress | null];
  selfTested: [SelfTestResult];
  /** A seek or scan has moved on; null when it has ended. */
  progress: [Progress | null];
  /** A scan of this band has ended, whoever asked for it. */
  scan: [ScanResult, band: string];
  /** A step of the wiring check has a new result. */
  checks: [readonly Finding[]];
  traffic: [Traffic];
}

/** For records whose keys keep their order. It runs at each request, and is quicker than a deep comparison. */
const isSameJson = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);

const MOST_WARNINGS_KEPT = 200;
const TRAFFIC_KEPT = 100;
/** Tells listeners what has changed, each thing once. A listener that throws cannot stop the radio. */
export class Reporter {
  private readonly wiringCheck = new WiringCheck();
  checks = this.wiringCheck.findings;
  /** Called after each answer and each reading. */
  onUpdate: (() => void) | undefined;
  private readonly last: {
    wanted?: Wanted;
    status?: Status;
    memoryKey?: string;
    presets?: Wanted["presets"];
    record?: StoredPresets;
  } = {};
  private readonly warned = new Set<string>();

  private readonly transfers: { time: number; describe: () => Traffic }[] = [];

  constructor(
    private readonly emitter: EventEmitter<RadioEvents>,
    private readonly setup: Setup,
  ) {}

  get recentTraffic(): (Traffic & { readonly time: number })[] {
    return this.transfers.map(({ time, describe }) => ({ time, ...describe() }));
  }

  readonly trace: Trace = (describe) => {
    if (this.transfers.push({ time: Date.now(), describe }) > TRAFFIC_KEPT) this.transfers.shift();
    if (this.emitter.listenerCount("traffic") > 0) this.emit("traffic", describe());
  };

  readonly report = (finding: Finding): void => {
    if (finding.result === "warning") this.warnOnce(finding.text);
    this.wiringCheck.record(finding);
    this.updateChecks();
  };

  /** Each outage gets one line in the log, and so does each quiet restart. */
  stateChanged(from: LoopState, to: LoopState, wasChecked: boolean): void {
    if (to.name === "fault" && !isOutage(from)) this.emit("outage", to.fault.message);
    if (to.name === "playing" && from.name === "restarting")
      this.emit("warning", `${from.cause.message} The radio has been started again.`);
    if (this.wiringCheck.follow(from, to, wasChecked)) this.updateChecks();
  }

  update(status: Status, wanted: Wanted): void {
    const { last } = this;
    this.updateMemory(wanted);
    this.updatePresets(wanted);
    if (!isSameJson(status, last.status)) this.emit("status", copyOf((last.status = status)));
    this.onUpdate?.();
  }

  /** At close, the next radio gets the timers to the millisecond. */
  finish(wanted: Wanted): void {
    this.updatePresets(wanted);
    if (wanted.timers.sleep ?? wanted.timers.alarm)
      this.emit("memory", remember(wanted, this.setup, this.setup.options.clock.now()));
  }

  /** A timer that only runs on is no change, but a sleep timer is told each minute. */
  updateMemory(wanted: Wanted): void {
    const { last, setup } = this;
    const { timers } = wanted;
    if (wanted === last.wanted && !timers.sleep) return;
    const now = setup.options.clock.now();
    const memory = remember(wanted, setup, now);
    const alarm = memory.alarm && { ...memory.alarm, elapsedMs: timers.alarm?.since };
    const sleepMs = timers.sleep && [timers.sleep.endsAt, sleepMinutesLeft(timers, now)];
    const memoryKey = JSON.stringify({ ...memory, alarm, sleepMs });
    const isNew = memoryKey !== last.memoryKey;
    Object.assign(last, { wanted, memoryKey });
    if (isNew) this.emit("memory", memory);
  }

  warnOnce(message: string): void {
    if (this.warned.has(message) || this.warned.size >= MOST_WARNINGS_KEPT) return;
    this.warned.add(message);
    this.emit("warning", message);
  }

  emit<Name extends keyof RadioEvents>(name: Name, ...values: RadioEvents[Name]): void {
    for (const listener of (this.emitter as EventEmitter).rawListeners(name)) {
      try {
        Reflect.apply(listener, this.emitter, values);
      } catch (error) {
        if (name !== "warning")
          this.warnOnce(`A listener to the radio's "${name}" event threw an error: ${messageOf(error)}`);
      }
    }
  }

  /** The first time, the record may differ from the one that was given, because the options' presets were edited. */
  private updatePresets(wanted: Wanted): void {
    const { presets } = wanted;
    if (presets === this.last.presets) return;
    const record = rememberPresets(wanted, this.setup);
    const isStored = isDeepStrictEqual(
      record,
      this.last.record ??
        this.setup.options.storedPresets ?? { ...record, slots: [], list: [], removed: [], renames: [] },
    );
    Object.assign(this.last, { presets, record });
    if (isStored) return;
    this.emit("storedPresets", record);
    this.emit("presets", structuredClone(presets));
  }

  private updateChecks(): void {
    const checks = this.wiringCheck.findings;
    if (!isDeepStrictEqual(checks, this.checks)) this.emit("checks", (this.checks = checks));
  }
}
