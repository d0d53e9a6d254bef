import { randomBytes } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import type { Radio } from "../../../src/radio/radio";
import type { NumberedPreset, Preset } from "../../../src/wanted/options";
import { missingFrom, withPresets } from "../../../src/wanted/removed-presets";
import { readLists, rememberPresets, slotsOf } from "../../../src/wanted/stored-presets";
import { isFields } from "../../shared/values";
import type { RadioMemory } from "../memory/radio-memory";
import { readRecord, slotsFor } from "./receipt";

export interface KeptRadio {
  readonly radio: Radio;
  /** The presets that the radio had, and that its new rows have taken out. */
  readonly takenOut: readonly NumberedPreset[];
}

/** Makes a radio with the stored presets that apply to its rows, and from then on keeps them in its memory. */
export function withStoredPresets(
  memory: Pick<RadioMemory, "records" | "set">,
  receipt: unknown,
  makeRadio: (storedPresets: unknown) => Radio,
): KeptRadio {
  const stored = memory.records.presets;
  const record = readRecord(stored);
  const slots = slotsFor(record, receipt);
  // Without a receipt for this record, `slotsFor` gives the very same list.
  const hasReceipt = slots !== record.slots;
  const radio = makeRadio(hasReceipt && isFields(stored) ? { ...stored, slots } : stored);

  // A new id makes every earlier receipt void.
  const hasSameRows = !hasReceipt && isDeepStrictEqual(slotsOf(radio.presets, radio), slots);
  const id = (hasSameRows ? record.id : undefined) ?? randomBytes(6).toString("hex");
  const before = readLists(stored);
  const { presets } = radio;
  // The radio tells of its list only when its chip has started, and the editor may ask before that.
  if (stored !== undefined || presets.length > 0)
    memory.set("presets", { ...rememberPresets(withPresets(before, presets), radio), id });
  radio.on("storedPresets", (changed) => memory.set("presets", { ...changed, id }));

  const added = missingFrom(before.presets, presets);
  const isRenamed = (gone: Preset): boolean =>
    added.some(({ frequencyKHz }) => frequencyKHz === gone.frequencyKHz);
  return { radio, takenOut: missingFrom(presets, before.presets).filter((preset) => !isRenamed(preset)) };
}
