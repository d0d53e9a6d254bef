import type { OrderName } from "../../remote/contract";
import type { RadioView } from "../contract";

/** Tells whether the radio took the order. Never rejects: the card shows a refusal. */
export type Send = (order: OrderName, payload: unknown) => Promise<boolean>;

/** Brings one part of a radio's card to life, and returns what keeps it up to date. */
export type Section = (card: HTMLElement, send: Send) => (view: RadioView, mayAct: boolean) => void;
