import { bindControl } from "../../shared/editor/controls";
import { type Context, type Control, type FieldTable, fieldText } from "../../shared/editor/field";
import { addNote, type Remarks } from "../../shared/editor/note";
import { t } from "../../shared/editor/red";
import { textOf } from "../../shared/editor/stored";
import { type Fields, isVariable } from "../../shared/values";

/** A list of rows. Its columns are worded under `fields.<key>.columns`. */
export interface List {
  readonly key: string;
  readonly columns: FieldTable;
  readonly fromFlow: (stored: unknown) => readonly Fields[];
  readonly toFlow: (rows: readonly Fields[]) => Fields[];
  /** One for each row. */
  readonly remarks: (rows: readonly Fields[], context: Context) => Remarks[];
  /** The cells that a row starts with when it is added to these. */
  readonly newRow?: (rows: readonly Fields[]) => Fields;
  readonly afterDrag?: (rows: readonly Fields[]) => Fields[];
}

export interface BoundList extends Control {
  /** The rows as a flow would hold them. */
  edited(): Fields[];
  show(rows: readonly Fields[]): void;
}

interface Row {
  read(): Fields;
  refresh(context: Context, remarks: Remarks): void;
}

interface EditableList {
  editableList(options: Fields | "empty"): void;
  editableList(method: "addItems", rows: readonly Fields[]): void;
}

export function bindList(list: List, element: HTMLElement, stored: unknown): BoundList {
  const bound = new WeakMap<Element, Row>();
  // A removed row stays on the page while it fades out, and the user may press Update before that.
  const current = (): Row[] =>
    [...element.querySelectorAll(":scope > :not(.red-ui-editableList-item-deleting)")].flatMap(
      (item) => bound.get(item) ?? [],
    );
  const rows = (): Fields[] => current().map((row) => row.read());
  const edited = (): Fields[] => list.toFlow(rows());
  const changed = (): void => void $(element).trigger("change");
  const widget = $(element) as JQuery & EditableList;
  let isFilling = false;

  function show(shown: readonly Fields[]): void {
    isFilling = true;
    widget.editableList("empty");
    widget.editableList("addItems", shown);
    isFilling = false;
  }

  widget.editableList({
    header: headerOf(list),
    height: "auto",
    addButton: fieldText(list.key, "add"),
    sortable: true,
    removable: true,
    scrollOnAdd: false,
    sortItems: () => {
      // Not at once, because the drag still needs its row.
      queueMicrotask(() => {
        if (list.afterDrag) show(list.afterDrag(rows()));
        changed();
      });
    },
    removeItem: changed,
    addItem: (content: JQuery, _position: number, storedRow: Fields) => {
      const item = content.parent();
      const cells = isFilling ? storedRow : (list.newRow?.(rows()) ?? {});
      item.find(".red-ui-editableList-item-remove").attr("aria-label", fieldText(list.key, "remove"));
      item.each((_, li) => void bound.set(li, bindRow(list, content, cells)));
      if (isFilling) return;
      changed();
      content.find("[name=name]").trigger("focus");
    },
  });
  show(list.fromFlow(stored));
  const untouched = JSON.stringify(edited());

  return {
    element,
    edited,
    show,
    read: () => (JSON.stringify(edited()) === untouched ? stored : edited()),
    refresh: (context) => {
      widget.closest(".red-ui-editableList-border").toggleClass("si48xx-no-rows", current().length === 0);
      const remarks = list.remarks(rows(), context);
      current().forEach((row, position) => row.refresh(context, remarks[position] ?? {}));
    },
  };
}

export function hintOf({ key }: List): (context: Context) => string {
  return ({ fields }) =>
    isVariable(fields[key]) ? t("fromVariable", { variable: textOf(fields[key]) }) : fieldText(key, "hint");
}

function headerOf({ key, columns }: List): JQuery {
  const titles = Object.keys(columns).map((column) =>
    $("<span>").text(t(`fields.${key}.columns.${column}.label`)),
  );
  return $('<div aria-hidden="true">').append($('<div class="si48xx-cells">').append(titles));
}

function bindRow({ key, columns }: List, content: JQuery, stored: Fields): Row {
  const line = document.createElement("div");
  line.className = "si48xx-cells";
  const holder = document.createElement("div");
  content.append(holder);
  holder.append(line);

  const cells = Object.entries(columns).map(([column, field]): [string, Control] => {
    const [label = "", blank = ""] = ["label", "blank"].map((part) =>
      fieldText(key, `columns.${column}.${part}`),
    );
    const input = line.appendChild(document.createElement(field.choices ? "select" : "input"));
    if (input instanceof HTMLInputElement) input.type = "text";
    input.setAttribute("aria-label", label);
    input.name = column;
    return [column, bindControl(input, stored[column], field, { label, blank })];
  });
  const showNote = addNote(holder, [...line.children]);

  return {
    read: () => ({ ...stored, ...Object.fromEntries(cells.map(([column, cell]) => [column, cell.read()])) }),
    refresh: (context, remarks) => {
      for (const [, cell] of cells) cell.refresh(context);
      showNote(remarks);
    },
  };
}
