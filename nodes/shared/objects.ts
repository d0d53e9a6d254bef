// Reads objects as commands: the documented ones, those that smart-home hubs send, and our own status.
import { anyOf, quote, refusal } from "../../src/errors";
import { findWord } from "../../src/protocol/names";
import { type Fields, isFields, isTrigger, plain, type Readers, readKnownFields } from "./values";

/** Other keys for a field, best first. */
export type Aliases = Readonly<Record<string, readonly string[]>>;

/** Where hubs put on and off: Zigbee2MQTT and Home Assistant, HomeKit, Tasmota, Shelly and others. `power` can also be watts. */
export const SWITCH_KEYS = ["state", "power", "on", "power1", "switch", "turn", "output", "active"];

/** What hubs add to every message. */
// prettier-ignore
const HUB_EXTRAS = [
  "id", "entity_id", "source", "time", "timestamp", "last_seen", "linkquality", "battery", "voltage", "update", "transition",
  "online", "available", "availability", "reachable", "rssi", "device", "device_id", "friendly_name", "last_changed", "last_updated",
  "battery_low", "battery_state", "update_available", "elapsed", "device_temperature", "power_outage_count",
];

/** The keys that some node of ours takes, and the rest of the status. */
// prettier-ignore
const RADIO_KEYS = [
  ...SWITCH_KEYS, "playing", "sleep", "sleepMinutes", "band", "bandIndex", "mode", "range",
  "frequency", "frequencyKHz", "unit", "display", "preset", "label", "station", "tunedBy",
  "volume", "volumePercent", "volume_level", "currentVolume", "mute", "muted", "isMuted", "is_volume_muted", "duck", "seconds",
  "tone", "mono", "stereo", "ducked", "alarm", "bandSelect", "chip", "error",
];

export function hasField(fields: Fields, keys: readonly string[]): boolean {
  return Object.keys(fields).some((key) => findWord(keys, key));
}

/** The value of the first of `keys` that is filled, as it was sent. */
export function fieldOf(fields: Fields, keys: readonly string[]): unknown {
  const sentKeys = Object.keys(fields);
  return keys
    .flatMap((key) => findWord(sentKeys, key) ?? [])
    .map((key) => fields[key])
    .find((value) => value !== undefined && value !== null && value !== "");
}

/** The value of an object that only wraps one, such as `{ state: "ON" }`. */
export function soleField(fields: Fields, keys: readonly string[]): unknown {
  const entries = Object.entries(withoutExtras(fields));
  return entries.length === 1 ? plain(fieldOf(Object.fromEntries(entries), keys)) : undefined;
}

/** `{ state: "ON" }` and `{ value: 20 }` as their values, and anything else as it is. */
export function unwrapped(value: unknown): unknown {
  return (isFields(value) ? soleField(value, [...SWITCH_KEYS, "value"]) : undefined) ?? value;
}

/** A whole status, as a status, power-up, tune or preset node sends it. */
export function isStatus(value: unknown): boolean {
  return isFields(value) && hasField(value, ["simulated"]) && hasField(value, ["state"]);
}

/** Zigbee2MQTT puts a button's details into keys such as `action_rate`. */
export function isHubExtra(key: string): boolean {
  return key.startsWith("action_") || findWord(HUB_EXTRAS, key) !== undefined;
}

const TIME_OF_DAY =
  /^([01]?\d|2[0-3]):[0-5]\d(:\d\d(\.\d+)?)?(\s?[ap]\.?m\.?)?(\s?(z|utc|gmt|[+-]\d\d:?\d\d))?$/i;
/** In any order and language: a time, and a year or a date in figures. */
const DATE_AND_TIME = /^(?=.*\d:[0-5]\d(?!\d)).*(\b\d{4}(?!\d)|\d[./-]\d\d?[./-]\d\d)/;

/** What schedulers send when the time has come: a number, a date, a time as text, or cron-plus's object. */
export function isTimestamp(value: unknown): boolean {
  if (isFields(value)) return "triggerTimestamp" in value && !hasField(value, [...SWITCH_KEYS, "action"]);
  if (typeof value === "string" && (TIME_OF_DAY.test(value) || DATE_AND_TIME.test(value))) return true;
  return isTrigger(value) || Object.prototype.toString.call(value) === "[object Date]";
}

/** An object of nothing but extras stays as it is, to be refused. */
export function withoutExtras(fields: Fields): Fields {
  const rest = Object.entries(fields).filter(([key]) => !isHubExtra(key));
  return rest.length > 0 ? Object.fromEntries(rest) : fields;
}

/** Leaves out what is meant for our other nodes. An object with nothing for this node stays as it is, to be refused. */
export function ownPart(fields: Fields, ownKeys: readonly string[]): Fields {
  if (isStatus(fields) || !hasField(fields, ownKeys)) return fields;
  return Object.fromEntries(
    Object.entries(fields).filter(([key]) => findWord(ownKeys, key) ?? !findWord(RADIO_KEYS, key)),
  );
}

/** Gives each field its own name. From a whole status, only the fields of the table are kept. */
export function withAliases(fields: Fields, aliases: Aliases): Fields {
  const keys = Object.values(aliases).flat();
  const others = isStatus(fields) ? [] : Object.entries(fields).filter(([key]) => !findWord(keys, key));
  const named = Object.entries(aliases)
    .map(([name, ownKeys]) => [name, fieldOf(fields, ownKeys)] as const)
    .filter(([, value]) => value !== undefined);
  return Object.fromEntries([...others, ...named]);
}

/** An unknown field is most likely a typing mistake, which the user should hear of. */
export function refuseUnknownFields(
  fields: Fields,
  names: readonly string[],
  others: readonly string[] = [],
): void {
  const unknown = Object.keys(withoutExtras(fields)).find((key) => !findWord([...names, ...others], key));
  if (unknown !== undefined) throw refusal(`There is no field ${quote(unknown)} here. Use ${anyOf(names)}.`);
}

/** The filled ones of `overrides` win over the fields of the same names. */
export function readFields<Result>(
  fields: Fields,
  readers: Readers<Result>,
  overrides: Fields = {},
): Partial<Result> {
  const names = Object.keys(readers);
  refuseUnknownFields(fields, names);
  const sent = Object.entries(fields).map(([key, value]): [string, unknown] => [
    findWord(names, key) ?? key,
    value,
  ]);
  const filled = Object.entries(overrides).filter(
    ([name, value]) => names.includes(name) && plain(value) !== undefined,
  );
  return readKnownFields(Object.fromEntries([...sent, ...filled]), readers);
}
