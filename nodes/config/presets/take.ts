// Gives a radio the presets of one that has been deleted.
import { refusal } from "../../../src/errors";
import { modeOfFrequency } from "../../../src/protocol/modes";
import { sameName } from "../../../src/protocol/names";
import type { Radio } from "../../../src/radio/radio";
import {
  checkName,
  firstFreeNumber,
  HIGHEST_PRESET,
  isUnnamed,
  LONGEST_PRESET_NAME,
} from "../../../src/wanted/presets";
import { isSamePreset, mergePresets, numberRows, rememberPresets } from "../../../src/wanted/stored-presets";
import type { NumberedPreset } from "../../../src/wanted/wanted";
import { isChange, type PresetRecord } from "./record";

export interface Plan {
  readonly add: readonly NumberedPreset[];
  readonly remove: readonly NumberedPreset[];
  /** False when it leaves some that this radio's part cannot receive. */
  readonly isWhole: boolean;
}

/** A radio whose list is still just its rows also drops those rows that the user had removed from the other. */
export function planFor(radio: Radio, { list, slots }: PresetRecord): Plan {
  const { presets } = radio;
  const theirs = list ? numberRows(list) : mergePresets([], slots);
  const has = (among: readonly NumberedPreset[], preset: NumberedPreset): boolean =>
    among.some((other) => isSamePreset(other, preset));
  const wasRemoved = (preset: NumberedPreset): boolean =>
    !has(theirs, preset) && slots.some((slot) => isChange(slot) && isSamePreset(slot.replaces, preset));
  const isUntouched = rememberPresets(presets, radio).slots.length === 0;
  const isReceivable = ({ frequencyKHz }: NumberedPreset): boolean =>
    radio.part.modes.some((mode) => mode === modeOfFrequency(frequencyKHz));
  return {
    add: theirs.filter((preset) => !has(presets, preset) && isReceivable(preset)),
    remove: isUntouched ? presets.filter(wasRemoved) : [],
    isWhole: theirs.every(isReceivable),
  };
}

/** A preset keeps its number and its name where those are free. */
export async function carryOut(radio: Radio, { add, remove }: Plan): Promise<void> {
  const list = radio.presets.filter(({ number }) => !remove.some((other) => other.number === number));
  const excess = list.length + add.length - HIGHEST_PRESET;
  if (excess > 0)
    throw refusal(
      `A radio holds ${HIGHEST_PRESET} presets. Remove ${excess} of this radio's, and try again.`,
    );

  const isFree = ({ number }: NumberedPreset): boolean =>
    number <= HIGHEST_PRESET && !list.some((other) => other.number === number);
  const placed = [...add.filter(isFree), ...add.filter((preset) => !isFree(preset))].map((preset) => {
    const number = isFree(preset) ? preset.number : (firstFreeNumber(list) ?? 0);
    const moved = { ...preset, number, name: freeName(preset, list) };
    list.push(moved);
    return moved;
  });
  await Promise.all([
    ...remove.map(({ number }) => radio.removePreset(number)),
    ...placed.map((preset) => radio.storePreset(preset)),
  ]);
}

/** "News (2)" for a name that is in use, or that only a row may have. */
function freeName(preset: NumberedPreset, list: readonly NumberedPreset[]): string {
  const isUsable = (name: string): boolean => {
    try {
      checkName(name);
      return !list.some((other) => sameName(other.name, name));
    } catch {
      return false;
    }
  };
  if (isUnnamed(preset) || isUsable(preset.name)) return preset.name;
  const stem = Array.from(preset.name.replace(/\s+/g, " "))
    .slice(0, LONGEST_PRESET_NAME - " (99)".length)
    .join("");
  const names = Array.from({ length: HIGHEST_PRESET }, (_, offset) => `${stem} (${offset + 2})`);
  return names.find(isUsable) ?? preset.display;
}
