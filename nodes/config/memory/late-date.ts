import { systemClock } from "../../../src/clock";
import type { Radio } from "../../../src/radio/radio";
import { ageOf } from "./age";

const LOOK_EVERY_MS = 1000;
const JUMP_MS = 60_000;

/** A Pi boots with an old date. When the right one comes, the alarm of the remembered `state` catches up with it. */
export function watchForLateDate(radio: Radio, state: unknown): void {
  if (radio.status.alarm === null) return;
  /** When the state was stored, on the clock that does not jump. */
  const storedAt = (): number => systemClock.now() - ageOf(state);
  let believedAt = storedAt();
  const timer = setInterval(() => {
    const lateMs = believedAt - storedAt();
    if (radio.closed) clearInterval(timer);
    else if (lateMs > JUMP_MS) {
      believedAt -= lateMs;
      radio.ageAlarm(lateMs).catch(() => undefined);
    }
  }, LOOK_EVERY_MS).unref();

  let isFirstRecord = true;
  radio.on("memory", ({ alarm }) => {
    // A snooze or a new ring is no longer the remembered alarm.
    const hasJustBegun = alarm && alarm.phase !== "ringing" && alarm.elapsedMs < LOOK_EVERY_MS;
    if (!alarm || (hasJustBegun && !isFirstRecord)) clearInterval(timer);
    isFirstRecord = false;
  });
}
