import { quote, refusal } from "../../src/errors";
import { LONGEST_PRESET_NAME } from "../../src/wanted/presets";
import { blankChoice, type Choice, type Context, worded } from "../shared/editor/field";
import { registerFlowNode } from "../shared/editor/flow-node";
import {
  fetchStoredPresets,
  knownPresets,
  lostRowWarning,
  playablePresets,
  presetChoices,
} from "./editor/known";
import { mayBeUnread } from "../shared/editor/radio-profile";
import { t } from "../shared/editor/red";
import { asNumber, asWord, type Fields, isBlank, isVariable, unlessRefused } from "../shared/values";
import { readButtonOrders, readPressed } from "./edge";
import {
  PRESET_ACTIONS,
  PRESET_WORDS,
  type PresetAction,
  type PresetOrder,
  readPresetAction,
  readPresetOrder,
} from "./request";

/** As many as a radio's row of buttons has. Any other can be typed. */
const OFFERED_NUMBERS = [1, 2, 3, 4, 5, 6, 7, 8, 9];

const actionOf = ({ action }: Fields): PresetAction => asWord(action, PRESET_ACTIONS) ?? "play";

function readOrder(context: Context): PresetOrder {
  const { fields } = context;
  const action = actionOf(fields);
  const presets =
    action === "store" || action === "remove" ? knownPresets(context) : playablePresets(context);
  return readPresetOrder(undefined, presets, { action, preset: fields.preset });
}

function numberChoices(context: Context): Choice[] {
  const names = new Map(knownPresets(context).map(({ number, name }) => [number, name]));
  return OFFERED_NUMBERS.map((number) => {
    const label = names.has(number) ? t("numbered", { number, name: names.get(number) }) : String(number);
    return { value: String(number), label, group: t("groups.numbers") };
  });
}

function choices(context: Context): Choice[] {
  const action = actionOf(context.fields);
  const words = worded("preset", PRESET_WORDS, t("groups.words"))();
  if (action === "button") return numberChoices(context);
  return [
    blankChoice("preset"),
    ...(action === "play" ? words : []),
    ...(action === "store" ? [] : presetChoices(context)),
    ...numberChoices(context),
  ];
}

function check(_value: unknown, _label: string, context: Context): void {
  const { fields } = context;
  const isButton = actionOf(fields) === "button";
  if (isBlank(fields.preset) && !isButton) return;
  const order = isButton ? readButtonOrders(fields.preset, knownPresets(context)).hold : readOrder(context);
  if (order.action === "store" && Array.from(order.station.name ?? "").length > LONGEST_PRESET_NAME)
    throw refusal(t("tooLong", { longest: LONGEST_PRESET_NAME }));
}

function warning(context: Context): string | undefined {
  const { fields, radio } = context;
  if (isBlank(fields.preset) || isVariable(fields.preset)) return undefined;
  const order = unlessRefused(() => readOrder(context));
  if (order?.action === "store") {
    const replaced = knownPresets(context).find(({ number }) => number === order.station.number);
    return replaced && t("replaces", { name: replaced.name });
  }
  const name = order && "preset" in order ? order.preset : undefined;
  if (typeof name !== "string" || mayBeUnread(radio, "presets", name)) return undefined;
  return lostRowWarning(context, name) ?? t("presets.unknown", { name: quote(name) });
}

registerFlowNode({
  onOpen: fetchStoredPresets,
  fields: {
    action: { default: "play", choices: worded("action", PRESET_ACTIONS), check: readPresetAction },
    preset: {
      choices,
      check,
      required: true,
      wordedAs: ({ fields }) => (actionOf(fields) === "button" ? "buttonPreset" : "preset"),
      warning,
      hint: ({ fields }) => t(`hints.${actionOf(fields)}`),
    },
    pressed: {
      default: 0,
      choices: worded("pressed", [0, 1]),
      check: readPressed,
      applies: ({ fields }) => isVariable(fields.action) || actionOf(fields) === "button",
    },
  },
  label(fields) {
    const { preset } = fields;
    const action = actionOf(fields);
    const word = action === "play" && asWord(preset, PRESET_WORDS);
    if (word) return t(`label.words.${word}`);
    if (!preset) return t(`label.${action}`);
    if (asNumber(preset) === undefined) return t(`label.named.${action}`, { preset });
    return t("label.numbered", { action: t(`label.${action}`), preset });
  },
});
