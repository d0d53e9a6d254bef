// The parts of Dashboard 2.0 that the node uses. Dashboard has no types of its own.
import type { Node } from "node-red";

export interface Socket {
  on(event: string, listener: (...values: unknown[]) => void): unknown;
  emit(event: string, value: unknown): unknown;
  readonly connected: boolean;
}

/** Dashboard's `ui-base` node. */
export interface Base {
  /** `httpNodeRoot` and Dashboard's path. */
  getBaseURL(): string;
  readonly uiShared: { readonly connections: Readonly<Record<string, Socket>> };
}

interface Hooks {
  readonly onSocket: { connection(socket: Socket): void };
  onSend(): void;
  onChange(): void;
}

/** Dashboard's `ui-group` node. */
export interface Group extends Node {
  register(node: Node, config: object, hooks: Hooks): void;
  getBase(): Base | undefined;
}

export function isGroup(node: Node | null | undefined): node is Group {
  return node?.type === "ui-group" && "register" in node;
}
