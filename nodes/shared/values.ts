// Reads values as people, dialogs and MQTT send them. The editor uses this too, so it needs nothing from Node.js.
import { anyOf, quote, refusal } from "../../src/errors";
import { findWord, normalize, sameName } from "../../src/protocol/names";

export type Reader<Value> = (value: unknown, name: string) => Value;
export type Fields = Readonly<Record<string, unknown>>;

/** Characters or bytes in a text, and entries in an object or array. */
const PAYLOAD_LIMIT = { text: 16_384, entries: 100 } as const;
const EARLIEST_TIMESTAMP = 1e9;

const BOOLEANS = { true: true, on: true, yes: true, 1: true, false: false, off: false, no: false, 0: false };

/** A Buffer as its text, JSON text as its value, other text trimmed, and anything empty as undefined. */
export function plain(value: unknown): unknown {
  if (typeof value === "string") return plainText(within(value, value.length, PAYLOAD_LIMIT.text).trim());
  if (value instanceof Uint8Array) return plain(textIn(within(value, value.length, PAYLOAD_LIMIT.text)));
  if (Array.isArray(value)) return within(value, value.length, PAYLOAD_LIMIT.entries);
  if (isFields(value)) return within(value, Object.keys(value).length, PAYLOAD_LIMIT.entries);
  return value ?? undefined;
}

/** For a look at a payload that the node may take as it is, such as a trigger or a name. */
export function plainOrNothing(payload: unknown): unknown {
  return unlessRefused(() => plain(payload));
}

/** UTF-8, unless it is marked as UTF-16, as files from Windows can be. */
function textIn(bytes: Uint8Array): string {
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes);
}

