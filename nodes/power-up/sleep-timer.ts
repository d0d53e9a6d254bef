import type { Radio } from "../../src/radio/radio";
import type { Status } from "../../src/radio/status";
import type { Amount } from "../shared/steps";

/** Each radio's newest timer, until its status shows it. */
const pending = new WeakMap<Radio, { readonly minutes: number }>();

/** With `switched`, it is set once the radio plays, unless a later message has set another by then. */
export async function setSleepTimer(
  radio: Radio,
  { number, isStep }: Amount,
  switched?: Promise<Status>,
): Promise<Status> {
  const before = pending.get(radio)?.minutes ?? radio.status.sleepMinutes ?? 0;
  const timer = { minutes: isStep ? Math.max(before + number, 0) : number };
  const isNewest = (): boolean => pending.get(radio) === timer;
  pending.set(radio, timer);
  try {
    const status = switched && (await switched);
    if (status && (status.state === "off" || !isNewest())) return status;
    return await radio.sleep(timer.minutes);
  } finally {
    if (isNewest()) pending.delete(radio);
  }
}
