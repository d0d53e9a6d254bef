import type { Node } from "node-red";
import type { Radio } from "../../src/radio/radio";
import type { Simulator } from "../../src/simulator/simulator";

export const CONFIG_TYPE = "si48xx-config";

export interface Device {
  readonly radio: Radio;
  /** Null with hardware. */
  readonly simulator: Simulator | null;
  /** The dialog's fields that apply, as typed, with the default for each empty one. Never the name or the id. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** The fault that the radio has had since it last played, also before a deploy. */
  readonly lastFault?: () => string | undefined;
  /** Resolves when the radio's file has the alarm that it has just accepted. Never rejects. */
  readonly alarmSaved?: () => Promise<void> | undefined;
}

/** What a config node offers the nodes that name it. */
export interface RadioConfigNode extends Node {
  /** Resolves once the remembered state has been read. Never rejects. */
  readonly device: Promise<Device>;
}

/** What a dialog's field may name: the presets, also by the names that they had when it was filled in. */
export function withOldNames(radio: Pick<Radio, "presets" | "renamedPresets">): Radio["presets"] {
  return [...radio.presets, ...radio.renamedPresets];
}
