import { displayCoverage, isChannel, type Mode, MODES, modeOfFrequency } from "../../src/protocol/modes";
import { asNumber, asThousands, cannotBe, fail, meaningOf, type Reader, wordOf } from "./values";

/** Longest first, since each ends in "hz". */
const KHZ_PER_UNIT = new Map([
  ["mhz", 1000],
  ["khz", 1],
  ["hz", 0.001],
]);

const MODE_WORDS: Readonly<Record<string, Mode>> = { fm: "FM", am: "AM", mw: "AM", sw: "SW" };
/** Before or after the number: "FM 98.1", "909 MW". */
const MODE_WORD = /^(fm|am|mw|sw)[ _-]?|[ _-]?(fm|am|mw|sw)$/;

/** To 10 Hz, which takes off the float noise of a slider. */
const rounded = (kHz: number): number => Math.round(kHz * 100) / 100;

/** In kHz; undefined for anything that is not a frequency in FM, AM or SW. Without a unit, the size tells. */
export function asFrequency(value: unknown): number | undefined {
  const text = wordOf(value);
  const [written = "", before, after] = MODE_WORD.exec(text) ?? [];
  const named = meaningOf(before ?? after, MODE_WORDS);
  const word = text.replace(written, "");
  const [unit = "", scale] = [...KHZ_PER_UNIT].find(([name]) => word.endsWith(name)) ?? [];
  const digits = word.slice(0, word.length - unit.length).trim();
  const number = asNumber(digits) ?? NaN;
  const mayBeMHz = number >= MODES.SW.lowestKHz / 1000 && number < MODES.AM.lowestKHz;
  const asDecimal = number * (scale ?? (mayBeMHz ? 1000 : 1));
  // "1,000" is no frequency as 1.000, so the mark is then one of thousands.
  const thousands = typeof value === "string" ? asThousands(digits) : undefined;
  const readings = [asDecimal, (thousands ?? NaN) * (scale ?? 1)].map(rounded);
  return readings.find((kHz) => (named ? modeOfFrequency(kHz) === named : modeOfFrequency(kHz)));
}

export const readFrequency: Reader<number> = (value, name) =>
  asFrequency(value) ??
  fail(cannotBe(name, value, `a frequency such as 98.1, 1000 or "9410 kHz", within ${displayCoverage()}`));

export const readSpacing: Reader<number> = (value, name) =>
  asNumber(value, "khz") ?? fail(cannotBe(name, value, "9 or 10 in AM, 100 in FM and 5 in SW (kHz)"));

/** A list with spaces, semicolons or commas between its frequencies. "98,1" is one and "630,1000" two. */
export const readFrequencies: Reader<number[]> = (value, name) => {
  if (Array.isArray(value)) return value.map((item) => readFrequency(item, name));
  const items = wordOf(value)
    .replace(/ (?=[mk]?hz)/g, "")
    .split(/[ ;]|,(?!\d)/)
    .filter(Boolean);
  return items.flatMap((item) => {
    const kHz = asFrequency(item);
    const isOne = kHz !== undefined && (!item.includes(",") || isChannel(kHz));
    return isOne ? kHz : item.split(",").map((part) => readFrequency(part, name));
  });
};
