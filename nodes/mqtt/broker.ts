// A connection has one last will, and the one of Node-RED's broker node is the user's.
// So each radio opens a connection of its own, with that node's address, login, TLS and proxy.
import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { connect, type IClientOptions, type MqttClient } from "mqtt";
import type { Node, NodeAPI } from "node-red";
import { systemClock } from "../../src/clock";
import { withDeadline } from "../shared/deadline";
import { deletion, DISCOVERY_MS, type Message } from "./publisher";

/** What we read of Node-RED's `mqtt-broker` node. */
export interface BrokerNode extends Node {
  readonly brokerurl: string;
  readonly options: IClientOptions;
  readonly autoConnect: boolean;
  readonly connected: boolean;
}

export const RETAINED = { qos: 1, retain: true } as const;

const CONNECT_MS = 10_000;
const DISCONNECT_MS = 2000;
const REMOVAL_MS = 60 * 60_000;
const LOOPBACK = /^(localhost|127\.0\.0\.1|\[::1\])$/;
const DEFAULT_PORTS: Readonly<Record<string, number>> = { "mqtts:": 8883, "ws:": 80, "wss:": 443 };

export function findBroker(RED: NodeAPI, id: string): BrokerNode | undefined {
  const node = RED.nodes.getNode(id) as Node | null;
  return node?.type === "mqtt-broker" ? (node as BrokerNode) : undefined;
}

/** Host and port, in one spelling, and with no password. */
export function addressOf({ brokerurl }: BrokerNode): string {
  if (!URL.canParse(brokerurl)) return brokerurl.replace(/^.*[@/]/s, "");
  const { protocol, hostname, port } = new URL(brokerurl);
  return `${hostname.toLowerCase().replace(LOOPBACK, "localhost")}:${port || (DEFAULT_PORTS[protocol] ?? 1883)}`;
}

/** The client connects again and again, as often as Node-RED's setting `mqttReconnectTime` says. */
export function connectTo({ brokerurl, options }: BrokerNode, will?: IClientOptions["will"]): MqttClient {
  const client = connect(brokerurl, {
    ...options,
    will,
    // MQTT 3.1 allows 23 characters. A client id in the address would win over ours.
    clientId: `si48xx${randomBytes(8).toString("hex")}`,
    query: {},
    // A session that the broker keeps would collect commands while we are away.
    clean: true,
    properties: { ...options.properties, sessionExpiryInterval: 0 },
    resubscribe: false,
    reconnectOnConnackError: true,
    connectTimeout: CONNECT_MS,
  });
  // What the broker has not taken would be out of date on the next connection.
  return client.on("close", () => {
    for (const id of Object.keys(client.outgoing)) client.removeOutgoingMessage(Number(id));
  });
}

/** A topic that the broker refuses holds up no other. The bridge has reported it. */
async function retain(client: MqttClient, messages: readonly Message[]): Promise<void> {
  await Promise.allSettled(messages.map(([topic, text]) => client.publishAsync(topic, text, RETAINED)));
  if (!client.connected) throw new Error("the connection was closed");
}

/** Retains the last messages and ends the connection, in time even if the broker hangs. */
export async function disconnect(client: MqttClient, last: readonly Message[] = []): Promise<void> {
  if (client.connected) {
    const ending = retain(client, last).then(() => client.endAsync());
    await withDeadline(systemClock, DISCONNECT_MS, ending).catch(() => undefined);
  }
  client.end(true).stream.destroy();
}

/** The topics to delete. */
export type Unused = Readonly<Record<"discovery" | "others", readonly string[]>>;

/**
 * Deletes discovery topics and then the others, over a connection of its own. It waits an hour for a broker that is
 * down, and then rejects. It asks for the topics each time, because a later deploy may use some again.
 */
export async function removeRetained(broker: BrokerNode, unused: () => Unused): Promise<void> {
  if (Object.values(unused()).flat().length === 0) return;
  const client = connectTo(broker).on("error", () => undefined);
  async function remove(): Promise<void> {
    await retain(client, unused().discovery.map(deletion));
    await sleep(DISCOVERY_MS);
    await retain(client, unused().others.map(deletion));
  }
  // After a failure, the next connection tries again.
  const removed = new Promise((resolve) =>
    client.on("connect", () => void remove().then(resolve, () => undefined)),
  );
  await withDeadline(systemClock, REMOVAL_MS, removed).finally(() => disconnect(client));
}
