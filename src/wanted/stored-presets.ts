// The presets that messages have stored, as plain JSON: how they differ from the rows, which are the options' presets.
import { quote } from "../errors";
import { isRecord } from "../objects";
import { isChannel, nearestChannel } from "../protocol/modes";
import { sameName } from "../protocol/names";
import type { Preset, Setup } from "./options";
import { byNumber, HIGHEST_PRESET, isUnnamed, numbered } from "./presets";
import { isSamePreset, type PresetLists, type Rename, withPresets } from "./removed-presets";
import type { NumberedPreset } from "./wanted";

const VERSION = 1;
const ANY_NUMBER = 0;

export interface Slot {
  readonly number: number;
  /** Null where a row's preset has been removed. */
  readonly preset: Preset | null;
  /** The row that it hides. */
  readonly replaces: Preset | null;
}

/** A later release must still open every version. */
export interface StoredPresets {
  readonly version: typeof VERSION;
  readonly slots: readonly Slot[];
  /** The whole list. What the next run's list lacks of it has been removed. */
  readonly list?: readonly Preset[];
  /** Newest first. */
  readonly removed?: readonly Preset[];
  readonly renames?: readonly Rename[];
}

const bare = (preset?: Preset): Preset | null =>
  preset ? { name: preset.name, frequencyKHz: preset.frequencyKHz } : null;

const isNumber = (value: unknown): value is number => Number.isSafeInteger(value) && Number(value) > 0;

/** Gives each the number that it asks for. Of two that ask for one number, the later takes the first free one. */
function distinctNumbers(wishes: readonly number[]): number[] {
  const taken = new Set(wishes);
  return wishes.map((wish, position) => {
    if (isNumber(wish) && wishes.indexOf(wish) === position) return wish;
    let free = 1;
    while (taken.has(free)) free += 1;
    taken.add(free);
    return free;
  });
}

/** In the rows' order. A row with no number has that of its place in the list. */
export function numberRows(rows: readonly Preset[]): NumberedPreset[] {
  const numbers = distinctNumbers(rows.map(({ number }, place) => number ?? place + 1));
  return rows.map(({ name, frequencyKHz }, place) =>
    numbered(numbers[place] ?? 0, nearestChannel(frequencyKHz), name),
  );
}

export function rememberPresets(
  { presets, removedPresets, renames }: PresetLists,
  setup: Pick<Setup, "options">,
): StoredPresets {
  const store = ({ number, name, frequencyKHz }: NumberedPreset): Preset => ({ number, name, frequencyKHz });
  const slots = slotsOf(presets, setup);
  return { version: VERSION, slots, list: presets.map(store), removed: removedPresets.map(store), renames };
}

export function slotsOf(presets: readonly NumberedPreset[], { options }: Pick<Setup, "options">): Slot[] {
  const rows = numberRows(options.presets);
  const at = (list: readonly NumberedPreset[], number: number): Preset | null =>
    bare(list.find((preset) => preset.number === number));
  const numbers = new Set([...rows, ...presets].map(({ number }) => number));
  const all = [...numbers].map((number) => ({
    number,
    preset: at(presets, number),
    replaces: at(rows, number),
  }));
  const changed = all.filter(({ preset, replaces }) => !isSamePreset(preset, replaces));
  const named = changed.flatMap(({ preset, replaces }) => [preset, replaces]).filter(Boolean);
  // An unchanged row gets a slot too if a changed slot names its twin, so that the two are not mixed up later.
  const isNeeded = (slot: Slot): boolean =>
    changed.some((other) => other === slot) || named.some((twin) => isSamePreset(twin, slot.preset));
  return all.filter(isNeeded);
}

/** The list that plays, by number. The rows may have been edited since the slots were stored. They keep their numbers. */
export function mergePresets(rows: readonly NumberedPreset[], slots: readonly Slot[]): NumberedPreset[] {
  const unclaimed = new Set(rows);
  /** Each row answers to one slot at most. */
  const claim = (fits: (row: NumberedPreset) => boolean, number?: number): NumberedPreset | undefined => {
    const fitting = [...unclaimed].filter(fits);
    const row = fitting.find((each) => each.number === number) ?? fitting[0];
    if (row) unclaimed.delete(row);
    return row;
  };

  const changes = slots
    .filter(({ number, preset }) => !claim((row) => row.number === number && isSamePreset(row, preset)))
    .filter(({ preset, replaces }) => !isSamePreset(preset, replaces))
    .map((slot) => ({ ...slot, hides: claim((row) => isSamePreset(row, slot.replaces), slot.number) }));
  const stored = changes.flatMap(({ number, preset, replaces, hides }) => {
    if (!preset || claim((row) => isSamePreset(row, preset))) return [];
    const hadOwnRow = !hides && replaces && sameName(replaces.name, preset.name);
    if (hadOwnRow && claim((row) => sameName(row.name, preset.name))) return [];
    return [{ ...preset, number: hides?.number ?? number, followsRow: !!hides }];
  });

  const list = [
    ...rows.filter((row) => !changes.some(({ hides }) => hides === row)),
    ...stored.filter(({ followsRow }) => followsRow),
    ...stored.filter(({ followsRow }) => !followsRow),
  ];
  return numberRows(list).sort(byNumber);
}

