// Where the radios are in the editor's flows.
import { CONFIG_TYPE } from "../../shared/radio-config";
import type { RadioView } from "../contract";
import { editor, type EditorNode } from "./red";

export interface NotRunning {
  readonly name: string;
  readonly reason: "disabled" | "tabDisabled" | "inSubflow";
}

const INSTANCE_TYPE = /^subflow:(.+)/;

/** Undefined when this editor does not have it, as after a deploy from another one. */
export function configNodeOf({ path }: RadioView): EditorNode | undefined {
  return editor.nodes.node(path.at(-1) ?? "") ?? undefined;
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
  const uses = ({ id, path }: RadioView): number =>
    named.filter((other) => other === id).length ||
    Number(path[0] === open || editor.nodes.node(path.at(-1) ?? "")?.z === open);
  const sortKey = ({ name, path, id }: RadioView): string => [name, placeOf(path), id].join("\n");
  return [...radios].sort(
    (one, other) => uses(other) - uses(one) || sortKey(one).localeCompare(sortKey(other)),
  );
}

/** The radios in the flows that a deploy does not start. */
export function notRunning(running: readonly RadioView[]): NotRunning[] {
  const found: NotRunning[] = [];
  editor.nodes.eachConfig((node) => {
    if (node.type !== CONFIG_TYPE || running.some(({ path }) => path.at(-1) === node.id)) return;
    const reason = reasonFor(node);
    if (reason) found.push({ name: node.name ?? "", reason });
  });
  return found;
}

function reasonFor({ d, z = "" }: EditorNode): NotRunning["reason"] | undefined {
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

function subflowOf({ type }: EditorNode): EditorNode | undefined {
  return editor.nodes.subflow(INSTANCE_TYPE.exec(type)?.[1] ?? "");
}
