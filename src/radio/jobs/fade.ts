import type { Step } from "../../wanted/properties";
import { beginFade, endFade, requireDuration, volumeOf, withVolume } from "../../wanted/timers";
import type { Change } from "../../wanted/wanted";
import type { Job, JobControl } from "./job";

export interface FadeResult {
  /** Where the fade ended. */
  readonly volume: number;
  /** Another volume, "off" or an alarm ended it early. */
  readonly stopped: boolean;
}

/** Quicker fades skip volumes, and leave the bus time for other requests. */
const SHORTEST_STEP_MS = 30;

/**
 * Gives shares of the way, between 0 and 1, each at its time, and ends on time or when the job is stopped.
 * They follow from the clock, so a fade that had to wait for the chip catches up.
 */
export async function* ramp(
  control: JobControl,
  startsAt: number,
  ms: number,
  mostSteps: number,
): AsyncGenerator<number> {
  const { now, wait } = control;
  const steps = Math.max(Math.min(mostSteps, Math.floor(ms / SHORTEST_STEP_MS)), 1);
  for (let step = 1; await wait(startsAt + (step * ms) / steps - now()); step++) {
    step = ms > 0 ? Math.max(step, Math.floor(((now() - startsAt) * steps) / ms)) : steps;
    if (step >= steps) return;
    yield step / steps;
  }
}

export function fade(target: number | Step, seconds: number): Job<FadeResult> {
  requireDuration("A fade", seconds, "seconds");
  return fading(beginFade(target), seconds);
}

/** Runs the fade that the wanted state has after this change. */
export function fading(change: Change, seconds: number): Job<FadeResult> {
  return {
    request: () => ({ kind: "volume", change }),
    stoppedBy: ["volume", "off", "alarm"],

    async run(control, { wanted }) {
      const { lease, now, submit } = control;
      const from = volumeOf(wanted);
      const to = wanted.timers.fadeTo ?? from;
      let volume = from;
      for await (const share of ramp(control, now(), seconds * 1000, Math.abs(to - from))) {
        if (!lease.active) break;
        const step = (volume = Math.round(from + share * (to - from)));
        await submit({ kind: "setting", change: (before) => withVolume(before, step) });
      }
      if (!lease.active) return { volume, stopped: true };
      await submit({
        kind: "setting",
        change: (before) => endFade(before, to),
      });
      return { volume: to, stopped: false };
    },
  };
}
