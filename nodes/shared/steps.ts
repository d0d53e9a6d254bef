// The one rule for steps: a sign, "up", "down" or { by } means "from where it is now".
import { soleField, unwrapped } from "./objects";
import {
  asNumber,
  cannotBe,
  fail,
  isFields,
  meaningOf,
  plainOrNothing,
  type Reader,
  signedWordOf,
} from "./values";

const DIRECTIONS = { up: 1, down: -1 };

export interface Amount {
  readonly number: number;
  readonly isStep: boolean;
  readonly isPercent: boolean;
}

/** A number or a step, which may end in one of `units`. */
export function asAmount(value: unknown, ...units: string[]): Amount | undefined {
  const by = isFields(value) ? soleField(value, ["by"]) : undefined;
  const given = by ?? value;
  const word = signedWordOf(given);
  const written = asNumber(given, ...units);
  const number = written ?? meaningOf(given, DIRECTIONS);
  if (number === undefined) return undefined;
  const isStep = by !== undefined || written === undefined || /^[+-]/.test(word);
  return { number, isStep, isPercent: word.endsWith("%") };
}

/** The size of a step; undefined for anything else. */
export function asStep(value: unknown, ...units: string[]): number | undefined {
  const amount = asAmount(value, ...units);
  return amount?.isStep ? amount.number : undefined;
}

/** For a step whose size is in the dialog. "up" and "down" give the direction, and a negative payload reverses it. */
export function directedStep(size: number, payload: unknown): number {
  const value = unwrapped(plainOrNothing(payload));
  const direction = meaningOf(value, DIRECTIONS);
  if (direction) return direction * Math.abs(size);
  return (asStep(value, "%") ?? 0) < 0 ? -size : size;
}

/** For a value that takes no steps, where "+5" would otherwise pass for 5. */
export function withoutSteps<Value>(reader: Reader<Value>): Reader<Value> {
  return (value, name) =>
    asStep(value) === undefined ? reader(value, name) : fail(cannotBe(name, value, "a value with no sign"));
}
