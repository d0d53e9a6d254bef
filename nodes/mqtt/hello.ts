// Each node says on <topic>/node who it is. So two nodes with one topic find each other on two computers too.
import { hostname } from "node:os";
import { isFields, plainOrNothing } from "../shared/values";
import type { NodeName } from "./problems";

export interface Hello extends NodeName {
  /** When the node started, in milliseconds with fractions. The earlier node keeps the topic. */
  readonly since: number;
}

export function helloFrom(node: NodeName): Hello {
  return { ...node, computer: hostname(), since: performance.timeOrigin + performance.now() };
}

export function asHello(text: string): Hello | undefined {
  const sent = plainOrNothing(text);
  const isHello =
    isFields(sent) &&
    typeof sent.since === "number" &&
    [sent.name, sent.id, sent.computer].every((word) => typeof word === "string");
  return isHello ? (sent as unknown as Hello) : undefined;
}
