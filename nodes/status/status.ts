import { alarmsOf } from "../alarm/list";
import { defineRadioNode } from "../shared/radio-node";
import { asWord } from "../shared/values";
import { pickField, readField, readSends, STATUS_FIELDS, type StatusField } from "./fields";
import { sendChanges } from "./send-changes";

interface Settings {
  readonly field?: unknown;
  readonly sends?: unknown;
}

export = defineRadioNode<Settings, StatusField | undefined>({
  type: "si48xx-status",
  read: (_, { dialog }) => readField(dialog.field),
  obey: (field, { radio }) => ({ payload: pickField(radio, field) }),
  subject({ radio, status, search, dialog, word }) {
    const field = asWord(dialog.field, STATUS_FIELDS);
    const value = field && pickField(radio, field);
    if (Array.isArray(value)) return [`${value.length} ${word("listed")}`];
    if (value === null) return [status.playing && word("none")];
    if (typeof value === "number" || typeof value === "boolean") return [String(value)];
    if (typeof value === "string") return [value];
    return [search ?? status.display, status.playing && status.muted && word("muted")];
  },
  onlyReads: true,
  attach(surroundings, showDot) {
    const { field, sends } = surroundings.dialog;
    const chosen = readField(field);
    const stopSending = readSends(sends) === "changes" ? sendChanges(surroundings, chosen) : undefined;
    const stopWatching = alarmsOf(surroundings.radio).watch(showDot);
    return () => {
      stopSending?.();
      stopWatching();
    };
  },
});
