// What the face and its hosts say to each other. The face does not know its host.
import type { OrderName, RemoteView } from "../remote/contract";

export const FACE_TAG = "si48xx-face";

/**
 * The parts that a host can leave out. A host that hides a part must refuse the orders that no other part sends.
 *
 * | part    | order  | payload                                                                     |
 * | ------- | ------ | --------------------------------------------------------------------------- |
 * | dial    | tune   | { frequencyKHz }, "wheel"                                                   |
 * | tuning  | tune   | "up", "down", "seek up", "seek down", "stop", "wheel", any text that is typed |
 * | bands   | power  | "FM", "AM", "SW", { band }                                                  |
 * | presets | preset | { play: number }                                                            |
 * | editing | preset | { store, name, frequencyKHz }, { remove }, { restore, frequencyKHz }        |
 * | scan    | tune   | "scan", "stop", { frequencyKHz } of a station in `view.scan`                |
 * | sleep   | power  | { sleep: minutes }, { sleep: "+15" }                                        |
 * | tone    | set    | { tone }                                                                    |
 * | alarms  | alarm  | { id } with one of `at`, `days`, `enabled`, `skip` and `once`               |
 *
 * The face always sends: power "on" and "off"; set { volume } and { mute }; volume "restore"; alarm "snooze",
 * "stop" and "keep". Hiding "presets" also hides "editing". Hiding "dial" also hides the simulated wheel, which sends
 * simulator { wheel }.
 */
export const PARTS = [
  "dial",
  "tuning",
  "bands",
  "presets",
  "editing",
  "scan",
  "sleep",
  "tone",
  "alarms",
] as const;
export type PartName = (typeof PARTS)[number];

/**
 * Resolves when the radio has obeyed, or is still at work on it. Rejects with the reason for a refusal.
 * Set the new `view` before it resolves, or a slider jumps back for a moment.
 */
export type Send = (
  name: OrderName,
  msg: { readonly payload: unknown; readonly topic?: string },
) => Promise<void>;

/**
 * The element's properties. Its colours come from the CSS variables `--si48xx-background`, `--si48xx-text` and
 * `--si48xx-accent`. It has two slots: "actions" beside Power, and "wheel" below the wheel.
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
  /** Tells apart radios of one name. */
  place?: string;
  /** What has taken over the radio, such as a self-test. It disables all controls but Power. */
  busy?: string;
  /** Small controls, for a mouse. */
  dense?: boolean;
  /** True leaves only the heading. True or false adds a button that fires the event "fold". */
  folded?: boolean;
  /** A ringing alarm takes the whole screen, and so does a dim clock when an off radio is left alone. */
  bedside?: boolean;
  /** The computer's clock, in ms since 1970. Without it, the face uses the browser's. */
  now?: () => number;
  /** For an order that fails after `send` has resolved. */
  showRefusal(text: string): void;
}
