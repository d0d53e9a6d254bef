// The sleep timer and the alarm as plain JSON. Their times count from the moment at which the record was made.
import { isRecord } from "../objects";
import { LOUDEST } from "../protocol/properties";
import { checkAlarm, endOfPhase, startAlarm } from "./alarm";
import { fallAsleep, turnOff } from "./power";
import { LONGEST_SLEEP_MINUTES, MINUTE_MS, sleepFor, sleepMsLeft, withVolume } from "./timers";
import { type Alarm, type Context, type Timers, type Wanted, withDial, withTimers } from "./wanted";

/** Each key is there only while its timer runs. */
export interface StoredTimers {
  /** What is left of the sleep timer. */
  readonly sleepMs?: number;
  /** How long it fades out at its end. */
  readonly sleepFadeMs?: number;
  readonly alarm?: StoredAlarm;
}

interface StoredAlarm {
  readonly phase: Alarm["phase"];
  readonly elapsedMs: number;
  readonly options?: Partial<Alarm["options"]>;
  readonly volumeBefore?: number | null;
}

export function rememberTimers(timers: Timers, now: number): StoredTimers {
  const { sleep, alarm, volumeBefore } = timers;
  const stored = sleep && { sleepMs: sleepMsLeft(timers, now) ?? 0, sleepFadeMs: sleep.fadeMs };
  if (!alarm) return { ...stored };
  const { phase, options, since } = alarm;
  return { ...stored, alarm: { phase, options, volumeBefore, elapsedMs: Math.round(now - since) } };
}

/** `isResumed`: the rest of the wanted state is from the same record, and not from the options. */
export function recallTimers(
  stored: StoredTimers,
  wanted: Wanted,
  context: Context,
  isResumed: boolean,
): Wanted {
  return recallSleep(stored, recallAlarm(stored, wanted, context, isResumed), context);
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
function recallAlarm(stored: StoredTimers, wanted: Wanted, context: Context, isResumed: boolean): Wanted {
  if (!stored.alarm) return wanted;
  const { clock, memoryAgeMs, maxVolume } = context.options;
  const { phase, volumeBefore = null } = stored.alarm;
  const elapsedMs = stored.alarm.elapsedMs + (Number.isFinite(memoryAgeMs) ? memoryAgeMs : 0);
  const options = checkAlarm(stored.alarm.options ?? {});
  const alarm: Alarm = { phase, since: clock.now() - elapsedMs, options };
  const running = withTimers(wanted, {
    alarm,
    volumeBefore: volumeBefore && Math.min(volumeBefore, maxVolume),
  });
  if (phase === "snoozed") return isResumed ? running : withDial(running, { on: false });
  if (phase === "ringing" && endOfPhase(alarm) <= clock.now()) return turnOff(running, context);
  if (phase === "due" || !isResumed)
    return startAlarm(options, phase === "due" ? alarm.since : clock.now())(running, context);

  const share = elapsedMs / (options.seconds * 1000);
  if (volumeBefore === null || !(share < 1)) return running;
  const fadeTo = Math.min(options.volume, maxVolume);
  return withTimers(withVolume(running, Math.round(share * fadeTo)), { fadeTo });
}

const isWithin = (value: unknown, most: number): boolean =>
  typeof value === "number" && value >= 0 && value <= most;
const isSleepTime = (ms: unknown): boolean => isWithin(ms, LONGEST_SLEEP_MINUTES * MINUTE_MS);

export const TIMER_TESTS: Readonly<Record<keyof StoredTimers, (value: unknown) => boolean>> = {
  sleepMs: isSleepTime,
  sleepFadeMs: isSleepTime,
  alarm: (alarm) =>
    isRecord(alarm) &&
    ["due", "ringing", "snoozed"].includes(alarm.phase as string) &&
    isWithin(alarm.elapsedMs, Number.MAX_SAFE_INTEGER),
};

/** The parts that an alarm can ring without. */
export const ALARM_PART_TESTS: Readonly<Partial<Record<string, (value: unknown) => boolean>>> = {
  volumeBefore: (volume) => volume === null || (Number.isInteger(volume) && isWithin(volume, LOUDEST)),
  options: isRecord,
};
