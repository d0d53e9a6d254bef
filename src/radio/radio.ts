import { EventEmitter } from "node:events";
import type { Traffic } from "../chip/bus";
import { Fault, quote, refusal } from "../errors";
import type { Connector, Finding } from "../link/link";
import { isRecord } from "../objects";
import type { Audio } from "../protocol/audio";
import type { Range } from "../protocol/bands";
import { GET_AUDIO_MODE, getProperty } from "../protocol/commands";
import { type Mode, MODES, type Receiver, RECEIVERS } from "../protocol/modes";
import { findByName } from "../protocol/names";
import type { Part } from "../protocol/parts";
import { allows, type Bounds, PROPERTY } from "../protocol/properties";
import { decodeAudio, decodeProperty } from "../protocol/replies";
import {
  ageAlarm,
  checkAlarm,
  endingAlarm,
  endOfPhase,
  keepPlaying,
  snooze,
  startAlarm,
  tuneToStation,
} from "../wanted/alarm";
import { changeAudio, wantedAudio } from "../wanted/audio";
import { rangeOf } from "../wanted/band";
import { ignoredAudio, ignoredProperties } from "../wanted/ignored";
import { recall } from "../wanted/memory";
import { type Preset, type RadioOptions, type Setup, setUp } from "../wanted/options";
import { type PowerRequest, selectBand, turnOff, turnOn, whileOn } from "../wanted/power";
import {
  addPresets,
  playPreset,
  type PresetToStore,
  removePreset,
  restorePreset,
  storePreset,
  storeStations,
  tuneToPreset,
} from "../wanted/presets";
import * as properties from "../wanted/properties";
import type { PropertyChanges, PropertyValue, Step } from "../wanted/properties";
import { underOldNames } from "../wanted/removed-presets";
import { hasRunOut, RAN_OUT, rememberTimers } from "../wanted/stored-timers";
import { type Direction, stepBy, tuneTo, useWheel } from "../wanted/tune";
import { addDuck, endDucks, requireDuration } from "../wanted/timers";
import { type AlarmOptions, type Change, noChange, type NumberedPreset } from "../wanted/wanted";
import { alarming } from "./jobs/alarm";
import { ducking } from "./jobs/duck";
import { fade, type FadeResult } from "./jobs/fade";
import { JobRunner } from "./jobs/runner";
import { scan, seek } from "./jobs/search";
import type { ScanResult } from "./jobs/search-result";
import { failedAtOnce, type SelfTestResult } from "./jobs/self-test/result";
import { selfTest } from "./jobs/self-test/self-test";
import { sleepAfter, sleepTimer } from "./jobs/sleep";
import { Loop } from "./loop";
import { type RadioEvents, Reporter } from "./reporter";
import type { Outcome, Request } from "./requests";
import { copyOf, type Status } from "./status";

export interface SettingResult<Value> {
  /** As now wanted. */
  readonly value: Value;
  /** False when it is kept for later: the radio is off or in a fault, or the setting belongs to another mode. */
  readonly applied: boolean;
}

export interface BandInfo extends Range {
  readonly name: string;
  readonly mode: Mode;
}

/** The tone has one scale in FM and another in AM/SW. */
export interface Tone extends Bounds {
  readonly value: number;
}

const DIRECTIONS: Readonly<Record<"up" | "down", Direction>> = { up: 1, down: -1 };

/**
 * One Si48xx chip. It keeps what is asked of it and makes the chip agree, through band changes and faults.
 * A method's promise resolves when the chip has obeyed; when it rejects, with a `RadioError`, nothing has changed.
 */
export class Radio extends EventEmitter<RadioEvents> {
  private readonly setup: Setup;
  private readonly reporter: Reporter;
  private readonly loop: Loop;
  private readonly jobs: JobRunner;
  private closing: Promise<void> | undefined;

  /** Starts by itself. Throws when an option cannot work. */
  constructor(connector: Connector, options: Partial<RadioOptions> = {}) {
    super();
    const warnings: string[] = [];
    this.setup = setUp(options);
    this.reporter = new Reporter(this, this.setup);
    const wanted = recall(this.setup, (text) => warnings.push(text));
    this.loop = new Loop(connector, this.setup, this.reporter, wanted);
    this.jobs = new JobRunner(this.loop, this.reporter);
    const { alarm, sleep } = wanted.timers;
    if (alarm) this.jobs.start(alarming(noChange)).catch(() => undefined);
    if (alarm?.phase === "due") this.tuneForAlarm(alarm.options);
    if (sleep) this.jobs.start(sleepTimer(noChange)).catch(() => undefined);
    // Not at once, so that whoever makes the radio can attach listeners first.
    queueMicrotask(() => {
      this.warn(warnings);
      void this.loop.run();
    });
  }

  get status(): Status {
    return copyOf(this.loop.status);
  }

