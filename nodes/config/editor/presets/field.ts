// The dialog's list of presets. It opens on the flow's rows, and then takes in what the radio has stored.
import { quote, refusal } from "../../../../src/errors";
import type { NumberedPreset } from "../../../../src/wanted/options";
import { HIGHEST_PRESET } from "../../../../src/wanted/presets";
import { namesakeOf, numberRows } from "../../../../src/wanted/stored-presets";
import { PATHS } from "../../../shared/admin";
import type { Control, Field } from "../../../shared/editor/field";
import type { Remarks } from "../../../shared/editor/note";
import { t } from "../../../shared/editor/red";
import { request } from "../../../shared/editor/request";
import { type Fields, isVariable } from "../../../shared/values";
import type { PresetState } from "../../presets/contract";
import { filledRowsOf, isFilledRow, numberOf } from "../../presets/rows";
import { bindList, hintOf, type List } from "../list";
import { readPresets } from "../rows";
import { forSaving, presetRowsOf, wholeList } from "./whole-list";

const RECEIPT_ELEMENT = "#node-config-input-presetsReceipt";

/** Why the open dialog has only the flow's rows. */
let limitation: "noAnswer" | "sharesRows" | undefined;

function remarksOn(rows: readonly Fields[]): Remarks[] {
  const { items, problems } = readPresets(rows);
  const presets = numberRows(items);
  const numbers = rows.map((row) => (isFilledRow(row) ? numberOf(row) : undefined));
  return numbers.map((number, position) => {
    const problem = problems.get(position);
    if (number === undefined) return { problem };
    const clash = numbers.indexOf(number) < position ? t("presetRows.numberTaken", { number }) : undefined;
    return { problem: problem ?? clash, warning: warningOn(number, presets) };
  });
}

function warningOn(number: number, presets: readonly NumberedPreset[]): string | undefined {
  const preset = presets.find((each) => each.number === number);
  const namesake = preset && namesakeOf(preset, presets);
  if (namesake) return t("presetRows.nameTaken", { number: namesake.number, name: quote(namesake.name) });
  return number > HIGHEST_PRESET ? t("presetRows.tooHigh", { highest: HIGHEST_PRESET }) : undefined;
}

const LIST: List = {
  key: "presets",
  columns: { number: {}, name: {}, frequency: {} },
  fromFlow: (stored) => wholeList({ presets: stored }).rows,
  toFlow: (rows) => forSaving(rows.filter(isFilledRow)),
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
  const list = bindList(LIST, element, stored);
  let isAsking = false;
  limitation = undefined;

  function takeIn(state: PresetState, presetsReceipt: unknown): void {
    if (state.sharesRows) limitation = "sharesRows";
    const { rows, receipt } = wholeList({ presets: list.edited(), presetsReceipt }, state);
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
    ...list,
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
    for (const { problem } of remarksOn(presetRowsOf(fields.presets))) if (problem) throw refusal(problem);
  },
  warning: () => limitation && t(`presetRows.${limitation}`),
  hint: hintOf(LIST),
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
