// A record may have been edited by hand, or damaged. A bad value in it costs only itself.
import { quote } from "../errors";
import { isRecord } from "../objects";
import { BANDS, DEEMPHASES, STEREO_THRESHOLDS } from "../protocol/bands";
import { isChannel, nearestChannel, RECEIVERS } from "../protocol/modes";
import { BAND_FLAGS } from "../protocol/parts";
import { allows, PROPERTIES } from "../protocol/properties";
import { checkAlarm } from "./alarm";
import { checkAudio } from "./audio";
import { slotOf } from "./properties";
import { REGION_NAMES } from "./regions";
import { ALARM_PART_TESTS, TIMER_TESTS } from "./stored-timers";

/** It may throw to say no. */
type Test = (value: unknown, key: string) => boolean;

const isBoolean: Test = (value) => typeof value === "boolean";
const isFrequency: Test = (kHz) => typeof kHz === "number" && isChannel(kHz);
const oneOf =
  (choices: readonly unknown[]): Test =>
  (value) =>
    choices.includes(value);

const isBand: Test = (band) =>
  isRecord(band) &&
  typeof band.name === "string" &&
  typeof band.index === "number" &&
  band.index in BANDS &&
  ["name", "index", "switch"].includes(band.chosenBy as string) &&
  isRecord(band.sent) &&
  Object.entries(band.sent).every(
    ([key, kHz]) => ["bottomKHz", "topKHz", "spacingKHz"].includes(key) && Number.isInteger(kHz),
  );

const isProperty: Test = (value, slot) =>
  RECEIVERS.some((receiver) => {
    const property = PROPERTIES.find((each) => !each.readOnly && slotOf(each, receiver) === slot);
    const bounds = property?.bounds[receiver];
    return property && bounds && allows(property, bounds, value as number);
  });

const START_TESTS: Readonly<Partial<Record<string, Test>>> = {
  autoStart: isBoolean,
  band: (band) => typeof band === "string" || (typeof band === "number" && band in BANDS),
  frequency: (kHz) => typeof kHz === "number" && isChannel(nearestChannel(kHz)),
  region: oneOf(REGION_NAMES),
  volume: isProperty,
  deemphasis: oneOf(DEEMPHASES),
  stereoThreshold: oneOf(STEREO_THRESHOLDS),
};

/** The keys whose value is good or bad as a whole. */
const VALUES: Readonly<Record<string, Test>> = {
  on: isBoolean,
  band: isBand,
  tunedKHz: (kHz, key) => kHz === null || isFrequency(kHz, key),
  ...TIMER_TESTS,
};

/** The keys that hold a list, with the test of one item. */
const LISTS: Readonly<Record<string, Test>> = {
  lastBands: isBand,
  lastKHz: (pair, key) => Array.isArray(pair) && typeof pair[0] === "string" && isFrequency(pair[1], key),
};

/** The paths that hold an object, with the test of one entry. */
const OBJECTS: Readonly<Record<string, Test>> = {
  start: (value, key) => START_TESTS[key]?.(value, key) ?? true,
  flags: (value, flag) => oneOf(BAND_FLAGS)(flag, flag) && isBoolean(value, flag),
  properties: isProperty,
  audio: (value, key) => key in checkAudio({ [key]: value }),
  alarm: (value, key) => ALARM_PART_TESTS[key]?.(value) ?? true,
  "alarm.options": (value, key) => key in checkAlarm({ [key]: value }),
};

export interface Checked {
  /** The record without its bad values. */
  readonly good: Record<string, unknown>;
  /** Each bad value by its path, such as "properties.volume". */
  readonly bad: ReadonlyMap<string, string>;
}

export function sortOut(record: Record<string, unknown>): Checked {
  const good: Record<string, unknown> = {};
  const bad = new Map<string, string>();
  const passes = (test: Test, value: unknown, key: string, path = key): boolean => {
    try {
      if (test(value, key)) return true;
    } catch {
      // It is reported below.
    }
    bad.set(path, quote(value));
    return false;
  };

  const goodPartsOf = (value: unknown, path: string): unknown => {
    const test = LISTS[path] ?? OBJECTS[path];
    if (!test) return value;
    const entries = Object.entries(value as object)
      .filter(([key, part]) => passes(test, part, key, `${path}.${key}`))
      .map(([key, part]) => [key, goodPartsOf(part, `${path}.${key}`)] as const);
    return path in LISTS ? entries.map(([, part]) => part) : Object.fromEntries(entries);
  };

  for (const key of Object.keys({ ...VALUES, ...LISTS, ...OBJECTS })) {
    const value = record[key];
    const test = VALUES[key] ?? (key in LISTS ? Array.isArray : isRecord);
    if (value !== undefined && passes(test, value, key)) good[key] = goodPartsOf(value, key);
  }
  return { good, bad };
}
