import type { Node, NodeAPI } from "node-red";
import { messageOf } from "../../src/errors";
import { isDeleted } from "../shared/deployed";
import type { RadioConfigNode } from "../shared/radio-config";
import { Bridge } from "./bridge";
import { type BrokerNode, findBroker } from "./broker";
import type { Claimant } from "./claims";
import { helloFrom } from "./hello";
import { Indicator } from "./indicator";
import type { NodeName, Problem } from "./problems";
import type { Topics } from "./topics";

const UNNAMED_RADIO = "Radio";

/** Has a bridge while it has both a radio and its topic on a broker. A deploy can replace either without restarting it. */
export class MqttNode implements Claimant {
  private readonly indicator: Indicator;
  private config: RadioConfigNode | undefined;
  private broker: BrokerNode | undefined;
  /** The newest, even after its end. */
  private bridge: Bridge | undefined;
  private opening: AbortController | undefined;
  /** What a new bridge has to wait for. */
  private ready: Promise<unknown> = Promise.resolve();
  private closed: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly RED: NodeAPI,
    private readonly node: Node,
    private readonly brokerId: string,
    readonly topics: Topics,
  ) {
    this.indicator = new Indicator(RED, node);
  }

  get name(): NodeName {
    return { name: this.node.name || this.radioName, id: this.node.id };
  }

  findBroker(): BrokerNode | undefined {
    return findBroker(this.RED, this.brokerId);
  }

  isDeleted(): boolean {
    return isDeleted(this.RED, this.node);
  }

  mayRemoveFrom({ autoConnect }: BrokerNode): boolean {
    return !this.bridge?.isWaiting && (autoConnect || !!this.bridge?.hasBeenOnline);
  }

  grant(broker: BrokerNode, ready: Promise<unknown>): void {
    if (broker === this.broker) return;
    this.broker = broker;
    this.ready = ready;
    this.restart();
  }

  deny(problem: Problem): void {
    this.broker = undefined;
    void this.stop();
    this.indicator.report(problem);
  }

  warn(message: string): void {
    this.node.warn(message);
  }

  useRadio(config: RadioConfigNode | undefined): void {
    this.config = config;
    this.restart();
  }

  /** Resolves once the broker has been told. */
  stop(): Promise<unknown> {
    this.opening?.abort();
    this.closed = Promise.all([this.closed, this.bridge?.close()]);
    return this.closed;
  }

  private get radioName(): string {
    return this.config?.name?.trim() || UNNAMED_RADIO;
  }

  private restart(): void {
    const { node, indicator, config, broker, topics, radioName } = this;
    const closed = this.stop();
    if (!config) indicator.noRadio();
    if (!config || !broker) return;
    indicator.connecting();
    const hello = helloFrom(this.name);
    const { signal } = (this.opening = new AbortController());
    Promise.all([config.device, closed, this.ready])
      .then(([device]) => {
        if (!signal.aborted)
          this.bridge = new Bridge({ node, indicator, device, radioName, broker, topics, hello });
      })
      .catch((error: unknown) => node.error(messageOf(error)));
  }
}
