import { anyOf, messageOf, quote } from "../../src/errors";
import { findByName, findWord } from "../../src/protocol/names";
import type { Radio } from "../../src/radio/radio";
import type { Status } from "../../src/radio/status";
import { HIGHEST_PRESET } from "../../src/wanted/presets";
import { LOUDEST } from "../../src/wanted/properties";
import { LONGEST_SLEEP_MINUTES } from "../../src/wanted/timers";
import type { AlarmOptions } from "../../src/wanted/wanted";
import { readMinutes, readSeconds } from "../shared/durations";
import { asFrequency } from "../shared/frequency";
import {
  fieldOf,
  hasField,
  isHubExtra,
  isStatus,
  isTimestamp,
  readFields,
  SWITCH_KEYS,
  unwrapped,
} from "../shared/objects";
import { asVolume } from "../shared/property-values";
import {
  asBoolean,
  asNumber,
  asWord,
  cannotBe,
  fail,
  type Fields,
  isFields,
  ownName,
  plain,
  readBoolean,
  type Reader,
  type Readers,
  readKnownFields,
  readText,
} from "../shared/values";
import type { AlarmTimes } from "./contract";
import { alarmsOf } from "./list";
import { readDays, readTime, type StartTimes } from "./times";

export type Settings = Partial<Readonly<Record<keyof AlarmOptions | keyof StartTimes, unknown>>> & {
  readonly id?: string;
};
export type AlarmOrder = {
  /** What was left out of the message. A refusal would keep the alarm from ringing, or from stopping. */
  readonly warning?: string;
} & (
  | { readonly action: "ring"; readonly options: Partial<AlarmOptions> }
  | { readonly action: "change"; readonly changes: Partial<AlarmTimes> }
  | { readonly action: "snooze" | "stop" | "keep" }
);
type Presets = readonly { readonly name: string; readonly number: number }[];

/** Best first. A wall switch sends its relay's `state` along with the `action`, and `power` can be watts. */
const ACTION_KEYS = ["action", ...SWITCH_KEYS.filter((key) => key !== "power"), "power"];
export const ALARM_WORDS = ["ring", "snooze", "stop", "keep"] as const;
/** FM begins at 64 MHz. */
const HIGHEST_BARE_PRESET = 63;

const TIME_READERS: Readers<AlarmTimes> = {
  at: readTime,
  days: readDays,
  enabled: readBoolean,
  skip: readBoolean,
  once: (value, name) => (value === false ? null : readTime(value, name)),
};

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

/** Whether the station is a preset that the radio does not have. */
export function isMissing(station: string | number, presets: Presets): boolean {
  if (typeof station === "string") return !findByName(presets, station);
  return station <= HIGHEST_PRESET && !presets.some(({ number }) => number === station);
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

function actionOf(value: unknown): (typeof ALARM_WORDS)[number] | undefined {
  const isOn = isTimestamp(value) || asBoolean(value);
  return isOn === undefined ? asWord(value, ALARM_WORDS) : isOn ? "ring" : "stop";
}

interface Said {
  readonly action: ReturnType<typeof actionOf>;
  /** A field names the action. */
  readonly isNamed?: boolean;
  readonly rest: Fields;
}

/** An object may say on or off beside its fields, as a hub's does. A hub's report that says neither is no command. */
function readObject(fields: Fields): Said {
  if (isStatus(fields) || isTimestamp(fields)) return { action: "ring", rest: {} };
  const words = ACTION_KEYS.map((key) => plain(fieldOf(fields, [key]))).filter((word) => word !== undefined);
  const own = Object.entries(fields).filter(([key]) => !asWord(key, ACTION_KEYS) && !isHubExtra(key));
  const rest = Object.fromEntries(own);
  if (words.length > 0) return { action: words.map(actionOf).find(Boolean), isNamed: true, rest };
  const isReport = own.length === 0 && Object.keys(fields).length > 0;
  return { action: isReport ? undefined : "ring", rest };
}

/** Only `once` can be emptied. */
export function readChanges(fields: Fields): Partial<AlarmTimes> {
  const emptied = Object.entries(fields).flatMap(([key, value]) => {
    const name = findWord(Object.keys(TIME_READERS) as (keyof AlarmTimes)[], key);
    return name && plain(value) === undefined
      ? [[name, name === "once" ? null : TIME_READERS[name](undefined, name)]]
      : [];
  });
  const changes = {
    ...readFields(fields, TIME_READERS),
    ...Object.fromEntries(emptied),
  } as Partial<AlarmTimes>;
  if (Object.keys(changes).length > 0) return changes;
  throw cannotBe("The payload", fields, 'a change such as {"at": "06:45"}');
}

export function readAlarmOrder(payload: unknown, dialog: Settings, presets: Presets): AlarmOrder {
  const value = unwrapped(plain(payload));
  const { action, isNamed, rest }: Said = isFields(value)
    ? readObject(value)
    : { action: actionOf(value), rest: {} };
  const hasChanges = hasField(rest, Object.keys(TIME_READERS));
  if (isFields(value) && hasChanges && (action ?? "ring") === "ring")
    return { action: "change", changes: readChanges(value) };
  if (!action)
    throw cannotBe(
      "The payload",
      value,
      '"on" or a timestamp to ring, {"at": "06:45"}, "keep", "snooze" or "stop"',
    );
  if (action !== "ring") {
    const warning = `The message says "${action}", so it did not change the alarm's times. Send such a change in a message of its own.`;
    return hasChanges ? { action, warning } : { action };
  }
  const readers = optionReaders(presets);
  const unknown = isNamed ? Object.keys(rest).filter((key) => !findWord(Object.keys(readers), key)) : [];
  const known = Object.fromEntries(Object.entries(rest).filter(([key]) => !unknown.includes(key)));
  const options = readFields(known, readers, dialog);
  const warning = `The alarm has no field ${quote(unknown[0])}, and rings without it. Use ${anyOf(Object.keys(readers))}.`;
  return unknown.length > 0 ? { action, options, warning } : { action, options };
}

const optionReaders = (presets: Presets): Readers<AlarmOptions> => ({
  station: (station) => readStation(station, presets),
  volume: readAlarmVolume,
  seconds: readSeconds,
  snoozeMinutes: readAlarmMinutes,
  minutes: readAlarmMinutes,
});

/** The dialog's options without the wrong ones, and what is wrong with those. */
export function readUsableOptions(
  dialog: Settings,
  presets: Presets,
): { options: Partial<AlarmOptions>; problems: string[] } {
  const usable = { options: {}, problems: [] as string[] };
  for (const [name, value] of Object.entries(dialog)) {
    try {
      Object.assign(usable.options, readKnownFields({ [name]: value }, optionReaders(presets)));
    } catch (error) {
      usable.problems.push(messageOf(error));
    }
  }
  return usable;
}

/** A change is for the alarm node with that id. */
export async function obeyAlarmOrder(radio: Radio, order: AlarmOrder, id?: string): Promise<Status> {
  switch (order.action) {
    case "ring":
      return radio.alarm(order.options);
    case "snooze":
      return radio.snooze();
    case "stop":
      return radio.stopAlarm();
    case "keep":
      return radio.keepPlaying();
    case "change":
      await alarmsOf(radio).change(id, order.changes);
      return radio.status;
  }
}
