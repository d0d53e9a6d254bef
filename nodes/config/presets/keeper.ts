import { randomBytes } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import type { Radio } from "../../../src/radio/radio";
import { rememberPresets } from "../../../src/wanted/stored-presets";
import { isFields } from "../../shared/values";
import type { RadioMemory } from "../memory/radio-memory";
import { forFlow, readReceipt, readRecord } from "./record";

/** Makes a radio with the stored presets that apply to its rows, and from then on keeps them in its memory. */
export function withStoredPresets(
  memory: RadioMemory,
  receipt: unknown,
  makeRadio: (storedPresets: unknown) => Radio,
): Radio {
  const stored = memory.records.presets;
  const found = readRecord(stored);
  const record = forFlow(found, readReceipt(receipt));
  const radio = makeRadio(record !== found && isFields(stored) ? { ...stored, slots: record.slots } : stored);

  const current = (): ReturnType<typeof rememberPresets> => rememberPresets(radio.presets, radio);
  const hasSameRows = isDeepStrictEqual(current().slots, record.slots);
  const id = (hasSameRows ? record.id : undefined) ?? randomBytes(6).toString("hex");
  const save = (): void => {
    const list = radio.presets.map(({ number, name, frequencyKHz }) => ({ number, name, frequencyKHz }));
    memory.set("presets", { ...current(), id, subtracted: record.subtracted, list });
  };
  if (stored !== undefined) save();
  return radio.on("storedPresets", save);
}
