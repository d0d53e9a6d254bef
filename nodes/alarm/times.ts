// An alarm's time and days, as people type them and as we show them.
import {
  asWord,
  cannotBe,
  fail,
  type Fields,
  meaningOf,
  plain,
  readBoolean,
  type Reader,
  wordOf,
} from "../shared/values";
import { type AlarmTimes, type Day, DAYS } from "./contract";

/** What the dialog gives. */
export interface StartTimes extends Pick<AlarmTimes, "days" | "enabled"> {
  readonly at: string | null;
}

const TIME = /^(\d{1,2})(?: ?[:.,h] ?([0-5]\d)(?::00(?:\.0+)?)?)?(?: ?([ap])\.? ?m\.?)?$/;
const FULL_NAMES = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
const GROUPS: Readonly<Record<string, readonly Day[]>> = {
  daily: DAYS,
  weekdays: DAYS.slice(0, 5),
  weekend: DAYS.slice(5),
  weekends: DAYS.slice(5),
};

export const readTime: Reader<string> = (value, name) => {
  const [, hours, minutes, half] = TIME.exec(wordOf(value)) ?? [];
  const given = Number(hours);
  if (half ? !(given >= 1 && given <= 12) : !(given <= 23 && minutes))
    throw cannotBe(name, value, 'a time of day such as "06:45" or "6:45 am", with no seconds');
  const hour = half ? (given % 12) + (half === "p" ? 12 : 0) : given;
  return `${String(hour).padStart(2, "0")}:${minutes ?? "00"}`;
};

/** One day by three or more of its letters, a range such as "fri-mon", or a group. */
function daysIn(word: string): readonly Day[] | undefined {
  const ends = word
    .split(/\p{Dash}/u)
    .map((end) => FULL_NAMES.findIndex((day) => end.length > 2 && day.startsWith(end)));
  const [first = -1, last = first] = ends;
  if (ends.length > 2 || ends.includes(-1)) return meaningOf(word, GROUPS);
  return [...DAYS, ...DAYS].slice(first, last + (last < first ? 8 : 1));
}

/** In the week's order. */
export const readDays: Reader<readonly Day[]> = (value, name) => {
  const refuse = (wrong: unknown): never =>
    fail(cannotBe(name, wrong, 'one or more of "mon", "tue", "wed", "thu", "fri", "sat" and "sun"'));
  if (asWord(value, ["every day"])) return DAYS;
  const chosen = [value].flat().flatMap((item) =>
    wordOf(item)
      .replace(/ ?(\p{Dash}) ?/gu, "$1")
      .split(/[ ,;]+/)
      .flatMap((word) => daysIn(word) ?? refuse(item)),
  );
  return chosen.length > 0 ? DAYS.filter((day) => chosen.includes(day)) : refuse(value);
};

export function readStartTimes(dialog: Fields): StartTimes {
  const [at, days = [], enabled = true] = [dialog.at, dialog.days, dialog.enabled].map(plain);
  return {
    at: at === undefined ? null : readTime(at, "The alarm's time"),
    days: Array.isArray(days) && days.length === 0 ? DAYS : readDays(days, "The alarm's days"),
    enabled: readBoolean(enabled, "Enabled"),
  };
}

/** Such as "Mon–Fri" or "Mon Wed". Empty for every day. */
function daysText(days: readonly Day[]): string {
  if (days.length === DAYS.length) return "";
  const names = days.map((day) => day.charAt(0).toUpperCase() + day.slice(1));
  const isRange = days.length > 2 && DAYS.join().includes(days.join());
  return isRange ? [names[0], names.at(-1)].join("–") : names.join(" ");
}

/** Such as "once 06:15 · 07:00 Mon–Fri". Empty for an alarm with no time. */
export function timesText(
  times: StartTimes & Partial<Pick<AlarmTimes, "skip" | "once">>,
  word: (key: string) => string,
): string {
  const { at, days, enabled, skip, once } = times;
  const usual = at && [!enabled && word("disabled"), at, daysText(days)].filter(Boolean).join(" ");
  return [skip && word("skip"), once && `${word("once")} ${once}`, usual].filter(Boolean).join(" · ");
}
