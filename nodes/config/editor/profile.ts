import { PARTS } from "../../../src/protocol/parts";
import { RADIO_DEFAULTS, setUp } from "../../../src/wanted/options";
import { recall } from "../../../src/wanted/memory";
import { contextAtStart } from "../../../src/wanted/start";
import type { RadioProfile } from "../../shared/editor/radio-profile";
import { type Fields, isVariable, type Reader, unlessRefused, wordOf } from "../../shared/values";
import { RADIO_READERS } from "../settings";
import { readCustomBands, readPresets } from "./rows";

/** Null where a variable decides. */
export function isSetTo(stored: unknown, word: string): boolean | null {
  return isVariable(stored) ? null : wordOf(stored) === word;
}

export function isSimulated({ connection }: Fields): boolean | null {
  return isSetTo(connection, "simulator");
}

/** A field that cannot be read counts as its default, which allows the most. */
export function profileOf(settings: Fields | undefined): RadioProfile {
  const read = <Value>(reader: Reader<Value>, key: string): Value | undefined =>
    unlessRefused(() => reader(settings?.[key], key));
  const part = read(RADIO_READERS.part, "part") ?? RADIO_DEFAULTS.part;
  const bands = readCustomBands(settings?.customBands, PARTS[part]);
  const presets = readPresets(settings?.presets);
  const setup = setUp({
    part,
    wheel: read(RADIO_READERS.wheel, "wheel"),
    region: read(RADIO_READERS.region, "region"),
    maxVolume: read(RADIO_READERS.maxVolume, "maxVolume"),
    customBands: bands.items,
    presets: presets.items,
  });
  const simulated = settings ? isSimulated(settings) : null;
  return {
    ...contextAtStart(setup),
    wanted: recall(setup, () => undefined),
    presets: presets.items,
    simulated,
    simulatesSwitch: simulated && isSetTo(settings?.simBandSelect, "switch"),
    unread: settings ? { customBands: bands.unread, presets: presets.unread } : null,
  };
}
