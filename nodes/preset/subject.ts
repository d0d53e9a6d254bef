import type { Radio } from "../../src/radio/radio";
import { findPreset } from "../../src/wanted/presets";
import { withOldNames } from "../shared/radio-config";
import type { Subject } from "../shared/status-dot";
import { asWord, isBlank, unlessRefused } from "../shared/values";
import { choiceOf, type PresetOrder, readPresetOrder, type Settings } from "./request";

type Presets = Radio["presets"];

/** By each node's dialog: the number that it last stored under. */
const lastStored = new WeakMap<Settings, number | undefined>();

export function noteStored(dialog: Settings, order: PresetOrder, before: Presets, after: Presets): void {
  const choice = choiceOf(order);
  const stored =
    choice === undefined
      ? after.findLast(({ number }) => !findPreset(before, number))
      : findPreset(after, choice);
  lastStored.set(dialog, stored?.number);
}

/** A node that plays the preset in its dialog follows that preset to a new name. */
export function presetsFor(radio: Radio, { action, preset }: Settings): Presets {
  return isBlank(preset) || asWord(action, ["store", "remove"]) ? radio.presets : withOldNames(radio);
}

function fixedChoice(dialog: Settings, presets: Presets): number | string | undefined {
  if (isBlank(dialog.preset)) return undefined;
  return unlessRefused(() => choiceOf(readPresetOrder(undefined, presets, dialog)));
}

/** A node that stores needs no preset to be there. */
export function missingPreset(radio: Radio, dialog: Settings): number | string | undefined {
  const presets = presetsFor(radio, dialog);
  const choice = asWord(dialog.action, ["store"]) ? undefined : fixedChoice(dialog, presets);
  return choice === undefined || findPreset(presets, choice) ? undefined : choice;
}

/** The preset that the dialog names, else the one that a store node last stored, else the one that is playing. */
export const presetSubject: Subject<Settings> = ({ radio, status, search, dialog, word }) => {
  const presets = presetsFor(radio, dialog);
  const stores = asWord(dialog.action, ["store"]) !== undefined;
  const choice = fixedChoice(dialog, presets) ?? (stores ? lastStored.get(dialog) : undefined);
  if (choice !== undefined) {
    const preset = findPreset(presets, choice);
    return [preset ? `${preset.number}: ${preset.name}` : `${choice}: ${word("noPreset")}`];
  }
  if (stores) return [status.playing && word("ready")];
  return [search ?? status.preset ?? (status.playing && word("noPreset"))];
};
