import { randomUUID } from "node:crypto";
import type { Clock } from "../../src/clock";
import { messageOf } from "../../src/errors";
import { waitBriefly } from "../remote/patience";
import { isFields } from "../shared/values";
import { Channel, type Socket, type Source, troubled } from "./channel";
import { type Answer, ASK, NOT_LOGGED_IN, ORDER_EXPIRES_MS } from "./contract";

const NOT_DEPLOYED = "This radio is not deployed. Check its radio dashboard node in the editor.";
const NOT_WATCHING = "The connection was lost, so that was not done. Try again.";
const EXPIRED = "That took too long to reach the radio, so it was not done. Try again.";

/**
 * Answers the open pages of all nodes. It listens to each socket by itself, once: Dashboard's `onSocket` events do not
 * come back to an open page after a deploy.
 */
export class Pages {
  /** Dashboard's HTTP login does not guard its socket. So a page has to fetch this by HTTP before it may watch. */
  readonly ticket = randomUUID();
  private readonly channels = new Map<unknown, Channel>();
  private readonly served = new WeakSet<Socket>();

  constructor(private readonly clock: Clock) {}

  /** Sets what the pages of a node show from now on. */
  show(id: string, source: Source): void {
    const channel = this.channels.get(id) ?? new Channel(id, source, this.clock);
    this.channels.set(id, channel);
    channel.source = source;
  }

  /** The pages keep what they show, with their controls disabled. */
  pause(id: string, reason: string): void {
    this.show(id, troubled(this.channels.get(id)?.source.shown() ?? { name: "", hide: [] }, reason));
  }

  forget(id: string): void {
    this.channels.delete(id);
  }

  serve(page: Socket): void {
    if (this.served.has(page)) return;
    this.served.add(page);
    const on = (event: string, act: (id: unknown, body: unknown) => unknown): void => {
      page.on(event, (id, body, reply) => void this.answer(() => act(id, body), reply));
    };
    on(ASK.watch, (id, ticket) => this.watch(page, id, ticket));
    on(ASK.leave, (id) => this.channels.get(id)?.leave(page));
    on(ASK.ping, (id) => this.watchedBy(page, id));
    on(ASK.order, (id, order) => this.obey(page, this.watchedBy(page, id), order));
    // Dashboard removes all "disconnect" listeners at a deploy.
    page.on("disconnecting", () => this.channels.forEach((channel) => channel.leave(page)));
  }

  private async answer(act: () => unknown, reply: unknown): Promise<void> {
    let error: string | undefined;
    try {
      await act();
    } catch (thrown) {
      error = messageOf(thrown);
    }
    const answer: Answer = { now: this.clock.now(), date: Date.now(), error };
    if (typeof reply === "function") (reply as (answer: Answer) => void)(answer);
  }

  private watch(page: Socket, id: unknown, ticket: unknown): void {
    if (ticket !== this.ticket) throw new Error(NOT_LOGGED_IN);
    const channel = this.channels.get(id);
    if (!channel) throw new Error(NOT_DEPLOYED);
    if (page.connected) channel.join(page);
  }

  private watchedBy(page: Socket, id: unknown): Channel {
    const channel = this.channels.get(id);
    if (!channel?.has(page)) throw new Error(NOT_WATCHING);
    return channel;
  }

  private async obey(page: Socket, channel: Channel, order: unknown): Promise<void> {
    const { name, msg, sentAt } = isFields(order) ? order : {};
    if (typeof sentAt !== "number" || this.clock.now() - sentAt > ORDER_EXPIRES_MS) throw new Error(EXPIRED);
    const failedLate = (error: unknown): void => channel.tell(page, { refusal: messageOf(error) });
    // The page must have the result before the answer, or a slider jumps back for a moment.
    await waitBriefly(this.clock, channel.source.obey(name, msg), failedLate).finally(() => channel.flush());
  }
}
