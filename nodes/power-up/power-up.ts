import { defineRadioNode } from "../shared/radio-node";
import { asWord, isBlank } from "../shared/values";
import { obeyPowerOrder, type PowerOrder, readPowerOrder, type Settings } from "./request";

const OWN_FIELDS = ["on", "state", "playing", "band", "bandIndex", "mode", "range"];

export = defineRadioNode<Settings, PowerOrder>({
  type: "si48xx-power-up",
  read: ({ payload }, { radio, dialog }) => readPowerOrder(payload, dialog, radio.bands),
  obey: async (order, { radio }) => ({ payload: await obeyPowerOrder(radio, order) }),
  subject({ status: { playing, band, sleepMinutes: minutes }, dialog, word }) {
    if (!playing) return [];
    if (minutes !== null) return [`${word("sleep")} ${minutes} min`];
    return asWord(dialog.action, ["sleep"]) ? [word("noSleep")] : [word("on"), band];
  },
  echoFields({ action, minutes }) {
    if (isBlank(action)) return OWN_FIELDS;
    return asWord(action, ["sleep"]) && isBlank(minutes) ? ["sleepMinutes"] : [];
  },
});
