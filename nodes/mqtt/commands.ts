// What comes in on <topic>/<command>/set. The readers of the flow nodes read every payload.
import { anyOf, quote, refusal } from "../../src/errors";
import { obeyPowerOrder, readPowerOrder } from "../power-up/request";
import type { OrderName } from "../remote/contract";
import { type Order, readOrder } from "../remote/orders";
import type { Device } from "../shared/radio-config";
import { obeyVolumeOrder, readVolumeOrder } from "../volume/request";

type CommandReader = (text: string, device: Device) => Order;

/** With a `key`, the text is the value of that key in the order's payload. */
const order =
  (name: OrderName, key?: string): CommandReader =>
  (text, device) =>
    readOrder(name, { payload: key ? { [key]: text } : text }, device);

const COMMANDS = {
  power: order("power"),
  band: order("power"),
  volume: order("volume"),
  volume_level: order("volume", "volume_level"),
  tone: order("set", "tone"),
  tune: order("tune"),
  preset: order("preset"),
  alarm: order("alarm"),
  // These two are a flow node with an action chosen in its dialog, which an order cannot say.
  mute: (text, { radio }) => {
    const muting = readVolumeOrder(text, { action: "mute" });
    return () => obeyVolumeOrder(radio, muting);
  },
  sleep: (text, { radio }) => {
    const timer = readPowerOrder(text, { action: "sleep" });
    return () => obeyPowerOrder(radio, timer);
  },
} satisfies Record<string, CommandReader>;

export type CommandName = keyof typeof COMMANDS;
export const COMMAND_NAMES = Object.keys(COMMANDS) as CommandName[];

export async function obeyCommand(name: string, text: string, device: Device): Promise<void> {
  const command = COMMAND_NAMES.find((known) => known === name);
  if (!command) throw refusal(`There is no command ${quote(name)}. Use ${anyOf(COMMAND_NAMES)}.`);
  await COMMANDS[command](text, device)();
}
