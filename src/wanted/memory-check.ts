// A record may have been edited by hand, or damaged. A bad value in it costs only itself.
import { quote } from "../errors";
import { isRecord } from "../objects";
import { BANDS, DEEMPHASES, STEREO_THRESHOLDS } from "../protocol/bands";
import { isChannel, RECEIVERS } from "../protocol/modes";
import { BAND_FLAGS } from "../protocol/parts";
import { allows, PROPERTIES } from "../protocol/properties";
import { checkAudio } from "./audio";
import { slotOf } from "./properties";
import { TIMER_TESTS } from "./stored-timers";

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

/** The keys that hold an object, with the test of one entry. */
const OBJECTS: Readonly<Record<string, Test>> = {
  start: (value, key) => START_TESTS[key]?.(value, key) ?? true,
  flags: (value, flag) => oneOf(BAND_FLAGS)(flag, flag) && isBoolean(value, flag),
  properties: isProperty,
  audio: (value, key) => key in checkAudio({ [key]: value }),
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

  for (const [key, test] of Object.entries({ ...VALUES, ...LISTS, ...OBJECTS })) {
    const value = record[key];
    if (value === undefined) continue;
    const isGood = ([name, item]: [string, unknown]): boolean => passes(test, item, name, `${key}.${name}`);
    if (key in VALUES) {
      if (passes(test, value, key)) good[key] = value;
    } else if (passes(key in LISTS ? Array.isArray : isRecord, value, key)) {
      const entries = Object.entries(value as object).filter(isGood);
      good[key] = key in LISTS ? entries.map(([, item]) => item as unknown) : Object.fromEntries(entries);
    }
  }
  return { good, bad };
}
