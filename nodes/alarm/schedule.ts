// When an alarm rings by the clock. It is pure, but for the computer's time zone. Instants are ms since 1970.
import { type AlarmTimes, type Day, DAYS } from "./contract";

/** A date and time as the computer's clock shows them, such as "2027-03-28T07:00". */
export type LocalTime = string;

export interface Schedule {
  /** Null for an alarm that has no usual time. */
  readonly at: string | null;
  readonly days: readonly Day[];
  readonly enabled: boolean;
  readonly once: LocalTime | null;
  readonly skipped: LocalTime | null;
  /** The last rings that are over. A clock that jumps back does not bring them again. */
  readonly done: readonly LocalTime[];
  /** Every ring up to here has been dealt with. */
  readonly checkedMs: number;
}

export interface Ring {
  readonly local: LocalTime;
  readonly ms: number;
}

const MINUTE_MS = 60_000;
export const LATEST_MINUTES = 30;
/** A weekly alarm can lose one ring each to `done`, `skipped` and `once`. */
const DAYS_AHEAD = 29;
const MOST_DONE = 32;

const two = (number: number): string => String(number).padStart(2, "0");
const dateOf = (local: LocalTime): string => local.slice(0, -6);
const timeOf = (local: LocalTime): string => local.slice(-5);

function localTimeOf(ms: number): LocalTime {
  const date = new Date(ms);
  return `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())}T${two(date.getHours())}:${two(date.getMinutes())}`;
}

/** A time that summer time leaves out comes an hour later. One that it repeats comes the first time. */
const ringAt = (local: LocalTime): Ring => ({ local, ms: new Date(local).getTime() });

/** As `ringAt`, but once a repeated time has passed, it is the second time. */
function onceAt(local: LocalTime, afterMs: number): Ring {
  const { ms } = ringAt(local);
  const again = [30, 60, 120].map((minutes) => ms + minutes * MINUTE_MS);
  return { local, ms: ms > afterMs ? ms : (again.find((later) => localTimeOf(later) === local) ?? ms) };
}

/** That time on each date from the day before, in order. */
function* everyDayAt(at: string, fromMs: number): Generator<{ local: LocalTime; day: Day | undefined }> {
  const from = new Date(fromMs);
  for (let offset = -1; offset < DAYS_AHEAD; offset++) {
    const noon = new Date(from.getFullYear(), from.getMonth(), from.getDate() + offset, 12);
    yield { local: `${dateOf(localTimeOf(noon.getTime()))}T${at}`, day: DAYS.at(noon.getDay() - 1) };
  }
}

function nextUsualRing({ at, days, once, skipped, done }: Schedule, afterMs: number): Ring | undefined {
  for (const { local, day } of at === null ? [] : everyDayAt(at, afterMs)) {
    const isLeftOut = local === skipped || done.includes(local) || (once && dateOf(once) === dateOf(local));
    if (day && days.includes(day) && !isLeftOut && ringAt(local).ms > afterMs) return ringAt(local);
  }
  return undefined;
}

/** When it rings next. */
export function nextRing(schedule: Schedule, afterMs: number): Ring | undefined {
  const { enabled, once, skipped } = schedule;
  const usual = enabled ? nextUsualRing(schedule, afterMs) : undefined;
  const other = once === null || once === skipped ? undefined : onceAt(once, afterMs);
  return other && other.ms > afterMs && other.ms < (usual?.ms ?? Infinity) ? other : usual;
}

export function timesOf({
  at,
  days,
  enabled,
  once,
  skipped,
}: Schedule): Omit<AlarmTimes, "at"> & Pick<Schedule, "at"> {
  return { at, days, enabled, skip: skipped !== null, once: once && timeOf(once) };
}

export function withChanges(before: Schedule, changes: Partial<AlarmTimes>, nowMs: number): Schedule {
  const { at = before.at, days = before.days, enabled = before.enabled, once: time, skip } = changes;
  const once = time === undefined ? before.once : time && nextShowing(time, nowMs);
  const changed = { ...before, at, days, enabled, once, skipped: null, checkedMs: nowMs };
  const kept = skip === false ? null : skipAfter(before, changed);
  const next = skip ? (nextRing(changed, nowMs) ?? nextUsualRing(changed, nowMs)) : undefined;
  return { ...changed, skipped: kept ?? next?.local ?? null };
}

/** A skip stays on its date. It ends when that date has no such ring to come. */
function skipAfter({ skipped, once }: Schedule, changed: Schedule): LocalTime | null {
  if (skipped === null || (skipped === once && skipped === changed.once)) return skipped;
  const dayStartMs = Math.max(ringAt(`${dateOf(skipped)}T00:00`).ms - 1, changed.checkedMs);
  const usual = nextUsualRing(changed, dayStartMs);
  return usual && dateOf(usual.local) === dateOf(skipped) ? usual.local : null;
}

function nextShowing(time: string, nowMs: number): LocalTime | null {
  return [...everyDayAt(time, nowMs)].find(({ local }) => onceAt(local, nowMs).ms > nowMs)?.local ?? null;
}

export interface Passage {
  /** The same object, if nothing has come due. */
  readonly schedule: Schedule;
  readonly rings: boolean;
  /** The first ring that it is too late for. */
  readonly missed?: Ring;
}

/** What has come due since the last look at the clock. `lastMs` is undefined after a restart. */
export function passTime(before: Schedule, lastMs: number | undefined, nowMs: number): Passage {
  const hasJumped = lastMs === undefined || nowMs - lastMs > MINUTE_MS;
  const fromMs = Math.min(hasJumped ? Math.max(before.checkedMs, lastMs ?? -Infinity) : lastMs, nowMs);
  const inTimeMs = Math.max(fromMs, nowMs - LATEST_MINUTES * MINUTE_MS);
  const due: Ring[] = [];
  for (let ring = nextRing(before, inTimeMs); ring && ring.ms <= nowMs; ring = nextRing(before, ring.ms))
    due.push(ring);
  const first = nextRing(before, fromMs);
  const missed = first && first.ms <= inTimeMs ? first : undefined;

  const isOver = (local: LocalTime | null): local is LocalTime =>
    !!local && onceAt(local, fromMs).ms <= nowMs;
  const { at, once, skipped } = before;
  const over = [
    ...due.map(({ local }) => local),
    ...(isOver(skipped) ? [skipped] : []),
    ...(isOver(once) ? [`${dateOf(once)}T${at ?? timeOf(once)}`] : []),
  ];
  // A clock that was ahead must not hide the rings that a later restart misses.
  const wasAhead = lastMs !== undefined && Math.min(lastMs, before.checkedMs) > nowMs;
  if (over.length === 0 && !missed && !wasAhead) return { schedule: before, rings: false };
  const schedule = {
    ...before,
    once: isOver(once) ? null : once,
    skipped: isOver(skipped) ? null : skipped,
    done: [...new Set([...before.done, ...over])].slice(-MOST_DONE),
    checkedMs: nowMs,
  };
  return { schedule, rings: due.length > 0, missed };
}
