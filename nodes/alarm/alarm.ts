import { withOldNames } from "../shared/radio-config";
import { defineRadioNode } from "../shared/radio-node";
import { type AlarmOrder, missingStation, obeyAlarmOrder, readAlarmOrder, type Settings } from "./request";

export = defineRadioNode<Settings, AlarmOrder>({
  type: "si48xx-alarm",
  read: ({ payload }, { radio, dialog }) => readAlarmOrder(payload, dialog, withOldNames(radio)),
  obey: async (order, { radio }) => ({ payload: await obeyAlarmOrder(radio, order) }),
  subject: ({ status: { alarm, label }, word }) => [word(alarm ?? "noAlarm"), alarm === "ringing" && label],
  missingPreset: (radio, { station }) => missingStation(station, withOldNames(radio)),
});
