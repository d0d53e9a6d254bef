import { quote } from "../../../src/errors";
import { sameName } from "../../../src/protocol/names";
import type { Preset } from "../../../src/wanted/options";
import { numbered } from "../../../src/wanted/presets";
import type { AlarmRow } from "../../alarm/contract";
import { PATHS } from "../../shared/admin";
import type { Choice, Context } from "../../shared/editor/field";
import { nodes, t } from "../../shared/editor/red";
import { request } from "../../shared/editor/request";

export type KnownPreset = Required<Preset>;

/** What the dialogs need of a radio in the runtime's snapshot. */
interface Deployed extends Readonly<Record<"presets" | "renamedPresets", readonly KnownPreset[]>> {
  readonly path: readonly string[];
  readonly alarms: readonly AlarmRow[];
  readonly status: { readonly state: string };
}

let deployed: readonly Deployed[] = [];

export const runningRadio = ({ fields }: Context): Deployed | undefined =>
  deployed.find(({ path }) => path.at(-1) === fields.radio);

/** Asks the running radios for their stored presets, and refreshes the open dialog. Without an answer it does without. */
export function fetchStoredPresets(): void {
  const radioInput = $("#node-input-radio");
  request<{ radios: Deployed[] }>("GET", [PATHS.radios]).then(
    ({ radios }) => {
      // A radio whose settings cannot be read is in a fault, without any of its presets.
      deployed = radios.filter(({ status, presets }) => status.state !== "fault" || presets.length > 0);
      radioInput.closest(".si48xx-dialog").trigger("change");
    },
    () => undefined,
  );
}

/**
 * What the running radio has, where a row of its settings may have been stored over or removed.
 * Until changed settings are deployed: their rows, then what the running radio has besides.
 */
export function knownPresets(context: Context): readonly KnownPreset[] {
  const { fields, radio } = context;
  const running = runningRadio(context)?.presets;
  if (running && !nodes.node(fields.radio)?.changed) return running;
  const rows = radio.presets;
  const stored = (running ?? []).filter(({ name }) => !rows.some((row) => sameName(row.name, name)));
  return [...rows, ...stored];
}

/** What a field that plays a preset may name: also the renamed presets, by their old names. */
export function playablePresets(context: Context): readonly KnownPreset[] {
  return [...knownPresets(context), ...(runningRadio(context)?.renamedPresets ?? [])];
}

/** For a name that `knownPresets` lacks. Undefined unless the radio's settings still list it. */
export function lostRowWarning({ radio }: Context, name: string): string | undefined {
  const row = radio.presets.find((preset) => sameName(preset.name, name));
  return row && t("presets.lost", { name: quote(row.name) });
}

export function presetChoices(context: Context): Choice[] {
  const group = t("presets.group");
  const read = knownPresets(context).map(({ number, name, frequencyKHz }) => {
    const { display } = numbered(number, frequencyKHz);
    return { value: name, label: name === display ? name : t("presets.choice", { name, display }), group };
  });
  const unread = (context.radio.unread?.presets ?? []).filter(
    (name) => !read.some(({ value }) => sameName(value, name)),
  );
  return [...read, ...unread.map((name) => ({ value: name, label: name, group }))];
}
