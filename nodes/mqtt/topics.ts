import { createHash } from "node:crypto";
import { COMMAND_NAMES, type CommandName } from "./commands";
import type { Settings } from "./settings";
import { STATE_NAMES, type StateName } from "./states";

/** Home Assistant allows only these in the id of a discovery topic. */
const NOT_IN_AN_ID = /[^\w-]/g;

/** The full names of one node's topics. */
export class Topics {
  readonly base: string;
  /** The device's id in Home Assistant. No two topics give the same one. */
  readonly deviceId: string;
  /** Null with discovery off. */
  readonly discovery: string | null;
  /** Where Home Assistant says that it has started. Null with discovery off. */
  readonly homeAssistant: string | null;

  constructor({ topic, discoveryPrefix: prefix }: Settings) {
    const id = topic.replace(NOT_IN_AN_ID, "_");
    const checksum = createHash("sha256").update(topic).digest("hex").slice(0, 8);
    this.base = topic;
    this.deviceId = id === topic ? id : `${id}_${checksum}`;
    this.discovery = prefix && `${prefix}/device/${this.deviceId}/config`;
    this.homeAssistant = prefix && `${prefix}/status`;
  }

  of(name: StateName | "error" | "node"): string {
    return `${this.base}/${name}`;
  }

  command(name: CommandName | "+"): string {
    return `${this.base}/${name}/set`;
  }

  /** The name in a command's topic. */
  commandIn(topic: string): string {
    return topic.split("/").at(-2) ?? "";
  }

  /** All that the broker may have retained for the radio. `connection` is the last. */
  get retained(): string[] {
    return [
      ...(this.discovery ? [this.discovery] : []),
      ...COMMAND_NAMES.map((name) => this.command(name)),
      ...STATE_NAMES.map((name) => this.of(name)),
    ];
  }
}
