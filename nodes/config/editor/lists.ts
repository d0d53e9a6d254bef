import { refusal } from "../../../src/errors";
import { BANDS, type ChipBand } from "../../../src/protocol/bands";
import { type Choice, type Field, fieldText } from "../../shared/editor/field";
import { t } from "../../shared/editor/red";
import { isVariable, textOf } from "../../shared/editor/stored";
import { RADIO_READERS } from "../settings";
import { bindList, type List } from "./list";
import { readCustomBands, readPresets, rowsOf } from "./rows";

function listField(list: List & { readonly key: "customBands" | "presets" }): Field {
  const { key } = list;
  return {
    control: (element, stored) => bindList(list, element, stored),
    check: (value, label, context) => {
      if (!rowsOf(value) && !isVariable(value)) RADIO_READERS.customBands(value, label);
      for (const problem of list.problems(context).values()) throw refusal(problem);
    },
    hint: ({ fields }) =>
      isVariable(fields[key]) ? t("fromVariable", { variable: textOf(fields[key]) }) : fieldText(key, "hint"),
  };
}

function positionChoice(band: ChipBand): Choice {
  return {
    value: String(band.index),
    label: t(band.deemphasis ? "position.fm" : "position.other", { ...band }),
    group: t(`bands.groups.${band.mode}`),
  };
}

export const customBands = listField({
  key: "customBands",
  columns: {
    name: {},
    bottom: {},
    top: {},
    spacing: {},
    index: {
      choices: ({ radio }) => BANDS.filter(({ mode }) => radio.part.modes.includes(mode)).map(positionChoice),
    },
  },
  problems: ({ fields, radio }) => readCustomBands(fields.customBands, radio.part).problems,
});

export const presets = listField({
  key: "presets",
  columns: { name: {}, frequency: {} },
  problems: ({ fields }) => readPresets(fields.presets).problems,
});
