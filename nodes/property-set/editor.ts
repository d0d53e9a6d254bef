import { DEEMPHASES } from "../../src/protocol/bands";
import type { PropertyName } from "../../src/protocol/properties";
import { boundsOf, changeProperties, lookUp } from "../../src/wanted/properties";
import { blankChoice, type Choice, type Context, fieldText } from "../shared/editor/field";
import { registerFlowNode } from "../shared/editor/flow-node";
import { chosenProperty, propertyField } from "../shared/editor/properties";
import { t } from "../shared/editor/red";
import { readPropertyName } from "../shared/property-values";
import { isFields } from "../shared/values";
import { readSetOrder } from "./request";

/** The properties that take more than a number in a range, by their plain names. Worded under `values`. */
const SUGGESTIONS = new Map<string, readonly (string | number)[]>([
  ["volume", ["up", "down", "+5", "-5", "50%"]],
  ["mute", ["on", "off", "toggle", "left", "right"]],
  ["tone", [0, 2, 4, 6, 8]],
  ["deemphasis", DEEMPHASES],
] satisfies [PropertyName, unknown][]);

function plainName(context: Context): string {
  const named = chosenProperty(context);
  return named?.raw === false ? named.property.name : "";
}

function choices(context: Context): Choice[] {
  const name = plainName(context);
  const suggestions = (SUGGESTIONS.get(name) ?? [])
    .map(String)
    .map((value) => ({ value, label: t(`values.${name}.choices.${value}`) }));
  return suggestions.length > 0 ? [blankChoice("value"), ...suggestions] : [];
}

function hint(context: Context): string {
  const property = chosenProperty(context)?.property;
  if (!property) return fieldText("value", "hint");
  if (SUGGESTIONS.has(plainName(context))) return t(`values.${property.name}.hint`);
  const range = t(property.orZero ? "values.rangeOrZero" : "values.range", { ...boundsOf(property, "FM") });
  if (SUGGESTIONS.has(property.name)) return t("values.raw", { range });
  return t(property.unit ? "values.withUnit" : "values.number", { range, unit: property.unit });
}

/** A value by itself can be judged only when the dialog names a property that can be set. */
function check(value: unknown, _label: string, context: Context): void {
  const named = chosenProperty(context);
  if (!isFields(value) && (!named || named.property.readOnly)) return;
  const { fields, radio } = context;
  changeProperties(readSetOrder({}, fields).changes)(radio.wanted, radio);
}

const RELATIVE_VALUE = /^([+-]|(up|down|toggle)$)/i;

function checkWritable(value: unknown): void {
  const name = readPropertyName(value, undefined);
  if (lookUp(name).property.readOnly) throw new Error(t("readOnly", { name }));
}

function labelKey(property: string, value: string): string {
  if (value.startsWith("{")) return "several";
  if (!value) return "property";
  return RELATIVE_VALUE.test(value) && property ? "relative" : "value";
}

registerFlowNode({
  fields: {
    property: { ...propertyField(({ readOnly }) => !readOnly), check: checkWritable },
    value: { choices, hint, check },
  },
  label: ({ property, value }) =>
    t(`label.${labelKey(property, value)}`, { property: property || t("label.anyProperty"), value }),
});
