// Reads the config dialog. The editor validates with the same readers.
import { quote } from "../../src/errors";
import { ACCESS_METHODS, AMP_LEVELS, BUSES, type HardwareOptions } from "../../src/link/wiring";
import { DEEMPHASES, STEREO_THRESHOLDS } from "../../src/protocol/bands";
import { nearestChannel } from "../../src/protocol/modes";
import { PART_NAMES } from "../../src/protocol/parts";
import { dividerFor } from "../../src/protocol/reference-clock";
import type { Traits } from "../../src/radio/jobs/self-test/result";
import { RADIO_DEFAULTS, type RadioOptions, RESUMES, WHEELS } from "../../src/wanted/options";
import { REGION_NAMES } from "../../src/wanted/regions";
import type { CustomBand } from "../../src/wanted/band-list";
import { LOUDEST } from "../../src/wanted/properties";
import { type SimulatorOptions, WHEEL_CURVES } from "../../src/simulator/options";
import { readFrequencies, readFrequency, readSpacing } from "../shared/frequency";
import { readFields } from "../shared/objects";
import { asVolume } from "../shared/property-values";
import {
  asBoolean,
  asNumber,
  asThousands,
  cannotBe,
  fail,
  type Fields,
  isFields,
  MICROSECONDS,
  numberReader,
  plain,
  readBand,
  readBoolean,
  type Reader,
  readKnownFields,
  readText,
  wordOf,
  wordReader,
} from "../shared/values";
import { readPresetRows } from "./presets/rows";

export const CONNECTIONS = ["hardware", "simulator"] as const;
export const CLOCKS = ["crystal", "slowCrystal", "external"] as const;
export const BAND_SELECTS = ["host", "switch"] as const;

function rangeReader(min: number, max: number, allowed: string, ...units: string[]): Reader<number> {
  return (value, name) => {
    const number = asNumber(value, ...units) ?? NaN;
    return number >= min && number <= max ? number : fail(cannotBe(name, value, allowed));
  };
}

/** A whole number, with or without the prefix that a pinout or a device name puts before it. */
function indexReader(prefix: RegExp, allowed: string): Reader<number> {
  return (value, name) => {
    const digits = wordOf(value).replace(prefix, "");
    return /^\d{1,5}$/.test(digits) ? Number(digits) : fail(cannotBe(name, value, allowed));
  };
}

const readPin = indexReader(
  /^(gpio|bcm) ?/,
  "the GPIO number on your board's pinout, such as 17 for reset or 27 for IRQ",
);
const readPinOrNone: Reader<number | "none"> = (value, name) =>
  wordOf(value) === "none" ? "none" : readPin(value, name);

export function readCustomBand(row: Fields): CustomBand {
  const { spacing, index } = readKnownFields<{ spacing: number; index: number }>(row, {
    spacing: readSpacing,
    index: indexReader(/^/, "a band index from 0 to 40"),
  });
  const name = readText(row.name ?? "", "A name").trim();
  const limit = (key: string): number =>
    readFrequency(plain(row[key]), `The ${key} of custom band ${quote(name)}`);
  return { name, bottomKHz: limit("bottom"), topKHz: limit("top"), spacingKHz: spacing, index };
}

const readCustomBands: Reader<CustomBand[]> = (rows, name) => {
  if (!Array.isArray(rows) || !rows.every(isFields))
    throw cannotBe(name, rows, "a list made in the edit dialog");
  const filled = rows.filter((row) => Object.values(row).some((cell) => plain(cell) !== undefined));
  return filled.map(readCustomBand);
};

const readVolume: Reader<number> = (value, name) => {
  const volume = asVolume(value);
  return typeof volume === "number" && volume <= LOUDEST
    ? volume
    : fail(cannotBe(name, value, `0 to ${LOUDEST}, or a percentage`));
};

export const readClockHz: Reader<number> = (value, name) => {
  const [unit = "hz", scale = 1] =
    Object.entries({ mhz: 1e6, khz: 1e3 }).find(([suffix]) => wordOf(value).endsWith(suffix)) ?? [];
  const number = asThousands(value) ?? asNumber(value, unit);
  if (number === undefined)
    throw cannotBe(name, value, 'the external clock\'s frequency, such as 32768 or "12 MHz"');
  const hertz = Math.round(number * scale);
  // It throws for a rate that the chip cannot use.
  dividerFor(hertz);
  return hertz;
};

const readIdleSeconds = rangeReader(0.1, 86_400, "0.1 to 86400 seconds, or 0 for never", "s");

export const RADIO_READERS = {
  connection: wordReader(CONNECTIONS),
  part: wordReader(PART_NAMES),
  wheel: wordReader(WHEELS),
  region: wordReader(REGION_NAMES),
  bus: wordReader(BUSES),
  irqPin: readPinOrNone,
  ampPin: readPinOrNone,
  autoStart: readBoolean,
  band: readBand,
  frequency: (value: unknown, name: string): number => nearestChannel(readFrequency(value, name)),
  volume: readVolume,
  maxVolume: readVolume,
  resume: wordReader(RESUMES),
  deemphasis: numberReader(DEEMPHASES, ...MICROSECONDS),
  stereoThreshold: numberReader(STEREO_THRESHOLDS, "db"),
  clock: wordReader(CLOCKS),
  idleCheck: (value: unknown, name: string): number =>
    asBoolean(value) === false || asNumber(value, "s") === 0 ? 0 : readIdleSeconds(value, name),
  customBands: readCustomBands,
};

