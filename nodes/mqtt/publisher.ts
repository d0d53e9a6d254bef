import { setTimeout as sleep } from "node:timers/promises";

/** An empty text deletes a retained topic. */
export type Message = readonly [topic: string, text: string];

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
    for (let hasSent = true; hasSent;) {
      await sleep(GATHER_MS);
      if (!this.sent) break;
      const { discovery, states } = this.wanted();
      const isNew = ([topic, text]: Message): boolean => text !== this.sent?.get(topic);
      const announces = discovery.some(isNew);
      const changes = (announces ? discovery : states).filter(isNew);
      hasSent = changes.length > 0;
      for (const [topic, text] of changes) this.sent.set(topic, text);
      if (hasSent) await Promise.all(changes.map(([topic, text]) => this.retain(topic, text)));
      if (!announces) continue;
      await sleep(DISCOVERY_MS);
      setTimeout(() => {
        for (const [topic] of states) if (CHECKED_STATE.test(topic)) this.sent?.delete(topic);
        this.update();
      }, REPEAT_MS).unref();
    }
    this.isBusy = false;
  }
}
