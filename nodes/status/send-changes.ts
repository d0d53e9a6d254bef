import { systemClock } from "../../src/clock";
import { alarmsOf } from "../alarm/list";
import { nameOf, watchCommands } from "../shared/echo/commands";
import { watchMqtt } from "../shared/echo/mqtt";
import { keepReport, makeReport } from "../shared/echo/reports";
import { SwingDamper } from "../shared/echo/swing";
import { mayLeadBack } from "../shared/echo/wires";
import type { Surroundings } from "../shared/radio-node";
import { pickField, type StatusField } from "./fields";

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
    const [_msgid, now] = [RED.util.generateId(), systemClock.now()];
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
  const stops = [watchMqtt(RED), watchCommands(radio, (setter) => damper.noteCommand(setter))];

  // One turn of the event loop later, the next nodes have started too.
  const first = setImmediate(() => {
    radio.on("status", sendIfChanged).on("presets", sendIfChanged);
    stops.push(alarmsOf(radio).watch(sendIfChanged));
    sendIfChanged();
  });
  return () => {
    clearImmediate(first);
    radio.off("status", sendIfChanged).off("presets", sendIfChanged);
    damper.close();
    for (const stop of stops) stop();
  };
}