  /** The wiring check, as far as running the radio has shown. */
  get checks(): readonly Finding[] {
    return this.reporter.checks;
  }

  get closed(): boolean {
    return this.closing !== undefined;
  }

  get part(): Part {
    return this.setup.part;
  }

  /** As wanted for the present band, or the chip's default. */
  get tone(): Tone {
    return properties.toneOf(this.loop.waiting.agreed);
  }

  /** The part's bands, then the custom ones. */
  get bands(): BandInfo[] {
    return this.setup.bands.all.map((band) => ({ name: band.name, mode: band.mode, ...rangeOf(band) }));
  }

  /** Those of the options and the stored ones, by number. */
  get presets(): readonly NumberedPreset[] {
    return this.loop.waiting.agreed.presets.map((preset) => ({ ...preset }));
  }

  /** Those that have left the list and can be put back, newest first. */
  get removedPresets(): readonly Omit<NumberedPreset, "number">[] {
    const { removedPresets } = this.loop.waiting.agreed;
    return removedPresets.map(({ name, frequencyKHz, display }) => ({ name, frequencyKHz, display }));
  }

  /** The presets that have been renamed, under their old names. Those still play them. */
  get renamedPresets(): readonly NumberedPreset[] {
    return underOldNames(this.loop.waiting.agreed);
  }

  /** How long it is until a snoozed alarm rings again. */
  get snoozeMsLeft(): number | null {
    const { alarm } = this.loop.waiting.agreed.timers;
    return alarm?.phase === "snoozed" ? endOfPhase(alarm) - this.setup.options.clock.now() : null;
  }

  /** The options in force, with their defaults. */
  get options(): RadioOptions {
    return { ...this.setup.options };
  }

  /** The last 100 transfers, with times as `Date.now()` gives them. */
  get recentTraffic(): (Traffic & { readonly time: number })[] {
    return this.reporter.recentTraffic;
  }

  /** The status once every request so far has been dealt with. */
  settled(): Promise<Status> {
    return this.request({ kind: "setting", change: noChange });
  }

  powerUp(request: PowerRequest = {}): Promise<Status> {
    return this.request({ kind: "on", change: endingAlarm(turnOn({ ...request })) });
  }

  powerDown(): Promise<Status> {
    return this.request({ kind: "off", change: turnOff, isUrgent: true });
  }

  /** Off if it is wanted on, else on with this request. */
  toggle(request?: PowerRequest): Promise<Status> {
    return this.loop.waiting.forecast().dial.on ? this.powerDown() : this.powerUp(request);
  }

  /** As `powerUp`, but a radio that is off stays off, and a snoozed alarm stays snoozed. */
  selectBand(request: PowerRequest): Promise<Status> {
    return this.loop.waiting.forecast().dial.on
      ? this.powerUp(request)
      : this.request({ kind: "setting", change: selectBand({ ...request }) });
  }

  /** Sets all of them or none: `set({ volume: 20, mute: false })`. */
  async set(changes: PropertyChanges): Promise<SettingResult<Record<string, PropertyValue>>> {
    const named = Object.keys(changes).map((name) => ({ name, ...properties.lookUp(name) }));
    const set = named.map(({ property }) => property);
    const repeats = named.filter(
      ({ name, property }) => property === PROPERTY.volume && this.isRepeat(changes[name]),
    );
    const news = Object.entries(changes).filter(([name]) => !repeats.some((each) => each.name === name));
    const kind = set.includes(PROPERTY.volume) && repeats.length === 0 ? "volume" : "setting";
    const outcome = await this.jobs.submit({
      kind,
      change: properties.changeProperties(Object.fromEntries(news)),
    });
    const { wanted } = outcome;
    this.warn(ignoredProperties(set, wanted, this.loop.context));
    const receiver = playingReceiver(outcome);
    return {
      value: Object.fromEntries(named.map((each) => [each.name, properties.wantedValue(each, wanted)])),
      applied: !!receiver && set.every((property) => properties.appliesIn(receiver, property, wanted)),
    };
  }

  /** Asks the chip. */
  async get(name: string | number): Promise<PropertyValue> {
    const named = properties.lookUp(name);
    const { property } = named;
    const { reply, wanted } = await this.jobs.submit({
      kind: "read",
      change: (before, context) =>
        whileOn(`read ${property.name}`)(properties.requireIn(property, before), context),
      command: getProperty(property.id),
      isPlausible: (bytes) =>
        RECEIVERS.some((each) =>
          allows(property, properties.boundsOf(property, each), decodeProperty(bytes)),
        ),
    });
    // A search mutes the chip for its own ends, which is none of the user's doing.
    if (!reply || (reply.silenced && property === PROPERTY.mute))
      return properties.wantedValue(named, wanted);
    return properties.present(named, decodeProperty(reply.bytes));
  }

