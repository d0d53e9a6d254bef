// Reads the custom bands and presets a row at a time, so that one bad row does not hide the others.
import { messageOf } from "../../../src/errors";
import type { Part } from "../../../src/protocol/parts";
import { type Preset, setUp } from "../../../src/wanted/options";
import type { CustomBand } from "../../../src/wanted/band-list";
import { holdsVariable, textOf } from "../../shared/editor/stored";
import { type Fields, isFields, isVariable, plain, unlessRefused } from "../../shared/values";
import { isFilledRow, numberOf, readPreset } from "../presets/rows";
import { readCustomBand } from "../settings";

export interface ReadRows<Item> {
  readonly items: Item[];
  /** By the row's position. */
  readonly problems: Map<number, string>;
  /** The names of the rows that gave no item. */
  readonly unread: string[];
}

/** Undefined for what is not a list of rows. */
export function rowsOf(stored: unknown): Fields[] | undefined {
  const rows = unlessRefused(() => plain(stored) ?? []);
  return Array.isArray(rows) && rows.every(isFields) ? rows : undefined;
}

export function isFilled(row: Fields): boolean {
  return Object.values(row).some(textOf);
}

function readRows<Item>(
  stored: unknown,
  isUsed: (row: Fields) => boolean,
  read: (row: Fields, earlier: Item[], place: number) => Item,
): ReadRows<Item> {
  const result: ReadRows<Item> = { items: [], problems: new Map(), unread: [] };
  if (isVariable(stored)) result.unread.push(textOf(stored));
  const rows = [...(rowsOf(stored) ?? []).entries()].filter(([, row]) => isUsed(row));
  for (const [place, [position, row]] of rows.entries()) {
    try {
      if (!holdsVariable(row)) {
        result.items.push(read(row, result.items, place));
        continue;
      }
    } catch (error) {
      result.problems.set(position, messageOf(error));
    }
    if (textOf(row.name)) result.unread.push(textOf(row.name));
  }
  return result;
}

export function readCustomBands(stored: unknown, part: Part): ReadRows<CustomBand> {
  return readRows<CustomBand>(stored, isFilled, (row, earlier) => {
    const band = readCustomBand(row);
    setUp({ part: part.name, customBands: [...earlier, band] });
    return band;
  });
}

export function readPresets(stored: unknown): ReadRows<Required<Preset>> {
  return readRows<Required<Preset>>(stored, isFilledRow, (row, _earlier, place) => ({
    ...readPreset(row),
    number: numberOf(row) ?? place + 1,
  }));
}
