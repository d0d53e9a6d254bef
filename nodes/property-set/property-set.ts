import { findProperty } from "../../src/protocol/properties";
import { propertySubject } from "../shared/property-subject";
import { MUTE_KEYS } from "../shared/property-values";
import { defineRadioNode } from "../shared/radio-node";
import { asWord, isBlank, isFields, wordOf } from "../shared/values";
import { readSetOrder, type SetOrder, type Settings } from "./request";

/** The status fields that tell a property's value. */
const STATUS_FIELDS: Readonly<Record<string, readonly string[]>> = { volume: ["volume"], mute: ["muted"] };

function propertyOf(name: unknown): string {
  return asWord(name, MUTE_KEYS) ? "mute" : (findProperty(wordOf(name))?.property.name ?? "");
}

export = defineRadioNode<Settings, SetOrder>({
  type: "si48xx-property-set",
  read: (msg, { dialog }) => readSetOrder(msg, dialog),
  async obey({ changes, single }, { radio }) {
    const { value, applied } = await radio.set(changes);
    return { payload: single === undefined ? value : value[single], applied };
  },
  subject: propertySubject,
  echoFields({ property, value }, { payload, topic }) {
    if (!isBlank(value)) return [];
    const name = isFields(payload) ? "" : propertyOf(isBlank(property) ? topic : property);
    return name ? (STATUS_FIELDS[name] ?? []) : Object.values(STATUS_FIELDS).flat();
  },
  echoReply({ radio: { status }, dialog }, msg) {
    const { changes, single } = readSetOrder(msg, dialog);
    const valueOf = (name: string): unknown => (propertyOf(name) === "mute" ? status.muted : status.volume);
    const values = Object.fromEntries(Object.keys(changes).map((name) => [name, valueOf(name)]));
    return { payload: single === undefined ? values : values[single], applied: status.playing };
  },
});
