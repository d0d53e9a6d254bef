// MQTT loses a message's id. But a broker gives back each message on a topic once and in order, so the reports that
// go into an mqtt out node can be counted off as they come out of an mqtt in node, and known by their new ids.
import type { NodeAPI } from "node-red";
import { systemClock } from "../../../src/clock";
import { keepReport, type Message, type Report, reportIn, textOf } from "./reports";

/** A report that is not back by then was lost, and must not hide a user's command. */
const LOST_AFTER_MS = 5000;

/** What is read of Node-RED's own MQTT nodes. */
interface MqttNode {
  readonly id: string;
  readonly type: string;
  readonly topic?: string;
  /** "No local": the broker does not send a connection's own messages back. */
  readonly nl?: boolean;
  readonly brokerConn?: {
    readonly brokerurl: string;
    readonly connected: boolean;
    readonly client?: { readonly stream: unknown };
  } | null;
}

type MqttMessage = Message & { readonly topic?: unknown };

interface Published {
  readonly report: Report;
  readonly text: string | undefined;
  readonly time: number;
  readonly sender: MqttNode;
  readonly socket: unknown;
  /** The mqtt in nodes that no longer wait for it. */
  readonly heardBy: Set<string>;
  /** The last message on the topic that came while this one was due, and was no report. */
  lastCommand?: string;
}

/** By broker and topic, oldest first. */
const published = new Map<string, Published[]>();

const addressOf = (node: MqttNode, topic: unknown): string =>
  `${node.brokerConn?.brokerurl} ${textOf(topic)}`;

/** Each reconnection has a new one. What was on its way on the old one is lost. */
const socketOf = ({ brokerConn }: MqttNode): unknown => brokerConn?.connected && brokerConn.client?.stream;

function stillOnTheWay(address: string, now: number): Published[] {
  const waiting = (published.get(address) ?? []).filter(
    ({ time, sender, socket }) => now - time <= LOST_AFTER_MS && socketOf(sender) === socket,
  );
  if (waiting.length > 0) published.set(address, waiting);
  else published.delete(address);
  return waiting;
}

export function notePublished(sender: MqttNode, msg: MqttMessage, now: number): void {
  const [report, socket] = [reportIn(msg, now), socketOf(sender)];
  if (!report || !socket) return;
  // This clears out the topics that nobody listens to.
  for (const address of published.keys()) stillOnTheWay(address, now);
  const address = addressOf(sender, sender.topic || msg.topic);
  const entry = { report, text: textOf(msg.payload), time: now, sender, socket, heardBy: new Set<string>() };
  published.set(address, [...(published.get(address) ?? []), entry]);
}

/** The next report is due. The newest counts too while it is still true, and shows that the others were lost. */
export function noteHeard(receiver: MqttNode, msg: MqttMessage, now: number): void {
  const waiting = stillOnTheWay(addressOf(receiver, msg.topic), now).filter(
    ({ heardBy }) => !heardBy.has(receiver.id),
  );
  const [next, newest] = [waiting[0], waiting.at(-1)];
  if (!next || !newest) return;
  const text = textOf(msg.payload);
  const isNewestTrue = next.lastCommand === undefined || next.lastCommand === newest.text;
  const back = (isNewestTrue ? [next, newest] : [next]).find((each) => each.text === text);
  if (!back) {
    next.lastCommand = text;
    return;
  }
  if (receiver.nl && receiver.brokerConn === back.sender.brokerConn) return;
  for (const { heardBy } of waiting.slice(0, waiting.indexOf(back) + 1)) heardBy.add(receiver.id);
  const { report, time } = back;
  // The time on the way does not count.
  keepReport(msg._msgid, { ...report, knownUntil: report.knownUntil + now - time }, now);
}

let watchers = 0;

/** Node-RED's message hooks only look on, and are there only while a status node runs. Returns what stops it. */
export function watchMqtt(RED: NodeAPI): () => void {
  // Node-RED's test helper has no hooks.
  const { hooks } = RED as Partial<NodeAPI>;
  if (watchers++ === 0) {
    hooks?.add("onReceive.si48xx-echo", ({ destination: { node }, msg }: ReceiveEvent) => {
      if (node.type === "mqtt out") notePublished(node, msg, systemClock.now());
    });
    hooks?.add("onSend.si48xx-echo", ([event]: SendEvent[]) => {
      if (event?.source.node.type === "mqtt in") noteHeard(event.source.node, event.msg, systemClock.now());
    });
  }
  return () => {
    if (--watchers > 0) return;
    hooks?.remove("*.si48xx-echo");
    published.clear();
  };
}

interface ReceiveEvent {
  readonly msg: Message;
  readonly destination: { readonly node: MqttNode };
}

interface SendEvent {
  readonly msg: Message;
  readonly source: { readonly node: MqttNode };
}
