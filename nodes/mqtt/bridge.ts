// One radio on one connection: its commands come in, and its state goes out.
// In: `receive`, then commands.ts, which has the flow nodes' readers read the payload.
// Out: `update`, then publisher.ts, which sends what has changed among the topics of states.ts.
import { hostname } from "node:os";
import type { MqttClient } from "mqtt";
import type { Node } from "node-red";
import { isRefusal, messageOf } from "../../src/errors";
import { liveViewOf } from "../remote/live-view";
import { asNumber, isFields, plainOrNothing } from "../shared/values";
import { addressOf, type BrokerNode, connectTo, disconnect, RETAINED } from "./broker";
import { type Command, CommandQueue, obeyCommand } from "./commands";
import { flickerFilter } from "./flicker";
import type { Indicator } from "./indicator";
import { cannotConnect, codeOf, type Hello, lost, noRights, sameTopic } from "./problems";
import { Publisher } from "./publisher";
import { OFFLINE, ONLINE, type Source, States } from "./states";

/** A node's hold on its topic. It outlives the bridge. */
export interface Claim {
  /** When the node took the topic, in milliseconds. Of two nodes, the earlier one keeps it. */
  readonly since: number;
  /** "waiting" while an earlier node has it. */
  state: "new" | "held" | "waiting";
  /** The keys of the alarms that the broker has. */
  readonly alarms: Set<string>;
}

interface Ends extends Source {
  readonly node: Node;
  readonly indicator: Indicator;
  readonly broker: BrokerNode;
  readonly claim: Claim;
}

/** How long an earlier node has to answer a hello. If it is slower, it takes the topic back then. */
const ANSWER_MS = 300;

export class Bridge {
  private readonly client: MqttClient;
  private readonly commands = new CommandQueue((command) => void this.obey(command));
  private readonly states: States;
  private readonly publisher: Publisher;
  private readonly hello: Hello;
  private readonly stopWatching: () => void;
  /** Set from the hello on, for as long as the topic may be ours. */
  private asking: NodeJS.Timeout | undefined;
  private refusedFilters: string[] = [];
  private isClosed = false;

  constructor(private readonly ends: Ends) {
    const { node, broker, topics, indicator, device, claim } = ends;
    const withoutFlicker = flickerFilter(() => this.update());
    this.states = new States(ends, withoutFlicker);
    this.publisher = new Publisher(
      () => this.states.retained(claim.alarms),
      (topic, text) => this.publish(topic, text, true),
    );
    this.hello = {
      name: node.name || this.states.deviceName,
      id: node.id,
      computer: hostname(),
      since: claim.since,
    };
    const address = addressOf(broker);
    let problem = cannotConnect(address, new Error("the connection was closed"));
    this.client = connectTo(broker, { topic: topics.of("connection"), payload: OFFLINE, ...RETAINED })
      .on("message", (topic, payload, { retain }) => this.receive(topic, payload.toString(), retain))
      .on("error", (error) => {
        if (!this.client.connected) problem = cannotConnect(address, error);
      })
      .on("connect", () => {
        problem = lost(address);
        void this.subscribe();
      })
      .on("close", () => {
        this.stopServing();
        if (!this.isClosed) indicator.report(problem);
      });
    this.stopWatching = liveViewOf(device).watch(() => this.update());
    this.update();
  }

  update(): void {
    this.states.noteFault();
    this.publisher.update();
  }

  async close(): Promise<void> {
    const { topics, claim, indicator } = this.ends;
    this.isClosed = true;
    indicator.stop();
    this.commands.flush();
    this.stopWatching();
    this.stopServing();
    await disconnect(this.client, claim.state === "waiting" ? [] : [[topics.of("connection"), OFFLINE]]);
  }

  private async subscribe(): Promise<void> {
    this.refusedFilters = [];
    await Promise.all(
      this.ends.topics.filters.map((filter) =>
        this.client.subscribeAsync(filter, { qos: 1 }).catch(() => this.refusedFilters.push(filter)),
      ),
    );
    if (this.client.connected && !this.isClosed) this.askForTopic();
  }

  /** The broker sets `isOld` only on a retained message, which it sends at each new connection. */
  private receive(topic: string, text: string, isOld: boolean): void {
    const { topics, claim } = this.ends;
    const { name, alarm } = topics.partsOf(topic);
    if (alarm && !topic.endsWith("/set")) {
      // Only an alarm's "available" says that the broker has its topics, perhaps from before a restart.
      if (text) claim.alarms.add(alarm);
      else claim.alarms.delete(alarm);
      this.update();
      return;
    }
    if (isOld || this.isClosed) return;
    switch (topic) {
      case topics.of("node"):
        this.meet(plainOrNothing(text));
        break;
      case topics.of("connection"):
        // Another connection has left: an old one of ours, or another node's.
        if (text !== ONLINE) this.askForTopic();
        break;
      case topics.homeAssistant:
        if (text === ONLINE) this.publisher.repeat();
        break;
      default:
        // An empty message only deletes a retained one.
        if (claim.state !== "waiting" && text.trim()) this.commands.add({ topic, name, alarm, text });
    }
  }

  private async obey(command: Command): Promise<void> {
    const { node, indicator, device, topics } = this.ends;
    if (command.name === "volume_level") this.states.askedLevel = asNumber(command.text) ?? NaN;
    try {
      await obeyCommand(command, device);
    } catch (error) {
      this.states.lastError = messageOf(error);
      if (isRefusal(error)) indicator.refused(error.message);
      node.error(error, { topic: command.topic, payload: command.text });
      void this.publish(topics.of("error"), this.states.lastError, false);
    }
    this.update();
  }

  /** Each node says hello before it serves. So two with one topic find each other, on two computers too. */
  private askForTopic(): void {
    this.sayHello();
    clearTimeout(this.asking);
    this.asking = setTimeout(() => this.serve(), ANSWER_MS);
  }

  private sayHello(): void {
    void this.publish(this.ends.topics.of("node"), JSON.stringify(this.hello), false);
  }

  private meet(other: unknown): void {
    const { claim, topics, indicator } = this.ends;
    if (!isHello(other) || other.since === claim.since) return;
    if (other.since < claim.since) {
      claim.state = "waiting";
      this.stopServing();
      indicator.report(sameTopic(topics.base, other, this.hello));
    } else if (this.asking) {
      this.sayHello();
      this.publisher.repeat();
    }
  }

  private serve(): void {
    const { claim, indicator, device } = this.ends;
    claim.state = "held";
    indicator.connected(device.radio);
    for (const filter of this.refusedFilters) indicator.report(noRights(filter));
    this.publisher.start();
  }

  private stopServing(): void {
    clearTimeout(this.asking);
    this.asking = undefined;
    this.publisher.stop();
  }

  /** An error with a number is the broker's refusal. Any other comes with the end of the connection. */
  private async publish(topic: string, text: string, retain: boolean): Promise<void> {
    try {
      if (this.client.connected) await this.client.publishAsync(topic, text, { qos: 1, retain });
    } catch (error) {
      if (typeof codeOf(error) === "number" && this.asking) this.ends.indicator.report(noRights(topic));
    }
  }
}

function isHello(sent: unknown): sent is Hello {
  return (
    isFields(sent) &&
    typeof sent.since === "number" &&
    [sent.name, sent.id, sent.computer].every((word) => typeof word === "string")
  );
}
