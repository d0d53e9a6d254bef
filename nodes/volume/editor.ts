import { readSeconds } from "../shared/durations";
import { blankChoice, type Choice, type Context, worded } from "../shared/editor/field";
import { registerFlowNode } from "../shared/editor/flow-node";
import { t } from "../shared/editor/red";
import { inScale, SCALES } from "../shared/property-values";
import { asNumber, type Fields, isBlank, unlessRefused } from "../shared/values";
import {
  actionOf,
  readScale,
  readVolumeAction,
  readVolumeOrder,
  SCALE_NAMES,
  scaleOf,
  VOLUME_ACTIONS,
  type VolumeAction,
  type VolumeOrder,
} from "./request";

/** Worded under `actions` in the catalogue. */
const SUGGESTIONS: Readonly<Record<VolumeAction, readonly string[]>> = {
  set: ["0", "25%", "50%", "restore"],
  change: ["+1", "-1", "+5", "-5"],
  duck: ["0", "10", "restore"],
  mute: ["on", "off", "toggle"],
};

const orderOf = ({ action, value, scale }: Fields): VolumeOrder | undefined =>
  isBlank(value) ? undefined : unlessRefused(() => readVolumeOrder(undefined, { action, value, scale }));

function choices({ fields }: Context): Choice[] {
  const action = actionOf(fields);
  const suggestions = SUGGESTIONS[action].map((value) => ({
    value,
    label: t(`actions.${action}.choices.${value}`),
  }));
  return [blankChoice("value"), ...suggestions];
}

/** A value can be judged only once the action and the scale are known. */
function check(value: unknown, _label: string, { fields: { action, scale } }: Context): void {
  if (unlessRefused(() => [readVolumeAction(action), readScale(scale)]))
    readVolumeOrder(undefined, { action, value, scale });
}

function warning({ fields, radio: { options } }: Context): string | undefined {
  const order = orderOf(fields);
  const isAbove =
    order?.action === "set" && typeof order.volume === "number" && order.volume > options.maxVolume;
  return isAbove ? t("aboveMaximum", { maxVolume: inScale(options.maxVolume, scaleOf(fields)) }) : undefined;
}

function labelForm(value: string, seconds: string): string {
  const isTimed = seconds !== "" && asNumber(seconds) !== 0;
  if (value) return isTimed ? "valueTimed" : "value";
  return isTimed ? "timed" : "blank";
}

function label(fields: Readonly<Record<"action" | "scale" | "value" | "seconds", string>>): string {
  const { seconds } = fields;
  const action = actionOf(fields);
  const order = orderOf(fields);
  if (order?.action === "restore") return t("label.restore");
  if (order?.action === "set" && order.volume === undefined) return t(`label.mute.${String(order.mute)}`);
  if (action === "mute") return t("label.mute.blank");
  const isPercent = scaleOf(fields) === "percent" && asNumber(fields.value) !== undefined;
  const value = isPercent ? `${fields.value}%` : fields.value;
  const isStep = action === "set" && order?.action === "set" && typeof order.volume === "object";
  return t(`label.${isStep ? "change" : action}.${labelForm(value, seconds)}`, {
    value,
    step: /^\d/.test(value) ? `+${value}` : value,
    time: asNumber(seconds) === undefined ? seconds : t("label.seconds", { seconds }),
  });
}

registerFlowNode({
  fields: {
    action: { default: "set", choices: worded("action", VOLUME_ACTIONS), check: readVolumeAction },
    scale: { default: "chip", choices: worded("scale", SCALE_NAMES), check: readScale },
    value: {
      choices,
      check,
      warning,
      hint: ({ fields }) => t(`actions.${actionOf(fields)}.value`, { loudest: SCALES[scaleOf(fields)] }),
    },
    seconds: {
      check: readSeconds,
      applies: ({ fields }) => actionOf(fields) !== "mute",
      hint: ({ fields }) => t(`actions.${actionOf(fields)}.seconds`, { defaultValue: "" }),
    },
  },
  label,
});
