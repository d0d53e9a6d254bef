// How stored presets move into the flow. The editor writes them as rows, and adds a receipt that lists what it took.
// At the deploy the receipt is subtracted from the record. So an edit of those rows counts, and so does a later store.
import { isPreset, isSamePreset, readSlots, type Slot } from "../../../src/wanted/stored-presets";
import type { Preset } from "../../../src/wanted/options";
import { isFields } from "../../shared/values";

export interface Receipt {
  /** That of the record which the slots were in. No other record is changed by this receipt. */
  readonly id: string;
  /** The id of the receipt that the flow had before. */
  readonly after?: string;
  readonly slots: readonly Slot[];
}

/** The radio's record of its stored presets, with what the config node adds to it. */
export interface PresetRecord {
  /** New whenever the rows have changed under the slots. A record of an earlier release has none. */
  readonly id?: string;
  readonly slots: readonly Slot[];
  /** The last receipt that was subtracted, in case the user undoes that edit. */
  readonly subtracted?: Receipt;
  /** The whole list, for a radio that takes this one's place. */
  readonly list?: readonly Preset[];
}

const textOrNothing = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

function asReceipt(value: unknown): Receipt | undefined {
  if (!isFields(value) || typeof value.id !== "string") return undefined;
  const { slots } = readSlots({ version: 1, slots: value.slots });
  return { id: value.id, after: textOrNothing(value.after), slots };
}

/** The flow holds it as text, because Node-RED would replace a name like ${X} in an object. */
export function readReceipt(field: unknown): Receipt | undefined {
  try {
    return asReceipt(JSON.parse(String(field)));
  } catch {
    return undefined;
  }
}

/** As much as can be used. */
export function readRecord(stored: unknown): PresetRecord {
  const { id, subtracted, list } = isFields(stored) ? stored : {};
  return {
    id: textOrNothing(id),
    slots: readSlots(stored).slots,
    subtracted: asReceipt(subtracted),
    list: Array.isArray(list) ? list.filter(isPreset) : undefined,
  };
}

/** The record as it applies to the rows of a flow that has this receipt. It has no id if that changes it. */
export function forFlow(record: PresetRecord, receipt: Receipt | undefined): PresetRecord {
  const { id, slots, subtracted } = record;
  if (receipt && receipt.id === id)
    return { slots: chain(receipt.slots.map(reverse), slots), subtracted: receipt };
  const isUndone = subtracted && receipt?.id === subtracted.after;
  return isUndone ? { slots: chain(subtracted.slots, slots) } : record;
}

/** For a flow whose rows now include all of the record. */
export function receiptFor({ id = "", slots }: PresetRecord, earlier: Receipt | undefined): string {
  return JSON.stringify({ id, after: earlier?.id === id ? earlier.after : earlier?.id, slots });
}

export function isChange({ preset, replaces }: Slot): boolean {
  return !isSamePreset(preset, replaces);
}

function reverse({ number, preset, replaces }: Slot): Slot {
  return { number, preset: replaces, replaces: preset };
}

/** The changes of `first` and then those of `second`, with one slot where they meet. */
function chain(first: readonly Slot[], second: readonly Slot[]): Slot[] {
  const meet = (one: Slot, next: Slot): boolean =>
    one.number === next.number && isSamePreset(one.preset, next.replaces);
  return [
    ...second.map((next) => ({ ...next, replaces: (first.find((one) => meet(one, next)) ?? next).replaces })),
    ...first.filter((one) => !second.some((next) => meet(one, next))),
  ];
}
