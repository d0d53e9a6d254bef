import { type Cancel, systemClock } from "../../src/clock";
import { addressOf, type BrokerNode, connectTo, newClientId, RETAINED, retryMsOf } from "./broker";
import { cannotConnect, lost, MANUAL, type Problem } from "./problems";
import { type Host, Session } from "./session";
import { OFFLINE } from "./states";

/** The broker node has no event for a "connect" or "disconnect" from a flow. */
const MANUAL_CHECK_MS = 500;

/** Keeps a session open: it connects, and connects again, until it is closed. */
export class Reconnector {
  /** It stays the same, so that the broker ends an old connection that it still holds. */
  private readonly clientId = newClientId();
  private readonly closing = new AbortController();
  private session: Session | undefined;
  private cancelTimer: Cancel | undefined;

  constructor(
    private readonly broker: BrokerNode,
    private readonly host: Host,
  ) {
    void this.connect();
  }

  update(): void {
    this.session?.update();
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.endSession();
  }

  private get mayConnect(): boolean {
    return this.broker.autoConnect || this.broker.connected;
  }

  private async connect(): Promise<void> {
    const { broker, host, clientId } = this;
    const { signal } = this.closing;
    if (!this.mayConnect) {
      this.retry(MANUAL, MANUAL_CHECK_MS);
      return;
    }
    try {
      const will = { topic: host.topics.of("connection"), payload: OFFLINE, ...RETAINED };
      const client = await connectTo(broker, { clientId, will }, signal);
      if (signal.aborted) return void client.end(true);
      const session = (this.session = new Session(client, host));
      client.once("close", () => session === this.session && this.retry(lost(addressOf(broker))));
      if (!broker.autoConnect) this.followBrokerNode();
    } catch (error) {
      if (!signal.aborted) this.retry(cannotConnect(addressOf(broker), error));
    }
  }

  private followBrokerNode(): void {
    if (this.mayConnect) this.cancelTimer = systemClock.after(MANUAL_CHECK_MS, () => this.followBrokerNode());
    else this.retry(MANUAL, MANUAL_CHECK_MS);
  }

  private retry(problem: Problem, ms = retryMsOf(this.broker)): void {
    void this.endSession();
    this.host.report(problem);
    this.cancelTimer = systemClock.after(ms, () => void this.connect());
  }

  private async endSession(): Promise<void> {
    const { session } = this;
    this.session = undefined;
    this.cancelTimer?.();
    await session?.end();
  }
}
