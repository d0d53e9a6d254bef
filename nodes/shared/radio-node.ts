import type { Node, NodeAPI, NodeDef, NodeInitializer, NodeMessage } from "node-red";
import { systemClock } from "../../src/clock";
import { isRefusal, messageOf } from "../../src/errors";
import { commands, forgetReport, isEcho, isFromDashboardUser } from "./echo/reports";
import type { Device, RadioConfigNode } from "./radio-config";
import { followRadio } from "./radio-follower";
import { noRadioDot, StatusDot, type Subject } from "./status-dot";
import type { Fields } from "./values";

export type Message = NodeMessage & Fields;
/** The properties that a node sets in a message before it sends it on. */
export interface Reply {
  readonly payload?: unknown;
  readonly applied?: boolean;
  readonly stopped?: boolean;
  readonly skipped?: number;
}

export interface Surroundings<Settings> extends Device {
  readonly RED: NodeAPI;
  readonly node: Node;
  readonly dialog: Settings;
}

export interface RadioNode<Settings, Order> {
  readonly type: string;
  /** Throws to refuse. It changes nothing. */
  read(msg: Message, surroundings: Surroundings<Settings>): Order;
  /** With null, the message is done and is not sent on. */
  obey(order: Order, surroundings: Surroundings<Settings>): Promise<Reply | null> | Reply | null;
  /** What the text under the node is about. */
  readonly subject: Subject<Settings>;
  /** The preset that the dialog names, if the radio does not have it. The node then shows a warning. */
  missingPreset?(radio: Device["radio"], dialog: Settings): string | number | undefined;
  /** Its messages are questions, not commands. */
  readonly onlyReads?: true;
  /** For a node that a status node may be wired back into: the status fields that this message could set. */
  echoFields?(dialog: Settings, msg: Message): readonly string[];
  /** The answer to an echo, where that is not the status. It changes nothing. */
  echoReply?(surroundings: Surroundings<Settings>, msg: Message): Promise<Reply> | Reply;
  /** For a node that also acts by itself. Returns what undoes it. */
  attach?(surroundings: Surroundings<Settings>, showDot: () => void): () => void;
  /** Node-RED waits for this. */
  close?(node: Node): Promise<void>;
}

/** A node's tie to one radio. */
interface Connection {
  answer(msg: Message): Promise<Reply | null>;
  close(): void;
}

/** Everything that the flow nodes share: finding the radio, the status dot, echoes, sending, `done` and errors. */
export function defineRadioNode<Settings, Order>(definition: RadioNode<Settings, Order>): NodeInitializer {
  return (RED) => {
    RED.nodes.registerType(
      definition.type,
      function (this: Node, dialog: NodeDef & Settings & { radio?: string }) {
        RED.nodes.createNode(this, dialog);
        const connection = followRadio(RED, this, dialog.radio ?? "", (config) =>
          config ? connect(RED, this, dialog, config, definition) : withoutRadio(RED, this),
        );
        if (definition.close)
          this.on("close", (done: () => void) => {
            definition.close?.(this).then(done, done);
          });
        this.on("input", (msg, send, done) => {
          connection()
            .answer(msg)
            .then((reply) => reply && send(Object.assign(msg, reply)))
            .then(
              () => done(),
              (error: unknown) => done(error as Error),
            )
            .catch((error: unknown) => this.warn(messageOf(error)));
        });
      },
    );
  };
}

function withoutRadio(RED: NodeAPI, node: Node): Connection {
  node.status(noRadioDot(RED));
  return { answer: () => Promise.reject(new Error(RED._("errors.noRadio"))), close: () => undefined };
}

function connect<Settings, Order>(
  RED: NodeAPI,
  node: Node,
  dialog: Settings,
  config: RadioConfigNode,
  definition: RadioNode<Settings, Order>,
): Connection {
  const dot = new StatusDot(
    RED,
    node,
    (context) => definition.subject({ ...context, dialog }),
    (radio) => definition.missingPreset?.(radio, dialog),
  );
  const stops: (() => void)[] = [];
  let closed = false;

  config.device
    .then((device) => {
      if (closed) return;
      stops.push(dot.follow(device.radio));
      if (definition.attach) stops.push(definition.attach({ ...device, RED, node, dialog }, dot.showRadio));
    })
    .catch((error: unknown) => node.error(messageOf(error)));

  return {
    async answer(msg) {
      // All nodes wait for this one promise, so messages that come before the radio is ready keep their order.
      const surroundings = { ...(await config.device), RED, node, dialog };
      try {
        const reply = await answer(definition, msg, surroundings);
        if (reply) dot.noteReply(reply.payload, msg.topic);
        return reply;
      } catch (error) {
        if (isRefusal(error)) dot.flash(error.message);
        throw error;
      }
    },
    close() {
      closed = true;
      for (const stop of stops) stop();
    },
  };
}

async function answer<Settings, Order>(
  definition: RadioNode<Settings, Order>,
  msg: Message,
  surroundings: Surroundings<Settings>,
): Promise<Reply | null> {
  const { radio, node, dialog } = surroundings;
  const fields = definition.echoFields?.(dialog, msg);
  if (fields && isEcho(radio, msg, fields, systemClock.now()))
    return definition.echoReply?.(surroundings, msg) ?? { payload: radio.status };
  const order = definition.read(msg, surroundings);
  if (!definition.onlyReads) {
    forgetReport(radio, msg);
    if (!isFromDashboardUser(msg)) commands.emit("obeyed", radio, node);
  }
  return definition.obey(order, surroundings);
}
