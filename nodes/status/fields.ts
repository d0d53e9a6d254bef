import { displayRange } from "../../src/protocol/modes";
import type { Radio } from "../../src/radio/radio";
import type { Status } from "../../src/radio/status";
import { alarmsOf } from "../alarm/list";
import { isBlank, wordReader } from "../shared/values";

const STATUS_KEYS = [
  "display",
  "frequency",
  "frequencyKHz",
  "unit",
  "station",
  "stereo",
  "volume",
  "volumePercent",
  "muted",
  "state",
  "error",
  "mode",
  "band",
  "bandIndex",
  "range",
  "tunedBy",
  "bandSelect",
  "chip",
  "simulated",
  "preset",
  "label",
  "playing",
  "ducked",
  "sleepMinutes",
  "alarm",
] as const satisfies readonly (keyof Status)[];

/** Not in the status, but what a switch or a drop-down list needs. `label` and `value` are a dashboard's words. */
const DERIVED = {
  on: ({ status }) => status.state !== "off",
  nextAlarm: (radio) => alarmsOf(radio).next,
  wheel: ({ options }) => options.wheel,
  bands: ({ bands }) => bands.map(({ name }) => name),
  presets: ({ presets }) => presets.map(({ name }) => name),
  bandList: ({ bands }) =>
    bands.map((band) => ({
      ...band,
      label: `${band.name} · ${displayRange(band.mode, band.bottomKHz, band.topKHz)}`,
      value: band.name,
    })),
  presetList: ({ presets }) =>
    presets.map((preset) => ({ ...preset, label: `${preset.number} · ${preset.name}`, value: preset.name })),
} satisfies Record<string, (radio: Radio) => unknown>;

export const STATUS_FIELDS = [...STATUS_KEYS, ...(Object.keys(DERIVED) as (keyof typeof DERIVED)[])];
export type StatusField = (typeof STATUS_FIELDS)[number];

export const SENDS = ["changes", "asked"] as const;

/** What the dialog's `field` narrows the payload to. Undefined is the whole status. */
export function readField(field: unknown): StatusField | undefined {
  return isBlank(field) ? undefined : wordReader(STATUS_FIELDS)(field, "The status field");
}

export function readSends(sends: unknown): (typeof SENDS)[number] {
  return isBlank(sends) ? "changes" : wordReader(SENDS)(sends, "Sends");
}

export function pickField(radio: Radio, field: StatusField | undefined): unknown {
  if (field === undefined) return radio.status;
  return field in DERIVED
    ? DERIVED[field as keyof typeof DERIVED](radio)
    : (radio.status[field as keyof Status] ?? null);
}
