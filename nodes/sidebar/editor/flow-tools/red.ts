// The part of Node-RED's editor API that these tools use.
import { quote } from "../../../../src/errors";
import type { EditorNode, Translate } from "../../../shared/editor/red";
import { CONFIG_TYPE } from "../../../shared/radio-config";
import type { Fields } from "../../../shared/values";

/** A node, config node, group, tab or subflow. */
export interface Item extends EditorNode {
  readonly label?: unknown;
  readonly locked?: boolean;
  /** A config node's: the nodes that name it. */
  readonly users?: readonly Item[];
  readonly env?: readonly Fields[];
  readonly _def?: { readonly defaults?: Readonly<Record<string, { readonly type?: string }>> };
}

type Each = (visit: (item: Item) => void) => void;

interface Editor {
  readonly nodes: Record<"eachNode" | "eachConfig" | "eachGroup" | "eachWorkspace" | "eachSubflow", Each> & {
    node(id: unknown): Item | null | undefined;
    workspace(id: unknown): Item | undefined;
    subflow(id: unknown): Item | undefined;
    getType(type: string): { readonly _: Translate } | undefined;
  };
  readonly history: { push(event: Fields): void; pop(): void; listRedo(): readonly Fields[] };
  readonly events: Record<"on" | "off", (name: string, listener: () => void) => void> & {
    emit(name: string): void;
  };
  readonly editor: { getEditStack(): readonly unknown[] };
  readonly user: { hasPermission(permission: string): boolean };
  readonly utils: { getNodeLabel(node: Item, fallback: string): string };
  readonly view: { reveal(id: string): void; redraw(all: boolean): void; focus(): void };
}

declare const RED: Editor;

export const editor = RED;

/** The strings are in the config node's catalogue, under `flowTools`. */
export const text: Translate = (key, values) =>
  editor.nodes.getType(CONFIG_TYPE)?._(`flowTools.${key}`, values) ?? "";

const MOST_NAMES = 6;

export function listed(all: readonly string[]): string {
  const names = all.slice(0, MOST_NAMES).map(quote).join(", ");
  return all.length > MOST_NAMES ? text("more", { names, number: all.length - MOST_NAMES }) : names;
}

export function allOf(...kinds: ("Node" | "Config" | "Group" | "Workspace" | "Subflow")[]): Item[] {
  const items: Item[] = [];
  for (const kind of kinds) editor.nodes[`each${kind}`]((item) => void items.push(item));
  return items;
}

export function labelOf(node: Item): string {
  return editor.utils.getNodeLabel(node, node.type);
}

/** The name of a tab or subflow. */
export function placeName(id: unknown): string {
  const label = editor.nodes.workspace(id)?.label;
  return typeof label === "string" ? label : (editor.nodes.subflow(id)?.name ?? "");
}
