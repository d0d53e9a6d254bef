// What fades, ducks and the sleep timer do to the wanted state. The jobs in src/radio/jobs keep their time.
import { quote, refusal } from "../errors";
import { PROPERTY } from "../protocol/properties";
import { changeProperties, type Step } from "./properties";
import {
  type Change,
  type Duck,
  type Sleep,
  type Timers,
  type Wanted,
  withTimers,
  withUsersVolume,
} from "./wanted";

export const LONGEST_SECONDS = 86_400;
export const LONGEST_SLEEP_MINUTES = 1440;
export const MINUTE_MS = 60_000;

export function volumeOf({ settings }: Wanted): number {
  return settings.properties[PROPERTY.volume.name] ?? 0;
}

export function requireDuration(what: string, value: number, unit: "seconds" | "minutes"): void {
  const longest = unit === "seconds" ? LONGEST_SECONDS : LONGEST_SLEEP_MINUTES;
  if (typeof value !== "number" || !(value >= 0 && value <= longest))
    throw refusal(`${what} cannot last ${quote(value)} ${unit}. Use 0 to ${longest} ${unit}.`);
}

export function beginFade(volume: number | Step): Change {
  return (wanted, context) =>
    withUsersVolume(wanted, volumeOf(changeProperties({ volume })(wanted, context)));
}

/** Unlike a user's volume, it leaves a fade and an alarm as they are. */
export function withVolume(wanted: Wanted, volume: number): Wanted {
  const { settings } = wanted;
  return { ...wanted, settings: { ...settings, properties: { ...settings.properties, volume } } };
}

export function endFade(wanted: Wanted, volume: number): Wanted {
  return withUsersVolume(withVolume(wanted, volume), null);
}

/** The volume that an alarm takes, or leaves behind. It ends a mute. */
export function withAudibleVolume(wanted: Wanted, volume: number): Wanted {
  const { settings } = wanted;
  return { ...wanted, settings: { ...settings, properties: { ...settings.properties, volume, mute: 0 } } };
}

/** Keeps only the ducks that can still be heard, so a flood of them leaves at most one for each volume. */
export function addDuck(volume: number, endsAt: number): Change {
  return (wanted, context) => {
    const duck: Duck = { volume: volumeOf(changeProperties({ volume })(wanted, context)), endsAt };
    const hides = (one: Duck, other: Duck): boolean =>
      one.volume <= other.volume && one.endsAt >= other.endsAt;
    const { ducks } = wanted.timers;
    if (ducks.some((other) => hides(other, duck))) return wanted;
    return withTimers(wanted, { ducks: [...ducks.filter((other) => !hides(duck, other)), duck] });
  };
}

export function endDucks(until: number): Change {
  return (wanted) =>
    withTimers(wanted, { ducks: wanted.timers.ducks.filter(({ endsAt }) => endsAt > until) });
}

/** A short timer fades for half of its time. */
const SLEEP_FADE_MS = 30_000;

export function sleepFor(ms: number, now: number, fadeMs = Math.min(SLEEP_FADE_MS, ms / 2)): Sleep {
  return { endsAt: now + ms, fadeMs, level: Math.min(ms / fadeMs, 1) };
}

export function sleepMsLeft({ sleep }: Timers, now: number): number | null {
  return sleep && Math.max(Math.round(sleep.endsAt - now), 1);
}

export function sleepMinutesLeft(timers: Timers, now: number): number | null {
  const ms = sleepMsLeft(timers, now);
  return ms && Math.ceil(ms / MINUTE_MS);
}
