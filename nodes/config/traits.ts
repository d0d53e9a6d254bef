import type { Traits } from "../../src/radio/jobs/self-test/result";
import type { SimulatorOptions } from "../../src/simulator/options";
import { readFields } from "../shared/objects";
import { asNumber, cannotBe, fail, isFields, plain, readBoolean, type Reader } from "../shared/values";

type SimulatedTraits = Pick<SimulatorOptions, keyof Traits>;

const LONGEST_MS = 10_000;

const readMilliseconds: Reader<number> = (value, name) => {
  const ms = asNumber(value, "ms") ?? NaN;
  return ms >= 0 && ms <= LONGEST_MS ? ms : fail(cannotBe(name, value, `0 to ${LONGEST_MS} (ms)`));
};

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
export const readTraits: Reader<Partial<SimulatedTraits>> = (value, name) => {
  // A forum may have made the quotes curly.
  const traits =
    typeof value === "string" ? plain(/Traits:\s*(\{.*?\})/is.exec(value.replace(/[“”]/g, '"'))?.[1]) : value;
  return isFields(traits)
    ? readFields<SimulatedTraits>(traits, TRAIT_READERS)
    : fail(cannotBe(name, value, 'the "Traits" line of a self-test, or JSON such as {"stationDelayMs": 80}'));
};
