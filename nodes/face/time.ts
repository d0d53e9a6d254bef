// Times as the face writes them. They are the computer's, because its alarms are.
import type { ReactiveController, ReactiveControllerHost } from "lit";
import { type Day, DAYS } from "../alarm/contract";
import { fill, strings } from "./strings";

const MINUTE_MS = 60_000;
export const MINUTES_A_DAY = 24 * 60;
const words = strings.time;

/** The browser's language decides. */
const HAS_AM_PM = !!new Intl.DateTimeFormat([], { hour: "numeric" }).resolvedOptions().hour12;

const twoDigits = (number: number): string => String(number).padStart(2, "0");

/** From a time such as "07:00" to the minutes since midnight, and back. */
export const minutesOf = (time: string): number => Number(time.slice(0, 2)) * 60 + Number(time.slice(3));
export const timeOf = (minutes: number): string =>
  `${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;

/** The digits, and "am" or "pm" where that is the custom. */
export function timeParts(minutes: number): readonly [digits: string, half?: string] {
  if (!HAS_AM_PM) return [timeOf(minutes)];
  const hour = Math.floor(minutes / 60);
  return [`${hour % 12 || 12}:${twoDigits(minutes % 60)}`, hour < 12 ? words.am : words.pm];
}

export const timeText = (minutes: number): string => timeParts(minutes).join("\u00a0");

/** Such as "Mon–Fri" or "Sat, Sun". */
export function daysText(days: readonly Day[]): string {
  const names = DAYS.filter((day) => days.includes(day)).map((day) => words.days[day].short);
  if (names.length === DAYS.length) return words.everyDay;
  const first = DAYS.findIndex((day) => days.includes(day));
  const isRun =
    names.length > 2 && DAYS.slice(first, first + names.length).every((day) => days.includes(day));
  return isRun ? `${names[0] ?? ""}–${names.at(-1) ?? ""}` : names.join(", ");
}

const DATE = new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", day: "numeric", month: "short" });
const formats = new Map<string | undefined, Intl.DateTimeFormat>();

function formatIn(timeZone: string | undefined): Intl.DateTimeFormat {
  try {
    const options = { timeZone, dateStyle: "short", timeStyle: "short", hourCycle: "h23" } as const;
    const format = formats.get(timeZone) ?? new Intl.DateTimeFormat("en-GB", options);
    formats.set(timeZone, format);
    return format;
  } catch {
    // An old browser lacks the newer names of zones.
    return formatIn(undefined);
  }
}

/** What a calendar and a clock in that zone show: days since 1970, and minutes since midnight. */
function localTime(ms: number, timeZone?: string): { day: number; minutes: number } {
  const parts = formatIn(timeZone).formatToParts(ms);
  const part = (name: string): number => Number(parts.find(({ type }) => type === name)?.value);
  return {
    day: Date.UTC(part("year"), part("month") - 1, part("day")) / MINUTE_MS / MINUTES_A_DAY,
    minutes: part("hour") * 60 + part("minute"),
  };
}

function dayText(day: number, withDate: boolean): string {
  const date = new Date(day * MINUTES_A_DAY * MINUTE_MS);
  const { short, long } = words.days[DAYS.at(date.getUTCDay() - 1) ?? "mon"];
  return withDate ? `${short} ${DATE.format(date)}` : long;
}

/** The computer's clock at one moment. */
export class Clock {
  /** Since midnight. */
  readonly minutes: number;
  private readonly day: number;

  constructor(
    private readonly now: number,
    private readonly timeZone: string,
  ) {
    ({ day: this.day, minutes: this.minutes } = localTime(now, timeZone));
  }

  get date(): string {
    return dayText(this.day, true);
  }

  /** Empty if the browser's clock shows the same, whatever its zone is called. */
  get zoneNote(): string {
    const { day, minutes } = localTime(this.now);
    const zone = this.timeZone.replaceAll("_", " ");
    return day === this.day && minutes === this.minutes ? "" : fill(words.zone, { zone });
  }

  timeAt(iso: string): string {
    return timeText(localTime(Date.parse(iso), this.timeZone).minutes);
  }

  /** Such as "Tomorrow" or "Friday". From a week ahead, it has the date. */
  dayAt(iso: string): string {
    const { day } = localTime(Date.parse(iso), this.timeZone);
    const ahead = day - this.day;
    return [words.today, words.tomorrow][ahead] ?? dayText(day, ahead < 0 || ahead > 6);
  }

  dayAndTimeAt(iso: string): string {
    return `${this.dayAt(iso)} ${this.timeAt(iso)}`;
  }

  /** Such as "in 7 h 5 min". Empty from a day ahead. */
  timeUntil(iso: string): string {
    const left = Math.floor(Date.parse(iso) / MINUTE_MS) - Math.floor(this.now / MINUTE_MS);
    if (left <= 0 || left >= MINUTES_A_DAY) return "";
    const [hours, minutes] = [Math.floor(left / 60), left % 60];
    return fill(hours === 0 ? words.inMinutes : minutes === 0 ? words.inHours : words.inBoth, {
      hours,
      minutes,
    });
  }
}

/** Draws its host again when the minute changes. It looks each second, because a clock can jump. */
export class EachMinute implements ReactiveController {
  private timer: number | undefined;
  private drawn = 0;

  constructor(
    private readonly host: ReactiveControllerHost,
    private readonly now: () => number,
  ) {}

  private get minute(): number {
    return Math.floor(this.now() / MINUTE_MS);
  }

  hostConnected(): void {
    this.timer = window.setInterval(() => {
      if (this.minute !== this.drawn) this.host.requestUpdate();
    }, 1000);
  }

  hostDisconnected(): void {
    window.clearInterval(this.timer);
  }

  hostUpdate(): void {
    this.drawn = this.minute;
  }
}
