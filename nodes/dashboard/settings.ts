import { type PartName, PARTS } from "../face/contract";
import { isBlank, plain, readBoolean, wordReader } from "../shared/values";

export interface Settings {
  readonly hide: readonly PartName[];
  readonly bedside?: boolean;
}

export function readSettings({ hide, bedside }: { hide?: unknown; bedside?: unknown }): Settings {
  return { hide: readHide(hide), bedside: !isBlank(bedside) && readBoolean(plain(bedside), "Bedside") };
}

/** The dialog stores a list. An environment variable gives text, such as "scan, sleep". */
export function readHide(stored: unknown): PartName[] {
  const value = plain(stored) ?? [];
  const names: unknown[] =
    typeof value === "string" ? value.split(/[\s,;]+/).filter(Boolean) : [value].flat();
  return names.map((name) => wordReader(PARTS)(name, "A part to hide"));
}
