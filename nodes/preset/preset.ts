import type { Node } from "node-red";
import { defineRadioNode, type Reply, type Surroundings } from "../shared/radio-node";
import { asWord, isBlank } from "../shared/values";
import { Button, HOLD_SECONDS } from "./button";
import { type Edge, readEdge } from "./edge";
import { obeyPresetOrder, type PresetOrder, readPresetOrder, type Settings } from "./request";
import { missingPreset, noteStored, presetsFor, presetSubject } from "./subject";

const TOO_LONG = `The button was down for more than ${HOLD_SECONDS.longest} seconds, so nothing was stored. If it was not, change "Pressed is" in the node's settings.`;

const buttons = new WeakMap<Node, Button>();

async function obeyOrder(order: PresetOrder, { radio, dialog }: Surroundings<Settings>): Promise<Reply> {
  const before = radio.presets;
  const reply = await obeyPresetOrder(radio, order);
  if (order.action === "store") noteStored(dialog, order, before, radio.presets);
  return reply;
}

/** Only the release that ends a tap or a hold has a reply. */
async function obeyEdge(edge: Edge, surroundings: Surroundings<Settings>): Promise<Reply | null> {
  const button = buttons.get(surroundings.node);
  if (edge.action === "press") {
    button?.press();
    return null;
  }
  const gesture = await button?.release();
  if (gesture === "tap" || gesture === "hold") return obeyOrder(edge[gesture], surroundings);
  if (gesture === "too long") surroundings.node.warn(TOO_LONG);
  return null;
}

export = defineRadioNode<Settings, PresetOrder | Edge>({
  type: "si48xx-preset",
  read({ payload }, { radio, dialog }) {
    const read = asWord(dialog.action, ["button"]) ? readEdge : readPresetOrder;
    return read(payload, presetsFor(radio, dialog), dialog);
  },
  obey: (order, surroundings) =>
    "tap" in order ? obeyEdge(order, surroundings) : obeyOrder(order, surroundings),
  attach({ node, radio }) {
    const button = new Button(radio.options.clock);
    buttons.set(node, button);
    return () => button.close();
  },
  subject: presetSubject,
  missingPreset,
  echoFields: ({ action, preset }) =>
    isBlank(preset) && !asWord(action, ["store", "remove", "button"]) ? ["preset", "label"] : [],
});
