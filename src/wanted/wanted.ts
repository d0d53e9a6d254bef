import type { Audio } from "../protocol/audio";
import { type Deemphasis, variantOf } from "../protocol/bands";
import type { Mode } from "../protocol/modes";
import type { BandFlags } from "../protocol/parts";
import type { Wiring } from "../protocol/replies";
import type { NumberedPreset, Setup } from "./options";
import type { PresetLists } from "./removed-presets";
import { type Band, chipBand } from "./band";

/** What the radio should be receiving. */
export interface Dial {
  readonly on: boolean;
  readonly band: Band;
  readonly flags: BandFlags;
  /** Null while the wheel tunes. */
  readonly tunedKHz: number | null;
  readonly lastBands: Readonly<Partial<Record<Mode, Band>>>;
  /** With no wheel: each band's last frequency, by the band's name. */
  readonly lastKHz: ReadonlyMap<string, number>;
  /** The preset that was played last, and where that tuned to. */
  readonly lastPreset: { readonly number: number; readonly kHz: number | null } | null;
}

/** How it should sound. Only what the user has set is here; the rest stays as the chip has it. */
export interface Settings {
  /** Raw values, by the names that `slotOf` gives. */
  readonly properties: Readonly<Record<string, number>>;
  readonly audio: Partial<Audio>;
}

export type { NumberedPreset };

export interface Duck {
  readonly volume: number;
  /** On the radio's clock; Infinity until it is restored. */
  readonly endsAt: number;
}

export interface Sleep {
  readonly endsAt: number;
  /** How long it fades out at its end. */
  readonly fadeMs: number;
  /** Falls from 1 to 0 as it fades out. */
  readonly level: number;
}

export interface AlarmOptions {
  /** A preset's name or number, or a frequency in kHz. Left out, it is the last station. */
  readonly station?: string | number;
  readonly volume: number;
  /** How long it fades in. */
  readonly seconds: number;
  readonly snoozeMinutes: number;
  /** How long it rings; 0 for ever. */
  readonly minutes: number;
}

export interface Alarm {
  /** It is `due` until the chip plays its station. */
  readonly phase: "due" | "ringing" | "snoozed";
  /** When that phase began, on the radio's clock. */
  readonly since: number;
  /** How long it had rung when a fault made it `due` again. That time counts as part of the next `ringing`. */
  readonly rungMs?: number;
  readonly options: AlarmOptions;
}

/** What lasts only for a time. */
export interface Timers {
  /** Where a running fade is going, which is the volume to remember. */
  readonly fadeTo: number | null;
  /** That fade is an alarm's. */
  readonly fadesIn: boolean;
  readonly ducks: readonly Duck[];
  readonly alarm: Alarm | null;
  /** What "off" puts back, while the volume is an alarm's and not the user's own. */
  readonly volumeBefore: number | null;
  /** An alarm has turned the radio on. Until it is off again, the volume counts in every audio mode. */
  readonly isWoken: boolean;
  readonly sleep: Sleep | null;
}

export const NO_TIMERS: Timers = {
  fadeTo: null,
  fadesIn: false,
  ducks: [],
  alarm: null,
  volumeBefore: null,
  isWoken: false,
  sleep: null,
};

/** What the user wants. The radio makes the chip agree with it. */
export interface Wanted extends PresetLists {
  readonly dial: Dial;
  readonly settings: Settings;
  readonly timers: Timers;
}

/** What a request is checked against: the options, and what is known of the chip so far. */
export interface Context extends Setup {
  readonly wiring: Wiring | null;
  /** The last frequency that the status showed. */
  readonly playingKHz: number | null;
  /** There is a band switch and its position has been read, so the wanted band is the switch's. */
  readonly switchDecides: boolean;
  /** Channels on which the chip has just been seen to play the station beside them, and that station. */
  readonly snaps: ReadonlyMap<number, number>;
  /** Frequencies that tuning has just failed to reach. */
  readonly missed: ReadonlySet<number>;
}

/** A request, as what it does to the wanted state. It throws to refuse, and may be run more than once. */
export type Change = (wanted: Wanted, context: Context) => Wanted;

export const noChange: Change = (wanted) => wanted;

export function withDial(wanted: Wanted, changes: Partial<Dial>): Wanted {
  const dial = { ...wanted.dial, ...changes };
  return { ...wanted, dial: { ...dial, lastBands: { ...dial.lastBands, [dial.band.mode]: dial.band } } };
}

export function withTimers(wanted: Wanted, changes: Partial<Timers>): Wanted {
  return { ...wanted, timers: { ...wanted.timers, ...changes } };
}

/** For a volume that the user has chosen. It ends a fade. While an alarm rings, it is the alarm's volume. */
export function withUsersVolume(wanted: Wanted, fadeTo: number | null): Wanted {
  const { alarm, volumeBefore } = wanted.timers;
  return withTimers(wanted, { fadeTo, fadesIn: false, volumeBefore: alarm && volumeBefore });
}

/** FM_DEEMPHASIS takes 1 for 50 µs and 2 for 75 µs. */
export const RAW_DEEMPHASIS: Readonly<Record<Deemphasis, number>> = { 50: 1, 75: 2 };

export function deemphasisOf(raw: number): Deemphasis {
  return raw === RAW_DEEMPHASIS[50] ? 50 : 75;
}

/** Moves a band that was chosen by name to the index with the wanted de-emphasis and stereo threshold. */
export function inWantedVariant(band: Band, { properties }: Settings, { options }: Setup): Band {
  if (band.chosenBy !== "name") return band;
  const deemphasis =
    properties.deemphasis === undefined ? options.deemphasis : deemphasisOf(properties.deemphasis);
  return { ...band, index: variantOf(band.index, deemphasis, options.stereoThreshold) };
}

export function ignoresLimits({ flags }: Dial, wiring: Wiring | null): boolean {
  return wiring?.defaultsOnly === true || flags.useDefaults === true;
}

/** The band that the chip really plays for this dial. */
export function bandInEffect(dial: Dial, wiring: Wiring | null): Band {
  return ignoresLimits(dial, wiring) ? chipBand(dial.band.index, dial.band.chosenBy) : dial.band;
}
