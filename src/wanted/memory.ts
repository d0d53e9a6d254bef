import { quote } from "../errors";
import { isRecord } from "../objects";
import type { Audio } from "../protocol/audio";
import { MODE_NAMES, modeOfFrequency } from "../protocol/modes";
import type { BandFlags } from "../protocol/parts";
import type { RadioOptions, Setup } from "./options";
import { type Band, withLimits } from "./band";
import { sortOut } from "./memory-check";
import { returnToLastFrequency } from "./no-wheel";
import { contextAtStart, startingPoint } from "./start";
import { recallPresets } from "./stored-presets";
import { recallTimers, rememberTimers, type StoredTimers } from "./stored-timers";
import { inWantedVariant, type Settings, type Wanted, withDial } from "./wanted";

const VERSION = 1;
const MOST_CAUSES_SHOWN = 3;
const START_VALUES = [
  "autoStart",
  "band",
  "volume",
  "deemphasis",
  "stereoThreshold",
  "frequency",
  "region",
] as const;

type StoredBand = Pick<Band, "name" | "index" | "chosenBy" | "sent">;

/** The wanted state as plain JSON. A later release must still open every version. */
export interface Memory extends StoredTimers {
  readonly version: typeof VERSION;
  /** The options that it started from. When they change, it starts from them again. */
  readonly start: Partial<Pick<RadioOptions, (typeof START_VALUES)[number]>>;
  readonly on: boolean;
  readonly band: StoredBand;
  readonly lastBands: readonly StoredBand[];
  readonly flags: BandFlags;
  readonly tunedKHz: number | null;
  readonly properties: Settings["properties"];
  readonly audio: Partial<Audio>;
  /** Only with no wheel: each band's name and last frequency. */
  readonly lastKHz?: readonly (readonly [string, number])[];
}

/** A fade is stored as ended, and ducks not at all. */
export function remember({ dial, settings, timers }: Wanted, { options }: Setup, now: number): Memory {
  const store = ({ name, index, chosenBy, sent }: Band): StoredBand => ({ name, index, chosenBy, sent });
  const given = START_VALUES.filter((name) => options[name] !== undefined);
  return {
    version: VERSION,
    start: Object.fromEntries(given.map((name) => [name, options[name]])),
    on: dial.on,
    band: store(dial.band),
    lastBands: MODE_NAMES.flatMap((mode) => dial.lastBands[mode] ?? []).map(store),
    flags: { ...dial.flags },
    tunedKHz: dial.tunedKHz,
    properties: { ...settings.properties, ...(timers.fadeTo !== null && { volume: timers.fadeTo }) },
    audio: { ...settings.audio },
    ...(dial.lastKHz.size > 0 && { lastKHz: [...dial.lastKHz] }),
    ...rememberTimers(timers, now),
  };
}

/** Where to start: from `options.memory`, as far as it is good and still applies. */
export function recall(setup: Setup, warn: (text: string) => void): Wanted {
  const start = { ...startingPoint(setup), ...recallPresets(setup, warn) };
  const { options } = setup;
  const { memory: record } = options;
  if (record === undefined || record === null) return start;
  const damaged = (cause: string, effect: string): void =>
    warn(`The radio's remembered settings are damaged (${cause}), so ${effect}. Set what you need again.`);
  if (!isRecord(record) || record.version !== VERSION) {
    damaged(`the record is ${quote(record)}`, "it starts as its settings say");
    return start;
  }

  const { good, bad } = sortOut(record);
  const memory = good as Partial<Memory>;
  const causes = [...bad].slice(0, MOST_CAUSES_SHOWN).map(([path, value]) => `${quote(path)} is ${value}`);
  if (bad.size > 0) damaged(causes.join(", "), "it keeps only the good values");
  const isUnchanged = (name: (typeof START_VALUES)[number]): boolean =>
    !memory.start || bad.has(`start.${name}`) || memory.start[name] === options[name];
  const isResumed = options.resume !== "never" && START_VALUES.every(isUnchanged);
  const restored = isResumed || memory.alarm ? restore(memory, start, setup) : start;
  const wanted = isResumed || !memory.alarm ? restored : withAlarmsPart(start, restored);
  return recallTimers(memory, wanted, contextAtStart(setup), warn);
}

/** An alarm keeps its station and its loudness, even where all else starts from the options. */
function withAlarmsPart(start: Wanted, { dial, settings }: Wanted): Wanted {
  const { volume = 0, mute = 0 } = settings.properties;
  return { ...start, dial, settings: { audio: {}, properties: { volume, mute } } };
}

function restore(memory: Partial<Memory>, start: Wanted, setup: Setup): Wanted {
  const properties = { ...start.settings.properties, ...memory.properties };
  const volume = Math.min(properties.volume ?? 0, setup.options.maxVolume);
  const settings: Settings = { properties: { ...properties, volume }, audio: memory.audio ?? {} };
  const revive = (stored?: StoredBand): Band[] =>
    stored ? reviveBand(stored, setup).map((band) => inWantedVariant(band, settings, setup)) : [];
  const flags = Object.fromEntries(
    Object.entries(memory.flags ?? {}).filter(([flag]) => setup.part.flags.some((known) => known === flag)),
  );
  const lastBands = Object.fromEntries(
    (memory.lastBands ?? []).flatMap(revive).map((band) => [band.mode, band]),
  );
  const { on = start.dial.on, tunedKHz: kHz = null } = memory;
  const mode = modeOfFrequency(kHz ?? 0);
  // A damaged band does not take the frequency with it.
  const standIn =
    mode && setup.part.modes.includes(mode) ? (lastBands[mode] ?? setup.bands.firstOf(mode)) : undefined;
  const [band] = memory.band ? revive(memory.band) : [standIn];
  const dial = {
    on,
    band: band ?? start.dial.band,
    flags,
    lastBands,
    tunedKHz: band && band.mode === mode ? kHz : null,
  };
  const restored = withDial({ ...start, settings }, { ...dial, lastKHz: new Map(memory.lastKHz) });
  return returnToLastFrequency(restored, contextAtStart(setup));
}

/** None for a band that the options no longer have: a deleted custom band, or SW after a change of part. */
function reviveBand({ name, index, chosenBy, sent }: StoredBand, { bands, part }: Setup): Band[] {
  const find = {
    name: () => bands.named(name),
    index: () => bands.at(index),
    switch: () => bands.atSwitch(index),
  };
  try {
    return [withLimits(find[chosenBy](), "sent", sent, part)];
  } catch {
    return [];
  }
}
