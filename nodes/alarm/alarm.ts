import type { NodeAPI } from "node-red";
import { closedError } from "../../src/chip/waits";
import { messageOf } from "../../src/errors";
import type { Radio } from "../../src/radio/radio";
import type { Status } from "../../src/radio/status";
import { definitionIdOf, deployedNodes, isDeleted } from "../shared/deployed";
import { withOldNames } from "../shared/radio-config";
import { defineRadioNode, type Surroundings } from "../shared/radio-node";
import type { DotContext, Parts } from "../shared/status-dot";
import { isBlank, unlessRefused } from "../shared/values";
import { AlarmClock } from "./clock";
import { alarmsOf } from "./list";
import { AlarmMemory } from "./memory";
import {
  type AlarmOrder,
  isMissing,
  obeyAlarmOrder,
  readAlarmOrder,
  readStation,
  type Settings,
} from "./request";
import { readStartTimes, timesText } from "./times";

/** Lists the node with its radio, and runs its clock. Returns what undoes that. */
function attach(
  memory: AlarmMemory,
  { RED, node, radio, dialog }: Surroundings<Settings>,
  showDot: () => void,
): () => void {
  const list = alarmsOf(radio);
  const ring = async (): Promise<Status> =>
    obeyAlarmOrder(radio, readAlarmOrder(undefined, dialog, withOldNames(radio)));
  const changed = (): void => {
    showDot();
    list.changed();
  };
  let clock: AlarmClock | undefined;
  let isClosed = false;

  async function startClock(): Promise<void> {
    const start = readStartTimes(dialog);
    const schedule = await memory.open(node, start);
    if (isClosed) return;
    clock = new AlarmClock(schedule, {
      ring: () =>
        void ring()
          .then((payload) => node.send({ payload }))
          .catch((error: unknown) => node.error(error, {})),
      warn: (text) => node.warn(text),
      save: (newer) => memory.save(newer, start),
      changed,
    });
    clock.look();
    changed();
  }

  const started = startClock();
  started.catch((error: unknown) => node.error(messageOf(error)));
  const remove = list.add({
    id: node.id,
    place: deployedNodes(RED).findIndex(({ id }) => id === definitionIdOf(node)),
    times: () => clock && { name: node.name ?? "", ...clock.shown },
    ring,
    async change(changes) {
      await started;
      if (!clock || isClosed) throw closedError();
      return clock.change(changes);
    },
  });
  return () => {
    isClosed = true;
    clock?.stop();
    remove();
  };
}

function subject({
  radio,
  status: { alarm, label },
  word,
  dialog,
}: DotContext & { dialog: Settings }): Parts {
  if (alarm) return [word(alarm), alarm === "ringing" && label];
  if (!unlessRefused(() => readStartTimes(dialog))) return [word("badTime")];
  const times = alarmsOf(radio)
    .find(dialog.id ?? "")
    ?.times();
  return [times && (times.at ?? times.once) ? timesText(times, word) : word("noAlarm")];
}

function missingPreset(radio: Radio, dialog: Settings): string | number | undefined {
  const presets = withOldNames(radio);
  const station = isBlank(dialog.station)
    ? undefined
    : unlessRefused(() => readStation(dialog.station, presets));
  return station !== undefined && isMissing(station, presets) ? station : undefined;
}

export = (RED: NodeAPI): void => {
  const memories = new Map<string, AlarmMemory>();
  void defineRadioNode<Settings, AlarmOrder>({
    type: "si48xx-alarm",
    read: ({ payload }, { radio, dialog }) => readAlarmOrder(payload, dialog, withOldNames(radio)),
    obey: async (order, { radio, node }) => ({ payload: await obeyAlarmOrder(radio, order, node.id) }),
    subject,
    missingPreset,
    attach(surroundings, showDot) {
      const { node } = surroundings;
      const memory = memories.get(node.id) ?? new AlarmMemory(RED, node);
      memories.set(node.id, memory);
      return attach(memory, surroundings, showDot);
    },
    async close(node, isRemoved) {
      await memories
        .get(node.id)
        ?.close(isDeleted(RED, node) ? "deleted" : isRemoved ? "disabled" : "restarted");
    },
  })(RED);
};
