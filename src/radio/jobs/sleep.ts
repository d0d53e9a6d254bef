import { fallAsleep, whileOn } from "../../wanted/power";
import { LOUDEST } from "../../wanted/properties";
import { MINUTE_MS, requireDuration, sleepFor } from "../../wanted/timers";
import { type Change, noChange, withTimers } from "../../wanted/wanted";
import { ramp } from "./fade";
import type { Job } from "./job";

export function sleepAfter(minutes: number, now: number): Job<void> {
  requireDuration("The sleep timer", minutes, "minutes");
  const sleep = sleepFor(minutes * MINUTE_MS, now);
  return sleepTimer((wanted, context) =>
    minutes === 0
      ? withTimers(wanted, { sleep: null })
      : withTimers(whileOn("start its sleep timer")(wanted, context), { sleep }),
  );
}

/** Runs the timer that the wanted state has after this change, if it has one. */
export function sleepTimer(change: Change): Job<void> {
  return {
    request: () => ({ kind: "sleep", change }),
    stoppedBy: ["sleep", "off", "alarm"],

    async run(control, { wanted }) {
      const { lease, now, wait, submit } = control;
      if (!wanted.timers.sleep) return;
      const { endsAt, fadeMs } = wanted.timers.sleep;
      for (let minutes = Math.floor((endsAt - now()) / MINUTE_MS); minutes > 0; minutes--) {
        if (!(await wait(endsAt - minutes * MINUTE_MS - now()))) return;
        // The status shows the minutes that are left.
        await submit({ kind: "setting", change: noChange });
      }
      for await (const share of ramp(control, endsAt - fadeMs, fadeMs, LOUDEST)) {
        if (!lease.active) break;
        const sleep = { endsAt, fadeMs, level: 1 - share };
        await submit({ kind: "setting", change: (before) => withTimers(before, { sleep }) });
      }
      if (lease.active) await submit({ kind: "off", change: fallAsleep, isUrgent: true });
    },
  };
}
