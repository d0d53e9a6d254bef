export type Translate = (key: string, values?: Readonly<Record<string, string | number>>) => string;
type Subscriber<Data> = (topic: string, data: Data) => void;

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
] as const;

interface Emitter<Name> {
  on(name: Name, listener: () => void): void;
  off(name: Name, listener: () => void): void;
}

/** A node, config node, tab or subflow, as the editor holds it. */
export interface EditorNode {
  readonly id: string;
  readonly type: string;
  /** Its tab or subflow. */
  readonly z?: string;
  readonly name?: string;
  /** Whether a node is disabled. */
  readonly d?: boolean;
  readonly radio?: unknown;
  /** The properties of a subflow or of its instance. */
  readonly env?: readonly { readonly name: string; readonly value?: unknown }[];
}

interface Tab {
  readonly label: string;
  readonly disabled?: boolean;
  readonly locked?: boolean;
}

/** The part of the editor's API that the sidebar uses. */
interface Editor {
  readonly actions: {
    add(name: string, run: () => void, options: { label: string }): void;
    remove(name: string): void;
  };
  readonly comms: Emitter<"connect"> & {
    subscribe<Data>(topic: string, subscriber: Subscriber<Data>): void;
    unsubscribe<Data>(topic: string, subscriber: Subscriber<Data>): void;
  };
  readonly events: Emitter<"login" | (typeof FLOW_EVENTS)[number]>;
  readonly editor: {
    editConfig(property: string, type: string, id: string): void;
    getEditStack(): unknown[];
  };
  readonly nodes: {
    node(id: string): EditorNode | null | undefined;
    subflow(id: string): EditorNode | undefined;
    workspace(id: string): Tab | undefined;
    filterNodes(filter: { z: string }): readonly EditorNode[];
    eachConfig(visit: (node: EditorNode) => void): void;
  };
  readonly workspaces: { active(): string };
  readonly plugins: {
    registerPlugin(id: string, plugin: { onadd(this: { _: Translate }): void; onremove(): void }): void;
  };
  readonly sidebar: {
    addTab(tab: {
      id: string;
      name: string;
      label: string;
      iconClass: string;
      content: HTMLElement;
      action: string;
      enableOnEdit: boolean;
      pinned: boolean;
    }): void;
    removeTab(id: string): void;
    show(id: string): void;
  };
  readonly user: { hasPermission(permission: string): boolean };
}

declare const RED: Editor;

export const editor = RED;
