import { findByName } from "../../src/protocol/names";
import type { Radio } from "../../src/radio/radio";
import type { Status } from "../../src/radio/status";
import { HIGHEST_PRESET } from "../../src/wanted/presets";
import { LOUDEST } from "../../src/wanted/properties";
import { LONGEST_SLEEP_MINUTES } from "../../src/wanted/timers";
import type { AlarmOptions } from "../../src/wanted/wanted";
import { readMinutes, readSeconds } from "../shared/durations";
import { asFrequency } from "../shared/frequency";
import { fieldOf, isStatus, readFields, SWITCH_KEYS, unwrapped } from "../shared/objects";
import { asVolume } from "../shared/property-values";
import {
  asBoolean,
  asNumber,
  asWord,
  cannotBe,
  fail,
  type Fields,
  isBlank,
  isFields,
  isTrigger,
  ownName,
  plain,
  type Reader,
  readText,
} from "../shared/values";

export type Settings = Partial<Readonly<Record<keyof AlarmOptions, unknown>>>;
export type AlarmOrder =
  | { readonly action: "ring"; readonly options: Partial<AlarmOptions> }
  | { readonly action: "snooze" | "stop" };
type Presets = readonly { readonly name: string; readonly number: number }[];

const ACTION_KEYS = [...SWITCH_KEYS, "action"];
const ALARM_WORDS = ["ring", "snooze", "stop"] as const;
/** FM begins at 64 MHz. */
const HIGHEST_BARE_PRESET = 63;
const DATE_AND_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d/;

/** Any text will do: a station that the radio does not know gives a warning, and the alarm still rings. */
export function readStation(value: unknown, presets: Presets): string | number {
  const text = readText(value, "The station");
  const number = asNumber(value) ?? NaN;
  const isPresetNumber = Number.isInteger(number) && number <= HIGHEST_BARE_PRESET;
  return (
    ownName(text, presets) ??
    (isPresetNumber ? number : (asFrequency(value) ?? findByName(presets, text)?.name ?? text))
  );
}

/** The preset that a dialog names, if there is none such. */
export function missingStation(field: unknown, presets: Presets): string | number | undefined {
  if (isBlank(field) || (typeof field !== "string" && typeof field !== "number")) return undefined;
  const station = readStation(field, presets);
  const isThere =
    typeof station === "string"
      ? findByName(presets, station)
      : station > HIGHEST_PRESET || presets.some(({ number }) => number === station);
  return isThere ? undefined : station;
}

export const readAlarmVolume: Reader<number> = (value, name) => {
  const volume = asVolume(value);
  if (typeof volume === "number" && volume >= 1 && volume <= LOUDEST) return volume;
  throw cannotBe(name, value, `1 to ${LOUDEST}, or a percentage`);
};

export const readAlarmMinutes: Reader<number> = (value, name) => {
  const refuse = (): never => fail(cannotBe(name, value, `0 to ${LONGEST_SLEEP_MINUTES} minutes`));
  try {
    const { number, isStep } = readMinutes(value, name);
    return isStep ? refuse() : number;
  } catch {
    return refuse();
  }
};

/** What an inject node can send as its timestamp: a number, a date, or a date as text. */
function isTime(value: unknown): boolean {
  const isDate = Object.prototype.toString.call(value) === "[object Date]";
  return isTrigger(value) || isDate || (typeof value === "string" && DATE_AND_TIME.test(value));
}

function actionOf(value: unknown): AlarmOrder["action"] | undefined {
  const isOn = isTime(value) || asBoolean(value);
  return isOn === undefined ? asWord(value, ALARM_WORDS) : isOn ? "ring" : "stop";
}

/** An object may say on or off beside its fields, as a hub's does. */
function readObject(fields: Fields): { action: AlarmOrder["action"] | undefined; rest: Fields } {
  if (isStatus(fields)) return { action: "ring", rest: {} };
  const rest = Object.fromEntries(Object.entries(fields).filter(([key]) => !asWord(key, ACTION_KEYS)));
  return { action: actionOf(plain(fieldOf(fields, ACTION_KEYS))), rest };
}

export function readAlarmOrder(payload: unknown, dialog: Settings, presets: Presets): AlarmOrder {
  const value = unwrapped(plain(payload));
  const { action, rest } = isFields(value) ? readObject(value) : { action: actionOf(value), rest: {} };
  if (!action) throw cannotBe("The payload", value, '"on" or a timestamp to ring, "snooze" or "stop"');
  if (action !== "ring") return { action };
  const readers = {
    station: (station: unknown) => readStation(station, presets),
    volume: readAlarmVolume,
    seconds: readSeconds,
    snoozeMinutes: readAlarmMinutes,
    minutes: readAlarmMinutes,
  };
  return { action, options: readFields<AlarmOptions>(rest, readers, dialog) };
}

export function obeyAlarmOrder(radio: Radio, order: AlarmOrder): Promise<Status> {
  if (order.action === "ring") return radio.alarm(order.options);
  return order.action === "snooze" ? radio.snooze() : radio.stopAlarm();
}
