import { quote, refusal } from "../../src/errors";
import { findBand } from "../../src/protocol/bands";
import { SIMULATED_FAULTS } from "../../src/simulator/options";
import { bandChoice, isBuiltIn } from "../shared/editor/bands";
import { type Choice, type Context, worded } from "../shared/editor/field";
import { registerFlowNode } from "../shared/editor/flow-node";
import { hasWheel } from "../shared/editor/radio-profile";
import { t } from "../shared/editor/red";
import { isBlank } from "../shared/values";
import { HAND_READERS } from "./request";

/** A position goes by the chip's name for it, and shows the custom band that overrides it. */
function switchPositions({ radio: { bands } }: Context): Choice[] {
  return bands.all.filter(isBuiltIn).map((band) => ({
    ...bandChoice(band),
    label: bandChoice(bands.atSwitch(band.index)).label,
  }));
}

function checkSwitch(value: unknown, label: string, { radio }: Context): void {
  const band = HAND_READERS.bandSwitch(value, label);
  if (!findBand(band)) throw refusal(t("noSuchPosition", { band: quote(band) }));
  if (radio.simulatesSwitch === false && radio.simulated) throw refusal(t("noSwitch"));
}

registerFlowNode({
  fields: {
    wheel: {
      check: HAND_READERS.wheel,
      matters: ({ fields, radio }) => hasWheel(radio) || !isBlank(fields.wheel),
      warning: ({ radio }) => (hasWheel(radio) ? undefined : t("noWheel")),
    },
    bandSwitch: { choices: switchPositions, check: checkSwitch },
    fault: { choices: worded("fault", SIMULATED_FAULTS), check: HAND_READERS.fault },
  },
  label: (fields) => {
    const actions = Object.entries(fields)
      .filter(([, value]) => value)
      .map(([key, value]) => t(`label.${key}`, { value }))
      .join(", ");
    return t(actions ? "label.actions" : "label.blank", { actions });
  },
  radioWarning: ({ simulated }) => (simulated === false ? t("notSimulated") : undefined),
});
