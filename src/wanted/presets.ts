import { anyOf, isRefusal, quote, refusal } from "../errors";
import {
  channelAtOrBelow,
  displayFrequency,
  isChannel,
  modeOfFrequency,
  MODES,
  nearestChannel,
} from "../protocol/modes";
import { findByName, findWord, sameName } from "../protocol/names";
import { modeFor, rangeOf, spacingFor } from "./band";
import { hasWheel } from "./no-wheel";
import type { Preset } from "./options";
import { whileOn } from "./power";
import type { Step } from "./properties";
import { missingFrom, underOldNames, withPresets } from "./removed-presets";
import { tuneTo } from "./tune";
import { type Change, type Context, type NumberedPreset, type Wanted, withDial } from "./wanted";

export const HIGHEST_PRESET = 99;
/** In characters, for the names that messages store. */
export const LONGEST_PRESET_NAME = 40;
/** A tune node takes these as commands, whatever presets there are. */
export const TUNE_ACTIONS = ["up", "down", "seek up", "seek down", "scan", "stop", "wheel"] as const;
export type TuneAction = (typeof TUNE_ACTIONS)[number];
const DIRECTIONS = { next: 1, previous: -1, prev: -1 } as const;

export interface PresetToStore {
  /** Left out, it is the preset of that name or, with no name, of that station. Else it is the first free number. */
  readonly number?: number;
  /** Left out, a preset that keeps its station keeps its name. Else it is the frequency's display text. */
  readonly name?: string;
  /** Left out, it is what is playing. */
  readonly frequencyKHz?: number;
}

export function numbered(number: number, frequencyKHz: number, name?: string): NumberedPreset {
  const display = displayFrequency(modeOfFrequency(frequencyKHz) ?? "AM", frequencyKHz);
  return { number, name: name ?? display, frequencyKHz, display };
}

export function isUnnamed({ name, display }: NumberedPreset): boolean {
  return name === display;
}

export const byNumber = (one: NumberedPreset, other: NumberedPreset): number => one.number - other.number;

function withPreset(presets: readonly NumberedPreset[], preset: NumberedPreset): NumberedPreset[] {
  const others = presets.filter(({ number }) => number !== preset.number);
  return [...others, preset].sort(byNumber);
}

export function firstFreeNumber(presets: readonly NumberedPreset[]): number | undefined {
  const taken = new Set(presets.map(({ number }) => number));
  return Array.from({ length: HIGHEST_PRESET }, (_, offset) => offset + 1).find(
    (number) => !taken.has(number),
  );
}

/** Of several on one frequency, the one that was played last. */
export function presetAt(
  { presets, dial }: Wanted,
  kHz: number | null | undefined,
): NumberedPreset | undefined {
  const matches = presets.filter(({ frequencyKHz }) => frequencyKHz === kHz);
  return matches.find(({ number }) => number === dial.lastPreset?.number) ?? matches[0];
}

/** What a tune node does with a text that is no frequency. */
export function tuneToPreset(name: string): Change {
  return (wanted, context) => {
    const preset = findByName(withOldNames(wanted), name);
    if (preset) return play(preset, wanted, context);
    const words = TUNE_ACTIONS.filter((word) => word !== "wheel" || hasWheel(context)).map(quote);
    const known =
      wanted.presets.length > 0
        ? `a preset (${namesOf(wanted.presets)})`
        : "a preset that you add in the radio's settings";
    throw refusal(
      `${quote(name)} is neither a frequency nor a preset. Send a frequency such as 98.1, ${words.join(", ")}, or ${known}.`,
    );
  };
}

/** Unlike `playPreset`, it knows no words such as "next". */
export function playStation(which: number | string): Change {
  return (wanted, context) => play(find(which, wanted, withOldNames(wanted)), wanted, context);
}

export function playPreset(which: number | string | Step): Change {
  return (wanted, context) => {
    if (typeof which === "object") return playAlong(which.by, wanted, context);
    const isWord = typeof which === "string" && !findByName(wanted.presets, which);
    const word = isWord && findWord(Object.keys(DIRECTIONS) as (keyof typeof DIRECTIONS)[], which);
    return word ? playBeside(DIRECTIONS[word], wanted, context) : playStation(which)(wanted, context);
  };
}

