// The part of Node-RED's editor API that the sidebar uses.
import type { EditorNode, Translate } from "../../shared/editor/red";
import type { Fields } from "../../shared/values";

/** After any of these, the flows or what may be done to them can differ. */
export const FLOW_EVENTS = [
  "workspace:change",
  "workspace:dirty",
  "editor:open",
  "editor:close",
  "flows:change",
  "nodes:add",
  "nodes:change",
  "nodes:remove",
  "deploy",
];

/** A node, config node, group, tab or subflow. */
export interface Item extends EditorNode {
  /** A config node's: the nodes that name it. */
  readonly users?: readonly Item[];
  /** The properties of a subflow or of its instance, or the variables of a tab or group. */
  readonly env?: readonly { readonly name: string; readonly value?: unknown }[];
  readonly _def?: { readonly defaults?: Readonly<Record<string, { readonly type?: string }>> };
}

export type ItemKind = "Node" | "Config" | "Group" | "Workspace" | "Subflow";
type Emitter = Record<"on" | "off", (name: string, listener: () => void) => void>;

interface Editor {
  readonly actions: {
    add(name: string, run: () => void, options: { label: string }): void;
    remove(name: string): void;
  };
  readonly comms: Emitter &
    Record<
      "subscribe" | "unsubscribe",
      (topic: string, subscriber: (topic: string, data: never) => void) => void
    >;
  readonly events: Emitter & { emit(name: string): void };
  readonly editor: {
    editConfig(property: string, type: string, id: string): void;
    getEditStack(): readonly unknown[];
  };
  readonly history: {
    push(event: Fields): void;
    pop(): void;
    peek(): unknown;
    listRedo(): readonly Fields[];
  };
  readonly nodes: Record<`each${ItemKind}`, (visit: (item: Item) => void) => void> & {
    node(id: unknown): Item | null | undefined;
    subflow(id: unknown): Item | undefined;
    workspace(id: unknown): (Item & { readonly label: string }) | undefined;
    filterNodes(filter: { z?: string; type?: string }): readonly Item[];
    filterLinks(filter: { source: Item }): readonly { readonly target: Item }[];
  };
  readonly plugins: {
    registerPlugin(id: string, plugin: { onadd(this: { _: Translate }): void; onremove(): void }): void;
  };
  readonly sidebar: { addTab(tab: Fields): void; removeTab(id: string): void; show(id: string): void };
  readonly user: { hasPermission(permission: string): boolean };
  readonly utils: { getNodeLabel(node: Item, fallback: string): string };
  readonly view: { reveal(id: string): void; redraw(all: boolean): void; focus(): void };
  readonly workspaces: { active(): string };
}

declare const RED: Editor;

export const editor = RED;

let catalogue: Translate = (key) => key;

export function useCatalogue(translate: Translate): void {
  catalogue = translate;
}

export const text: Translate = (key, values = {}) => catalogue(`sidebar.${key}`, values);
