import { refusal } from "../../src/errors";
import { PROPERTIES } from "../../src/protocol/properties";
import { lookUp, type PropertyChanges } from "../../src/wanted/properties";
import { isStatus, ownPart, unwrapped, withAliases, withoutExtras } from "../shared/objects";
import { MUTE_KEYS, readPropertyName, readPropertyValue } from "../shared/property-values";
import { asStep } from "../shared/steps";
import { asWord, dialogOr, type Fields, isFields } from "../shared/values";

export interface Settings {
  readonly property?: unknown;
  readonly value?: unknown;
}

export interface SetOrder {
  readonly changes: PropertyChanges;
  /** The name, when one property was given by itself and not in an object. */
  readonly single?: string;
}

const OWN_KEYS = [...PROPERTIES.flatMap(({ name, chipName }) => [name, chipName]), ...MUTE_KEYS];

export function readSetOrder(msg: { payload?: unknown; topic?: unknown }, dialog: Settings = {}): SetOrder {
  const value = unwrapped(dialogOr(dialog.value, msg.payload));
  if (namesProperties(value)) return { changes: readChanges(value) };
  const single = readPropertyName(dialog.property, msg.topic);
  return { single, changes: { [single]: readPropertyValue(lookUp(single), value) } };
}

/** An object of several properties, as against one value such as `{ by: 1 }`. */
function namesProperties(value: unknown): value is Fields {
  return isFields(value) && asStep(value, "%") === undefined;
}

function readChanges(sent: Fields): PropertyChanges {
  const fields = isStatus(sent)
    ? withAliases(sent, { volume: ["volume"], mute: MUTE_KEYS })
    : withoutExtras(ownPart(sent, OWN_KEYS));
  const entries = Object.entries(fields).map(([key, item]) => {
    const name = key.toLowerCase() !== "mute" && asWord(key, MUTE_KEYS) ? "mute" : key;
    return [name, readPropertyValue(lookUp(name), item)] as const;
  });
  if (entries.length === 0)
    throw refusal('The payload {} names no property. Send an object such as {"volume": 20, "mute": false}.');
  return Object.fromEntries(entries);
}