  /** With no fields it changes nothing, and tells all four as they are wanted. */
  async setAudio(request: Partial<Audio> = {}): Promise<SettingResult<Audio>> {
    const outcome = await this.jobs.submit({ kind: "setting", change: changeAudio({ ...request }) });
    this.warn(ignoredAudio(request, this.loop.context));
    const receiver = playingReceiver(outcome);
    const needsFm = (request.mode ?? request.mono ?? request.adjacentStereo) !== undefined;
    return {
      value: wantedAudio(outcome.wanted.settings),
      applied: receiver === "FM" || (!!receiver && !needsFm),
    };
  }

  /** Asks the chip. AM/SW has `adjacentAttenuation` only. */
  async getAudio(): Promise<Partial<Audio>> {
    const change = whileOn("read the audio mode");
    const outcome = await this.jobs.submit({ kind: "read", change, command: GET_AUDIO_MODE });
    const audio = decodeAudio(outcome.reply?.bytes ?? new Uint8Array());
    return playingReceiver(outcome) === "FM" ? audio : { adjacentAttenuation: audio.adjacentAttenuation };
  }

  /** To a frequency in kHz, or a preset by its name. Turns the radio on. */
  tune(target: number | string): Promise<Status> {
    return this.changeStation(typeof target === "number" ? tuneTo(target) : tuneToPreset(target), false);
  }

  /** Along the band, wrapping at its ends. */
  step(direction: "up" | "down", channels = 1): Promise<Status> {
    return this.changeStation(stepBy(DIRECTIONS[direction], channels), true);
  }

  /** To the next station in the band, wrapping at its ends. */
  async seek(direction: "up" | "down"): Promise<Status> {
    return copyOf(await this.jobs.run(seek(DIRECTIONS[direction])));
  }

  /** Lists the band's stations, then returns to where it began. */
  scan(): Promise<ScanResult> {
    return this.jobs.run(scan());
  }

  /** By its number or name, "next", "previous" or `{ by: -2 }`. Turns the radio on. */
  playPreset(which: number | string | Step): Promise<Status> {
    const { presets } = this.loop.waiting.agreed;
    const isStep = typeof which === "string" ? !findByName(presets, which) : typeof which === "object";
    return this.changeStation(playPreset(which), isStep);
  }

  storePreset(preset: PresetToStore = {}): Promise<Status> {
    const isPlaying = preset.frequencyKHz === undefined;
    if (isPlaying) this.awaitReading();
    return this.request({ kind: isPlaying ? "store" : "setting", change: storePreset({ ...preset }) });
  }

  removePreset(which: number | string): Promise<Status> {
    return this.request({ kind: "setting", change: removePreset(which) });
  }

  /** Puts a removed preset back: by its name, its old number, or its entry in `removedPresets`. */
  restorePreset(which: number | string | Preset): Promise<Status> {
    return this.request({ kind: "setting", change: restorePreset(structuredClone(which)) });
  }

  /** Takes presets of another radio: some into the list, and some as removed ones. It replaces none. */
  addPresets(presets: readonly NumberedPreset[], removed: readonly NumberedPreset[] = []): Promise<Status> {
    return this.request({ kind: "setting", change: addPresets([...presets], [...removed]) });
  }

  /** Scans, and puts the stations that have no preset into free numbers. Stopped, it stores those found so far. */
  async autostore(): Promise<{ readonly status: Status; readonly stopped: boolean }> {
    const { stations, stopped } = await this.scan();
    const change = storeStations(stations.map((each) => each.frequencyKHz));
    return { status: await this.request({ kind: "setting", change }), stopped };
  }

  /** Resolves at its end. Another volume, or "off", ends it where it is. */
  async fade(volume: number | Step, seconds: number): Promise<FadeResult> {
    const job = fade(volume, seconds);
    return this.isRepeat(volume)
      ? { volume: (await this.settled()).volume, stopped: false }
      : this.jobs.run(job);
  }

  /** Plays no louder than this, for so long or until `restore()`. The wanted volume stays as it is. */
  async duck(volume: number, seconds?: number): Promise<Status> {
    if (seconds !== undefined) requireDuration("A duck", seconds, "seconds");
    const endsAt = this.setup.options.clock.now() + (seconds ?? Infinity) * 1000;
    return copyOf((await this.jobs.start(ducking(addDuck(volume, endsAt)))).status);
  }

  /** Ends all ducks. */
  restore(): Promise<Status> {
    return this.request({ kind: "duck", change: endDucks(Infinity) });
  }

  /** Fades out and goes off after so long, keeping the volume for next time. 0 cancels. */
  async sleep(minutes: number): Promise<Status> {
    return copyOf((await this.jobs.start(sleepAfter(minutes, this.setup.options.clock.now()))).status);
  }

