// Reads the custom bands and presets a row at a time, so that one bad row does not hide the others.
import { messageOf } from "../../../src/errors";
import type { Part } from "../../../src/protocol/parts";
import { type Preset, setUp } from "../../../src/wanted/options";
import type { CustomBand } from "../../../src/wanted/band-list";
import { holdsVariable, textOf } from "../../shared/editor/stored";
import { type Fields, isFields, isVariable, plain, unlessRefused } from "../../shared/values";
import { isFilledRow, readPresetAt } from "../presets/rows";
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

/** `read` also gets the row's place among those that are used, and the items before it. */
function readRows<Item>(
  stored: unknown,
  isUsed: (row: Fields) => boolean,
  read: (row: Fields, place: number, earlier: Item[]) => Item,
): ReadRows<Item> {
  const result: ReadRows<Item> = { items: [], problems: new Map(), unread: [] };
  if (isVariable(stored)) result.unread.push(textOf(stored));
  const rows = [...(rowsOf(stored) ?? []).entries()].filter(([, row]) => isUsed(row));
  for (const [place, [position, row]] of rows.entries()) {
    let item: Item | undefined;
    try {
      if (!holdsVariable(row)) item = read(row, place, result.items);
    } catch (error) {
      result.problems.set(position, messageOf(error));
    }
    if (item) result.items.push(item);
    else if (textOf(row.name)) result.unread.push(textOf(row.name));
  }
  return result;
}

export function readCustomBands(stored: unknown, part: Part): ReadRows<CustomBand> {
  return readRows<CustomBand>(stored, isFilled, (row, _place, earlier) => {
    const band = readCustomBand(row);
    // It throws for a band that the part cannot play, or that clashes with an earlier one.
    setUp({ part: part.name, customBands: [...earlier, band] });
    return band;
  });
}

export function readPresets(stored: unknown): ReadRows<Required<Preset>> {
  return readRows(stored, isFilledRow, readPresetAt);
}
