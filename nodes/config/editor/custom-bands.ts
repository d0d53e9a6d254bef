import { refusal } from "../../../src/errors";
import { BANDS, type ChipBand } from "../../../src/protocol/bands";
import { type Choice, type Control, type Field, fieldText } from "../../shared/editor/field";
import { t } from "../../shared/editor/red";
import { textOf } from "../../shared/editor/stored";
import { type Fields, isVariable } from "../../shared/values";
import { RADIO_READERS } from "../settings";
import { bindList, type List } from "./list";
import { isFilled, readCustomBands, rowsOf } from "./rows";

function positionChoice(band: ChipBand): Choice {
  return {
    value: String(band.index),
    label: t(band.deemphasis ? "position.fm" : "position.other", { ...band }),
    group: t(`bands.groups.${band.mode}`),
  };
}

const LIST: List = {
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
  remarks: (rows, { radio }) =>
    new Map([...readCustomBands(rows, radio.part).problems].map(([place, problem]) => [place, { problem }])),
};

function bindBands(element: HTMLElement, stored: unknown): Control {
  const list = bindList(LIST, element, rowsOf(stored) ?? []);
  const filled = (): Fields[] => list.rows().filter(isFilled);
  const untouched = JSON.stringify(filled());
  return { ...list, element, read: () => (JSON.stringify(filled()) === untouched ? stored : filled()) };
}

export const customBands: Field = {
  control: bindBands,
  check: (value, label, { radio }) => {
    if (!rowsOf(value) && !isVariable(value)) RADIO_READERS.customBands(value, label);
    for (const problem of readCustomBands(value, radio.part).problems.values()) throw refusal(problem);
  },
  hint: ({ fields }) =>
    isVariable(fields.customBands)
      ? t("fromVariable", { variable: textOf(fields.customBands) })
      : fieldText("customBands", "hint"),
};
