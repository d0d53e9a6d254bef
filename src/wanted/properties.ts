import { anyOf, quote, refusal } from "../errors";
import { bandAt, type Deemphasis, DEEMPHASES } from "../protocol/bands";
import { defaultsIn } from "../protocol/defaults";
import { MODES, type Receiver, RECEIVERS } from "../protocol/modes";
import {
  allows,
  BOTH_MUTED,
  findProperty,
  LOUDEST,
  MUTES,
  PROPERTIES,
  PROPERTY,
} from "../protocol/properties";
import type { Bounds, Mute, NamedProperty, Property, PropertyName } from "../protocol/properties";
import {
  type Change,
  type Context,
  deemphasisOf,
  RAW_DEEMPHASIS,
  type Wanted,
  withUsersVolume,
} from "./wanted";

/** A value relative to the wanted one. It stops at the ends. */
export interface Step {
  readonly by: number;
}

export type PropertyValue = number | Mute;
export type PropertyInput = PropertyValue | Step | "toggle";
/** Keyed by any name that `findProperty` knows. */
export type PropertyChanges = Readonly<Record<string, PropertyInput>>;

interface PlainForm {
  readonly allowed: string;
  toRaw(input: PropertyInput, current: number): number | undefined;
  fromRaw(raw: number): PropertyValue;
}

export { LOUDEST };

/** The properties whose plain names take other values than the chip's own. */
const PLAIN_FORMS: Readonly<Record<string, PlainForm>> = {
  volume: {
    allowed: `a whole number from 0 to ${LOUDEST}, a percentage, or a step such as "+5" or "down"`,
    toRaw: (input) => asNumber(input),
    fromRaw: (raw) => raw,
  },
  mute: {
    allowed: 'true, false, "left", "right" or "toggle"',
    toRaw: (input, current) =>
      input === "toggle" ? (current === BOTH_MUTED ? 0 : BOTH_MUTED) : MUTES.indexOf(input as Mute),
    fromRaw: (raw) => MUTES[raw & BOTH_MUTED] ?? false,
  },
  deemphasis: {
    allowed: `${anyOf([...DEEMPHASES].reverse())} (µs)`,
    toRaw: (input) => (typeof input === "number" ? RAW_DEEMPHASIS[input as Deemphasis] : undefined),
    fromRaw: deemphasisOf,
  },
};

const asNumber = (input: PropertyInput): number | undefined =>
  typeof input === "number" ? input : undefined;
const isStep = (input: unknown): input is Step => Number.isInteger((input as Partial<Step> | null)?.by);
const plainFormOf = ({ property, raw }: NamedProperty): PlainForm | undefined =>
  raw ? undefined : PLAIN_FORMS[property.name];

export function lookUp(name: string | number): NamedProperty {
  const found = findProperty(name);
  if (found) return found;
  throw refusal(
    `There is no property ${quote(name)}. Use ${anyOf(PROPERTIES.map((property) => property.name))}.`,
  );
}

/** Tone is another scale in AM/SW, so it is kept twice. */
export function slotOf(property: Property, receiver: Receiver): string {
  return property === PROPERTY.tone && receiver === "AM/SW" ? "amTone" : property.name;
}

export function receiverOf({ dial }: Wanted): Receiver {
  return MODES[dial.band.mode].receiver;
}

/** For a property that this receiver lacks, those of the other one. */
export function boundsOf({ bounds }: Property, receiver: Receiver): Bounds {
  return bounds[receiver] ?? bounds.FM ?? bounds["AM/SW"] ?? { min: 0, max: 0 };
}

export function appliesIn(receiver: Receiver, property: Property, wanted: Wanted): boolean {
  return !!property.bounds[receiver] && (property !== PROPERTY.tone || receiver === receiverOf(wanted));
}

