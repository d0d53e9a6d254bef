import type { NodeAPI } from "node-red";
import type { Radio } from "../../src/radio/radio";
import { isDeleted, isDisabled } from "../shared/deployed";
import { withOldNames } from "../shared/radio-config";
import { defineRadioNode } from "../shared/radio-node";
import type { DotContext, Parts } from "../shared/status-dot";
import { isBlank, unlessRefused } from "../shared/values";
import { alarmsOf } from "./list";
import {
  type AlarmOrder,
  isMissing,
  obeyAlarmOrder,
  readAlarmOrder,
  readStation,
  type Settings,
} from "./request";
import type * as Running from "./running";
import { readStartTimes, timesText } from "./times";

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
  const alarms = new Map<string, Running.RunningAlarm>();
  void defineRadioNode<Settings, AlarmOrder>({
    type: "si48xx-alarm",
    read: ({ payload }, { radio, dialog }) => readAlarmOrder(payload, dialog, withOldNames(radio)),
    async obey(order, { radio, node }) {
      if (order.warning) node.warn(order.warning);
      return { payload: await obeyAlarmOrder(radio, order, node.id) };
    },
    subject,
    missingPreset,
    attach(surroundings, showDot) {
      const { node } = surroundings;
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- A flow with no alarm loads none of it.
      const { RunningAlarm } = require("./running") as typeof Running;
      const alarm = alarms.get(node.id) ?? new RunningAlarm(RED, node);
      alarms.set(node.id, alarm);
      return alarm.attach(surroundings, showDot);
    },
    async close(node) {
      const alarm = alarms.get(node.id);
      const fate = isDeleted(RED, node) ? "deleted" : isDisabled(RED, node) ? "disabled" : "restarted";
      if (fate === "deleted") alarms.delete(node.id);
      await alarm?.close(fate);
    },
  })(RED);
};
