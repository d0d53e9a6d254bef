import type { Node } from "node-red";
import { isRefusal, messageOf } from "../../src/errors";
import type { RemoteView } from "../remote/contract";
import { type LiveView, liveViewOf } from "../remote/live-view";
import type { Device } from "../shared/radio-config";
import type { BrokerNode } from "./broker";
import { obeyCommand } from "./commands";
import type { Hello } from "./hello";
import type { Indicator } from "./indicator";
import type { Problem } from "./problems";
import { Reconnector } from "./reconnector";
import type { Host } from "./session";
import type { Topics } from "./topics";

export interface BridgeEnds {
  readonly node: Node;
  readonly indicator: Indicator;
  readonly device: Device;
  readonly radioName: string;
  readonly broker: BrokerNode;
  readonly topics: Topics;
  readonly hello: Hello;
}

/** Joins one radio to one broker. It holds what must survive a lost connection. */
export class Bridge implements Host {
  readonly topics: Topics;
  readonly radioName: string;
  readonly hello: Hello;
  /** The last refusal or fault. */
  lastError: string | undefined;
  /** Whether the topic is another node's, which only the broker could tell. */
  isWaiting = false;
  hasBeenOnline = false;

  private fault: string | undefined;
  private readonly liveView: LiveView;
  private readonly reconnector: Reconnector;
  private readonly stopWatching: () => void;

  constructor(private readonly ends: BridgeEnds) {
    ({ topics: this.topics, radioName: this.radioName, hello: this.hello } = ends);
    this.liveView = liveViewOf(ends.device);
    this.reconnector = new Reconnector(ends.broker, this);
    this.stopWatching = this.liveView.watch(() => this.update());
    this.update();
  }

  get view(): RemoteView {
    return this.liveView.current;
  }

  async obey(topic: string, payload: string): Promise<void> {
    const { node, indicator, device } = this.ends;
    try {
      await obeyCommand(this.topics.commandIn(topic), payload, device);
    } catch (error) {
      this.lastError = messageOf(error);
      this.update();
      if (isRefusal(error)) indicator.refused(error.message);
      node.error(error, { topic, payload });
      throw error;
    }
  }

  online(): void {
    this.isWaiting = false;
    this.hasBeenOnline = true;
    this.ends.indicator.connected(this.ends.device.radio);
  }

  report(problem: Problem): void {
    this.isWaiting ||= problem.kind === "sameTopic";
    this.ends.indicator.report(problem);
  }

  close(): Promise<void> {
    this.stopWatching();
    this.ends.indicator.stop();
    return this.reconnector.close();
  }

  private update(): void {
    const { error } = this.ends.device.radio.status;
    if (error !== undefined && error !== this.fault) this.lastError = error;
    this.fault = error;
    this.reconnector.update();
  }
}
