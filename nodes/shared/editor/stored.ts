// A stored value is whatever a dialog, an imported flow or a hand-edited file has left there.
import { messageOf } from "../../../src/errors";
import { isVariable } from "../values";

export function holdsVariable(value: unknown): boolean {
  return typeof value === "object" && value ? Object.values(value).some(holdsVariable) : isVariable(value);
}

/** Empty for what is missing or blank. */
export function textOf(value: unknown): string {
  if (value === undefined || value === null) return "";
  return typeof value === "string" ? value.trim() : JSON.stringify(value);
}

export function reasonAgainst(check: () => unknown): string | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}
