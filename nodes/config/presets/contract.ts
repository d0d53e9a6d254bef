// What the runtime tells the editor about one radio's presets. docs/routes.md describes it for other programs.
import type { NumberedPreset, Preset } from "../../../src/wanted/options";
import type { Fields } from "../../shared/values";
import type { PresetRecord } from "./receipt";

/** The presets of a radio that has been deleted. */
export interface Offer {
  readonly file: string;
  /** The names of the presets that taking it adds. */
  readonly adds: readonly string[];
  /** The names of the rows that the user had removed or replaced on that radio. Taking it does so again. */
  readonly removes: readonly string[];
  /** The names of that radio's other removed presets, if it has any. They join this radio's. */
  readonly removed?: readonly string[];
}

export interface PresetState {
  readonly record: PresetRecord;
  /** Under their old names, which still play them. */
  readonly renamedPresets: readonly NumberedPreset[];
  /** What each deployed row stands for, now that Node-RED has replaced its variables. */
  readonly deployedRows: readonly { readonly row: Fields; readonly preset: Preset }[];
  /** Its config node is in a subflow with several instances, which share one list of rows. */
  readonly sharesRows: boolean;
  readonly offers: readonly Offer[];
  /** The presets that the last deploy took out, until the user has answered that. */
  readonly takenOut: readonly Preset[];
}
