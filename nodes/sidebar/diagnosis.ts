// What the sidebar and its report both say of the wiring check and of the bus.
import type { Finding } from "../../src/link/link";
import type { State } from "../../src/radio/status";

/** The wiring check as a whole, and how many steps have that result. Only a radio that plays can pass it. */
export function verdictOn(
  checks: readonly Finding[],
  state: State,
): { result: Finding["result"]; count: number } {
  const count = (result: Finding["result"]): number =>
    checks.filter((check) => check.result === result).length;
  const worst = (["failed", "warning"] as const).find(count);
  const result = worst ?? (state === "on" ? "passed" : "unknown");
  return { result, count: count(result) };
}

/** "e0 9c" */
export function hex(bytes: readonly number[]): string {
  return bytes.map((byte) => byte.toString(16).padStart(2, "0")).join(" ");
}
