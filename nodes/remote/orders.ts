import { alarmsOf } from "../alarm/list";
import { ALARM_WORDS, obeyAlarmOrder, readChanges } from "../alarm/request";
import { obeyPowerOrder, readPowerOrder } from "../power-up/request";
import { obeyPresetOrder, readPresetOrder } from "../preset/request";
import { readSetOrder } from "../property-set/request";
import type { Device } from "../shared/radio-config";
import { cannotBe, type Fields, isFields, plain, readText, wordReader } from "../shared/values";
import { readHand, requireSimulator } from "../simulator/request";
import { obeyTuneOrder, readTuneOrder } from "../tune/request";
import { obeyVolumeOrder, readVolumeOrder } from "../volume/request";
import type { OrderName } from "./contract";

/** A request that has been read, and has yet to touch the radio. */
export type Order = () => Promise<unknown>;

export const readAlarmAction = wordReader(ALARM_WORDS);
const readTestAction = wordReader(["start", "stop"]);

const READERS: Readonly<Record<OrderName, (msg: Fields, device: Device) => Order>> = {
  power: ({ payload }, { radio }) => {
    const order = readPowerOrder(payload, {}, radio.bands);
    return () => obeyPowerOrder(radio, order);
  },
  tune: ({ payload }, { radio }) => {
    const order = readTuneOrder(payload, radio.presets);
    return () => obeyTuneOrder(radio, order);
  },
  set: (msg, { radio }) => {
    const { changes } = readSetOrder(msg);
    return () => radio.set(changes);
  },
  volume: ({ payload }, { radio }) => {
    const order = readVolumeOrder(payload);
    return () => obeyVolumeOrder(radio, order);
  },
  preset: ({ payload }, { radio }) => {
    const order = readPresetOrder(payload, radio.presets);
    return () => obeyPresetOrder(radio, order);
  },
  alarm: ({ payload }, { radio }) => {
    const value = plain(payload);
    if (isFields(value)) {
      const id = value.id === undefined ? undefined : readText(value.id, "The alarm's id");
      const changes = readChanges(value);
      return () => alarmsOf(radio).change(id, changes);
    }
    const action = readAlarmAction(value, "The payload");
    return () => (action === "ring" ? alarmsOf(radio).ring() : obeyAlarmOrder(radio, { action }));
  },
  "self-test": ({ payload }, { radio }) => {
    const action = readTestAction(plain(payload) ?? "start", "The payload");
    return () => (action === "start" ? radio.selfTest() : radio.stop());
  },
  simulator: ({ payload }, { radio, simulator }) => {
    const hand = readHand(payload, {}, simulator?.panel.wheel);
    return () => {
      requireSimulator(simulator).operate(hand);
      return radio.settled();
    };
  },
};

export const ORDER_NAMES = Object.keys(READERS) as OrderName[];

/** The body is a message, as the node of that kind takes it. */
export function readOrder(name: OrderName, body: unknown, device: Device): Order {
  const msg = body ?? {};
  if (isFields(msg) && ("payload" in msg || (name === "self-test" && Object.keys(msg).length === 0)))
    return READERS[name](msg, device);
  throw cannotBe("The body", body, 'a JSON object with a payload, such as {"payload": "on"}');
}