export function storePreset(request: PresetToStore): Change {
  return (wanted, context) => {
    const { presets } = wanted;
    const name = request.name === undefined ? undefined : checkName(request.name);
    const given = request.frequencyKHz ?? playingChannel(wanted, context);
    if (typeof given !== "number")
      throw refusal(`A preset's frequency cannot be ${quote(given)}. Use a number of kHz.`);
    const kHz = nearestChannel(given);
    spacingFor(kHz, context.bands.firstOf(modeFor(kHz, context.part)));

    const existing = name === undefined ? presetAt(wanted, kHz) : findByName(presets, name);
    const number = request.number ?? existing?.number ?? firstFreeNumber(presets);
    if (number === undefined)
      throw refusal(`All ${HIGHEST_PRESET} presets are in use. Remove one, or store over one by its number.`);
    const before = presets.find((other) => other.number === number);
    if (!before && (!Number.isInteger(number) || number < 1 || number > HIGHEST_PRESET))
      throw refusal(`A preset cannot have the number ${quote(number)}. Use 1 to ${HIGHEST_PRESET}.`);

    const preset = numbered(number, kHz, name ?? (before?.frequencyKHz === kHz ? before.name : undefined));
    const clash = presets.find((other) => other !== before && sameName(other.name, preset.name));
    if (clash && !isUnnamed(preset) && preset.name !== before?.name)
      throw refusal(
        `Preset ${clash.number} is called ${quote(clash.name)} already. Choose another name, or remove that one.`,
      );
    const isPlaying = request.frequencyKHz === undefined;
    const stored = withPresets(wanted, withPreset(presets, preset));
    return isPlaying ? withDial(stored, { lastPreset: { number, kHz } }) : stored;
  };
}

export function removePreset(which: number | string): Change {
  return (wanted) => {
    const preset = find(which, wanted);
    return withPresets(
      wanted,
      wanted.presets.filter((other) => other !== preset),
    );
  };
}

/** Of several that fit, it is the one that was removed last. A number is the one that it had. */
export function restorePreset(which: number | string | Preset): Change {
  return (wanted, context) => {
    const { removedPresets } = wanted;
    const { name, frequencyKHz } =
      typeof which === "object" ? which : { name: which, frequencyKHz: undefined };
    const fitting = removedPresets.filter(
      (each) => each.frequencyKHz === (frequencyKHz ?? each.frequencyKHz),
    );
    const preset =
      fitting.find((each) => each.name === name) ??
      findByName(fitting, String(name)) ??
      fitting.find(({ number }) => String(number) === String(name));
    if (!preset) {
      const where = frequencyKHz === undefined ? "" : ` on ${quote(frequencyKHz)} kHz`;
      const remedy =
        removedPresets.length > 0 ? `Use ${namesOf(removedPresets)}` : "There is none to put back";
      throw refusal(`There is no removed preset ${quote(name)}${where}. ${remedy}.`);
    }
    return addPresets([preset], [])(wanted, context);
  };
}

/** It replaces no preset. The `removed` ones go behind those that the radio has. */
export function addPresets(added: readonly NumberedPreset[], removed: readonly NumberedPreset[]): Change {
  return (wanted) => {
    const { presets, removedPresets } = wanted;
    const list = [...presets, ...placeBeside(presets, missingFrom(presets, added))].sort(byNumber);
    return withPresets(
      { ...wanted, removedPresets: missingFrom(added, [...removedPresets, ...removed]) },
      list,
    );
  };
}

/** The presets as they can join the list. Each keeps its number and its name, where those are free. */
export function placeBeside(
  list: readonly NumberedPreset[],
  added: readonly NumberedPreset[],
): NumberedPreset[] {
  const excess = list.filter(({ number }) => number <= HIGHEST_PRESET).length + added.length - HIGHEST_PRESET;
  if (excess > 0)
    throw refusal(
      `A radio holds ${HIGHEST_PRESET} presets. Remove ${excess} of this radio's, and try again.`,
    );
  const all = [...list];
  const isFree = ({ number }: NumberedPreset): boolean =>
    number <= HIGHEST_PRESET && !all.some((other) => other.number === number);
  const placed = [...added];
  for (const preset of [...added.filter(isFree), ...added.filter((each) => !isFree(each))]) {
    const number = isFree(preset) ? preset.number : (firstFreeNumber(all) ?? 0);
    const fitted = { ...preset, number, name: freeName(preset, all) };
    all.push(fitted);
    placed[added.indexOf(preset)] = fitted;
  }
  return placed;
}

/** "News (2)" for a name that is in use. */
function freeName(preset: NumberedPreset, list: readonly NumberedPreset[]): string {
  let { name } = preset;
  for (let count = 2; !isUnnamed(preset) && list.some((other) => sameName(other.name, name)); count += 1)
    name = countedName(preset.name, count);
  return name;
}

/** Whether `other` is that preset, perhaps under the name that `placeBeside` gave it. */
export function isCopyOf({ name, frequencyKHz }: Preset, other: Preset): boolean {
  const count = Number(/ \((\d+)\)$/.exec(other.name)?.[1]);
  return other.frequencyKHz === frequencyKHz && [name, countedName(name, count)].includes(other.name);
}

