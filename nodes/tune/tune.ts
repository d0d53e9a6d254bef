import { findByName } from "../../src/protocol/names";
import { withOldNames } from "../shared/radio-config";
import { defineRadioNode } from "../shared/radio-node";
import { asWord, isBlank, unlessRefused } from "../shared/values";
import { obeyTuneOrder, readTuneOrder, type Settings, type TuneOrder } from "./request";

const OWN_FIELDS = ["frequency", "frequencyKHz", "display", "label", "preset", "tunedBy"];

export = defineRadioNode<Settings, TuneOrder>({
  type: "si48xx-tune",
  read: ({ payload }, { radio, dialog }) =>
    readTuneOrder(payload, isBlank(dialog.frequency) ? radio.presets : withOldNames(radio), dialog),
  async obey(order, { radio }) {
    const reply = await obeyTuneOrder(radio, order);
    if (!("stations" in reply)) return { payload: reply };
    return { payload: reply.stations, skipped: reply.skipped, stopped: reply.stopped };
  },
  subject: ({ status, search }) => [search ?? status.display],
  missingPreset(radio, dialog) {
    if (isBlank(dialog.frequency)) return undefined;
    const presets = withOldNames(radio);
    const order = unlessRefused(() => readTuneOrder(undefined, presets, dialog));
    const target = order && "target" in order ? order.target : undefined;
    return typeof target === "string" && !findByName(presets, target) ? target : undefined;
  },
  echoFields: ({ action, frequency }) => (isBlank(frequency) && !asWord(action, ["step"]) ? OWN_FIELDS : []),
});
