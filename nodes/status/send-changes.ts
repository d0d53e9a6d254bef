import type { Node, NodeAPI } from "node-red";
import { systemClock } from "../../src/clock";
import { quote } from "../../src/errors";
import { alarmsOf } from "../alarm/list";
import { watchMqtt } from "../shared/echo/mqtt";
import { commands, keepReport, makeReport } from "../shared/echo/reports";
import { SwingDamper } from "../shared/echo/swing";
import type { Surroundings } from "../shared/radio-node";
import { pickField, type StatusField } from "./fields";

/** A radio's node, or one that sends out of the flow, such as mqtt out or http request. A link out node has wires. */
const WAYS_BACK = /^si48xx-|(?<!^link)\Wout$|request|^link call$/;

/** False when all wires from this node end in the flow, so that its messages cannot come back. */
function mayLeadBack(RED: NodeAPI, start: Node): boolean {
  const reached = new Set<Node & { wires?: string[][] }>([start]);
  for (const { wires = [] } of reached) {
    for (const id of wires.flat()) {
      const next = RED.nodes.getNode(id) as Node | null;
      if (next && WAYS_BACK.test(next.type)) return true;
      if (next) reached.add(next);
    }
  }
  return false;
}

/** The editor's search finds a node by its id. */
const nameOf = ({ name, type, id }: Node): string => `${quote(name || type)} (id ${id})`;

const loopWarning = (status: string, setter: string): string =>
  `The radio kept changing back and forth, because what ${status} sends comes back to ${setter} as a command. ` +
  "The status was paused for a moment to stop it. To fix it, turn off pass-through between the two, or use one topic for the status and another for commands.";

/** Sends a report now and at each change. Returns what stops it. */
export function sendChanges(
  { RED, radio, node }: Surroundings<unknown>,
  field: StatusField | undefined,
): () => void {
  let sent: string | undefined;

  const sendIfChanged = (): void => {
    if (field === "nextAlarm" && alarmsOf(radio).isLoading) return;
    const payload = pickField(radio, field);
    const text = JSON.stringify(payload);
    if (text === sent) return;
    // After a pause the value goes out again, even if it is back where it was.
    sent = damper.isPaused ? undefined : text;
    if (damper.isPaused) return;
    const _msgid = RED.util.generateId();
    const now = systemClock.now();
    // A copy, since the next nodes may change what they are sent.
    keepReport(_msgid, makeReport(radio, field, JSON.parse(text), now), now);
    damper.noteReport(text);
    node.send({ _msgid, payload });
  };
  const damper = new SwingDamper(systemClock, {
    mayLoop: () => mayLeadBack(RED, node),
    text: () => JSON.stringify(pickField(radio, field)),
    report: sendIfChanged,
    warn: (setter) => node.warn(loopWarning(nameOf(node), setter)),
  });
  const noteCommand = (commanded: object, setter: Node): void => {
    if (commanded === radio) damper.noteCommand(nameOf(setter));
  };
  commands.on("obeyed", noteCommand);
  const stops = [watchMqtt(RED)];

  // One turn of the event loop later, the next nodes have started too.
  const first = setImmediate(() => {
    radio.on("status", sendIfChanged).on("presets", sendIfChanged);
    stops.push(alarmsOf(radio).watch(sendIfChanged));
    sendIfChanged();
  });
  return () => {
    clearImmediate(first);
    radio.off("status", sendIfChanged).off("presets", sendIfChanged);
    commands.off("obeyed", noteCommand);
    damper.close();
    for (const stop of stops) stop();
  };
}
