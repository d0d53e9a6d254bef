import { LONGEST_SECONDS, LONGEST_SLEEP_MINUTES } from "../../src/wanted/timers";
import { type Amount, asAmount } from "./steps";
import { asBoolean, asWord, cannotBe, type Reader, wordOf } from "./values";

const SECONDS_PER_UNIT = new Map([
  ...["s", "sec", "secs", "second", "seconds"].map((unit) => [unit, 1] as const),
  ...["m", "min", "mins", "minute", "minutes"].map((unit) => [unit, 60] as const),
  ...["h", "hr", "hour", "hours"].map((unit) => [unit, 3600] as const),
]);

/** In units of `unitSeconds`, whatever unit the text names: "90 s", "1.5 h". */
function asDuration(value: unknown, unitSeconds: number): Amount | undefined {
  const unit = /\d ?([a-z]+)$/.exec(wordOf(value))?.[1] ?? "";
  const scale = SECONDS_PER_UNIT.get(unit);
  const amount = scale ? asAmount(value, unit) : asAmount(value);
  if (!amount) return undefined;
  const number = scale ? amount.number * (scale / unitSeconds) : amount.number;
  return Math.abs(number) * unitSeconds <= LONGEST_SECONDS ? { ...amount, number } : undefined;
}

export const readSeconds: Reader<number> = (value, name) => {
  const duration = asDuration(value, 1);
  if (duration && !duration.isStep) return duration.number;
  throw cannotBe(name, value, `0 to ${LONGEST_SECONDS} seconds, or a time such as "2 min"`);
};

/** For the sleep timer, where "off" is 0 and "+10" is ten minutes more. */
export const readMinutes: Reader<Amount> = (value, name) => {
  const cancels = asBoolean(value) === false || asWord(value, ["cancel"]) !== undefined;
  const duration = asDuration(cancels ? 0 : value, 60);
  if (duration) return duration;
  throw cannotBe(name, value, `up to ${LONGEST_SLEEP_MINUTES} minutes, a step such as "+10", or 0 to cancel`);
};