/** Refuses a property that the wanted band's receiver lacks. */
export function requireIn(property: Property, wanted: Wanted): Wanted {
  if (property.bounds[receiverOf(wanted)]) return wanted;
  throw refusal(
    `${property.name} cannot be read in ${wanted.dial.band.mode}. Change to ${anyOf(Object.keys(property.bounds))} first.`,
  );
}

export function present(named: NamedProperty, raw: number): PropertyValue {
  return plainFormOf(named)?.fromRaw(raw) ?? raw;
}

export function wantedValue(named: NamedProperty, wanted: Wanted): PropertyValue {
  return present(named, wanted.settings.properties[slotOf(named.property, receiverOf(wanted))] ?? 0);
}

export function toneOf(wanted: Wanted): Bounds & { readonly value: number } {
  const receiver = receiverOf(wanted);
  const bounds = boundsOf(PROPERTY.tone, receiver);
  const usual = defaultsIn(bandAt(wanted.dial.band.index)).tone ?? bounds.min;
  return { ...bounds, value: wanted.settings.properties[slotOf(PROPERTY.tone, receiver)] ?? usual };
}

/** A volume is held to `maxVolume`, and ends a fade. */
export function changeProperties(changes: PropertyChanges): Change {
  return (wanted, context) => {
    const receiver = receiverOf(wanted);
    const properties: Record<string, number> = { ...wanted.settings.properties };
    let hasVolume = false;
    for (const [name, given] of Object.entries(changes)) {
      const named = lookUp(name);
      const slot = slotOf(named.property, receiver);
      const input = isStep(given) ? afterStep(named, given, properties[slot], wanted, context) : given;
      const raw = rawValue(named, input, properties[slot] ?? 0, receiver);
      const isVolume = named.property === PROPERTY.volume;
      properties[slot] = isVolume ? Math.min(raw, context.options.maxVolume) : raw;
      hasVolume ||= isVolume;
    }
    const changed = { ...wanted, settings: { ...wanted.settings, properties } };
    return hasVolume ? withUsersVolume(changed, null) : changed;
  };
}

/** A property that has no scale takes no step, and is refused further on. */
function afterStep(
  { property }: NamedProperty,
  step: Step,
  set: number | undefined,
  wanted: Wanted,
  { divider }: Context,
): PropertyInput {
  if (property.readOnly || property === PROPERTY.mute || property === PROPERTY.deemphasis) return step;
  const clock = divider && { refclkPrescale: divider.prescale, refclkFreq: divider.frequencyHz };
  const from =
    set ?? { ...defaultsIn(bandAt(wanted.dial.band.index)), ...clock }[property.name as PropertyName];
  if (from === undefined)
    throw refusal(`${property.name} has no known value to step from. Set it to a number first.`);
  const { min, max } = boundsOf(property, receiverOf(wanted));
  return Math.min(Math.max(from + step.by, min), max);
}

export function cannotBe(named: NamedProperty, value: unknown, receiver?: Receiver): Error {
  const { property, raw } = named;
  const name = raw ? property.chipName : property.name;
  const span = (within: Receiver): string => {
    const { min, max } = boundsOf(property, within);
    return property === PROPERTY.tone ? `${min} to ${max} in ${within}` : `${min} to ${max}`;
  };
  const spans = new Set((receiver ? [receiver] : RECEIVERS).map(span));
  const allowed =
    plainFormOf(named)?.allowed ??
    `a whole number from ${anyOf([...spans])}${property.orZero ? ", or 0" : ""}`;
  return refusal(`${name} cannot be ${quote(value)}. Use ${allowed}.`);
}

function rawValue(named: NamedProperty, input: PropertyInput, current: number, receiver: Receiver): number {
  const { property } = named;
  if (property.readOnly)
    throw refusal(
      `${property.name} can only be read, so it cannot be set to ${quote(input)}. Set volume instead.`,
    );
  const form = plainFormOf(named);
  const raw = form ? form.toRaw(input, current) : asNumber(input);
  if (raw === undefined || !allows(property, boundsOf(property, receiver), raw))
    throw cannotBe(named, input, receiver);
  return raw;
}
