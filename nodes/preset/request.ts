import { nearestChannel } from "../../src/protocol/modes";
import { findByName } from "../../src/protocol/names";
import type { Radio } from "../../src/radio/radio";
import type { Status } from "../../src/radio/status";
import type { Preset } from "../../src/wanted/options";
import { HIGHEST_PRESET } from "../../src/wanted/presets";
import { readFrequency } from "../shared/frequency";
import { fieldOf, hasField, isStatus, ownPart, refuseUnknownFields, unwrapped } from "../shared/objects";
import { asStep, withoutSteps } from "../shared/steps";
import {
  asNumber,
  cannotBe,
  cannotBePayload,
  type Fields,
  isBlank,
  isFields,
  isTrigger,
  meaningOf,
  ownName,
  plain,
  readText,
  refuseVariable,
  settingReader,
} from "../shared/values";

/** These are also the keys of a message, as in `{ store: 3 }`. */
const VERBS = ["play", "store", "remove"] as const;
type Verb = (typeof VERBS)[number];
export const PRESET_ACTIONS = [...VERBS, "button"] as const;
export type PresetAction = (typeof PRESET_ACTIONS)[number];
export const PRESET_WORDS = ["next", "previous", "list", "removed", "autostore"] as const;

export interface Settings {
  readonly action?: unknown;
  readonly preset?: unknown;
  readonly pressed?: unknown;
}

export type Presets = readonly { readonly number: number; readonly name: string }[];
/** A number or a name. */
type Choice = number | string;

interface Station {
  readonly number?: number;
  readonly name?: string;
  readonly frequencyKHz?: number;
}

export type PresetOrder =
  | { readonly action: "play" | "remove"; readonly preset: Choice }
  | { readonly action: "step"; readonly by: number }
  | { readonly action: "store"; readonly station: Station }
  | { readonly action: "restore"; readonly removed: Choice | Preset }
  | { readonly action: "list" | "removed" | "autostore" };

export interface PresetReply {
  readonly payload: Status | Radio["presets" | "removedPresets"];
  /** After an autostore. */
  readonly stopped?: boolean;
}

const WORD_ORDERS: Readonly<Record<string, PresetOrder>> = {
  next: { action: "step", by: 1 },
  previous: { action: "step", by: -1 },
  prev: { action: "step", by: -1 },
  list: { action: "list" },
  removed: { action: "removed" },
  autostore: { action: "autostore" },
};

/** The keys by which a status, or an entry of a list, names a preset. */
const CHOICE_KEYS = ["number", "preset", "name", "label"];
const FREQUENCY_KEYS = ["frequencyKHz", "frequency", "display"];
/** What else an entry of a scan's list or of the preset list has. */
const LIST_KEYS = ["number", "stereo", "label", "value", "unit"];
const ALLOWED = `a preset's number from 1 to ${HIGHEST_PRESET}, or its name`;

export const readPresetAction = settingReader("The action", PRESET_ACTIONS);

/** With the radio's `presets`, a name that the user gave wins over our own words. A button reads as its tap. */
export function readPresetOrder(payload: unknown, presets: Presets = [], dialog: Settings = {}): PresetOrder {
  const chosen = readPresetAction(dialog.action);
  const action = chosen === "button" ? "play" : chosen;
  if (!isBlank(dialog.preset)) return byNumber(readBare(dialog.preset, action, presets), presets);
  const value = ownName(payload, presets) ? payload : unwrapped(plain(payload));
  return isFields(value) ? readObject(value, action, presets) : readBare(value, action, presets);
}

/** The number or the name that an order is about. */
export function choiceOf(order: PresetOrder): Choice | undefined {
  if (order.action === "store") return order.station.number ?? order.station.name;
  return "preset" in order ? order.preset : undefined;
}

/** The dialog tells by the number whether a name is known, and which row a store replaces. */
function byNumber(order: PresetOrder, presets: Presets): PresetOrder {
  const numberOf = (name?: Choice): number | undefined =>
    typeof name === "string" ? findByName(presets, name)?.number : undefined;
  if ("preset" in order) return { ...order, preset: numberOf(order.preset) ?? order.preset };
  if (order.action !== "store") return order;
  return { ...order, station: { number: numberOf(order.station.name), ...order.station } };
}

