import { type PartName, PARTS } from "../face/contract";
import { plain, wordReader } from "../shared/values";

/** The dialog stores a list. An environment variable gives text, such as "scan, sleep". */
export function readHide(stored: unknown): PartName[] {
  const value = plain(stored) ?? [];
  const names: unknown[] =
    typeof value === "string" ? value.split(/[\s,;]+/).filter(Boolean) : [value].flat();
  return names.map((name) => wordReader(PARTS)(name, "A part to hide"));
}
