// The dialog's list of presets. It opens on the flow's rows, and then takes in what the radio has stored.
import { quote, refusal } from "../../../../src/errors";
import { HIGHEST_PRESET } from "../../../../src/wanted/presets";
import { namesakeOf, numberRows } from "../../../../src/wanted/stored-presets";
import { PATHS } from "../../../shared/admin";
import { type Control, type Field, fieldText } from "../../../shared/editor/field";
import type { Remarks } from "../../../shared/editor/note";
import { t } from "../../../shared/editor/red";
import { request } from "../../../shared/editor/request";
import { textOf } from "../../../shared/editor/stored";
import { type Fields, isVariable } from "../../../shared/values";
import type { PresetState } from "../../presets/contract";
import { filledRowsOf, isFilledRow, numberOf } from "../../presets/rows";
import { bindList, type List } from "../list";
import { readPresets } from "../rows";
import { forSaving, presetRowsOf, wholeList } from "./whole-list";

const RECEIPT_ELEMENT = "#node-config-input-presetsReceipt";

/** Why the open dialog has only the flow's rows. */
let limitation: "noAnswer" | "sharesRows" | undefined;

function remarksOn(rows: readonly Fields[]): Map<number, Remarks> {
  const { items, problems } = readPresets(rows);
  const presets = numberRows(items);
  const remarks = rows.map((row, place): Remarks => {
    const number = isFilledRow(row) ? numberOf(row) : undefined;
    const isTaken =
      number && rows.slice(0, place).some((other) => isFilledRow(other) && numberOf(other) === number);
    const preset = presets.find((each) => each.number === number);
    const namesake = preset && namesakeOf(preset, presets);
    const tooHigh =
      Number(number) > HIGHEST_PRESET ? t("presetRows.tooHigh", { highest: HIGHEST_PRESET }) : undefined;
    return {
      problem: problems.get(place) ?? (isTaken ? t("presetRows.numberTaken", { number }) : undefined),
      warning: namesake
        ? t("presetRows.nameTaken", { number: namesake.number, name: quote(namesake.name) })
        : tooHigh,
    };
  });
  return new Map(remarks.entries());
}

const LIST: List = {
  key: "presets",
  columns: { number: {}, name: {}, frequency: {} },
  remarks: remarksOn,
  newRow(rows) {
    let number = 1;
    while (rows.some((row) => numberOf(row) === number)) number += 1;
    return { number };
  },
  // The numbers stay in their places, and the presets move.
  afterDrag(rows) {
    const numbers = rows.map(({ number }) => number).sort((one, other) => Number(one) - Number(other));
    return rows.map((row, place) => ({ ...row, number: numbers[place] }));
  },
};

function bindPresets(element: HTMLElement, stored: unknown): Control {
  const list = bindList(LIST, element, wholeList({ presets: stored }).rows);
  const edited = (): Fields[] => forSaving(list.rows().filter(isFilledRow));
  const untouched = JSON.stringify(edited());
  let isAsking = false;
  limitation = undefined;

  function takeIn(state: PresetState, presetsReceipt: unknown): void {
    if (state.sharesRows) limitation = "sharesRows";
    const { rows, receipt } = wholeList({ presets: edited(), presetsReceipt }, state);
    if (!receipt || state.sharesRows || isVariable(stored)) return;
    list.show(rows);
    $(element).closest(".si48xx-dialog").find(RECEIPT_ELEMENT).data({ receipt });
  }

  async function ask({ id, presetsReceipt }: Fields): Promise<void> {
    const state = await request<PresetState>("GET", [PATHS.presets, String(id)]).catch(() => undefined);
    if (!element.isConnected) return;
    if (state) takeIn(state, presetsReceipt);
    else limitation = "noAnswer";
    element.setAttribute("aria-busy", "false");
    $(element).trigger("change");
  }

  element.setAttribute("aria-busy", "true");
  return {
    element,
    read: () => (JSON.stringify(edited()) === untouched ? stored : edited()),
    refresh(context) {
      if (!isAsking) void ask(context.fields);
      isAsking = true;
      list.refresh(context);
    },
  };
}

export const presets: Field = {
  control: bindPresets,
  check(value, label, { fields }) {
    if (!isVariable(value)) filledRowsOf(value, label);
    for (const { problem } of remarksOn(presetRowsOf(fields.presets)).values())
      if (problem) throw refusal(problem);
  },
  warning: () => limitation && t(`presetRows.${limitation}`),
  hint: ({ fields }) =>
    isVariable(fields.presets)
      ? t("fromVariable", { variable: textOf(fields.presets) })
      : fieldText("presets", "hint"),
};

/** Not shown. See presets/receipt.ts. */
export const presetsReceipt: Field = {
  initial: "",
  control: (element, stored) => ({
    element,
    read: () => ($(element).data("receipt") as string | undefined) ?? stored,
    refresh: () => undefined,
  }),
};
