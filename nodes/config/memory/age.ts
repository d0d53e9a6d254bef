// How long ago a state was remembered. A Raspberry Pi has no clock that runs while it is off, and its date jumps when
// it finds the network. So a sleep timer goes by the time since boot, and ends with a reboot. An alarm must outlast a
// reboot, so it also goes by the date.
import { readFileSync } from "node:fs";
import { uptime } from "node:os";
import { type Fields, isFields, unlessRefused } from "../../shared/values";

interface Stamp {
  /** Linux's id for this boot. Other systems have none, so there it is the date of the boot in ms. */
  readonly boot: string | number;
  readonly uptimeMs: number;
}

/** The keys of a state that count down. A state without them needs no stamp. */
const TIMERS = ["sleepMs", "alarm"];
/** How far the date of one boot may seem to move, as the computer corrects its clock. */
const DRIFT_MS = 30_000;

const BOOT_ID = unlessRefused(() => readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim());

/** Undefined for a date before this boot, or in the future. */
function stampAt(dateMs: number): Stamp | undefined {
  const bootMs = Date.now() - Math.round(uptime() * 1000);
  if (dateMs < bootMs || dateMs > Date.now() + DRIFT_MS) return undefined;
  return { boot: BOOT_ID ?? bootMs, uptimeMs: Math.round(dateMs - bootMs) };
}

/** The state with the time when it was true, unless it has one already. */
export function stamped(state: unknown, dateMs = Date.now()): unknown {
  if (!isFields(state) || !TIMERS.some((key) => state[key])) return state;
  const stamp = "stamp" in state ? state.stamp : stampAt(dateMs);
  return { ...state, stamp: state.alarm ? { dateMs, ...(isFields(stamp) && stamp) } : stamp };
}

/** Infinity when it is not known. */
export function ageOf(state: unknown): number {
  const stamp = isFields(state) && isFields(state.stamp) ? state.stamp : {};
  const sinceBootMs = ageInThisBoot(stamp);
  if (typeof stamp.dateMs !== "number") return sinceBootMs ?? Infinity;
  return Math.max(sinceBootMs ?? 0, Date.now() - stamp.dateMs);
}

function ageInThisBoot({ boot, uptimeMs }: Fields): number | undefined {
  const now = stampAt(Date.now());
  if (!now || typeof uptimeMs !== "number" || uptimeMs > now.uptimeMs + DRIFT_MS) return undefined;
  const isSameBoot = boot === now.boot || Math.abs(Number(boot) - Number(now.boot)) < DRIFT_MS;
  return isSameBoot ? Math.max(0, now.uptimeMs - uptimeMs) : undefined;
}
