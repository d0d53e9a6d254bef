// What the face and its hosts say to each other. The face does not know its host.
import type { OrderName } from "../remote/contract";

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
