import { findWord } from "../../../src/protocol/names";
import type { Preset } from "../../../src/wanted/options";
import type { Context, Wanted } from "../../../src/wanted/wanted";
import { CONFIG_TYPE } from "../radio-config";
import { type Fields, isVariable } from "../values";
import { nodes } from "./red";
import { textOf } from "./stored";

/** What a radio's settings tell the editor. Where they do not tell, it allows as much as any radio does. */
export interface RadioProfile extends Context {
  /** The radio as it would start, to try a request on. */
  readonly wanted: Wanted;
  readonly presets: readonly Required<Preset>[];
  /** Null when it is not known before the flow starts. */
  readonly simulated: boolean | null;
  readonly simulatesSwitch: boolean | null;
  /** The names of the rows that hold a variable or a mistake. Null when no radio is chosen. */
  readonly unread: Readonly<Record<"customBands" | "presets", readonly string[]>> | null;
}

/** The config node's definition offers this, so that only its bundle carries the readers of its settings. */
export interface ProfileSource {
  readonly profileOf: (settings: Fields | undefined) => RadioProfile;
}

export function profileOfRadio(id: unknown): RadioProfile {
  return (nodes.getType(CONFIG_TYPE) as ProfileSource).profileOf(nodes.node(id));
}

export function hasWheel({ options }: RadioProfile): boolean {
  return options.wheel !== "none";
}

/** Whether the name could belong to a row that the editor cannot read. */
export function mayBeUnread(
  { unread }: RadioProfile,
  list: "customBands" | "presets",
  name: unknown,
): boolean {
  return !unread || unread[list].some(isVariable) || !!findWord(unread[list], textOf(name));
}
