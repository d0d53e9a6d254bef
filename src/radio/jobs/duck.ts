import { endDucks } from "../../wanted/timers";
import type { Change } from "../../wanted/wanted";
import type { Job } from "./job";

/** Ends each duck at its time. The newest job keeps the time for all of them. */
export function ducking(change: Change): Job<void> {
  return {
    request: () => ({ kind: "duck", change }),
    stoppedBy: ["duck", "off", "alarm"],

    async run({ now, wait, submit }, { wanted }) {
      const ends = wanted.timers.ducks.map(({ endsAt }) => endsAt).filter(Number.isFinite);
      for (const endsAt of ends.sort((one, other) => one - other)) {
        if (!(await wait(endsAt - now()))) return;
        await submit({ kind: "setting", change: endDucks(endsAt) });
      }
    },
  };
}
