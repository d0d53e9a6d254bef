// Which node has which topic on which broker. It is settled after each deploy, when all the nodes are known:
// only then is it clear whether a topic was given up, or has only moved to another node.
import { setTimeout as sleep } from "node:timers/promises";
import type { NodeAPI } from "node-red";
import { quote } from "../../src/errors";
import { addressOf, type BrokerNode } from "./broker";
import { NO_BROKER, type NodeName, type Problem, sameTopic } from "./problems";
import { removeRetained } from "./removal";
import type { Topics } from "./topics";

export interface Claimant {
  readonly name: NodeName;
  readonly topics: Topics;
  findBroker(): BrokerNode | undefined;
  /** False for a disabled node. */
  isDeleted(): boolean;
  /** Whether the retained topics on this broker are the node's to delete. */
  mayRemoveFrom(broker: BrokerNode): boolean;
  /** The topic is the node's. It should connect after `ready`. */
  grant(broker: BrokerNode, ready: Promise<unknown>): void;
  deny(problem: Problem): void;
  warn(message: string): void;
}

interface Claim {
  readonly claimant: Claimant;
  readonly broker: BrokerNode;
  readonly address: string;
  isGranted: boolean;
}

/** Home Assistant adds "_2" to a new device's entities while the old one is there, so removals get this long to go first. */
const REMOVALS_FIRST_MS = 1000;

const running = new Set<Claimant>();
/** By node id. That of a disabled node stays. */
const claims = new Map<string, Claim>();

/** Returns what to call when the node closes. */
export function claimTopic(RED: NodeAPI, claimant: Claimant): () => void {
  // The listener stays, because it has work to do after the last node is deleted.
  RED.events.off("flows:started", settle).on("flows:started", settle);
  running.add(claimant);
  return () => running.delete(claimant);
}

function settle(): void {
  const earlier = new Map(claims);
  for (const [id, { claimant }] of earlier)
    if (!running.has(claimant) && claimant.isDeleted()) claims.delete(id);
  const current = [...running].flatMap(renewClaim);

  const ended = [...earlier].filter(([id, claim]) => claims.get(id) !== claim);
  const removals = Promise.all(ended.map(([, claim]) => removeUnused(claim)));
  const ready = Promise.race([removals, sleep(REMOVALS_FIRST_MS, undefined, { ref: false })]);

  const hadIt = (claim: Claim): boolean => {
    const before = earlier.get(claim.claimant.name.id);
    return !!before?.isGranted && clash(before, claim);
  };
  const inTurn = [...current.filter(hadIt), ...current.filter((claim) => !hadIt(claim))];
  for (const claim of inTurn) {
    const { claimant, broker } = claim;
    const first = inTurn.find((other) => clash(other, claim)) ?? claim;
    claim.isGranted = first === claim;
    if (claim.isGranted) claimant.grant(broker, ready);
    else claimant.deny(sameTopic(claimant.topics.base, first.claimant.name, claimant.name));
  }
}

function renewClaim(claimant: Claimant): Claim[] {
  const broker = claimant.findBroker();
  if (!broker) {
    claimant.deny(NO_BROKER);
    return [];
  }
  const claim = { claimant, broker, address: addressOf(broker), isGranted: false };
  claims.set(claimant.name.id, claim);
  return [claim];
}

function clash(one: Claim, other: Claim): boolean {
  return one.address === other.address && one.claimant.topics.base === other.claimant.topics.base;
}

async function removeUnused({ claimant, broker, address }: Claim): Promise<void> {
  // A node's new address may be the same broker, such as its port for TLS. So a node keeps its topics on every broker.
  const isUsed = (topic: string): boolean =>
    [...claims].some(
      ([id, other]) =>
        (id === claimant.name.id || other.address === address) &&
        other.claimant.topics.retained.includes(topic),
    );
  const unused = (): string[] => claimant.topics.retained.filter((topic) => !isUsed(topic));
  if (claimant.mayRemoveFrom(broker) && !(await removeRetained(broker, unused)))
    claimant.warn(
      `The topics of ${quote(claimant.topics.base)} could not be removed from the MQTT broker at ${address}. If Home Assistant still shows the device, delete it there.`,
    );
}
