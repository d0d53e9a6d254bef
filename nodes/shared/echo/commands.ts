// Tells a radio's status nodes of each obeyed command that may have come from a loop.
import type { Node } from "node-red";
import { quote } from "../../../src/errors";

type Listener = (setter: string) => void;

const listeners = new WeakMap<object, Set<Listener>>();

/** The editor's search finds a node by its id. */
export function nameOf({ name, type, id }: Node): string {
  return `${quote(name || type)} (id ${id})`;
}

export function announceCommand(radio: object, setter: Node): void {
  const name = nameOf(setter);
  for (const listener of listeners.get(radio) ?? []) listener(name);
}

/** Returns what stops it. */
export function watchCommands(radio: object, listener: Listener): () => void {
  const watching = listeners.get(radio) ?? new Set();
  listeners.set(radio, watching.add(listener));
  return () => watching.delete(listener);
}
