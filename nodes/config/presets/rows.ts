// Reads the dialog's rows of presets, for the runtime and the editor.
import { messageOf, quote, refusal } from "../../../src/errors";
import { isChannel, nearestChannel } from "../../../src/protocol/modes";
import { sameName } from "../../../src/protocol/names";
import type { Preset } from "../../../src/wanted/options";
import { HIGHEST_PRESET, TUNE_ACTIONS } from "../../../src/wanted/presets";
import { readFrequency } from "../../shared/frequency";
import { asNumber, cannotBe, type Fields, isBlank, isFields, plain, readText } from "../../shared/values";

/** A number alone does not make a preset. */
export function isFilledRow({ name, frequency }: Fields): boolean {
  return !isBlank(name) || !isBlank(frequency);
}

/** Throws for what is not a list. A variable gives the list as JSON text. */
export function filledRowsOf(stored: unknown, label = "presets"): Fields[] {
  const rows: unknown = Array.isArray(stored) ? stored : (plain(stored) ?? []);
  if (!Array.isArray(rows)) throw cannotBe(label, rows, "a list made in the edit dialog");
  return rows.map((row: unknown) => (isFields(row) ? row : { name: row })).filter(isFilledRow);
}

/** Undefined for a row that has no usable number. */
export function numberOf({ number }: Fields): number | undefined {
  const value = asNumber(number) ?? 0;
  return Number.isSafeInteger(value) && value > 0 ? value : undefined;
}

export function readPreset(row: Fields): Preset {
  const name = readText(row.name ?? "", "A name").trim();
  if (!name) throw refusal(`The preset for ${quote(row.frequency)} has no name. Give it one.`);
  if (TUNE_ACTIONS.some((word) => sameName(word, name)))
    throw refusal(`A preset cannot be named ${quote(name)}, which is a tuning command. Choose another name.`);
  const number = numberOf(row);
  if (number === undefined && !isBlank(row.number))
    throw cannotBe(`The number of preset ${quote(name)}`, row.number, `1 to ${HIGHEST_PRESET}`);
  const label = `The frequency of preset ${quote(name)}`;
  const frequencyKHz = nearestChannel(readFrequency(plain(row.frequency), label));
  if (!isChannel(frequencyKHz))
    throw cannotBe(label, row.frequency, "an AM channel, which is a multiple of 9 or 10 kHz");
  return { name, frequencyKHz, number };
}

/** A row with no number has that of its place among the filled rows. */
export function readPresetAt(row: Fields, place: number): Required<Preset> {
  return { ...readPreset(row), number: numberOf(row) ?? place + 1 };
}

/** A bad row is left out with a warning, and the rows after it keep their numbers. */
export function readPresetRows(stored: unknown): { presets: Preset[]; warnings: string[] } {
  const warnings: string[] = [];
  const presets = filledRowsOf(stored).flatMap((row, place) => {
    try {
      return readPresetAt(row, place);
    } catch (error) {
      warnings.push(`Row ${place + 1} of the radio's presets is left out. ${messageOf(error)}`);
      return [];
    }
  });
  return { presets, warnings };
}
