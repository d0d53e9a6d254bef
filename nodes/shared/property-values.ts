import { quote, refusal } from "../../src/errors";
import { type Mute, type NamedProperty, PROPERTY } from "../../src/protocol/properties";
import { cannotBe, lookUp, LOUDEST, type PropertyInput, type Step } from "../../src/wanted/properties";
import { asAmount } from "./steps";
import {
  asBoolean,
  asNumber,
  asThousands,
  asWord,
  dialogOr,
  fail,
  meaningOf,
  MICROSECONDS,
  plain,
  refuseVariable,
} from "./values";

export type Volume = number | Step;
export type MuteInput = Mute | "toggle";

/** The loudest volume of each scale. */
export const SCALES = { chip: LOUDEST, percent: 100 } as const;
export type Scale = keyof typeof SCALES;

/** Words that can only be about the mute, so that a volume node takes them too. */
export const MUTE_WORDS = {
  mute: true,
  muted: true,
  unmute: false,
  unmuted: false,
  toggle: "toggle",
} as const;
export const MUTE_KEYS = ["mute", "muted", "isMuted", "is_volume_muted"];

export function asMute(value: unknown): MuteInput | undefined {
  return asBoolean(value) ?? meaningOf(value, MUTE_WORDS) ?? asWord(value, ["left", "right"] as const);
}

/** Halves go away from zero, so that a step down is as large as the same step up. */
function nearestWhole(number: number): number {
  return Math.sign(number) * Math.round(Math.abs(number)) || 0;
}

/** 0.35 could be 35% or almost nothing. */
function isFraction(value: unknown): boolean {
  const size = Math.abs(asAmount(value)?.number ?? 0);
  return size > 0 && size < 1;
}

export function asVolume(value: unknown, scale: Scale = "chip"): Volume | undefined {
  const amount = asAmount(value, "%");
  if (!amount || isFraction(value)) return undefined;
  const isPercent = amount.isPercent || scale === "percent";
  if (isPercent && Math.abs(amount.number) > SCALES.percent) return undefined;
  const level = nearestWhole(isPercent ? (amount.number * LOUDEST) / SCALES.percent : amount.number);
  return amount.isStep ? { by: level } : level;
}

export function readVolume(value: unknown, scale: Scale = "chip"): Volume {
  const volume = asVolume(value, scale);
  if (volume !== undefined) return volume;
  refuseVariable(value);
  if (!isFraction(value))
    throw refusal(
      `volume cannot be ${quote(value ?? "")}. Use 0 to ${SCALES[scale]}, a percentage such as "50%", or a step such as "+5" or "down".`,
    );
  const percent = Math.round((asAmount(value)?.number ?? 0) * 100);
  throw refusal(
    `volume cannot be ${quote(value)}, which could mean two things. Send 0 to ${SCALES[scale]}, or a percentage such as "${percent}%".`,
  );
}

/** The chip's volume as a number of that scale. Read back, it gives the same volume. */
export function inScale(volume: number, scale: Scale): number {
  return Math.round((volume * SCALES[scale]) / LOUDEST);
}

function asRanged(value: unknown): PropertyInput | undefined {
  const amount = asAmount(asThousands(value) ?? value);
  if (!amount) return undefined;
  const number = nearestWhole(amount.number);
  return amount.isStep ? { by: number } : number;
}

function asPropertyValue({ property, raw }: NamedProperty, value: unknown): PropertyInput | undefined {
  if (property === PROPERTY.volume) return readVolume(value);
  // These two have a few choices and no range, so a sign is no step.
  if (property === PROPERTY.mute) return raw ? asNumber(value) : asMute(value);
  if (property === PROPERTY.deemphasis) return raw ? asNumber(value) : asNumber(value, ...MICROSECONDS);
  return asRanged(value);
}

/** The value's form is checked here, and its range by the radio, which knows the mode. */
export function readPropertyValue(named: NamedProperty, sent: unknown): PropertyInput {
  const value = plain(sent);
  refuseVariable(value);
  return asPropertyValue(named, value) ?? fail(cannotBe(named, value ?? ""));
}

/** The dialog's property, or the topic when that is blank. */
export function readPropertyName(field: unknown, topic: unknown): string {
  const name = dialogOr(field, topic);
  if (name === undefined)
    throw refusal(
      'No property is named. Choose one in the node\'s settings, or send its name, such as "volume", as msg.topic.',
    );
  refuseVariable(name);
  if (asWord(name, MUTE_KEYS)) return "mute";
  const text = typeof name === "string" || typeof name === "number" ? String(name) : quote(name);
  // It refuses an unknown name.
  lookUp(text);
  return text;
}
