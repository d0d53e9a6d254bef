import type { MqttClient } from "mqtt";
import { messageOf } from "../../src/errors";
import { disconnect } from "./broker";
import { asHello, type Hello } from "./hello";
import { codeOf, noRights, type Problem, sameTopic } from "./problems";
import { Publisher, type Source } from "./publisher";
import { OFFLINE, ONLINE } from "./states";

/** The node's side of a session. */
export interface Host extends Source {
  readonly hello: Hello;
  /** Rejects with the reason, which the node has reported by then. */
  obey(topic: string, text: string): Promise<void>;
  online(): void;
  report(problem: Problem): void;
}

/** One radio on one connection: its commands in, and its state out. */
export class Session {
  private readonly publisher: Publisher;
  /** "waiting" while an earlier node has the topic. */
  private role: "starting" | "serving" | "waiting" | "ended" = "starting";

  constructor(
    private readonly client: MqttClient,
    private readonly host: Host,
  ) {
    this.publisher = new Publisher(host, (topic, text) => this.publish(topic, text, true));
    // The broker sets `retain` only on an old message, which it sends at each new connection.
    client.on("message", (topic, payload, { retain }) => {
      if (!retain && this.role !== "ended") this.receive(topic, payload.toString());
    });
    void this.start();
  }

  update(): void {
    this.publisher.update();
  }

  async end(): Promise<void> {
    const last = this.role === "waiting" ? [] : [[this.host.topics.of("connection"), OFFLINE] as const];
    this.role = "ended";
    this.publisher.stop();
    if (this.client.connected) await disconnect(this.client, last);
    else this.client.end(true);
  }

  /** It listens before it says "online", so that no command is lost. */
  private async start(): Promise<void> {
    const { topics } = this.host;
    const filters = [topics.command("+"), topics.of("connection"), topics.of("node"), topics.homeAssistant];
    const refused: string[] = [];
    await Promise.all(
      filters
        .filter((filter) => filter !== null)
        .map((filter) => this.client.subscribeAsync(filter, { qos: 1 }).catch(() => refused.push(filter))),
    );
    if (this.role !== "starting" || !this.client.connected) return;
    this.serve();
    for (const filter of refused) this.host.report(noRights(filter));
  }

  private serve(): void {
    this.role = "serving";
    this.host.online();
    this.publisher.start();
    void this.publish(this.host.topics.of("node"), JSON.stringify(this.host.hello), false);
  }

  private receive(topic: string, text: string): void {
    const { topics } = this.host;
    if (topic === topics.of("node")) this.meet(asHello(text));
    else if (topic === topics.of("connection")) {
      // Another connection has left: an old one of ours, or another node's.
      if (text !== ONLINE && this.role !== "starting") this.serve();
    } else if (topic === topics.homeAssistant) {
      if (text === ONLINE && this.role === "serving") this.publisher.start();
    } else if (this.role !== "waiting" && text.trim()) {
      // An empty message only deletes a retained one.
      this.host
        .obey(topic, text)
        .catch((error: unknown) => this.publish(topics.of("error"), messageOf(error), false));
    }
  }

  private meet(other: Hello | undefined): void {
    const { hello } = this.host;
    if (!other || other.since === hello.since || this.role !== "serving") return;
    if (other.since > hello.since) this.serve();
    else this.waitFor(other);
  }

  private waitFor(earlier: Hello): void {
    this.role = "waiting";
    this.publisher.stop();
    this.host.report(sameTopic(this.host.topics.base, earlier, this.host.hello));
  }

  /** An error with a number is the broker's refusal. Any other comes with the end of the connection. */
  private async publish(topic: string, text: string, retain: boolean): Promise<void> {
    try {
      await this.client.publishAsync(topic, text, { qos: 1, retain });
    } catch (error) {
      if (typeof codeOf(error) === "number" && this.role === "serving") this.host.report(noRights(topic));
    }
  }
}
