// What an alarm does to the wanted state. src/radio/jobs/alarm.ts keeps its time.
import { quote, refusal } from "../errors";
import { withDefaults } from "../objects";
import { LOUDEST } from "../protocol/properties";
import { sameBand } from "./band";
import { turnOff, turnOn } from "./power";
import { HIGHEST_PRESET, playStation } from "./presets";
import { endFade, MINUTE_MS, requireDuration, volumeOf, withAudibleVolume } from "./timers";
import { tuneTo } from "./tune";
import { type Alarm, type AlarmOptions, type Change, withDial, withTimers, withUsersVolume } from "./wanted";

export const ALARM_DEFAULTS: AlarmOptions = { volume: 30, seconds: 30, snoozeMinutes: 9, minutes: 60 };
/** How long an alarm waits for a chip that does not work. */
export const ALARM_WAIT_MINUTES = 30;

const MINUTES_OF: Readonly<Record<Alarm["phase"], (options: AlarmOptions) => number>> = {
  due: () => ALARM_WAIT_MINUTES,
  ringing: ({ minutes }) => minutes || Infinity,
  snoozed: ({ snoozeMinutes }) => snoozeMinutes,
};

export function endOfPhase({ phase, since, options }: Alarm): number {
  return since + MINUTES_OF[phase](options) * MINUTE_MS;
}

/** Fills in the defaults. The station is tried only when the alarm rings, so that a bad one cannot stop it. */
export function checkAlarm(given: Partial<AlarmOptions>): AlarmOptions {
  const { station, volume, seconds, snoozeMinutes, minutes } = withDefaults(ALARM_DEFAULTS, given);
  if (!["undefined", "string", "number"].includes(typeof station))
    throw refusal(`The alarm's station cannot be ${quote(station)}. Use a preset or a frequency.`);
  if (!Number.isInteger(volume) || volume < 1 || volume > LOUDEST)
    throw refusal(`The alarm's volume cannot be ${quote(volume)}. Use a whole number from 1 to ${LOUDEST}.`);
  requireDuration("The alarm's fade", seconds, "seconds");
  requireDuration("A snooze", snoozeMinutes, "minutes");
  requireDuration("The alarm", minutes, "minutes");
  return { ...(station !== undefined && { station }), volume, seconds, snoozeMinutes, minutes };
}

/** On at volume 0, with nothing left that could keep it quiet. The chip is not needed for this. */
export function startAlarm(options: AlarmOptions, now: number): Change {
  return (wanted, context) => {
    const volumeBefore = wanted.timers.volumeBefore ?? wanted.timers.fadeTo ?? volumeOf(wanted);
    return {
      ...withAudibleVolume(turnOn({})(wanted, context), 0),
      timers: {
        fadeTo: Math.min(options.volume, context.options.maxVolume),
        fadesIn: true,
        ducks: [],
        sleep: null,
        alarm: { phase: "due", since: now, options },
        volumeBefore,
        isWoken: true,
      },
    };
  };
}

export function tuneToStation(station: number | string): Change {
  return typeof station === "string" || station <= HIGHEST_PRESET ? playStation(station) : tuneTo(station);
}

/** It changes nothing where the user has ended or snoozed the alarm meanwhile. */
export function enterPhase(phase: "due" | "ringing", now: number): Change {
  return (wanted) => {
    const { alarm } = wanted.timers;
    if (!alarm || alarm.phase === "snoozed") return wanted;
    const { options, since, rungMs = 0 } = alarm;
    const times = phase === "due" ? { since: now, rungMs: now - since } : { since: now - rungMs };
    return withTimers(wanted, { alarm: { phase, options, ...times } });
  };
}

export function snooze(now: number): Change {
  return (wanted, context) => {
    const { alarm } = wanted.timers;
    return withTimers(turnOff(wanted, context), {
      alarm: alarm && { ...alarm, phase: "snoozed", since: now },
    });
  };
}

/** So much more time has passed. A snooze that has ended meanwhile ends now. */
export function ageAlarm(ms: number, now: number): Change {
  return (wanted) => {
    const { alarm } = wanted.timers;
    if (!alarm) return wanted;
    const byMs = alarm.phase === "snoozed" ? Math.min(ms, endOfPhase(alarm) - now) : ms;
    return withTimers(wanted, { alarm: { ...alarm, since: alarm.since - byMs } });
  };
}

/** Ends the alarm, and the radio plays on. A fade that has begun goes on, and one that has not is taken to its end. */
export const keepPlaying: Change = (wanted) => {
  const { alarm, fadeTo, fadesIn } = wanted.timers;
  if (!alarm) return wanted;
  const kept = withTimers(wanted.dial.on ? wanted : withDial(wanted, { on: true }), {
    alarm: null,
    isWoken: true,
  });
  if (fadeTo === null) return withUsersVolume(kept, null);
  return fadesIn && alarm.phase === "due" ? endFade(kept, fadeTo) : kept;
};

/** For a user's request: if it changes the station, it ends the alarm. */
export function endingAlarm(change: Change): Change {
  return (before, context) => {
    const after = change(before, context);
    if (!before.timers.alarm || !after.dial.on) return after;
    const isSameFrequency = [before.dial.tunedKHz, before.dial.tunedKHz ?? context.playingKHz].includes(
      after.dial.tunedKHz,
    );
    return isSameFrequency && sameBand(after.dial.band, before.dial.band)
      ? after
      : keepPlaying(after, context);
  };
}
