// What comes in on <topic>/<command>/set. The readers of the flow nodes read every payload.
import { systemClock } from "../../src/clock";
import { anyOf, quote, refusal } from "../../src/errors";
import { obeyPowerOrder, readPowerOrder } from "../power-up/request";
import type { OrderName } from "../remote/contract";
import { liveViewOf } from "../remote/live-view";
import { readOrder } from "../remote/orders";
import { Throttle } from "../remote/throttle";
import type { Device } from "../shared/radio-config";
import { obeyVolumeOrder, readVolumeOrder } from "../volume/request";
import { ALARM_FIELDS, COMMAND_NAMES, type CommandName, safeId } from "./topics";

export interface Command {
  readonly topic: string;
  readonly name: string;
  /** The key of the alarm that it is for. */
  readonly alarm: string | undefined;
  readonly text: string;
}

type Obey = (text: string, device: Device) => Promise<unknown>;

/** With a `key`, the text is the value of that key in the order's payload. */
function order(name: OrderName, key?: string): Obey {
  return (text, device) => readOrder(name, { payload: key ? { [key]: text } : text }, device)();
}

const COMMANDS: Readonly<Record<CommandName, Obey>> = {
  power: order("power"),
  band: order("power"),
  band_only: (band, { radio }) => {
    const power = readPowerOrder({ band }, {}, radio.bands);
    return radio.selectBand("request" in power ? power.request : {});
  },
  volume: order("volume"),
  volume_level: order("volume", "volume_level"),
  tone: order("set", "tone"),
  tune: order("tune"),
  preset: order("preset"),
  alarm: order("alarm"),
  // These two are a flow node with an action chosen in its dialog, which an order cannot say.
  mute: (text, { radio }) => obeyVolumeOrder(radio, readVolumeOrder(text, { action: "mute" })),
  sleep: (text, { radio }) => obeyPowerOrder(radio, readPowerOrder(text, { action: "sleep" })),
};

export async function obeyCommand({ name, alarm, text }: Command, device: Device): Promise<unknown> {
  const names: readonly string[] = alarm === undefined ? COMMAND_NAMES : ALARM_FIELDS;
  if (!names.includes(name)) throw refusal(`There is no command ${quote(name)}. Use ${anyOf(names)}.`);
  if (alarm === undefined) return COMMANDS[name as CommandName](text, device);
  const id = liveViewOf(device).current.alarms.find((row) => safeId(row.id) === alarm)?.id ?? alarm;
  return readOrder("alarm", { payload: { id, [name]: text } }, device)();
}

const SCENE_MS = 150;
/** What a scene sends. A band would undo a frequency, each band has its own tone, and the sleep timer needs the radio on. */
const TURNS = new Map(Object.entries({ band_only: -1, power: 0, tune: 0, tone: 1, sleep: 1 }));
const IN_ANY_TURN = ["volume", "volume_level", "mute"];

/** A scene of Home Assistant sends its commands in any order. So they wait a moment for the rest, and are sorted. */
export class CommandQueue {
  private readonly waiting: Command[] = [];
  private readonly throttle = new Throttle(systemClock, SCENE_MS, () => this.flush());

  constructor(private readonly obey: (command: Command) => void) {}

  add(command: Command): void {
    const { name } = command;
    // Any other command, or the same one again, comes from a script or a slider, whose order counts.
    const mayBeScene = TURNS.has(name) || IN_ANY_TURN.includes(name);
    if (!mayBeScene || this.waiting.some((other) => other.name === name)) this.flush();
    this.waiting.push(command);
    if (this.waiting.some((each) => TURNS.has(each.name))) this.throttle.request();
    else this.flush();
  }

  flush(): void {
    this.throttle.cancel();
    const turnOf = ({ name }: Command): number => TURNS.get(name) ?? 0;
    const sorted = this.waiting.splice(0).sort((one, other) => turnOf(one) - turnOf(other));
    for (const command of sorted) this.obey(command);
  }
}
