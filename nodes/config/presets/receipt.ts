// How stored presets move into the flow. The editor writes them as rows, and adds a receipt that lists what it took.
// From the deploy on they are rows like any other, so an edit of them counts.
import { isSamePreset } from "../../../src/wanted/removed-presets";
import { readSlots, type Slot } from "../../../src/wanted/stored-presets";
import { isFields, unlessRefused } from "../../shared/values";

/** A radio's stored presets. A receipt is a copy of this, as it was when the editor took them. */
export interface PresetRecord {
  /** New whenever the rows have changed under the slots, so that a receipt counts once. An early record has none. */
  readonly id?: string;
  readonly slots: readonly Slot[];
}

/** As much as can be used. */
export function readRecord(stored: unknown): PresetRecord {
  const { id, slots } = isFields(stored) ? stored : {};
  return { id: typeof id === "string" ? id : undefined, slots: readSlots({ version: 1, slots }).slots };
}

/** The flow holds it as text, because Node-RED would replace a name like ${X} in an object. */
export function receiptFor({ id = "", slots }: PresetRecord): string {
  return JSON.stringify({ id, slots });
}

/** What is still stored beside the rows of a flow with this receipt: only what has changed since it was written. */
export function slotsFor(record: PresetRecord, receiptText: unknown): readonly Slot[] {
  const receipt = readRecord(unlessRefused(() => JSON.parse(String(receiptText)) as unknown));
  if (receipt.id === undefined || receipt.id !== record.id) return record.slots;
  const numbers = new Set([...record.slots, ...receipt.slots].map(({ number }) => number));
  return [...numbers].map((number) => {
    const now = record.slots.find((slot) => slot.number === number);
    const taken = receipt.slots.find((slot) => slot.number === number);
    // Where one of them has no slot, it had the old row, which the other one replaces.
    const oldRow = (now ?? taken)?.replaces ?? null;
    return { number, preset: now ? now.preset : oldRow, replaces: taken ? taken.preset : oldRow };
  });
}

export function isChange({ preset, replaces }: Slot): boolean {
  return !isSamePreset(preset, replaces);
}
