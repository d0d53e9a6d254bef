// What is stored for one radio, and its form in a file. Every later release must open every version.
import { messageOf, quote } from "../../../src/errors";
import { isFields } from "../../shared/values";

/** Version 1 had no file: it was the records `radio` and `simulator` in the node's context. */
const VERSION = 2;

/** Where the radio was left. The dialog's `resume` decides how long these last. */
export const STATE_KEYS = ["connection", "radio", "simulator"] as const;
export const KEYS = [...STATE_KEYS, "presets"] as const;
/** An alarm node's file has only `alarm`. */
const FILE_KEYS = [...KEYS, "alarm"] as const;
export type Key = (typeof FILE_KEYS)[number];
export type Records = { readonly [Name in Key]?: unknown };

export function pick(records: Records, keys: readonly Key[]): Records {
  return Object.fromEntries(keys.flatMap((key) => (records[key] === undefined ? [] : [[key, records[key]]])));
}

/** Undefined unless the radio has an alarm on. */
export function alarmPhaseOf({ radio }: Records): unknown {
  return isFields(radio) && isFields(radio.alarm) ? radio.alarm.phase : undefined;
}

/** Empty when there is nothing to store. */
export function toText(records: Records): string {
  const filled = pick(records, FILE_KEYS);
  return Object.keys(filled).length > 0
    ? `${JSON.stringify({ version: VERSION, ...filled }, null, 2)}\n`
    : "";
}

/** Throws the reason if the text cannot be used. The radio checks each record, so that a bad value costs only itself. */
export function fromText(text: string): Records {
  const stored = parse(text);
  if (!isFields(stored)) throw new Error("it is damaged");
  const { version } = stored;
  if (typeof version === "number" && version > VERSION)
    throw new Error(`a later release wrote it, in format version ${version}`);
  if (version !== VERSION) throw new Error(`its version is ${quote(version)}`);
  return pick(stored, FILE_KEYS);
}

function parse(text: string): unknown {
  try {
    // Trimming also takes off the byte order mark that a Windows editor may add.
    return JSON.parse(text.trim());
  } catch (error) {
    const position = Number(/position (\d+)/.exec(messageOf(error))?.[1]);
    const trimmedOff = text.length - text.trimStart().length;
    const place = position > 0 ? ` near line ${text.slice(0, trimmedOff + position).split("\n").length}` : "";
    throw new Error(`it is damaged${place}`, { cause: error });
  }
}
