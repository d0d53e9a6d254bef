// What the face and its hosts say to each other. The face does not know its host.
import type { OrderName, RemoteView } from "../remote/contract";

export const FACE_TAG = "si48xx-face";

/** The parts that a host can leave out. */
export const PARTS = ["dial", "tuning", "bands", "presets", "editing", "scan", "sleep", "tone"] as const;
export type PartName = (typeof PARTS)[number];

/** Resolves when the radio has obeyed, or is still at work on it. Rejects with the reason for a refusal. */
export type Send = (
  name: OrderName,
  msg: { readonly payload: unknown; readonly topic?: string },
) => Promise<void>;

/**
 * The element's properties. Its colours come from the CSS variables `--si48xx-background`, `--si48xx-text`,
 * `--si48xx-accent` and `--si48xx-on-accent`.
 */
export interface Face {
  name: string;
  /** Undefined until the host has one. */
  view: RemoteView | undefined;
  send: Send;
  hide: readonly PartName[];
  /** Why the view may be out of date, such as a lost connection. It disables the controls. */
  trouble: string | undefined;
  readOnly: boolean;
  /** For an order that fails after `send` has resolved. */
  showRefusal(text: string): void;
}
