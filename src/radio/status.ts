import type { Range } from "../protocol/bands";
import { displayFrequency, inUnit, type Mode, MODES } from "../protocol/modes";
import { BOTH_MUTED, LOUDEST } from "../protocol/properties";
import type { ChipIdentity, Reading, Wiring } from "../protocol/replies";
import { hasWheel } from "../wanted/no-wheel";
import type { Setup } from "../wanted/options";
import { presetAt } from "../wanted/presets";
import { sleepMinutesLeft } from "../wanted/timers";
import { rangeAround } from "../wanted/tuning-range";
import { type Alarm, bandInEffect, type Wanted } from "../wanted/wanted";

export type State = "off" | "starting" | "on" | "fault";

export type AlarmState = "waiting" | "ringing" | "snoozed";

/** Every key but `error` is always there, and null when unknown. */
export interface Status {
  readonly state: State;
  /** Cause and remedy, when the state is "fault". */
  readonly error?: string;
  readonly mode: Mode | null;
  readonly band: string | null;
  readonly bandIndex: number | null;
  readonly frequency: number | null;
  readonly unit: "MHz" | "kHz" | null;
  readonly frequencyKHz: number | null;
  readonly display: string | null;
  readonly station: boolean | null;
  readonly stereo: boolean | null;
  readonly volume: number;
  /** The volume from 0 to 100. */
  readonly volumePercent: number;
  readonly muted: boolean;
  readonly range: Range | null;
  readonly tunedBy: "wheel" | "message";
  readonly bandSelect: Wiring["bandSelect"] | null;
  readonly chip: ChipIdentity | null;
  readonly simulated: boolean;
  /** The name of the preset that is playing. */
  readonly preset: string | null;
  /** The preset's name, else `display`. */
  readonly label: string | null;
  /** The state is "on". */
  readonly playing: boolean;
  readonly ducked: boolean;
  /** What is left of the sleep timer, rounded up. */
  readonly sleepMinutes: number | null;
  readonly alarm: AlarmState | null;
}

/** For a caller who may change it. `structuredClone` takes many times as long, several times for each request. */
export function copyOf(status: Status): Status {
  return { ...status, range: status.range && { ...status.range }, chip: status.chip && { ...status.chip } };
}

export interface Observed {
  readonly state: State;
  readonly error?: string;
  readonly wanted: Wanted;
  /** Given when the state is "on". */
  readonly reading?: Reading;
  readonly wiring: Wiring | null;
  readonly identity: ChipIdentity | null;
  readonly simulated: boolean;
}

function alarmStateOf({ phase }: Alarm, state: State): AlarmState {
  if (phase === "snoozed") return phase;
  return state === "fault" ? "waiting" : "ringing";
}

export function statusOf(observed: Observed, setup: Setup): Status {
  const { state, error, wanted, reading, wiring, identity, simulated } = observed;
  const { dial, settings, timers } = wanted;
  const volume = settings.properties.volume ?? 0;
  const display = reading ? displayFrequency(reading.mode, reading.kHz) : null;
  const preset = presetAt(wanted, reading?.kHz)?.name ?? null;
  const awaitsSwitch = wiring?.bandSelect === "switch" && dial.band.chosenBy !== "switch";
  const band = awaitsSwitch ? undefined : bandInEffect(dial, wiring);
  return {
    state,
    ...(error !== undefined && { error }),
    mode: band?.mode ?? null,
    band: band?.name ?? null,
    bandIndex: band?.index ?? null,
    frequency: reading ? inUnit(reading.mode, reading.kHz) : null,
    unit: reading ? MODES[reading.mode].unit : null,
    frequencyKHz: reading?.kHz ?? null,
    display,
    station: reading?.station ?? null,
    stereo: reading?.stereo ?? null,
    volume,
    volumePercent: Math.round((volume * 100) / LOUDEST),
    muted: settings.properties.mute === BOTH_MUTED,
    range: band ? rangeAround(band, dial.tunedKHz, setup) : null,
    tunedBy: dial.tunedKHz === null && hasWheel(setup) ? "wheel" : "message",
    bandSelect: wiring?.bandSelect ?? null,
    chip: identity && { ...identity },
    simulated,
    preset,
    label: preset ?? display,
    playing: state === "on",
    ducked: timers.ducks.length > 0,
    sleepMinutes: sleepMinutesLeft(timers, setup.options.clock.now()),
    alarm: timers.alarm && alarmStateOf(timers.alarm, state),
  };
}
