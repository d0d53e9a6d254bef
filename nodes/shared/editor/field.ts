import { type Fields, plain } from "../values";
import type { RadioProfile } from "./radio-profile";
import { t } from "./red";
import { holdsVariable, reasonAgainst, textOf } from "./stored";

/** A node's fields, as they stand in its dialog if that is open, and the radio that they are for. */
export interface Context {
  readonly fields: Fields;
  readonly radio: RadioProfile;
}

export interface Choice {
  readonly value: string;
  readonly label: string;
  readonly group?: string;
}

/** A field's input in an open dialog. */
export interface Control {
  readonly element: HTMLElement;
  /** The stored value itself until the user changes it. */
  read(): unknown;
  refresh(context: Context): void;
}

/** One setting of a node. Its strings are under `fields.<key>` in the catalogue: label, hint, blank and choices. */
export interface Field {
  /** What a missing or empty value means. Without one, blank is a choice of its own. */
  readonly default?: string | number | boolean;
  /** What a new node gets, where that is not the default. */
  readonly initial?: string | number | boolean;
  /** What a blank input means, where a message can fill it in. In place of the catalogue's `blank`. */
  readonly placeholder?: number;
  /** The options of a select, or the suggestions beside a text input. */
  readonly choices?: (context: Context) => readonly Choice[];
  /** Throws what the runtime would throw. */
  readonly check?: (value: unknown, label: string, context: Context) => unknown;
  /** A blank value is checked too. */
  readonly required?: true;
  /** False where the runtime does not read it: it is hidden, and not checked. */
  readonly applies?: (context: Context) => boolean;
  /** False where it makes no difference: it is hidden unless it is wrong. */
  readonly matters?: (context: Context) => boolean;
  /** In place of the catalogue's fixed hint. */
  readonly hint?: (context: Context) => string;
  /** For a text input whose meaning depends on another field: the key under `fields` that has its label and blank. */
  readonly wordedAs?: (context: Context) => string;
  /** For a value that is allowed but unlikely to do what is meant. */
  readonly warning?: (context: Context) => string | undefined;
  /** For a field that is neither a text input nor a select, and deals with variables inside it by itself. */
  readonly control?: (element: HTMLElement, stored: unknown) => Control;
}

export type FieldTable = Readonly<Record<string, Field>>;

export function fieldText(key: string, part: string): string {
  return t(`fields.${key}.${part}`, { defaultValue: "" });
}

/** The suggestion that empties a text input. */
export function blankChoice(key: string): Choice {
  return { value: "", label: fieldText(key, "blank") };
}

/** Choices that are worded under `fields.<key>.choices`. */
export function worded(
  key: string,
  values: readonly (string | number | boolean)[],
  group?: string,
): () => Choice[] {
  return () =>
    values.map(String).map((value) => ({ value, label: t(`fields.${key}.choices.${value}`), group }));
}

export function problemOf(key: string, field: Field, context: Context): string | undefined {
  if (field.applies?.(context) === false) return undefined;
  const stored = context.fields[key];
  if (!textOf(stored) && !field.required) return undefined;
  if (holdsVariable(stored) && !field.control) return undefined;
  return reasonAgainst(() => field.check?.(plain(stored), fieldText(key, "label"), context));
}
