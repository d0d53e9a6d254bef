import type { Fields } from "../values";
import { bindControl } from "./controls";
import { type Context, type Control, type Field, type FieldTable, fieldText, problemOf } from "./field";
import { addNote } from "./note";
import type { EditorNode } from "./red";

export interface FormLayout {
  /** Node-RED's prefix for the ids of a dialog's inputs. */
  readonly prefix: "node-input" | "node-config-input";
  readonly fields: FieldTable;
  readonly contextOf: (fields: Fields) => Context;
}

interface Row {
  readonly key: string;
  readonly control: Control;
  refresh(context: Context): void;
}

/** An open dialog. After every edit its choices, notes and rows follow what it now says. */
export class Form {
  private readonly rows: readonly Row[];
  private readonly root: JQuery;

  constructor(
    private readonly node: EditorNode,
    private readonly layout: FormLayout,
  ) {
    this.root = this.input("name").closest(".si48xx-dialog");
    this.rows = Object.entries(layout.fields).flatMap(([key, field]) =>
      this.input(key)
        .toArray()
        .map((element) => bindRow(element, key, field, node[key])),
    );
    this.root.on("change input", () => this.refresh());
    this.refresh();
    this.root.find("details").has(".si48xx-problem").prop("open", true);
  }

  /** Node-RED takes a dialog off the page while a config node's dialog covers it. */
  isShowing(node: EditorNode): boolean {
    return node === this.node && this.root.get(0)?.isConnected === true;
  }

  get draft(): Fields {
    const radio = this.input("radio").val();
    return { ...this.node, ...(radio !== undefined && { radio }), ...this.values() };
  }

  /**
   * Takes the inputs away from Node-RED's own saving, which would rewrite untouched values as text,
   * and would not let a stored 0 or false be cleared.
   */
  save(): void {
    Object.assign(this.node, this.values());
    for (const { control } of this.rows) control.element.removeAttribute("id");
  }

  private values(): Fields {
    return Object.fromEntries(this.rows.map(({ key, control }) => [key, control.read()]));
  }

  private input(key: string): JQuery {
    return $(`#${this.layout.prefix}-${key}`);
  }

  private refresh(): void {
    const context = this.layout.contextOf(this.draft);
    for (const row of this.rows) row.refresh(context);
    for (const fold of this.root.find("details")) {
      fold.hidden = !fold.querySelector(".form-row:not([hidden])");
      fold.classList.toggle("si48xx-has-problem", fold.querySelector(".si48xx-problem") !== null);
    }
  }
}

/** An input with `data-icon`, the name of a Font Awesome icon, gets its row and label here. Others have them in the HTML. */
function rowAround(input: HTMLElement, label: string): HTMLElement {
  const { icon } = input.dataset;
  if (icon) {
    const image = $("<i>", { class: `fa fa-${icon}`, "aria-hidden": "true" });
    const caption = $("<label>", { for: input.id }).append(image, " ", $("<span>").text(label));
    $(input).wrap('<div class="form-row">').before(caption, " ");
  }
  return input.closest<HTMLElement>(".form-row") ?? input;
}

function reword(row: HTMLElement, input: HTMLElement, key: string): void {
  $(row).find("label span").text(fieldText(key, "label"));
  input.setAttribute("placeholder", fieldText(key, "blank"));
}

function bindRow(element: HTMLElement, key: string, field: Field, stored: unknown): Row {
  const wording = { label: fieldText(key, "label"), blank: fieldText(key, "blank") };
  const row = rowAround(element, wording.label);
  const control = bindControl(element, stored, field, wording);
  const showNote = addNote(row, field.control ? [] : [element]);

  const refresh = (context: Context): void => {
    const problem = problemOf(key, field, context);
    const isWanted = field.applies?.(context) !== false && field.matters?.(context) !== false;
    row.hidden = !isWanted && !problem && !row.contains(document.activeElement);
    control.refresh(context);
    if (field.wordedAs) reword(row, element, field.wordedAs(context));
    const isShownInRows = row.querySelector("li .si48xx-problem") !== null;
    showNote({
      problem: isShownInRows ? undefined : problem,
      warning: field.warning?.(context),
      hint: field.hint?.(context) ?? fieldText(key, "hint"),
    });
  };
  return { key, control, refresh };
}
