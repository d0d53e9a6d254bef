// The sleep timer and the alarm as plain JSON. Their times count from the moment at which the record was made.
import { isRecord } from "../objects";
import { LOUDEST } from "../protocol/properties";
import { ALARM_WAIT_MINUTES, checkAlarm, endOfPhase, startAlarm } from "./alarm";
import { fallAsleep, turnOff } from "./power";
import { LONGEST_SLEEP_MINUTES, MINUTE_MS, sleepFor, sleepMsLeft, volumeOf, withVolume } from "./timers";
import { type Alarm, type Context, type Timers, type Wanted, withDial, withTimers } from "./wanted";

/** Even an alarm with no time limit does not come back after this long. */
const LONGEST_DOWN_MS = 24 * 60 * MINUTE_MS;

export const RAN_OUT =
  "An alarm ran out while the radio was not running, so the radio is off. If that is a surprise, look for a power cut, and check the computer's clock.";

/** Each key is there only while its timer runs. */
export interface StoredTimers {
  /** What is left of the sleep timer. */
  readonly sleepMs?: number;
  /** How long it fades out at its end. */
  readonly sleepFadeMs?: number;
  readonly alarm?: StoredAlarm;
  /** The radio plays on after an alarm. */
  readonly isWoken?: true;
}

interface StoredAlarm {
  readonly phase: Alarm["phase"];
  readonly elapsedMs: number;
  readonly rungMs?: number;
  readonly options?: Partial<Alarm["options"]>;
  readonly volumeBefore?: number | null;
}

export function rememberTimers(timers: Timers, now: number): StoredTimers {
  const { sleep, alarm, volumeBefore } = timers;
  const stored = sleep && { sleepMs: sleepMsLeft(timers, now) ?? 0, sleepFadeMs: sleep.fadeMs };
  if (!alarm) return { ...stored, ...(timers.isWoken && { isWoken: true }) };
  const { phase, options, since, rungMs } = alarm;
  const times = { elapsedMs: Math.round(now - since), ...(rungMs && { rungMs: Math.round(rungMs) }) };
  return { ...stored, alarm: { phase, options, volumeBefore, ...times } };
}

export function recallTimers(
  stored: StoredTimers,
  wanted: Wanted,
  context: Context,
  warn: (text: string) => void,
): Wanted {
  const awake = stored.alarm
    ? recallAlarm(stored.alarm, wanted, context, warn)
    : withTimers(wanted, { isWoken: wanted.dial.on && stored.isWoken === true });
  return recallSleep(stored, awake, context);
}

/** Where nobody knows how long the radio was down, the timer may have run out, so the radio stays off. */
function recallSleep({ sleepMs, sleepFadeMs }: StoredTimers, wanted: Wanted, context: Context): Wanted {
  if (!wanted.dial.on || !sleepMs) return wanted;
  const { clock, memoryAgeMs } = context.options;
  const leftMs = sleepMs - memoryAgeMs;
  if (!(leftMs > 0)) return fallAsleep(wanted, context);
  return withTimers(wanted, { sleep: sleepFor(leftMs, clock.now(), sleepFadeMs) });
}

/** Where nobody knows how long the radio was down, the alarm goes on from where it was. */
function recallAlarm(
  stored: StoredAlarm,
  wanted: Wanted,
  context: Context,
  warn: (text: string) => void,
): Wanted {
  const { clock, memoryAgeMs, maxVolume } = context.options;
  const { phase, rungMs, volumeBefore = null } = stored;
  const ageMs = Number.isFinite(memoryAgeMs) ? memoryAgeMs : 0;
  const elapsedMs = stored.elapsedMs + ageMs;
  const options = checkAlarm(stored.options ?? {});
  const alarm: Alarm = { phase, since: clock.now() - elapsedMs, rungMs, options };
  const isWoken = phase !== "snoozed";
  const before = isWoken ? Math.min(volumeBefore ?? volumeOf(wanted), maxVolume) : null;
  const running = withTimers(isWoken ? withDial(wanted, { on: true }) : wanted, {
    alarm,
    isWoken,
    volumeBefore: before,
  });

  if (hasRunOut(stored, ageMs)) {
    warn(RAN_OUT);
    return turnOff(running, context);
  }
  if (phase === "snoozed")
    return clock.now() < endOfPhase(alarm) ? running : startAlarm(options, clock.now())(running, context);

  const share = (phase === "due" ? 0 : elapsedMs) / (options.seconds * 1000 || 1);
  const fadeTo = Math.min(options.volume, maxVolume);
  // A fade is stored as ended, so any other volume is one that the user has set.
  if (share >= 1 || volumeOf(wanted) !== fadeTo) return running;
  return withTimers(withVolume(running, Math.round(share * fadeTo)), { fadeTo, fadesIn: true });
}

/** A snooze that has ended still rings, for as long as it would have rung or waited for its chip. */
export function hasRunOut({ phase, elapsedMs, options: given = {} }: StoredAlarm, ageMs: number): boolean {
  const options = checkAlarm(given);
  const lateMinutes = phase === "snoozed" ? Math.max(options.minutes || Infinity, ALARM_WAIT_MINUTES) : 0;
  const leftMs = endOfPhase({ phase, since: -elapsedMs, options }) + lateMinutes * MINUTE_MS;
  return ageMs >= Math.min(leftMs, LONGEST_DOWN_MS);
}

const isWithin = (value: unknown, most: number): boolean =>
  typeof value === "number" && value >= 0 && value <= most;
const isSleepTime = (ms: unknown): boolean => isWithin(ms, LONGEST_SLEEP_MINUTES * MINUTE_MS);

export const TIMER_TESTS: Readonly<Record<keyof StoredTimers, (value: unknown) => boolean>> = {
  sleepMs: isSleepTime,
  sleepFadeMs: isSleepTime,
  isWoken: (isWoken) => isWoken === true,
  alarm: (alarm) =>
    isRecord(alarm) &&
    ["due", "ringing", "snoozed"].includes(alarm.phase as string) &&
    isWithin(alarm.elapsedMs, Number.MAX_SAFE_INTEGER),
};

/** The parts that an alarm can ring without. */
export const ALARM_PART_TESTS: Readonly<Partial<Record<string, (value: unknown) => boolean>>> = {
  volumeBefore: (volume) => volume === null || (Number.isInteger(volume) && isWithin(volume, LOUDEST)),
  options: isRecord,
  rungMs: (ms) => isWithin(ms, Number.MAX_SAFE_INTEGER),
};
