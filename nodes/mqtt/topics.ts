// The name of each topic. They are released, so none may change.
import { createHash } from "node:crypto";
import type { Settings } from "./settings";

// prettier-ignore
export const COMMAND_NAMES = [
  "power", "band", "band_only", "volume", "volume_level", "tone", "tune", "preset", "alarm", "mute", "sleep",
] as const;
/** In the order of sending: an entity becomes available only when its state is there. */
// prettier-ignore
export const STATE_NAMES = [
  "status", "power", "preset", "volume_level", "tone", "next_alarm", "last_error", "chip", "connection",
] as const;
/** Each is a state, a command and an entity. */
export const ALARM_FIELDS = ["at", "enabled", "skip"] as const;

export type CommandName = (typeof COMMAND_NAMES)[number];
export type StateName = (typeof STATE_NAMES)[number];
export type AlarmField = (typeof ALARM_FIELDS)[number];

/** With only what Home Assistant allows in the id of a discovery topic. No two texts give the same one. */
export function safeId(text: string): string {
  const id = text.replace(/[^\w-]/g, "_");
  return id === text ? id : `${id}_${createHash("sha256").update(text).digest("hex").slice(0, 8)}`;
}

/** The full names of one node's topics. An alarm's key is the `safeId` of its node's id. */
export class Topics {
  readonly base: string;
  /** The device's id in Home Assistant. */
  readonly deviceId: string;
  /** Null with discovery off. */
  readonly discovery: string | null;
  /** Where Home Assistant says that it has started. Null with discovery off. */
  readonly homeAssistant: string | null;
  private readonly prefix: string | null;

  constructor({ topic, discoveryPrefix: prefix }: Settings) {
    this.base = topic;
    this.prefix = prefix;
    this.deviceId = safeId(topic);
    this.discovery = prefix && `${prefix}/device/${this.deviceId}/config`;
    this.homeAssistant = prefix && `${prefix}/status`;
  }

  of(name: StateName | `${CommandName | "+"}/set` | "error" | "node"): string {
    return `${this.base}/${name}`;
  }

  ofAlarm(key: string, name: AlarmField | `${AlarmField | "+"}/set` | "available"): string {
    return `${this.base}/alarm_clock/${key}/${name}`;
  }

  alarmEntityId(key: string, field: AlarmField): string {
    return `${this.deviceId}_alarm_${key}_${field}`;
  }

  alarmDiscovery(key: string, field: AlarmField): string {
    return `${this.prefix ?? ""}/${field === "at" ? "time" : "switch"}/${this.alarmEntityId(key, field)}/config`;
  }

  /** What the node listens to. */
  get filters(): string[] {
    const own = [this.of("+/set"), this.of("connection"), this.of("node")];
    const alarms = [this.ofAlarm("+", "+/set"), this.ofAlarm("+", "available")];
    return [...own, ...alarms, ...(this.homeAssistant ? [this.homeAssistant] : [])];
  }

  /** What stands for the + in a filter. */
  partsOf(topic: string): { name: string; alarm?: string } {
    const [first = "", alarm, name] = topic.slice(this.base.length + 1).split("/");
    return topic.startsWith(`${this.base}/alarm_clock/`) && name !== undefined
      ? { name, alarm }
      : { name: first };
  }

  /** "available" is the last, since it tells the next start that the alarm has topics. */
  allOfAlarm(key: string): string[] {
    const fields = ALARM_FIELDS.flatMap((field) => [field, `${field}/set` as const]);
    return [...fields, "available" as const].map((name) => this.ofAlarm(key, name));
  }

  discoveryOfAlarms(keys: readonly string[]): string[] {
    return keys.flatMap((key) => ALARM_FIELDS.map((field) => this.alarmDiscovery(key, field)));
  }

  allOfDiscovery(alarms: readonly string[]): string[] {
    return this.discovery ? [...this.discoveryOfAlarms(alarms), this.discovery] : [];
  }

  allBelowBase(alarms: readonly string[]): string[] {
    const names = [...COMMAND_NAMES.map((name) => `${name}/set` as const), ...STATE_NAMES];
    return [...alarms.flatMap((key) => this.allOfAlarm(key)), ...names.map((name) => this.of(name))];
  }
}
