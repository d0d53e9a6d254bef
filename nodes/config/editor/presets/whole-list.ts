// The one list of presets, as rows: those in the editor's flow, with what the radio has stored since.
import { inUnit, modeOfFrequency } from "../../../../src/protocol/modes";
import type { Preset } from "../../../../src/wanted/options";
import { isSamePreset } from "../../../../src/wanted/removed-presets";
import { mergePresets, numberRows } from "../../../../src/wanted/stored-presets";
import type { NumberedPreset } from "../../../../src/wanted/wanted";
import { holdsVariable, textOf } from "../../../shared/editor/stored";
import { type Fields, isBlank, isVariable, unlessRefused } from "../../../shared/values";
import type { PresetState } from "../../presets/contract";
import { isChange, receiptFor, slotsFor } from "../../presets/receipt";
import { filledRowsOf, numberOf, readPreset } from "../../presets/rows";

export interface WholeList {
  readonly presets: readonly NumberedPreset[];
  /** Each with its number. */
  readonly rows: Fields[];
  /** For the flow that gets these rows. Undefined when it needs no new one. */
  readonly receipt: string | undefined;
  /** The names of the presets that the flow lacks, and of its rows that the radio no longer plays. */
  readonly missing: readonly string[];
  readonly removed: readonly string[];
}

/** Empty for a list that comes from a variable. */
export function presetRowsOf(stored: unknown): Fields[] {
  return unlessRefused(() => filledRowsOf(stored)) ?? [];
}

export function wholeList({ presets: stored, presetsReceipt }: Fields, state?: PresetState): WholeList {
  const rows = presetRowsOf(stored);
  const read = numberRows(rows.map((row) => presetOf(row, state)));
  const slots = state ? slotsFor(state.record, presetsReceipt) : [];
  const presets = mergePresets(read, slots);

  const rowFor = (preset: NumberedPreset): Fields => {
    const fresh = rowOf(preset);
    const place = read.findIndex(({ number }) => number === preset.number);
    const [row, before] = [rows[place], read[place]];
    if (!row || !before) return fresh;
    // A cell whose meaning is the same stays as it was typed, because it may name a variable.
    const isNumberUnread = !isBlank(row.number) && numberOf(row) === undefined;
    return {
      ...row,
      number: isNumberUnread ? row.number : fresh.number,
      name: before.name === preset.name ? row.name : fresh.name,
      frequency: before.frequencyKHz === preset.frequencyKHz ? row.frequency : fresh.frequency,
    };
  };
  const namesOnlyIn = (list: readonly NumberedPreset[], others: readonly NumberedPreset[]): string[] =>
    list
      .filter((one) => !others.some((other) => other.number === one.number && isSamePreset(other, one)))
      .map(({ name }) => name);
  return {
    presets,
    rows: presets.map(rowFor),
    receipt: state && slots.some(isChange) ? receiptFor(state.record) : undefined,
    missing: namesOnlyIn(presets, read),
    removed: namesOnlyIn(read, presets),
  };
}

/** The fields of a config node that put its whole list into the flow, and any `added` presets. */
export function presetFields(
  radio: Fields,
  state: PresetState,
  added: readonly NumberedPreset[] = [],
): Fields {
  const { rows, receipt = radio.presetsReceipt } = wholeList(radio, state);
  return { presets: forSaving([...rows, ...added.map(rowOf)]), presetsReceipt: receipt };
}

/** As a flow holds them: by number, and with a number only where it is not the row's place. */
export function forSaving(rows: readonly Fields[]): Fields[] {
  const last = Number.MAX_SAFE_INTEGER;
  return [...rows]
    .sort((one, other) => (numberOf(one) ?? last) - (numberOf(other) ?? last))
    .map(({ number, ...cells }, place) => {
      const value = numberOf({ number }) ?? number;
      return isBlank(value) || value === place + 1 ? cells : { ...cells, number: value };
    });
}

/** A row that cannot be read still holds its place. */
function presetOf(row: Fields, state?: PresetState): Preset {
  const isThisRow = (other: Fields): boolean => other.name === row.name && other.frequency === row.frequency;
  const preset = holdsVariable(row)
    ? state?.deployedRows.find((deployed) => isThisRow(deployed.row))?.preset
    : unlessRefused(() => readPreset(row));
  return { name: textOf(row.name), frequencyKHz: 0, ...preset, number: numberOf(row) ?? preset?.number };
}

function rowOf({ number, name, frequencyKHz: kHz }: NumberedPreset): Fields {
  return {
    number,
    // Node-RED does not take it for a variable after a space, and the radio drops the space.
    name: isVariable(name) ? ` ${name}` : name,
    frequency: String(modeOfFrequency(kHz) === "FM" ? inUnit("FM", kHz) : kHz),
  };
}