  /**
   * Turns the radio on and fades it in, whatever it was doing. Resolves when it rings, or in a fault when it waits.
   * "Off" ends it, and puts back the volume from before.
   */
  async alarm(options: Partial<AlarmOptions> = {}): Promise<Status> {
    const { loop } = this;
    const checked = checkAlarm(options);
    const started = this.jobs.start(alarming(startAlarm(checked, this.setup.options.clock.now())));
    this.tuneForAlarm(checked);
    await started;
    const hasBegun = (): boolean =>
      loop.waiting.agreed.timers.alarm?.phase !== "due" || loop.status.state === "fault";
    await loop.waits.until(hasBegun, Infinity);
    return this.status;
  }

  /** Off now, and the alarm rings again later. It does nothing with no alarm on. */
  snooze(): Promise<Status> {
    return this.hasAlarm
      ? this.request({ kind: "off", change: snooze(this.setup.options.clock.now()), isUrgent: true })
      : this.settled();
  }

  /** Ends the alarm, with the radio off. It does nothing with no alarm on. */
  stopAlarm(): Promise<Status> {
    return this.hasAlarm ? this.powerDown() : this.settled();
  }

  /** Ends the alarm, with the radio playing on. It does nothing with no alarm on. */
  keepPlaying(): Promise<Status> {
    return this.hasAlarm
      ? this.request({ kind: "setting", change: keepPlaying, isUrgent: true })
      : this.settled();
  }

  /** For when `memoryAgeMs` turns out to have been too low by so much. An alarm that has run out then ends, with a warning. */
  async ageAlarm(ms: number): Promise<Status> {
    if (!(ms >= 0)) throw refusal(`An alarm cannot age by ${quote(ms)} ms. Use 0 or more.`);
    const now = this.setup.options.clock.now();
    const { alarm } = rememberTimers(this.loop.waiting.forecast().timers, now);
    if (!alarm || !hasRunOut(alarm, ms))
      return this.request({ kind: "setting", change: ageAlarm(ms, now), isUrgent: true });
    this.reporter.emit("warning", RAN_OUT);
    return this.powerDown();
  }

  /** Tries each mode, measures what AN610 leaves open, and puts the radio back as it was. It may make noise. */
  async selfTest(): Promise<SelfTestResult> {
    const result = await this.jobs.run(selfTest()).catch((error: unknown) => {
      if (error instanceof Fault) return failedAtOnce(error);
      throw error;
    });
    this.reporter.emit("selfTested", structuredClone(result));
    return result;
  }

  /** Ends a seek, a scan or the self-test. */
  stop(): Promise<Status> {
    return this.request({ kind: "stop", change: noChange });
  }

  /** Gives the whole band back to the wheel. */
  useWheel(): Promise<Status> {
    return this.request({ kind: "wheel", change: endingAlarm(useWheel) });
  }

  /** Rejects what is pending, holds the chip in reset and releases the hardware, within a second. */
  close(): Promise<void> {
    this.closing ??= this.loop.close();
    this.jobs.stopAll();
    return this.closing;
  }

  private async request(request: Request): Promise<Status> {
    return copyOf((await this.jobs.submit(request)).status);
  }

  /** In the alarm's own batch, so that no status shows the old station. Its job tunes again, and reports a failure. */
  private tuneForAlarm({ station }: AlarmOptions): void {
    if (station !== undefined)
      this.request({ kind: "tune", change: tuneToStation(station), isUrgent: true }).catch(() => undefined);
  }

  /** A waiting tuning does not count as its end, since that may still be refused. */
  private get hasAlarm(): boolean {
    const { waiting } = this.loop;
    return [waiting.agreed, waiting.forecast()].some(({ timers }) => timers.alarm);
  }

  /** Whether a fade runs, and this volume only repeats the one that the status shows. */
  private isRepeat(volume: unknown): boolean {
    const { waiting, status } = this.loop;
    const by = isRecord(volume) ? Number(volume.by) : NaN;
    if (volume !== status.volume && Math.max(status.volume + by, 0) !== status.volume) return false;
    return this.jobs.wouldStop("volume") || waiting.forecast().timers.fadesIn;
  }

  private changeStation(change: Change, isStep: boolean): Promise<Status> {
    if (isStep && this.loop.status.state === "starting") this.awaitReading();
    return this.request({ kind: "tune", change: endingAlarm(change), isStep });
  }

  /** The next request then sees what the chip plays. Behind other requests, the queue takes care of that. */
  private awaitReading(): void {
    if (this.loop.waiting.length === 0)
      this.request({ kind: "barrier", change: noChange }).catch(() => undefined);
  }

  private warn(texts: readonly string[]): void {
    for (const text of texts) this.reporter.warnOnce(text);
  }
}

function playingReceiver({ status }: Outcome): Receiver | null {
  return status.state === "on" && status.mode ? MODES[status.mode].receiver : null;
}
