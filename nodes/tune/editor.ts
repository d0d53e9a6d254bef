import { quote } from "../../src/errors";
import { displayCoverage } from "../../src/protocol/modes";
import { findByName } from "../../src/protocol/names";
import { TUNE_ACTIONS } from "../../src/wanted/presets";
import { tuneTo } from "../../src/wanted/tune";
import { blankChoice, type Choice, type Context, worded } from "../shared/editor/field";
import { registerFlowNode } from "../shared/editor/flow-node";
import { fetchStoredPresets, lostRowWarning, playablePresets, presetChoices } from "../preset/editor/known";
import { hasWheel, mayBeUnread } from "../shared/editor/radio-profile";
import { t } from "../shared/editor/red";
import { asNumber, asWord, type Fields, isVariable, unlessRefused } from "../shared/values";
import { DIALOG_ACTIONS, readTuneAction, readTuneOrder } from "./request";

const isStepping = ({ action }: Fields): boolean => asWord(action, ["step"]) !== undefined;

function choices(context: Context): Choice[] {
  if (isStepping(context.fields)) return [];
  const actions = TUNE_ACTIONS.filter((action) => action !== "wheel" || hasWheel(context.radio));
  return [
    blankChoice("frequency"),
    ...presetChoices(context),
    ...worded("frequency", actions, t("groups.actions"))(),
  ];
}

function check(value: unknown, _label: string, { fields: { action }, radio }: Context): void {
  // A value can be judged only once the action is known.
  if (!unlessRefused(() => readTuneAction(action))) return;
  const order = readTuneOrder(undefined, radio.presets, { action, frequency: value });
  if (!("target" in order)) return;
  const { target } = order;
  const kHz = typeof target === "number" ? target : findByName(radio.presets, target)?.frequencyKHz;
  if (kHz !== undefined) tuneTo(kHz)(radio.wanted, radio);
}

/** An unknown name is no error, since it may be stored at any time. */
function warning(context: Context): string | undefined {
  const { radio } = context;
  const { action, frequency } = context.fields;
  const presets = playablePresets(context);
  const order = unlessRefused(() => readTuneOrder(undefined, presets, { action, frequency }));
  if (!order || isVariable(frequency)) return undefined;
  if ("action" in order) return order.action === "wheel" && !hasWheel(radio) ? t("noWheel") : undefined;
  if (!("target" in order) || typeof order.target === "number") return undefined;
  const isKnown = findByName(presets, order.target) ?? mayBeUnread(radio, "presets", order.target);
  if (isKnown) return undefined;
  return lostRowWarning(context, order.target) ?? t("unknownTarget", { target: quote(order.target) });
}

registerFlowNode({
  onOpen: fetchStoredPresets,
  fields: {
    action: { default: "tune", choices: worded("action", DIALOG_ACTIONS), check: readTuneAction },
    frequency: {
      choices,
      check,
      warning,
      wordedAs: ({ fields }) => (isStepping(fields) ? "stepSize" : "frequency"),
      hint: ({ fields, radio }) =>
        t(isStepping(fields) ? "fields.stepSize.hint" : "fields.frequency.hint", {
          coverage: displayCoverage(radio.part.modes),
        }),
    },
  },
  label: (fields) => {
    const { frequency } = fields;
    if (isStepping(fields) && !frequency) return t("label.step");
    if (isStepping(fields) && asNumber(frequency) !== undefined) return t("label.stepBy", { frequency });
    const action = asWord(frequency, TUNE_ACTIONS);
    if (action) return t(`label.actions.${action}`);
    return t(frequency ? "label.target" : "label.blank", { frequency });
  },
});
