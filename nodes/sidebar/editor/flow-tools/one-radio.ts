// "Use this radio everywhere".
import { sameName } from "../../../../src/protocol/names";
import { firstFreeNumber, numbered } from "../../../../src/wanted/presets";
import { profileOfRadio } from "../../../shared/editor/radio-profile";
import { isVariable, textOf } from "../../../shared/editor/stored";
import { CONFIG_TYPE } from "../../../shared/radio-config";
import { type Fields, isFields } from "../../../shared/values";
import { forSaving, presetRowsOf, wholeList } from "../../../config/editor/presets/whole-list";
import { readCustomBands } from "../../../config/editor/rows";
import type { RadioView } from "../../contract";
import { type Edit, editFlows } from "./edit-flows";
import { allOf, editor, type Item, labelOf, listed, text } from "./red";

/** None for a radio inside a subflow: outside it, it would have another id and lose its memory. */
export function radiosToReplace(radio: Item): Item[] {
  if (editor.nodes.subflow(radio.z)) return [];
  return allOf("Config").filter(({ type, id }) => type === CONFIG_TYPE && id !== radio.id);
}

/** Returns what it has done, in words. */
export function useEverywhere(radio: Item, view: RadioView): string {
  const others = radiosToReplace(radio);
  const otherIds = new Set<unknown>(others.map(({ id }) => id));
  const presets = presetsToAdd(radio, others, view);
  const bands = bandsToAdd(radio, others);
  const own: Fields = {
    ...(radio.z && { z: undefined }),
    ...(presets.length > 0 && { presets: forSaving([...wholeList(radio).rows, ...presets]) }),
    ...(bands.length > 0 && { customBands: [...bandRowsOf(radio), ...bands] }),
  };
  const edits = allOf("Node", "Config", "Group", "Workspace", "Subflow").map((item): Edit => [
    item,
    item.id === radio.id ? own : pointedAt(radio.id, item, otherIds),
  ]);
  const names = listed(others.map(labelOf));
  editFlows(
    edits.filter(([, changes]) => Object.keys(changes).length > 0),
    others,
  );

  const added = [...presets, ...bands].map(({ name }) => textOf(name));
  const carriedOver = added.length > 0 ? text("carriedOver", { names: listed(added) }) : "";
  return `${text("everywhereDone", { names })} ${carriedOver}`.trim();
}

/** A field that names a variable stays. The property of the subflow, group or tab that fills it is changed. */
function pointedAt(id: string, item: Item, otherIds: ReadonlySet<unknown>): Fields {
  const fields = Object.entries(item._def?.defaults ?? {}).filter(([key, { type }]) =>
    type === CONFIG_TYPE
      ? item[key] !== id && !isVariable(item[key])
      : key === "radio" && otherIds.has(item[key]),
  );
  const env = Array.isArray(item.env) ? (item.env as readonly Fields[]) : [];
  return {
    ...Object.fromEntries(fields.map(([key]) => [key, id])),
    ...(env.some(({ value }) => otherIds.has(value)) && {
      env: env.map((property) => (otherIds.has(property.value) ? { ...property, value: id } : property)),
    }),
  };
}

const hasName = (rows: readonly { readonly name?: unknown }[], name: unknown): boolean =>
  rows.some((row) => sameName(textOf(row.name), textOf(name)));

/** The nodes that move over may name the rows of their old radios. */
function presetsToAdd(radio: Item, others: readonly Item[], view: RadioView): Fields[] {
  if (isVariable(radio.presets)) return [];
  const taken = [...wholeList(radio).presets, ...view.presets];
  return others
    .flatMap(({ presets }) => presetRowsOf(presets))
    .flatMap((row) => {
      const number = firstFreeNumber(taken);
      if (!number || hasName(taken, row.name)) return [];
      taken.push(numbered(number, 0, textOf(row.name)));
      return { ...row, number };
    });
}

function bandRowsOf({ customBands }: Fields): Fields[] {
  return Array.isArray(customBands) ? customBands.filter(isFields) : [];
}

/** Only those that this radio's part can play, and not their positions on another radio's band switch. */
function bandsToAdd(radio: Item, others: readonly Item[]): Fields[] {
  if (isVariable(radio.customBands)) return [];
  const own = bandRowsOf(radio);
  const { part } = profileOfRadio(radio.id);
  const rows: Fields[] = [...own, ...others.flatMap(bandRowsOf).map((row) => ({ ...row, index: "" }))];
  const { problems } = readCustomBands(rows, part);
  return rows.filter(
    (row, place) => place >= own.length && !problems.has(place) && !hasName(rows.slice(0, place), row.name),
  );
}
