import { refusal } from "../../../src/errors";
import { BANDS, type ChipBand } from "../../../src/protocol/bands";
import type { Choice, Field } from "../../shared/editor/field";
import { t } from "../../shared/editor/red";
import { isVariable } from "../../shared/values";
import { RADIO_READERS } from "../settings";
import { bindList, hintOf, type List } from "./list";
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
  fromFlow: (stored) => rowsOf(stored) ?? [],
  toFlow: (rows) => rows.filter(isFilled),
  remarks(rows, { radio }) {
    const { problems } = readCustomBands(rows, radio.part);
    return rows.map((_, position) => ({ problem: problems.get(position) }));
  },
};

export const customBands: Field = {
  control: (element, stored) => bindList(LIST, element, stored),
  check: (value, label, { radio }) => {
    if (!rowsOf(value) && !isVariable(value)) RADIO_READERS.customBands(value, label);
    for (const problem of readCustomBands(value, radio.part).problems.values()) throw refusal(problem);
  },
  hint: hintOf(LIST),
};
