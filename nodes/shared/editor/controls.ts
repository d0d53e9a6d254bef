import type { Choice, Context, Control, Field } from "./field";
import { t } from "./red";
import { textOf } from "./stored";

export interface Wording {
  readonly label: string;
  /** What leaving it blank means. */
  readonly blank: string;
}

export function bindControl(element: HTMLElement, stored: unknown, field: Field, wording: Wording): Control {
  if (field.control) return field.control(element, stored);
  const input = element as HTMLInputElement | HTMLSelectElement;
  const text = textOf(stored) || textOf(field.default);
  const refresh =
    input instanceof HTMLSelectElement
      ? bindSelect(input, text, field, wording)
      : bindInput(input, text, field, wording);
  const untouched = input.value;
  return { element, refresh, read: () => (input.value === untouched ? stored : input.value) };
}

/** A box for each choice. The field's value is the list of those that are ticked. */
export function checkboxes(
  element: HTMLElement,
  stored: unknown,
  choices: readonly Choice[],
  ticked: readonly string[],
): Control {
  element.classList.add("si48xx-boxes");
  const boxes = choices.map(({ value, label }) => {
    const box = Object.assign(document.createElement("input"), {
      type: "checkbox",
      value,
      checked: ticked.includes(value),
    });
    element.appendChild(document.createElement("label")).append(box, label);
    return box;
  });
  let value = stored;
  element.addEventListener(
    "input",
    () => (value = boxes.filter((box) => box.checked).map((box) => box.value)),
  );
  return { element, read: () => value, refresh: () => undefined };
}

type Refresh = Control["refresh"];

/** A value that is not among the choices is listed beside them, so that it is neither lost nor replaced. */
function bindSelect(select: HTMLSelectElement, text: string, field: Field, { blank }: Wording): Refresh {
  listOptions(select, [{ value: text, label: text }], text);
  const blankChoice: Choice[] = field.default === undefined ? [{ value: "", label: blank }] : [];
  return (context) => {
    const choices = [...blankChoice, ...(field.choices?.(context) ?? [])];
    const strangers = [...new Set([text, select.value])]
      .filter((value) => !choices.some((choice) => choice.value === value))
      .map((value) => ({ value, label: value }));
    listOptions(select, [...strangers, ...choices], select.value);
  };
}

function bindInput(input: HTMLInputElement, text: string, field: Field, wording: Wording): Refresh {
  input.value = text;
  input.placeholder = textOf(field.default ?? field.placeholder) || wording.blank;
  return field.choices ? addSuggestions(input, field.choices, wording) : () => undefined;
}

/** A select that shows only its arrow, and types into the input. */
function addSuggestions(
  input: HTMLInputElement,
  choicesFor: (context: Context) => readonly Choice[],
  { label }: Wording,
): Refresh {
  const picker = document.createElement("select");
  picker.title = t("dialog.suggestions", { label });
  picker.setAttribute("aria-label", picker.title);
  $(input).wrap('<span class="si48xx-combo">').after(picker);
  picker.addEventListener("input", () => $(input).val(picker.value).trigger("change"));
  return (context) => {
    const choices = choicesFor(context);
    picker.hidden = choices.length === 0;
    input.classList.toggle("si48xx-joined", !picker.hidden);
    listOptions(picker, choices, input.value);
  };
}

const listed = new WeakMap<HTMLSelectElement, string>();

/** Leaves a select alone when its choices are the same, since rebuilding one closes it. */
function listOptions(select: HTMLSelectElement, choices: readonly Choice[], value: string): void {
  const listing = JSON.stringify(choices);
  if (listed.get(select) !== listing) select.replaceChildren(...optionsOf(choices));
  listed.set(select, listing);
  select.value = value;
}

function optionsOf(choices: readonly Choice[]): HTMLElement[] {
  return [...new Set(choices.map(({ group }) => group))].flatMap((heading): HTMLElement[] => {
    const options = choices
      .filter(({ group }) => group === heading)
      .map(({ label, value }) => new Option(label, value));
    if (heading === undefined) return options;
    const group = Object.assign(document.createElement("optgroup"), { label: heading });
    group.append(...options);
    return [group];
  });
}
