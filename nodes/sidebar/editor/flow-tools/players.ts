// The nodes whose dialog names a preset.
import type { NumberedPreset } from "../../../../src/wanted/options";
import { findPreset, HIGHEST_PRESET } from "../../../../src/wanted/presets";
import { readStation } from "../../../alarm/request";
import { choiceOf, readPresetOrder } from "../../../preset/request";
import { asWord, isBlank, isVariable, unlessRefused } from "../../../shared/values";
import { readTuneOrder } from "../../../tune/request";
import { editor, type Item } from "../red";

type Presets = readonly NumberedPreset[];
/** A name or a number. */
type Choice = string | number;

interface Player {
  readonly field: string;
  /** The preset that a filled field names, if any. It may throw for a mistake, which the node shows by itself. */
  readonly choiceIn: (value: unknown, presets: Presets, node: Item) => Choice | undefined;
  /** With the field empty, a payload does the same. */
  readonly takesPayload?: true;
}

const PLAYERS: Readonly<Record<string, Player>> = {
  "si48xx-tune": {
    field: "frequency",
    takesPayload: true,
    choiceIn(value, presets) {
      const order = readTuneOrder(value, presets);
      return "target" in order && typeof order.target === "string" ? order.target : undefined;
    },
  },
  "si48xx-preset": {
    field: "preset",
    takesPayload: true,
    choiceIn: (preset, presets, { action }) =>
      choiceOf(readPresetOrder(undefined, presets, { action, preset })),
  },
  "si48xx-alarm": {
    field: "station",
    choiceIn(value, presets) {
      const station = readStation(value, presets);
      return typeof station === "number" && station > HIGHEST_PRESET ? undefined : station;
    },
  },
};

/** A field of a node that may name a preset. */
export interface Mention {
  readonly node: Item;
  readonly field: string;
  /** What that value of the field would name. A choice with no preset is one that the list lacks. */
  readonly read: (value: unknown, presets: Presets) => { choice?: Choice; preset?: NumberedPreset };
}

function mention(node: Item, field: string, player: Item): Mention {
  return {
    node,
    field,
    read(value, presets) {
      if (isBlank(value) || isVariable(value)) return {};
      const choice = unlessRefused(() => PLAYERS[player.type]?.choiceIn(value, presets, player));
      return choice === undefined ? {} : { choice, preset: findPreset(presets, choice) };
    },
  };
}

export function mentionsIn({ users = [] }: Item): Mention[] {
  return users.flatMap((node) => {
    const field = PLAYERS[node.type]?.field;
    return field ? mention(node, field, node) : [];
  });
}

/** The payloads of inject nodes that are wired only to nodes of this radio which play them. */
export function mentionsInInjects({ id }: Item): Mention[] {
  const playsPayload = (node: Item): boolean => {
    const player = PLAYERS[node.type];
    return node.radio === id && !!player?.takesPayload && isBlank(node[player.field]);
  };
  return editor.nodes.filterNodes({ type: "inject" }).flatMap((inject) => {
    const targets = editor.nodes.filterLinks({ source: inject }).map(({ target }) => target);
    const isPlain = inject.payloadType === "str" || inject.payloadType === "num";
    return isPlain && targets[0] && targets.every(playsPayload) ? mention(inject, "payload", targets[0]) : [];
  });
}

/** The nodes that play a preset which is gone. An alarm would show that only when it rings. */
export function lostPresets(radio: Item, presets: Presets): { node: Item; choice: Choice }[] {
  return mentionsIn(radio).flatMap(({ node, field, read }) => {
    const isOff = node.d === true || editor.nodes.workspace(node.z)?.disabled === true;
    if (isOff || asWord(node.action, ["store", "remove", "button"])) return [];
    const { choice, preset } = read(node[field], presets);
    return choice === undefined || preset ? [] : { node, choice };
  });
}
