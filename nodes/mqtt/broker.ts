// A connection has one last will, and the one of Node-RED's broker node is the user's.
// So each radio opens a connection of its own, with that node's address, login, TLS and proxy.
import { randomBytes } from "node:crypto";
import type { IClientOptions, MqttClient } from "mqtt";
import type { Node, NodeAPI } from "node-red";
import { systemClock } from "../../src/clock";
import { withDeadline } from "../shared/deadline";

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

/** Node-RED's setting `mqttReconnectTime`. */
export const retryMsOf = ({ options }: BrokerNode): number => options.reconnectPeriod ?? 5000;

/** A broker ends a connection when another one comes with the same id. MQTT 3.1 allows 23 characters. */
export const newClientId = (): string => `si48xx${randomBytes(8).toString("hex")}`;

/** Tries once. The client does not reconnect, so nothing that it was given can arrive late. */
export async function connectTo(
  broker: BrokerNode,
  own: Pick<IClientOptions, "clientId" | "will">,
  signal?: AbortSignal,
): Promise<MqttClient> {
  const { connect } = await import("mqtt");
  signal?.throwIfAborted();
  const client = connect(broker.brokerurl, {
    ...broker.options,
    will: undefined,
    ...own,
    // A client id in the address would win over ours.
    query: {},
    // A session that the broker keeps would collect commands while we are away.
    clean: true,
    properties: { ...broker.options.properties, sessionExpiryInterval: 0 },
    reconnectPeriod: 0,
    connectTimeout: CONNECT_MS,
  });

  return new Promise((resolve, reject) => {
    const fail = (error: Error): void => {
      stopWaiting();
      client.end(true);
      reject(error);
    };
    const closed = (): void => fail(new Error("the connection was closed"));
    const stopWaiting = (): void => {
      client.off("error", fail).off("close", closed);
      signal?.removeEventListener("abort", closed);
    };
    client.on("error", fail).on("close", closed);
    signal?.addEventListener("abort", closed);
    client.once("connect", () => {
      stopWaiting();
      resolve(client);
    });
  });
}

/** Retains the last messages and ends the connection, in time even if the broker hangs. True if they arrived. */
export async function disconnect(
  client: MqttClient,
  last: readonly (readonly [string, string])[],
): Promise<boolean> {
  const sending = Promise.all(last.map(([topic, text]) => client.publishAsync(topic, text, RETAINED)));
  try {
    await withDeadline(
      systemClock,
      DISCONNECT_MS,
      sending.then(() => client.endAsync()),
    );
    return true;
  } catch {
    client.end(true).stream.destroy();
    return false;
  }
}
