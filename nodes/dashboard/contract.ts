// What the node and its pages say to each other, on Dashboard's own socket.
import type { RemoteView } from "../remote/contract";
import type { Patch } from "./patch";
import type { Settings } from "./settings";

export const WIDGET_TAG = "si48xx-dashboard-radio";

/** Below Dashboard's own path, so that its login guards it. */
export const TICKET_PATH = "si48xx-ticket";
/** Also below Dashboard's path, for a proxy that passes nothing else. */
export const SCRIPT_PATH = "si48xx-face";

export const NOT_LOGGED_IN = "You are not logged in. Reload the page.";

/** An order that took longer to arrive is refused. The page waits longer than this for an answer. */
export const ORDER_EXPIRES_MS = 5000;

/** All that a page shows of one node. */
export interface Shown extends Settings {
  readonly name: string;
  readonly view?: RemoteView;
  readonly trouble?: string;
}

/** From a page. Each event has the node's id, a body, and a callback for the `Answer`. */
export const ASK = {
  /** The body is the ticket. */
  watch: "si48xx-watch",
  leave: "si48xx-leave",
  ping: "si48xx-ping",
  /** The body is a `SentOrder`. */
  order: "si48xx-order",
} as const;

export interface SentOrder {
  readonly name: string;
  readonly msg: unknown;
  /** On the server's steady clock. */
  readonly sentAt: number;
}

export interface Answer {
  /** The server's steady clock, in ms. */
  readonly now: number;
  /** The server's time of day, in ms since 1970. */
  readonly date: number;
  readonly error?: string;
}

/** To a page, as the event `newsOf(id)`. The first patch after a watch replaces everything. */
export type News = { readonly patch: Patch } | { readonly refusal: string };

export const newsOf = (id: string): string => `si48xx:${id}`;

/** What a ui-control node has set on a widget or a group. Which key it uses also depends on Dashboard's version. */
export interface ControlState {
  readonly enabled?: boolean;
  readonly disabled?: boolean;
}

export const isDisabled = (state?: ControlState): boolean =>
  state?.enabled === false || state?.disabled === true;
