import { readMinutes } from "../shared/durations";
import { bandChoices, checkBand } from "../shared/editor/bands";
import { type Choice, type Context, fieldText, worded } from "../shared/editor/field";
import { registerFlowNode } from "../shared/editor/flow-node";
import { t } from "../shared/editor/red";
import { asNumber, asWord, isBlank, isVariable, wordReader } from "../shared/values";
import { POWER_ACTIONS } from "./request";

function choices(context: Context): Choice[] {
  const relative = worded("band", [...context.radio.part.modes, "next", "previous"]);
  return [...relative(), ...bandChoices(context)];
}

function sleepLabel(minutes: string): string {
  if (!minutes) return t("label.sleep");
  const number = asNumber(minutes);
  if (number === 0) return t("label.cancel");
  return t("label.sleepFor", { minutes: number === undefined ? minutes : t("label.minutes", { minutes }) });
}

registerFlowNode({
  fields: {
    action: { choices: worded("action", POWER_ACTIONS), check: wordReader(POWER_ACTIONS) },
    band: {
      choices,
      check: checkBand,
      applies: ({ fields }) => !asWord(fields.action, ["off", "sleep"]),
      hint: ({ fields }) => fieldText("band", isBlank(fields.action) ? "hint" : "fixedHint"),
      warning: ({ fields, radio }) => (fields.band && radio.simulatesSwitch ? t("switchDecides") : undefined),
    },
    minutes: {
      check: readMinutes,
      applies: ({ fields }) => isVariable(fields.action) || !!asWord(fields.action, ["sleep"]),
    },
  },
  label({ action: chosen, band, minutes }) {
    const action = asWord(chosen, POWER_ACTIONS);
    if (action === "sleep") return sleepLabel(minutes);
    if (!action) return t(band ? "label.band" : "label.blank", { band });
    return t(band && action !== "off" ? `label.${action}Band` : `label.${action}`, { band });
  },
});
