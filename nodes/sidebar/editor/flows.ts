// Where the radios are in the editor's flows, and what things are called there.
import { quote } from "../../../src/errors";
import { CONFIG_TYPE } from "../../shared/radio-config";
import type { RadioView } from "../contract";
import { editor, type Item, type ItemKind, text } from "./red";

export interface NotRunning {
  readonly name: string;
  readonly reason: "disabled" | "tabDisabled" | "inSubflow";
}

const INSTANCE_TYPE = /^subflow:(.+)/;

/** Undefined when this editor does not have it, as after a deploy from another one. */
export function configNodeOf({ path }: RadioView): Item | undefined {
  return editor.nodes.node(path.at(-1)) ?? undefined;
}

/** Tells the radios of one subflow apart: "Upstairs › Bedroom". Empty for a radio outside subflows. */
export function placeOf([tab = "", ...ids]: RadioView["path"]): string {
  const instances = ids.slice(0, -1).flatMap((id) => editor.nodes.node(id) ?? []);
  if (instances.length === 0) return "";
  const names = instances.map((instance) => instance.name || subflowOf(instance)?.name);
  return [editor.nodes.workspace(tab)?.label, ...names].filter(Boolean).join(" › ");
}

/** The radio that the open flow uses most comes first, so that its buttons move the dial at the top. */
export function openFlowFirst(radios: readonly RadioView[]): RadioView[] {
  const open = editor.workspaces.active();
  const named = idsNamedIn(open);
  // A radio that only belongs to that flow counts as used once.
  const uses = ({ id, path }: RadioView): number =>
    named.filter((other) => other === id).length ||
    Number(path[0] === open || editor.nodes.node(path.at(-1))?.z === open);
  const sortKey = ({ name, path, id }: RadioView): string => [name, placeOf(path), id].join("\n");
  return [...radios].sort(
    (one, other) => uses(other) - uses(one) || sortKey(one).localeCompare(sortKey(other)),
  );
}

/** The radios in the flows that a deploy does not start. */
export function notRunning(running: readonly RadioView[]): NotRunning[] {
  return allOf("Config").flatMap((node) => {
    if (node.type !== CONFIG_TYPE || running.some(({ path }) => path.at(-1) === node.id)) return [];
    const reason = reasonFor(node);
    return reason ? { name: node.name ?? "", reason } : [];
  });
}

function reasonFor({ d, z }: Item): NotRunning["reason"] | undefined {
  if (d) return "disabled";
  if (editor.nodes.workspace(z)?.disabled) return "tabDisabled";
  return editor.nodes.subflow(z) && "inSubflow";
}

/** What the nodes of a tab or subflow name as their radio, directly or through the properties of subflows. */
function idsNamedIn(z: string): unknown[] {
  return editor.nodes.filterNodes({ z }).flatMap((node) => {
    const subflow = subflowOf(node);
    if (!subflow) return [node.radio];
    const properties = [...(subflow.env ?? []), ...(node.env ?? [])];
    return [
      ...new Map(properties.map(({ name, value }) => [name, value])).values(),
      ...idsNamedIn(subflow.id),
    ];
  });
}

function subflowOf({ type }: Item): Item | undefined {
  return editor.nodes.subflow(INSTANCE_TYPE.exec(type)?.[1]);
}

export function allOf(...kinds: ItemKind[]): Item[] {
  const items: Item[] = [];
  for (const kind of kinds) editor.nodes[`each${kind}`]((item) => void items.push(item));
  return items;
}

export function labelOf(node: Item): string {
  return editor.utils.getNodeLabel(node, node.type);
}

/** The name of a tab or subflow. */
export function placeName(id: unknown): string {
  return editor.nodes.workspace(id)?.label ?? editor.nodes.subflow(id)?.name ?? "";
}

const MOST_NAMES = 6;

export function listed(all: readonly string[]): string {
  const names = all.slice(0, MOST_NAMES).map(quote).join(", ");
  return all.length > MOST_NAMES ? text("flowTools.more", { names, number: all.length - MOST_NAMES }) : names;
}
