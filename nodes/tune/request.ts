import { quote, refusal } from "../../src/errors";
import { findByName } from "../../src/protocol/names";
import type { Radio } from "../../src/radio/radio";
import type { Status } from "../../src/radio/status";
import type { ScanResult } from "../../src/radio/jobs/search-result";
import { TUNE_ACTIONS, type TuneAction } from "../../src/wanted/presets";
import { asFrequency, readFrequency } from "../shared/frequency";
import { fieldOf, isStatus, soleField, unwrapped } from "../shared/objects";
import { asStep, directedStep, withoutSteps } from "../shared/steps";
import {
  asNumber,
  asWord,
  cannotBePayload,
  type Fields,
  isBlank,
  isFields,
  isTrigger,
  ownName,
  plain,
  refuseVariable,
  settingReader,
} from "../shared/values";

/** What the dialog's `action` can be. */
export const DIALOG_ACTIONS = ["tune", "step"] as const;

export interface Settings {
  readonly action?: unknown;
  readonly frequency?: unknown;
}

type Reply = Promise<Status | ScanResult>;
type Presets = readonly { readonly name: string }[];

const ACTIONS: Readonly<Record<TuneAction, (radio: Radio) => Reply>> = {
  up: (radio) => radio.step("up"),
  down: (radio) => radio.step("down"),
  "seek up": (radio) => radio.seek("up"),
  "seek down": (radio) => radio.seek("down"),
  scan: (radio) => radio.scan(),
  stop: (radio) => radio.stop(),
  wheel: (radio) => radio.useWheel(),
};

export type TuneOrder =
  | { readonly action: TuneAction }
  /** A frequency in kHz or a preset's name. */
  | { readonly target: number | string }
  | { readonly channels: number };

const UNITS = ["mhz", "khz", "hz"];
const ALLOWED = `a frequency such as 98.1, a step such as "+5", a preset's name, or a word such as "seek up" or "scan"`;

export const readTuneAction = settingReader("The action", DIALOG_ACTIONS);

export function readTuneOrder(payload: unknown, presets: Presets, dialog: Settings = {}): TuneOrder {
  const isFixed = !isBlank(dialog.frequency);
  const sent = isFixed ? dialog.frequency : payload;
  if (readTuneAction(dialog.action) === "tune") return readTuning(sent, presets);
  const value = unwrapped(plain(sent));
  if (isTrigger(value)) throw cannotBePayload(value, "a number of channels, such as 1 or -1");
  const channels = asNumber(value) ?? asStep(value);
  if (channels === undefined) return readTuning(sent, presets);
  return stepOf(isFixed ? directedStep(channels, payload) : channels, value);
}

function readTuning(payload: unknown, presets: Presets): TuneOrder {
  // Before `plain`, which would read a name such as "[1]" as JSON.
  const named = exactPreset(payload, presets);
  if (named) return named;
  const value = plain(payload);
  const order =
    exactPreset(value, presets) ?? (isFields(value) ? readObject(value, presets) : readValue(value, presets));
  if (order) return order;
  throw cannotBePayload(value, ALLOWED);
}

function exactPreset(value: unknown, presets: Presets): TuneOrder | undefined {
  const isBare = typeof value === "number" || typeof value === "boolean";
  const target = ownName(isBare ? String(value) : value, presets);
  return target === undefined ? undefined : { target };
}

/** An entry of a scan's list or of the preset list, a status or a part of one. */
function readObject(fields: Fields, presets: Presets): TuneOrder | undefined {
  const kHz = fieldOf(fields, ["frequencyKHz"]);
  if (kHz !== undefined) return { target: withoutSteps(readFrequency)(kHz, "frequencyKHz") };
  const frequency = plain(fieldOf(fields, ["frequency", "display"]));
  if (frequency !== undefined) return readValue(frequency, presets);
  // The status of a radio that was not playing has no frequency to go back to.
  if (isStatus(fields)) return { channels: 0 };
  const value = fieldOf(fields, ["preset", "label", "name"]) ?? soleField(fields, ["value", "tunedBy"]);
  return value === undefined ? readStep(fields) : (exactPreset(value, presets) ?? readValue(value, presets));
}

function readValue(value: unknown, presets: Presets): TuneOrder | undefined {
  const action = asWord(value, TUNE_ACTIONS);
  if (action) return { action };
  if (isTrigger(value) || (typeof value !== "string" && typeof value !== "number")) return undefined;
  const text = String(value);
  const step = readStep(value);
  if (step) return step;
  const kHz = asFrequency(value);
  if (kHz !== undefined) return { target: kHz };
  const preset = findByName(presets, text);
  if (preset) return { target: preset.name };
  refuseVariable(value);
  return { target: asNumber(value, ...UNITS) === undefined ? text : readFrequency(value, "The frequency") };
}

function readStep(value: unknown): TuneOrder | undefined {
  return asStep(value, ...UNITS) === undefined ? undefined : stepOf(asStep(value), value);
}

function stepOf(channels: number | undefined, sent: unknown): TuneOrder {
  if (Number.isSafeInteger(channels)) return { channels: Number(channels) };
  throw refusal(
    `A step cannot be ${quote(sent)}. Use a whole number of channels, such as "+5". A frequency has no sign, and needs the Action "tune".`,
  );
}

export function obeyTuneOrder(radio: Radio, order: TuneOrder): Reply {
  if ("action" in order) return ACTIONS[order.action](radio);
  if ("target" in order) return radio.tune(order.target);
  const { channels } = order;
  return channels === 0 ? radio.settled() : radio.step(channels > 0 ? "up" : "down", Math.abs(channels));
}
