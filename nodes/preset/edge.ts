// Reads a message to a preset node whose action is "button".
import { refusal } from "../../src/errors";
import { unwrapped } from "../shared/objects";
import { asBoolean, cannotBe, fail, isBlank, meaningOf, plain } from "../shared/values";
import { type PresetOrder, type Presets, readPresetOrder, type Settings } from "./request";

export interface Edge {
  readonly action: "press" | "release";
  readonly tap: PresetOrder;
  readonly hold: PresetOrder;
}

const LEVEL_WORDS = { high: true, low: false };
const EDGE_WORDS = { press: true, pressed: true, release: false, released: false };

const asLevel = (value: unknown): boolean | undefined => asBoolean(value) ?? meaningOf(value, LEVEL_WORDS);

/** The level of a button that is down. */
export function readPressed(pressed: unknown): boolean {
  return asLevel(plain(pressed) ?? 0) ?? fail(cannotBe("Pressed", pressed, "0 or 1"));
}

export function readButtonOrders(preset: unknown, presets: Presets): Pick<Edge, "tap" | "hold"> {
  if (isBlank(preset))
    throw refusal(
      "This button has no preset. Fill in Preset in the node's settings, with a number such as 1.",
    );
  const tap = readPresetOrder(undefined, presets, { action: "play", preset });
  if (tap.action !== "play") throw cannotBe("A button's preset", preset, "a number or a name");
  return { tap, hold: readPresetOrder(undefined, presets, { action: "store", preset }) };
}

export function readEdge(payload: unknown, presets: Presets, dialog: Settings): Edge {
  const value = unwrapped(plain(payload));
  const level = asLevel(value);
  const isDown = level === undefined ? meaningOf(value, EDGE_WORDS) : level === readPressed(dialog.pressed);
  if (isDown === undefined)
    throw cannotBe(
      "A button's payload",
      value,
      '0 and 1, or false and true. For one message per tap, set Action to "play"',
    );
  return { action: isDown ? "press" : "release", ...readButtonOrders(dialog.preset, presets) };
}
