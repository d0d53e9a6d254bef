// What a visitor of the page may see and do. Whatever is not allowed here is refused.
import { refusal } from "../../src/errors";
import { findByName } from "../../src/protocol/names";
import { lookUp } from "../../src/wanted/properties";
import type { TuneAction } from "../../src/wanted/presets";
import type { PartName } from "../face/contract";
import { readPowerOrder } from "../power-up/request";
import { type PresetOrder, readPresetOrder } from "../preset/request";
import { readSetOrder } from "../property-set/request";
import type { OrderName, RemoteView } from "../remote/contract";
import { liveViewOf } from "../remote/live-view";
import { type Order, readAlarmAction, readOrder } from "../remote/orders";
import type { Device } from "../shared/radio-config";
import { type Fields, isFields, plain } from "../shared/values";
import { readHand } from "../simulator/request";
import { readTuneOrder } from "../tune/request";
import { readVolumeOrder } from "../volume/request";

/** One of these parts has to be shown. */
type Need = readonly PartName[];
const NEVER: Need = [];

/** The needs of each thing that an order asks for. A thing that is not listed is never allowed. */
type Needs<Key extends string = string> = Readonly<Partial<Record<Key, readonly Need[]>>>;

const POWER_FIELDS: Needs = { band: [["bands"]], sleep: [["sleep"]] };
const PROPERTIES: Needs = { volume: [], mute: [], tone: [["tone"]] };
const VOLUME_ACTIONS: Needs = { set: [], restore: [] };
const HAND_FIELDS: Needs = { wheel: [["tuning", "dial"]], bandSwitch: [["bands"]] };
const TUNE_ACTIONS: Needs<TuneAction> = {
  up: [["tuning", "dial"]],
  down: [["tuning", "dial"]],
  wheel: [["tuning", "dial"]],
  "seek up": [["tuning"]],
  "seek down": [["tuning"]],
  scan: [["scan"]],
  stop: [["tuning", "scan"]],
};
const PRESET_ACTIONS: Needs<PresetOrder["action"]> = {
  play: [["presets"]],
  step: [["presets"]],
  store: [["presets"], ["editing"]],
  remove: [["presets"], ["editing"]],
  restore: [["presets"], ["editing"]],
  autostore: [["presets"], ["editing"], ["scan"]],
};

const needsIn = (table: Needs, keys: readonly string[]): Need[] =>
  keys.flatMap((key) => (Object.hasOwn(table, key) ? table[key] : undefined) ?? [NEVER]);

const givenKeys = (fields: object): string[] =>
  Object.entries(fields).flatMap(([key, value]) => (value === undefined ? [] : [key]));

/** The text field takes any frequency. The dial and the lists take only those that they show. */
function partsThatOffer(kHz: number, { status: { range }, presets, scan }: RemoteView): Need {
  const isThere = ({ frequencyKHz }: { frequencyKHz: number }): boolean => frequencyKHz === kHz;
  const offers = {
    tuning: true,
    dial: range !== null && kHz >= range.bottomKHz && kHz <= range.topKHz,
    presets: presets.some(isThere),
    scan: scan?.stations.some(isThere),
  };
  return (Object.keys(offers) as (keyof typeof offers)[]).filter((part) => offers[part]);
}

/** Each row uses the order's own reader, so every spelling of an order has the same needs. */
const NEEDS: Readonly<Partial<Record<OrderName, (msg: Fields, view: RemoteView) => readonly Need[]>>> = {
  power({ payload }, { bands }) {
    const order = readPowerOrder(payload, {}, bands);
    return needsIn(POWER_FIELDS, givenKeys({ ...("request" in order && order.request), sleep: order.sleep }));
  },
  tune({ payload }, view) {
    const order = readTuneOrder(payload, view.presets);
    if ("action" in order) return needsIn(TUNE_ACTIONS, [order.action]);
    if (!("target" in order)) return needsIn(TUNE_ACTIONS, ["up"]);
    if (typeof order.target === "number") return [partsThatOffer(order.target, view)];
    // Other text is a typing mistake, which the radio explains best.
    return [findByName(view.presets, order.target) ? ["presets"] : ["tuning"]];
  },
  set(msg) {
    const names = Object.keys(readSetOrder(msg).changes).map((name) => lookUp(name).property.name);
    return needsIn(PROPERTIES, names);
  },
  volume: ({ payload }) => needsIn(VOLUME_ACTIONS, [readVolumeOrder(payload).action]),
  preset: ({ payload }, { presets }) => needsIn(PRESET_ACTIONS, [readPresetOrder(payload, presets).action]),
  alarm({ payload }) {
    if (isFields(plain(payload))) return [["alarms"]];
    return readAlarmAction(plain(payload), "The payload") === "ring" ? [NEVER] : [];
  },
  simulator: ({ payload }, { simulator }) =>
    needsIn(HAND_FIELDS, givenKeys(readHand(payload, {}, simulator?.wheel))),
};

/** Like `readOrder`, but it refuses what no shown part of the page could have sent. */
export function readVisitorOrder(
  name: unknown,
  msg: unknown,
  device: Device,
  hide: readonly PartName[],
): Order {
  const needsOf = typeof name === "string" && Object.hasOwn(NEEDS, name) && NEEDS[name as OrderName];
  const needs = needsOf && isFields(msg) ? needsOf(msg, liveViewOf(device).current) : [NEVER];
  const unmet = needs.find((parts) => parts.every((part) => hide.includes(part)));
  if (!unmet) return readOrder(name as OrderName, msg, device);
  throw refusal(
    unmet[0]
      ? `This page cannot do that, because its "${unmet[0]}" part is hidden. It can be shown in the radio dashboard node.`
      : "A dashboard page cannot do that. Use the Node-RED editor.",
  );
}

export function visitorView(device: Device): RemoteView {
  const view = liveViewOf(device).current;
  return { ...view, simulator: view.simulator && { ...view.simulator, faults: [] } };
}
