import { setTimeout as sleep } from "node:timers/promises";

export type Message = readonly [topic: string, text: string];

/** An empty text deletes a retained topic. */
export const deletion = (topic: string): Message => [topic, ""];

export interface Retained {
  readonly discovery: readonly Message[];
  readonly states: readonly Message[];
}

const GATHER_MS = 20;
/** Home Assistant needs a moment for a discovery message. Until then it checks states against the old one. */
export const DISCOVERY_MS = 250;
/** A busy one needs longer, so the states that name an option go out once more. */
const REPEAT_MS = 1000;
const CHECKED_STATE = /\/(status|preset)$/;

/**
 * Keeps retained topics up to date. It sends what has changed, and sends nothing more until the broker has taken that.
 * So a slow broker gets the newest state, and no queue of old ones.
 */
export class Publisher {
  /** Undefined while it is stopped. */
  private sent: Map<string, string> | undefined;
  private isBusy = false;

  constructor(
    private readonly wanted: () => Retained,
    /** Never rejects. */
    private readonly retain: (topic: string, text: string) => Promise<void>,
  ) {}

  /** Sends everything, and from then on the changes. */
  start(): void {
    this.sent = new Map();
    this.update();
  }

  repeat(): void {
    if (this.sent) this.start();
  }

  update(): void {
    if (this.sent && !this.isBusy) void this.sendChanges();
  }

  stop(): void {
    this.sent = undefined;
  }

  private async sendChanges(): Promise<void> {
    this.isBusy = true;
    for (;;) {
      await sleep(GATHER_MS);
      if (!this.sent) break;
      const { discovery, states } = this.wanted();
      if (discovery.some(this.isNew)) {
        await this.send(discovery);
        await sleep(DISCOVERY_MS);
        setTimeout(() => this.repeatChecked(states), REPEAT_MS).unref();
      } else if (states.some(this.isNew)) await this.send(states);
      else break;
    }
    this.isBusy = false;
  }

  private readonly isNew = ([topic, text]: Message): boolean => text !== this.sent?.get(topic);

  private async send(messages: readonly Message[]): Promise<void> {
    const changes = messages.filter(this.isNew);
    for (const [topic, text] of changes) this.sent?.set(topic, text);
    await Promise.all(changes.map(([topic, text]) => this.retain(topic, text)));
  }

  private repeatChecked(states: readonly Message[]): void {
    for (const [topic] of states) if (CHECKED_STATE.test(topic)) this.sent?.delete(topic);
    this.update();
  }
}
