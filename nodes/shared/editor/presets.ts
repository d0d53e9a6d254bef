import { quote } from "../../../src/errors";
import { displayFrequency, modeOfFrequency } from "../../../src/protocol/modes";
import { sameName } from "../../../src/protocol/names";
import type { Preset } from "../../../src/wanted/options";
import { PATHS, type Snapshot } from "../../sidebar/contract";
import type { Choice, Context } from "./field";
import { nodes, t } from "./red";

export type KnownPreset = Required<Preset>;

const DEADLINE_MS = 8000;

let deployed: Snapshot["radios"] = [];

/** Asks the running radios for their stored presets, and refreshes the open dialog. Without an answer it does without. */
export function fetchStoredPresets(): void {
  const radioInput = $("#node-input-radio");
  void $.ajax({
    url: PATHS.radios,
    dataType: "json",
    timeout: DEADLINE_MS,
    success({ radios }: Snapshot) {
      // A radio whose settings cannot be read is in a fault, without any of its presets.
      deployed = radios.filter(({ status, presets }) => status.state !== "fault" || presets.length > 0);
      radioInput.closest(".si48xx-dialog").trigger("change");
    },
  });
}

/**
 * What the running radio has, where a row of its settings may have been stored over or removed.
 * Until changed settings are deployed: their rows, then what the running radio has besides.
 */
export function knownPresets({ fields, radio }: Context): readonly KnownPreset[] {
  const running = deployed.find(({ path }) => path.at(-1) === fields.radio)?.presets;
  if (running && !nodes.node(fields.radio)?.changed) return running;
  const rows = radio.presets;
  const stored = (running ?? []).filter(({ name }) => !rows.some((row) => sameName(row.name, name)));
  return [...rows, ...stored];
}

/** For a name that `knownPresets` lacks. Undefined unless the radio's settings still list it. */
export function lostRowWarning({ radio }: Context, name: string): string | undefined {
  const row = radio.presets.find((preset) => sameName(preset.name, name));
  return row && t("presets.lost", { name: quote(row.name) });
}

export function presetChoices(context: Context): Choice[] {
  const group = t("presets.group");
  const read = knownPresets(context).map(({ name, frequencyKHz }) => {
    const display = displayFrequency(modeOfFrequency(frequencyKHz) ?? "AM", frequencyKHz);
    return { value: name, label: name === display ? name : t("presets.choice", { name, display }), group };
  });
  const unread = (context.radio.unread?.presets ?? []).filter(
    (name) => !read.some(({ value }) => sameName(value, name)),
  );
  return [...read, ...unread.map((name) => ({ value: name, label: name, group }))];
}
