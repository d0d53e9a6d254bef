// The node through deploys: when it has a bridge, and when its topics are removed from the broker.
import type { Node, NodeAPI, NodeDef } from "node-red";
import { isDeleted } from "../shared/deployed";
import type { Device, RadioConfigNode } from "../shared/radio-config";
import { followRadio } from "../shared/radio-follower";
import type { Fields } from "../shared/values";
import { Bridge, type Claim } from "./bridge";
import { addressOf, type BrokerNode, findBroker, removeRetained, type Unused } from "./broker";
import { Indicator } from "./indicator";
import { cannotConnect, MANUAL, NO_BROKER, notRemoved, wrongSettings } from "./problems";
import { readSettings } from "./settings";
import { Topics } from "./topics";

export type Dialog = NodeDef & Fields & { readonly radio?: string; readonly broker?: string };

/** The broker node has no event for a "connect" or "disconnect" from a flow. */
const MANUAL_CHECK_MS = 500;

/** A node stays here after it has closed, until it is deleted or replaced. So a disabled node keeps its topics. */
const known = new Set<MqttNode>();

export function startMqttNode(RED: NodeAPI, node: Node, dialog: Dialog): void {
  try {
    known.add(new MqttNode(RED, node, dialog, new Topics(readSettings(dialog, dialog.radio ?? ""))));
  } catch (error) {
    new Indicator(RED, node).report(wrongSettings(error));
  }
  // The listener stays, because it has work to do after the last node is deleted.
  RED.events.off("flows:started", afterDeploy).on("flows:started", afterDeploy);
}

/** Only now is it clear whether a topic was given up, or has moved to another node. */
function afterDeploy(): void {
  for (const each of known) each.followBroker();
  for (const each of known) {
    if (!each.isGone()) continue;
    known.delete(each);
    void each.removeTopics();
  }
}

class MqttNode {
  private readonly claim: Claim;
  private readonly indicator: Indicator;
  private config: RadioConfigNode | undefined;
  private device: Device | undefined;
  private broker: BrokerNode | undefined;
  private bridge: Bridge | undefined;
  private manualCheck: NodeJS.Timeout | undefined;
  private stopped = Promise.resolve();
  private isClosed = false;

  constructor(
    private readonly RED: NodeAPI,
    private readonly node: Node,
    private readonly dialog: Dialog,
    private readonly topics: Topics,
  ) {
    // A deploy does not send a node to the back of the line for its topic.
    const earlier = [...known].find(
      (each) =>
        each.node.id === node.id && each.topics.base === topics.base && each.dialog.broker === dialog.broker,
    );
    const since = performance.timeOrigin + performance.now();
    this.claim = structuredClone(earlier?.claim) ?? { since, state: "new", alarms: new Set() };
    this.indicator = new Indicator(RED, node);
    followRadio(RED, node, dialog.radio ?? "", (config) => {
      this.config = config;
      this.device = undefined;
      void config?.device.then((device) => {
        if (config === this.config) this.device = device;
        if (this.broker) this.refresh();
      });
      return { close: () => this.stop() };
    });
    node.on("close", (done: () => void) => {
      this.isClosed = true;
      clearInterval(this.manualCheck);
      void this.stopped.then(() => done());
    });
  }

  /** A deploy can replace the broker node without restarting this one. */
  followBroker(): void {
    if (this.isClosed) return;
    const broker = findBroker(this.RED, this.dialog.broker ?? "");
    if (broker !== this.broker) this.stop();
    this.broker = broker;
    clearInterval(this.manualCheck);
    if (broker && !broker.autoConnect) this.manualCheck = setInterval(() => this.refresh(), MANUAL_CHECK_MS);
    this.refresh();
    this.bridge?.update();
  }

  isGone(): boolean {
    const isSuccessor = (other: MqttNode): boolean =>
      other.node.id === this.node.id && !other.isClosed && !!other.broker;
    return this.isClosed && (isDeleted(this.RED, this.node) || [...known].some(isSuccessor));
  }

  /** But for those that another node has now. */
  async removeTopics(): Promise<void> {
    const { node, broker, topics, claim } = this;
    if (!broker || claim.state === "waiting" || (claim.state === "new" && !broker.autoConnect)) return;
    const address = addressOf(broker);
    // A node's new address may be the same broker, such as its port for TLS. So a node keeps its topics on every broker.
    const isOnSameBroker = (other: MqttNode): boolean =>
      other.node.id === node.id || (!!other.broker && addressOf(other.broker) === address);
    const hasGivenUp = (other: MqttNode): boolean => other.isClosed && other.claim.state === "waiting";
    const isUsed = (part: "discovery" | "base"): boolean =>
      [...known].some(
        (other) => other.topics[part] === topics[part] && isOnSameBroker(other) && !hasGivenUp(other),
      );
    const unused = (): Unused => ({
      discovery: isUsed("discovery") ? [] : topics.allOfDiscovery([...claim.alarms]),
      others: isUsed("base") ? [] : topics.allBelowBase([...claim.alarms]),
    });
    await removeRetained(broker, unused).catch(() => node.warn(notRemoved(topics.base, address)));
  }

  private refresh(): void {
    const { RED, node, indicator, config, device, broker, topics, claim } = this;
    if (this.isClosed) return;
    if (!config) indicator.noRadio();
    else if (!broker || !(broker.autoConnect || broker.connected)) {
      this.stop();
      indicator.report(broker ? MANUAL : NO_BROKER);
    } else if (device && !this.bridge) {
      indicator.connecting();
      try {
        this.bridge = new Bridge({ RED, node, indicator, config, device, broker, topics, claim });
      } catch (error) {
        indicator.report(cannotConnect(addressOf(broker), error));
      }
    }
  }

  private stop(): void {
    this.stopped = this.bridge?.close() ?? this.stopped;
    this.bridge = undefined;
  }
}