function readBare(value: unknown, action: Verb, presets: Presets): PresetOrder {
  if (action === "store") return { action, station: readPlace(value, presets) };
  if (action === "play" && !ownName(value, presets)) {
    const by = asStep(value) ?? NaN;
    if (Number.isInteger(by) && Math.abs(by) <= HIGHEST_PRESET) return { action: "step", by };
    const order = meaningOf(value, WORD_ORDERS);
    if (order) return order;
  }
  if (isTrigger(value))
    throw cannotBePayload(value, action === "play" ? `${ALLOWED}, "next" or "previous"` : ALLOWED);
  return { action, preset: readChoice(value, presets) };
}

/** A name stays a name: a message that is still waiting may move it to another number. */
function readChoice(value: unknown, presets: Presets): Choice {
  const name = ownName(value, presets);
  if (name !== undefined) return name;
  if (typeof value === "string") refuseVariable(value.trim());
  const number = asNumber(value) ?? NaN;
  if (Number.isNaN(number) && typeof value === "string") return value.trim();
  const isPlace = Number.isInteger(number) && number >= 1 && number <= HIGHEST_PRESET;
  if (isPlace && asStep(value) === undefined) return number;
  throw cannotBe("The preset", value, ALLOWED);
}

/** Nothing, for the first free number. */
function readPlace(value: unknown, presets: Presets): Station {
  if (isTrigger(value) || value === true) return {};
  const choice = readChoice(value, presets);
  return typeof choice === "number" ? { number: choice } : { name: choice };
}

function readObject(sent: Fields, dialogAction: Verb, presets: Presets): PresetOrder {
  const stated = VERBS.filter((action) => hasField(sent, [action]));
  const action = stated[0] ?? dialogAction;
  const restores = hasField(sent, ["restore"]);
  if (stated.length > (restores ? 0 : 1))
    throw cannotBe("The payload", sent, 'only one of "play", "store", "remove" and "restore"');
  if (restores) return { action: "restore", removed: readRemoved(sent) };
  if (action === "store") return { action, station: isStatus(sent) ? {} : readStation(sent, presets) };
  const keys = stated.length > 0 ? stated : CHOICE_KEYS;
  const choice = fieldOf(sent, isStatus(sent) ? ["preset"] : keys);
  // The status of a radio that played no preset has none to go back to.
  if (choice === undefined && isStatus(sent)) return { action: "step", by: 0 };
  if (choice === undefined && asStep(sent) === undefined) throw cannotBe("The payload", sent, ALLOWED);
  return readBare(choice ?? sent, action, presets);
}

/** Names stay as they were typed, even where they look like JSON. */
function readStation(sent: Fields, presets: Presets): Station {
  const names = ["store", "name", "frequency"];
  refuseUnknownFields(ownPart(sent, [...names, ...FREQUENCY_KEYS]), names, [...FREQUENCY_KEYS, ...LIST_KEYS]);
  const name = readText(fieldOf(sent, ["name"]) ?? "", "name").trim();
  refuseVariable(name);
  const place = readPlace(fieldOf(sent, ["store", "number"]), presets);
  const frequencyKHz = frequencyIn(sent);
  return { ...place, ...(name && { name }), ...(frequencyKHz && { frequencyKHz }) };
}

function frequencyIn(fields: Fields): number | undefined {
  const frequency = plain(fieldOf(fields, FREQUENCY_KEYS));
  return frequency === undefined ? undefined : withoutSteps(readFrequency)(frequency, "frequency");
}

/** Two removed presets may have one name. A frequency tells them apart. */
function readRemoved(sent: Fields): Choice | Preset {
  const value = fieldOf(sent, ["restore"]);
  const name = isFields(value) ? fieldOf(value, ["name"]) : value;
  if (isBlank(name) || isTrigger(name) || (typeof name !== "string" && typeof name !== "number"))
    throw cannotBe("The preset to restore", value, 'its name. Send "removed" to list the names');
  const kHz = frequencyIn(isFields(value) ? value : sent);
  return kHz === undefined ? name : { name: String(name), frequencyKHz: nearestChannel(kHz) };
}

export async function obeyPresetOrder(radio: Radio, order: PresetOrder): Promise<PresetReply> {
  switch (order.action) {
    case "play":
      return { payload: await radio.playPreset(order.preset) };
    case "step":
      return { payload: await (order.by === 0 ? radio.settled() : radio.playPreset({ by: order.by })) };
    case "store":
      return { payload: await radio.storePreset(order.station) };
    case "remove":
      return { payload: await radio.removePreset(order.preset) };
    case "restore":
      return { payload: await radio.restorePreset(order.removed) };
    case "autostore": {
      const { status, stopped } = await radio.autostore();
      return { payload: status, stopped };
    }
    case "list":
    case "removed":
      await radio.settled();
      return { payload: order.action === "list" ? radio.presets : radio.removedPresets };
  }
}
