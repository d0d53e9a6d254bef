// Whatever leaves the list of presets, for any reason, is kept so that it can be put back.
import type { NumberedPreset, Preset } from "./options";

const MOST_KEPT = 99;

export interface Rename {
  readonly from: string;
  readonly to: string;
}

export interface PresetLists {
  /** By number. */
  readonly presets: readonly NumberedPreset[];
  /** Newest first, each with the number that it had. */
  readonly removedPresets: readonly NumberedPreset[];
  /** Newest first. */
  readonly renames: readonly Rename[];
}

/** A preset is its name and its frequency. Its number may change. */
const keyOf = (preset?: Preset | null): string => (preset ? `${preset.frequencyKHz} ${preset.name}` : "");

export function isSamePreset(one?: Preset | null, other?: Preset | null): boolean {
  return keyOf(one) === keyOf(other);
}

/** Those of `presets` that the list lacks, each once. */
export function missingFrom<Item extends Preset>(list: readonly Preset[], presets: readonly Item[]): Item[] {
  const seen = new Set(list.map(keyOf));
  return presets.filter((preset) => !seen.has(keyOf(preset)) && seen.add(keyOf(preset)));
}

/** Every change to the list goes through here. */
export function withPresets<Lists extends PresetLists>(before: Lists, presets: Lists["presets"]): Lists {
  const removed = missingFrom(presets, [...before.presets, ...before.removedPresets]);
  const renames = renamesBetween(before.presets, presets);
  const earlier = before.renames.map(({ from, to }) => ({
    from,
    to: renames.find((rename) => rename.from === to)?.to ?? to,
  }));
  const names = new Set(presets.map(({ name }) => name));
  return {
    ...before,
    presets,
    removedPresets: removed.slice(0, MOST_KEPT),
    renames: [...renames, ...earlier].filter(({ from }) => !names.has(from)).slice(0, MOST_KEPT),
  };
}

/** A preset is renamed when a new one on its frequency comes as it goes. */
function renamesBetween(before: readonly Preset[], after: readonly Preset[]): Rename[] {
  const added = missingFrom(before, after);
  return missingFrom(after, before).flatMap(({ name, frequencyKHz }) => {
    const successor = added.find((preset) => preset.frequencyKHz === frequencyKHz);
    return successor ? { from: name, to: successor.name } : [];
  });
}

/** The renamed presets under their old names, which still play them. */
export function underOldNames({ presets, renames }: PresetLists): NumberedPreset[] {
  return renames.flatMap(({ from, to }) => {
    const preset = presets.find(({ name }) => name === to);
    return preset ? { ...preset, name: from } : [];
  });
}