function plainText(text: string): unknown {
  if (!/^[{["]/.test(text)) return text || undefined;
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    if (text.startsWith("{"))
      throw refusal(
        `${quote(text)} is not valid JSON. Put names and words in double quotes: {"band": "FM1"}.`,
      );
    return text;
  }
  return typeof parsed === "string" ? parsed.trim() || undefined : plain(parsed);
}

function within<Value>(value: Value, size: number, limit: number): Value {
  if (size > limit)
    throw refusal(
      `The message is too large for a radio: its size is ${size}, and the limit is ${limit}. Check what is wired to this node.`,
    );
  return value;
}

/** A dialog field that was left empty, or that a flow from an earlier release lacks. */
export function isBlank(field: unknown): boolean {
  return (
    field === undefined || field === null || (typeof field === "string" && ["", '""'].includes(field.trim()))
  );
}

/** `${NAME}`. Node-RED replaces it when the flow starts, and leaves it as it is when the variable is not set. */
export function isVariable(value: unknown): boolean {
  return typeof value === "string" && /^\$(\{\S+\}|\(\S+\))$/.test(value);
}

/** A filled dialog field wins over the message. */
export function dialogOr(field: unknown, sent: unknown): unknown {
  return plain(field) ?? plain(sent);
}

/** A plain object. Function nodes make theirs in another realm, so the prototype does not tell. */
export function isFields(value: unknown): value is Fields {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/** Lower case with single spaces, in one Unicode form; empty for what is not text, a number or a boolean. */
export function wordOf(value: unknown): string {
  const isSimple = typeof value === "string" || typeof value === "number" || typeof value === "boolean";
  return isSimple ? normalize(String(value)) : "";
}

/** Which of our own words the value is, however it is spelled. */
export function asWord<Word extends string>(value: unknown, words: readonly Word[]): Word | undefined {
  return findWord(words, wordOf(value));
}

/** The band or preset of just this name. A name that the user gave wins over every other reading of the same text. */
export function ownName(value: unknown, items: readonly { readonly name: string }[]): string | undefined {
  return typeof value === "string" ? items.find(({ name }) => sameName(name, value))?.name : undefined;
}

/** What a table of our own words has for the value. */
export function meaningOf<Meaning>(
  value: unknown,
  table: Readonly<Record<string, Meaning>>,
): Meaning | undefined {
  const word = asWord(value, Object.keys(table));
  return word === undefined ? undefined : table[word];
}

/** With any dash at its start as a minus, and no space after a sign. */
export function signedWordOf(value: unknown): string {
  return wordOf(value)
    .replace(/^\p{Dash} ?/u, "-")
    .replace(/^\+ /, "+");
}

/** Takes a decimal comma, hexadecimal, and one of `units` after the number. */
export function asNumber(value: unknown, ...units: string[]): number | undefined {
  if (typeof value !== "string")
    return typeof value === "number" && Number.isFinite(value) ? value : undefined;
  const word = signedWordOf(value);
  const unit = units.find((candidate) => word.endsWith(candidate)) ?? "";
  const digits = word.slice(0, word.length - unit.length).trim();
  const number = /^([+-]?(\d+([.,]\d*)?|[.,]\d+)|0x[\da-f]+)$/.test(digits)
    ? Number(digits.replace(",", "."))
    : NaN;
  return Number.isFinite(number) ? number : undefined;
}

export function asBoolean(value: unknown): boolean | undefined {
  return meaningOf(asNumber(value) ?? value, BOOLEANS);
}

/** "1,000", "32.768" or "98 100", read as thousands, for where decimals make no sense. */
export function asThousands(value: unknown): number | undefined {
  const word = typeof value === "string" ? wordOf(value) : "";
  return /^[1-9]\d{0,2}([.,'’ ]\d{3})+$/.test(word) ? Number(word.replace(/\D/g, "")) : undefined;
}

/** What an inject node sends unless told otherwise, or nothing at all. */
export function isTrigger(value: unknown): boolean {
  return value === undefined || (asNumber(value) ?? 0) >= EARLIEST_TIMESTAMP;
}

function notSet(variable: unknown): Error {
  return refusal(
    `The variable ${quote(variable)} is not set. Set it as an environment variable of the flow, the subflow or Node-RED, or type a value in its place.`,
  );
}

/** For a value that would otherwise pass as a name, or be refused for another reason. */
export function refuseVariable(value: unknown): void {
  if (isVariable(value)) throw notSet(value);
}

export function cannotBe(name: string, value: unknown, allowed: string): Error {
  if (isVariable(value)) return notSet(value);
  return refusal(`${name} cannot be ${value === undefined ? "empty" : quote(value)}. Use ${allowed}.`);
}

/** For a node that has nothing to do without a value, such as one behind an inject node left at its timestamp. */
export function cannotBePayload(value: unknown, allowed: string): Error {
  if (!isTrigger(value)) return cannotBe("The payload", value, allowed);
  const sent = value === undefined ? "empty" : `only a timestamp (${quote(value)})`;
  return refusal(`The payload is ${sent}. Fill in this node's settings, or send ${allowed}.`);
}

export const readBoolean: Reader<boolean> = (value, name) =>
  asBoolean(value) ?? fail(cannotBe(name, value, "true or false"));

export const readText: Reader<string> = (value, name) =>
  typeof value === "string" || typeof value === "number"
    ? String(value)
    : fail(cannotBe(name, value, "text"));

/** A band's name or its index. */
export const readBand: Reader<string | number> = (value, name) =>
  asNumber(value) ??
  (typeof value === "string" && !isVariable(value)
    ? value
    : fail(cannotBe(name, value, 'a name such as "FM1", or an index from 0 to 40')));

export function wordReader<Word extends string>(words: readonly Word[]): Reader<Word> {
  return (value, name) => asWord(value, words) ?? fail(cannotBe(name, value, anyOf(words)));
}

/** For a dialog's field that is one of `words`. Left blank, it is the first. */
export function settingReader<Word extends string>(
  name: string,
  words: readonly Word[],
): (field: unknown) => Word {
  return (field) => wordReader(words)(plain(field) ?? words[0], name);
}

export function numberReader<Choice extends number>(
  choices: readonly Choice[],
  ...units: string[]
): Reader<Choice> {
  return (value, name) =>
    choices.find((choice) => choice === asNumber(value, ...units)) ??
    fail(cannotBe(name, value, anyOf(choices)));
}

export const MICROSECONDS = ["µs", "μs", "us"];

export function fail(error: Error): never {
  throw error;
}

export function unlessRefused<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export type Readers<Result> = { readonly [Name in keyof Result]-?: Reader<Exclude<Result[Name], undefined>> };

/** Reads the filled fields that there is a reader for, and ignores the rest. */
export function readKnownFields<Result>(fields: Fields, readers: Readers<Result>): Partial<Result> {
  const read = Object.entries<Reader<unknown>>(readers).flatMap(([name, reader]) => {
    const value = plain(fields[name]);
    return value === undefined ? [] : [[name, reader(value, name)]];
  });
  return Object.fromEntries(read) as Partial<Result>;
}