function countedName(name: string, count: number): string {
  return `${Array.from(name)
    .slice(0, LONGEST_PRESET_NAME - " (99)".length)
    .join("")} (${count})`;
}

/** Puts those that have no preset into free numbers, as long as there are any. */
export function storeStations(stationsKHz: readonly number[]): Change {
  return (wanted) =>
    stationsKHz.reduce((sum, kHz) => {
      const number = presetAt(sum, kHz) ? undefined : firstFreeNumber(sum.presets);
      return number ? withPresets(sum, withPreset(sum.presets, numbered(number, kHz))) : sum;
    }, wanted);
}

function play({ number, frequencyKHz }: NumberedPreset, wanted: Wanted, context: Context): Wanted {
  const tuned = tuneTo(frequencyKHz)(wanted, context);
  return withDial(tuned, { lastPreset: { number, kHz: tuned.dial.tunedKHz } });
}

function playAlong(by: number, wanted: Wanted, context: Context): Wanted {
  if (!Number.isInteger(by) || Math.abs(by) > HIGHEST_PRESET)
    throw refusal(`A step cannot be ${quote(by)} presets. Use a whole number up to ${HIGHEST_PRESET}.`);
  const steps = Array.from({ length: Math.abs(by) });
  return steps.reduce<Wanted>((before) => playBeside(by > 0 ? 1 : -1, before, context), wanted);
}

/** Goes round, and skips those that the part, the band switch or the wheel cannot play. */
function playBeside(direction: 1 | -1, wanted: Wanted, context: Context): Wanted {
  const { tunedKHz, lastPreset } = wanted.dial;
  const kHz = tunedKHz ?? context.playingKHz;
  const from = (lastPreset?.kHz === kHz ? lastPreset : (presetAt(wanted, kHz) ?? lastPreset))?.number;
  const inOrder = direction > 0 ? wanted.presets : [...wanted.presets].reverse();
  const ahead = inOrder.filter(({ number }) => from !== undefined && (number - from) * direction > 0);
  let firstError: Error | undefined;
  const inReach = [...ahead, ...inOrder].filter(({ frequencyKHz }) => !context.missed.has(frequencyKHz));
  for (const preset of new Set([...inReach, ...inOrder])) {
    try {
      return play(preset, wanted, context);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      firstError ??= error;
    }
  }
  throw firstError ?? refusal("There are no presets yet. Store one, or add one in the radio's settings.");
}

const withOldNames = (wanted: Wanted): NumberedPreset[] => [...wanted.presets, ...underOldNames(wanted)];

export function findPreset(
  presets: readonly NumberedPreset[],
  which: number | string,
): NumberedPreset | undefined {
  return typeof which === "number"
    ? presets.find(({ number }) => number === which)
    : findByName(presets, which);
}

function find(which: number | string, { presets }: Wanted, named = presets): NumberedPreset {
  const preset = findPreset(named, which);
  if (preset) return preset;
  const remedy = presets.length > 0 ? `Use ${namesOf(presets)}, or store it first` : "Store it first";
  throw refusal(`There is no preset ${quote(which)}. ${remedy}.`);
}

const MOST_NAMES_SHOWN = 12;

function namesOf(presets: readonly Preset[]): string {
  const names = presets.slice(0, MOST_NAMES_SHOWN).map(({ name }) => quote(name));
  return anyOf(presets.length > names.length ? [...names, "another"] : names);
}

/** A TV sound carrier lies between two channels, and is tuned from the lower one. */
function playingChannel(wanted: Wanted, context: Context): number {
  const { tunedKHz, band } = whileOn("store what is playing")(wanted, context).dial;
  // Before the first reading any channel will do: the request is evaluated again at its turn.
  const kHz = tunedKHz ?? context.playingKHz ?? rangeOf(band).bottomKHz;
  return isChannel(kHz) ? kHz : channelAtOrBelow(kHz, MODES[band.mode].spacingsKHz[0] ?? 1);
}

function checkName(given: string): string {
  const name = typeof given === "string" ? given.trim() : "";
  const characters = Array.from(name.normalize()).length;
  if (characters === 0 || characters > LONGEST_PRESET_NAME || /[\p{Cc}\p{Zl}\p{Zp}]/u.test(name))
    throw refusal(
      `A preset cannot be named ${quote(given)}. Use 1 to ${LONGEST_PRESET_NAME} characters, on one line.`,
    );
  if (/^\d{1,2}$/.test(name) || TUNE_ACTIONS.some((word) => sameName(word, name)))
    throw refusal(
      `A preset cannot be named ${quote(name)}, which is a preset's number or a tuning command. Choose another name.`,
    );
  return name;
}