export const HARDWARE_READERS = {
  access: wordReader(ACCESS_METHODS),
  i2cBus: indexReader(/^(\/dev\/)?i2c-/, "the number in /dev/i2c-1, which is 1 on a Raspberry Pi"),
  sdaPin: readPin,
  sclPin: readPin,
  resetPin: readPin,
  ampActive: wordReader(AMP_LEVELS),
  gpioChip: readText,
};

type SimulatedTraits = Pick<SimulatorOptions, keyof Traits>;

const readMilliseconds = rangeReader(0, 10_000, "0 to 10000 (ms)", "ms");

const TRAIT_READERS = {
  crystalMs: readMilliseconds,
  retuneMs: readMilliseconds,
  stationDelayMs: readMilliseconds,
  readingSnaps: readBoolean,
  lateCts: readBoolean,
  busyUntilReady: readBoolean,
  earlyWritesLost: readBoolean,
  settingsSurvive: readBoolean,
  oldReadingLingers: readBoolean,
  amSwNeedsReset: readBoolean,
  jitter: readBoolean,
};

/** The "Traits:" line of a self-test's report, with or without the rest of it. A trait that is null is left out. */
const readTraits: Reader<Partial<SimulatedTraits>> = (value, name) => {
  // A forum may have made the quotes curly.
  const traits =
    typeof value === "string" ? plain(/Traits:\s*(\{.*?\})/is.exec(value.replace(/[“”]/g, '"'))?.[1]) : value;
  return isFields(traits)
    ? readFields<SimulatedTraits>(traits, TRAIT_READERS)
    : fail(cannotBe(name, value, 'the "Traits" line of a self-test, or JSON such as {"stationDelayMs": 80}'));
};

export const SIMULATOR_READERS = {
  simBandSelect: wordReader(BAND_SELECTS),
  simDefaultsOnly: readBoolean,
  simStations: readFrequencies,
  simWheelCurve: wordReader(WHEEL_CURVES),
  simDeadEnds: rangeReader(0, 40, "0 to 40 (% of the wheel's travel)", "%"),
  simJitter: readBoolean,
  simTraits: readTraits,
};

export interface Settings {
  readonly connection: (typeof CONNECTIONS)[number];
  readonly resume: RadioOptions["resume"];
  readonly radio: Partial<RadioOptions>;
  /** About what was left out, so that the rest can play. */
  readonly warnings: readonly string[];
  /** Of these two, it has the one that `connection` names. */
  readonly hardware?: HardwareOptions;
  readonly simulator?: Partial<SimulatorOptions>;
}

type ReaderTable = Record<string, Reader<unknown>>;
type Values<Table extends ReaderTable> = { [Name in keyof Table]?: ReturnType<Table[Name]> };

function read<Table extends ReaderTable>(dialog: Fields, table: Table): Values<Table> {
  return readKnownFields<Fields>(dialog, table) as Values<Table>;
}

/** What is missing or empty is left undefined, and takes its default further down. */
export function readSettings(dialog: Fields): Settings {
  const fields = read(dialog, RADIO_READERS);
  const { connection = "hardware", bus, irqPin, ampPin, clock, idleCheck, ...rest } = fields;
  const referenceClock = clock === "external" ? readClockHz(plain(dialog.clockHz), "clockHz") : clock;
  // A custom band may have a name that reads as an index, such as "①".
  const ownBand = rest.customBands?.find(({ name }) => name && name === plain(dialog.band));
  const { presets, warnings } = readPresetRows(dialog.presets);
  const radio = {
    ...rest,
    presets,
    band: ownBand?.name ?? rest.band,
    referenceClock,
    idleCheckMs: idleCheck === undefined ? undefined : idleCheck * 1000,
  };
  const common = { connection, resume: rest.resume ?? RADIO_DEFAULTS.resume, radio, warnings };
  if (connection === "hardware")
    return { ...common, hardware: { ...read(dialog, HARDWARE_READERS), bus, irqPin, ampPin } };

  const sim = read(dialog, SIMULATOR_READERS);
  const simulator: Partial<SimulatorOptions> = {
    part: rest.part,
    hasIrq: irqPin !== "none",
    hasAmplifier: typeof ampPin === "number",
    wheelFitted: rest.wheel !== "none",
    speedControl: bus === "pins",
    bandSelect: sim.simBandSelect,
    defaultsOnly: sim.simDefaultsOnly,
    stationsKHz: sim.simStations,
    wheelCurve: sim.simWheelCurve,
    deadEnds: (sim.simDeadEnds ?? 0) / 100,
    jitter: sim.simJitter,
    ...sim.simTraits,
  };
  return { ...common, simulator };
}