export function recallPresets({ options }: Setup, warn: (text: string) => void): PresetLists {
  const { slots, damage } = readSlots(options.storedPresets);
  const before = readLists(options.storedPresets, (entry) => damage.push(`a removed one is ${quote(entry)}`));
  const presets = mergePresets(numberRows(options.presets), slots);
  for (const reason of damage)
    warn(`Some of the radio's stored presets are damaged (${reason}). Store the missing ones again.`);
  for (const preset of presets) {
    const { number, name } = preset;
    const first = namesakeOf(preset, presets);
    if (first)
      warn(
        `Presets ${first.number} and ${number} are both called ${quote(name)}, so that name plays only preset ${first.number}. Rename one of them.`,
      );
    if (number > HIGHEST_PRESET)
      warn(
        `Preset ${quote(name)} has the number ${number}, so only its name plays it. Give it a number from 1 to ${HIGHEST_PRESET} in the radio's settings.`,
      );
  }
  return withPresets(before, presets);
}

/** The preset with a lower number that has the same name. Two of one station that have no name do not count. */
export function namesakeOf(
  preset: NumberedPreset,
  presets: readonly NumberedPreset[],
): NumberedPreset | undefined {
  const first = presets.find(({ number, name }) => number < preset.number && sameName(name, preset.name));
  return first && isUnnamed(first) && isUnnamed(preset) ? undefined : first;
}

const isPreset = (value: unknown): value is Preset =>
  isRecord(value) &&
  typeof value.name === "string" &&
  typeof value.frequencyKHz === "number" &&
  isChannel(nearestChannel(value.frequencyKHz));

const isRename = (value: unknown): value is Rename =>
  isRecord(value) && typeof value.from === "string" && typeof value.to === "string";

/** The lists as they were when the record was stored. Where it lacks them, its slots tell a part. */
export function readLists(record: unknown, onDamage?: (entry: unknown) => void): PresetLists {
  const { list, removed, renames } = isRecord(record) ? record : {};
  const { slots } = readSlots(record);
  const read = (stored: unknown, side: "preset" | "replaces"): NumberedPreset[] => {
    const inSlots = slots.flatMap((slot) => (slot[side] ? { ...slot[side], number: slot.number } : []));
    return (Array.isArray(stored) ? (stored as unknown[]) : inSlots)
      .filter(isPreset)
      .map(({ number, name, frequencyKHz }) =>
        numbered(isNumber(number) ? number : 1, nearestChannel(frequencyKHz), name),
      );
  };
  for (const entry of [removed ?? []].flat()) if (!isPreset(entry)) onDamage?.(entry);
  return {
    presets: read(list, "preset"),
    removedPresets: read(removed, "replaces"),
    renames: [renames].flat().filter(isRename),
  };
}

/** What can be used of a record's slots, and what is wrong with the rest. */
export function readSlots(record: unknown): { slots: Slot[]; damage: string[] } {
  if (record === undefined || record === null) return { slots: [], damage: [] };
  if (!isRecord(record) || record.version !== VERSION || !Array.isArray(record.slots))
    return { slots: [], damage: [`the record is ${quote(record)}`] };
  const damage: string[] = [];
  const slots = record.slots.flatMap((entry: unknown) => {
    const { number, preset, replaces } = isRecord(entry) ? entry : {};
    if (preset !== null && !isPreset(preset)) {
      damage.push(`one entry is ${quote(entry)}`);
      return [];
    }
    // The station is what counts. Without the rest, it takes a free number and hides no row.
    return {
      number: isNumber(number) ? number : ANY_NUMBER,
      preset: bare(preset ?? undefined),
      replaces: isPreset(replaces) ? bare(replaces) : null,
    };
  });
  return { slots, damage };
}
