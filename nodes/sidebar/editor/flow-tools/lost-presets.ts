// Finds the nodes that play a preset which is gone. An alarm would show that only when it rings.
import { findByName } from "../../../../src/protocol/names";
import { HIGHEST_PRESET } from "../../../../src/wanted/presets";
import type { NumberedPreset } from "../../../../src/wanted/wanted";
import { readStation } from "../../../alarm/request";
import { readPresetOrder } from "../../../preset/request";
import { isVariable, unlessRefused } from "../../../shared/editor/stored";
import { asWord, isBlank } from "../../../shared/values";
import { readTuneOrder } from "../../../tune/request";
import { editor, type Item } from "./red";

type Presets = readonly NumberedPreset[];
/** A name or a number. */
type Choice = string | number;

export interface LostPreset {
  readonly node: Item;
  readonly preset: Choice;
}

interface Player {
  readonly field: string;
  /** The preset that a filled field plays, if any. It may throw for a mistake, which the node shows by itself. */
  readonly choiceOf: (value: unknown, presets: Presets, node: Item) => Choice | undefined;
}

const PLAYERS: Readonly<Record<string, Player>> = {
  "si48xx-tune": {
    field: "frequency",
    choiceOf(value, presets) {
      const order = readTuneOrder(value, presets);
      return "target" in order && typeof order.target === "string" ? order.target : undefined;
    },
  },
  "si48xx-preset": {
    field: "preset",
    choiceOf(preset, presets, { action }) {
      if (asWord(action, ["button"])) return undefined;
      const order = readPresetOrder(undefined, presets, { action, preset });
      return order.action === "play" ? order.preset : undefined;
    },
  },
  "si48xx-alarm": {
    field: "station",
    choiceOf(value, presets) {
      const station = readStation(value, presets);
      return typeof station === "number" && station > HIGHEST_PRESET ? undefined : station;
    },
  },
};

export function lostPresets({ users = [] }: Item, presets: Presets): LostPreset[] {
  const exists = (choice: Choice): boolean =>
    !!findByName(presets, String(choice)) || presets.some(({ number }) => number === choice);
  return users.flatMap((node) => {
    const player = PLAYERS[node.type];
    const value = player && node[player.field];
    if (node.d || editor.nodes.workspace(node.z)?.disabled || isBlank(value) || isVariable(value)) return [];
    const preset = unlessRefused(() => player?.choiceOf(value, presets, node));
    return preset === undefined || exists(preset) ? [] : { node, preset };
  });
}
