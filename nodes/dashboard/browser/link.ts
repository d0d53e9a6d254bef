import {
  type Answer,
  ASK,
  type News,
  newsOf,
  NOT_LOGGED_IN,
  ORDER_EXPIRES_MS,
  type SentOrder,
  type Shown,
  TICKET_PATH,
} from "../contract";
import { patched } from "../patch";

/** Dashboard's socket.io client. */
export interface PageSocket {
  readonly connected: boolean;
  on(event: string, listener: (news: News) => void): unknown;
  off(event: string, listener: (news: News) => void): unknown;
  emit(event: string, id: string): unknown;
  timeout(ms: number): { emitWithAck(event: string, id: string, body: unknown): Promise<Answer> };
}

export interface Placement {
  /** The node's. */
  readonly id: string;
  readonly socket: PageSocket;
  /** With a slash at its end. */
  readonly dashboardUrl: string;
}

export interface Listener {
  /** It has only the trouble until the node has answered. */
  show(shown: Partial<Shown>): void;
  refuse(text: string): void;
}

/** socket.io takes 45 s to notice a connection that has gone silent. */
const CHECK_EVERY_MS = 3000;
const ANSWER_WITHIN_MS = ORDER_EXPIRES_MS + 2000;
/** A slower answer says too little about the server's clock. */
const PROMPT_MS = 1000;

const CUT_OFF = "No connection to Node-RED. Trying again…";
const NOT_SENT = "There is no connection to Node-RED, so that was not done.";
const NO_ANSWER = "Node-RED did not answer, so that may not have been done. Check the connection.";

/** A page's link to one node. It keeps the node's `Shown` up to date, and carries orders. */
export class Link {
  private shown: Partial<Shown> = {};
  private trouble: string | undefined;
  private isWatching = false;
  private isChecking = false;
  private isOpen = true;
  private serverAheadMs: number | undefined;
  private dateAheadMs = 0;
  private readonly timer = setInterval(() => void this.check(), CHECK_EVERY_MS);

  constructor(
    private readonly placement: Placement,
    private readonly listener: Listener,
  ) {
    this.listen("on");
    void this.check();
  }

  /** The server's time of day. Before its first answer, the browser's. */
  now(): number {
    return Date.now() + this.dateAheadMs;
  }

  async send(name: string, msg: unknown): Promise<void> {
    // socket.io would keep the order, and send it when the connection is back.
    if (!this.isWatching || this.serverAheadMs === undefined) throw new Error(NOT_SENT);
    const order: SentOrder = { name, msg, sentAt: performance.now() + this.serverAheadMs };
    const { error } = await this.ask(ASK.order, order).catch(() => ({ error: NO_ANSWER }));
    if (error !== undefined) throw new Error(error);
  }

  close(): void {
    const { socket, id } = this.placement;
    this.isOpen = false;
    clearInterval(this.timer);
    this.listen("off");
    if (socket.connected) socket.emit(ASK.leave, id);
  }

  private listen(method: "on" | "off"): void {
    const { socket, id } = this.placement;
    socket[method](newsOf(id), this.onNews);
    socket[method]("connect", this.onConnect);
    socket[method]("disconnect", this.onDisconnect);
  }

  private readonly onNews = (news: News): void => {
    if ("refusal" in news) {
      this.listener.refuse(news.refusal);
      return;
    }
    // A patch can still be on its way to an earlier link of this page.
    if (!this.isWatching && !Array.isArray(news.patch)) return;
    this.isWatching = true;
    this.shown = patched(this.shown, news.patch) as Shown;
    // No order can be sent before the first answer has told the server's time.
    if (this.serverAheadMs !== undefined) this.show();
  };

  private readonly onConnect = (): void => void this.check();

  private readonly onDisconnect = (): void => {
    this.isWatching = false;
    this.serverAheadMs = undefined;
    this.setTrouble(CUT_OFF);
  };

  private async check(): Promise<void> {
    const { connected } = this.placement.socket;
    if (!connected) this.onDisconnect();
    if (!connected || this.isChecking) return;
    this.isChecking = true;
    try {
      if (this.isWatching) this.isWatching = (await this.ask(ASK.ping)).error === undefined;
      this.setTrouble(this.isWatching ? undefined : await this.watch());
    } catch {
      this.setTrouble(CUT_OFF);
    } finally {
      this.isChecking = false;
    }
  }

  /** Gives the reason if it may not. */
  private async watch(): Promise<string | undefined> {
    const url = this.placement.dashboardUrl + TICKET_PATH;
    const waiting = new AbortController();
    setTimeout(() => waiting.abort(), ANSWER_WITHIN_MS);
    const response = await fetch(url, { method: "POST", redirect: "manual", signal: waiting.signal });
    if (response.type === "opaqueredirect" || [401, 403].includes(response.status)) return NOT_LOGGED_IN;
    if (!response.ok)
      return `A POST request to ${url} failed with ${response.status}. A proxy must pass it on.`;
    const { ticket } = (await response.json()) as { ticket: string };
    return this.isOpen ? (await this.ask(ASK.watch, ticket)).error : undefined;
  }

  private async ask(event: string, body: unknown = null): Promise<Answer> {
    const { socket, id } = this.placement;
    const askedAt = performance.now();
    const answer = await socket.timeout(ANSWER_WITHIN_MS).emitWithAck(event, id, body);
    const now = performance.now();
    if (this.serverAheadMs === undefined || now - askedAt < PROMPT_MS) {
      this.serverAheadMs = answer.now - now;
      this.dateAheadMs = answer.date - Date.now();
    }
    return answer;
  }

  private setTrouble(trouble: string | undefined): void {
    this.trouble = trouble;
    this.show();
  }

  private show(): void {
    if (this.isOpen) this.listener.show({ ...this.shown, trouble: this.trouble ?? this.shown.trouble });
  }
}
