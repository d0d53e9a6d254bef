import type { Radio } from "../../../src/radio/radio";
import type { Memory } from "../../../src/wanted/memory";
import { hasRunOut, RAN_OUT } from "../../../src/wanted/stored-timers";

const LOOK_EVERY_MS = 1000;
const JUMP_MS = 60_000;

/** A Pi boots with an old date. An alarm that went on by that date ends when the right one shows that it had run out. */
export function watchForLateDate(radio: Radio, warn: (text: string) => void): void {
  if (radio.status.alarm === null) return;
  const startDateMs = Date.now();
  let lastMs = startDateMs;
  let recalled: Memory["alarm"];
  const timer = setInterval(() => {
    const hasJumped = Date.now() - lastMs > JUMP_MS;
    lastMs = Date.now();
    if (radio.closed) clearInterval(timer);
    else if (hasJumped && recalled && hasRunOut(recalled, lastMs - startDateMs)) {
      warn(RAN_OUT);
      radio.stopAlarm().catch(() => undefined);
    }
  }, LOOK_EVERY_MS).unref();
  radio.on("memory", ({ alarm }) => {
    // A snooze or a new ring is no longer the alarm from before the boot.
    if (!alarm || (recalled && alarm.elapsedMs < LOOK_EVERY_MS && alarm.phase !== "ringing"))
      clearInterval(timer);
    recalled ??= alarm;
  });
}
