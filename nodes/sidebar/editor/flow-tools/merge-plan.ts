// "Use this radio everywhere": what has to change so that the nodes of other radios keep their stations on this one.
import { refusal } from "../../../../src/errors";
import { sameName } from "../../../../src/protocol/names";
import type { NumberedPreset } from "../../../../src/wanted/options";
import { isCopyOf, placeBeside } from "../../../../src/wanted/presets";
import { presetFields, wholeList } from "../../../config/editor/presets/whole-list";
import { readCustomBands, rowsOf } from "../../../config/editor/rows";
import type { PresetState } from "../../../config/presets/contract";
import { profileOfRadio } from "../../../shared/editor/radio-profile";
import { textOf } from "../../../shared/editor/stored";
import { CONFIG_TYPE } from "../../../shared/radio-config";
import { asNumber, type Fields, isVariable } from "../../../shared/values";
import { allOf } from "../flows";
import { editor, type Item, text } from "../red";
import type { Edit } from "./edit-flows";
import { type Mention, mentionsIn, mentionsInInjects } from "./players";

/** A config node, and what the runtime knows of its presets. */
export interface KnownRadio {
  readonly node: Item;
  readonly state: PresetState;
}

/** What becomes of one radio that goes. */
export interface Move {
  readonly radio: Item;
  /** Its presets that this radio has afterwards, where they may have another number or name. */
  readonly presets: readonly { from: NumberedPreset; to: NumberedPreset }[];
  /** Those of them that this radio lacked. */
  readonly added: readonly NumberedPreset[];
  readonly bands: readonly Fields[];
  /** The fields that must name their preset in another way. */
  readonly edits: readonly Edit[];
}

/** None for a radio inside a subflow: outside it, it would have another id and lose its memory. */
export function otherRadios(radio: Item): Item[] {
  if (editor.nodes.subflow(radio.z)) return [];
  return allOf("Config").filter(({ type, id }) => type === CONFIG_TYPE && id !== radio.id);
}

/** The presets that nodes name always move. Throws where they cannot. */
export function planMoves(kept: KnownRadio, others: readonly KnownRadio[], withAllPresets: boolean): Move[] {
  // These two grow with each radio that goes.
  const list = [...wholeList(kept.node, kept.state).presets];
  const bands = [...(rowsOf(kept.node.customBands) ?? [])];
  // An old name is in use too. It takes up no number.
  const oldNames = kept.state.renamedPresets.map((preset) => ({ ...preset, number: Infinity }));

  return others.map(({ node: radio, state }) => {
    const theirs = wholeList(radio, state).presets.filter(({ frequencyKHz }) => frequencyKHz > 0);
    const mentions = [...mentionsIn(radio), ...mentionsInInjects(radio)].map((mention) => {
      const { preset } = mention.read(mention.node[mention.field], [...theirs, ...state.renamedPresets]);
      return { mention, number: preset?.number };
    });
    const moving = theirs.filter(
      ({ number }) => withAllPresets || mentions.some((each) => each.number === number),
    );
    const lengthBefore = list.length;
    const presets = moving.map((from) => {
      const copy = list.find((own) => isCopyOf(from, own));
      if (copy) return { from, to: copy };
      if (isVariable(kept.node.presets)) throw refusal(text("flowTools.fromVariable"));
      const [to = from] = placeBeside([...list, ...oldNames], [from]);
      list.push(to);
      return { from, to };
    });
    const edits = mentions.flatMap(({ mention, number }) => {
      const target = presets.find(({ from }) => from.number === number)?.to;
      return target ? editToName(target, mention, list) : [];
    });
    const newBands = bandsToAdd(kept.node, bands, radio);
    bands.push(...newBands);
    return { radio, presets, added: list.slice(lengthBefore), bands: newBands, edits };
  });
}

/** None if the field names it already. Else a number stays a number, and a name a name, where that works. */
function editToName(target: NumberedPreset, { node, field, read }: Mention, list: NumberedPreset[]): Edit[] {
  const [old, number] = [node[field], String(target.number)];
  const values = [old, ...(asNumber(old) === undefined ? [target.name, number] : [number, target.name])];
  const value = values.find((each) => read(each, list).preset === target) ?? old;
  return value === old ? [] : [[node, { [field]: value }]];
}

/** Only those that this radio's part can play, and not their positions on another radio's band switch. */
function bandsToAdd(kept: Item, own: readonly Fields[], other: Item): Fields[] {
  if (isVariable(kept.customBands)) return [];
  const theirs = (rowsOf(other.customBands) ?? [])
    .filter((row) => !own.some(({ name }) => sameName(textOf(name), textOf(row.name))))
    .map((row) => ({ ...row, index: "" }));
  const { problems } = readCustomBands([...own, ...theirs], profileOfRadio(kept.id).part);
  return theirs.filter((_, place) => !problems.has(own.length + place));
}

export function editsFor({ node: kept, state }: KnownRadio, moves: readonly Move[]): Edit[] {
  const added = moves.flatMap((move) => move.added);
  const bands = moves.flatMap((move) => move.bands);
  const own: Fields = {
    ...(kept.z && { z: undefined }),
    ...(added.length > 0 && presetFields(kept, state, added)),
    ...(bands.length > 0 && { customBands: [...(rowsOf(kept.customBands) ?? []), ...bands] }),
  };
  const goneIds = new Set<unknown>(moves.map(({ radio }) => radio.id));
  const fieldEdits = new Map(moves.flatMap(({ edits }) => edits));
  return allOf("Node", "Config", "Group", "Workspace", "Subflow")
    .map((item): Edit => [
      item,
      item === kept ? own : { ...pointedAt(kept.id, item, goneIds), ...fieldEdits.get(item) },
    ])
    .filter(([, changes]) => Object.keys(changes).length > 0);
}

/**
 * A node with no radio gets this one too. A field that names a variable stays: the property of the subflow,
 * group or tab that fills it is changed.
 */
function pointedAt(id: string, item: Item, goneIds: ReadonlySet<unknown>): Fields {
  const keys = Object.entries(item._def?.defaults ?? {}).filter(([key, { type }]) => {
    const hasNone = type === CONFIG_TYPE && !isVariable(item[key]) && !editor.nodes.node(item[key]);
    return hasNone || ((type === CONFIG_TYPE || key === "radio") && goneIds.has(item[key]));
  });
  const env = Array.isArray(item.env) ? (item.env as readonly Fields[]) : [];
  return {
    ...Object.fromEntries(keys.map(([key]) => [key, id])),
    ...(env.some(({ value }) => goneIds.has(value)) && {
      env: env.map((property) => (goneIds.has(property.value) ? { ...property, value: id } : property)),
    }),
  };
}
