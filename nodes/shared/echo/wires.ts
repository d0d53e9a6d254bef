import type { Node, NodeAPI } from "node-red";

/** A radio's node, or one that sends out of the flow, such as mqtt out or http request. A link out node has wires. */
const WAYS_BACK = /^si48xx-|(?<!^link)\Wout$|request|^link call$/;

/** False when all wires from this node end in the flow, so that its messages cannot come back. */
export function mayLeadBack(RED: NodeAPI, start: Node): boolean {
  const reached = new Set<Node & { wires?: string[][] }>([start]);
  for (const { wires = [] } of reached) {
    for (const id of wires.flat()) {
      const next = RED.nodes.getNode(id) as Node | null;
      if (next && WAYS_BACK.test(next.type)) return true;
      if (next) reached.add(next);
    }
  }
  return false;
}
