import { CONFIG_TYPE } from "../radio-config";
import type { Fields } from "../values";
import { registerDialog } from "./dialog";
import type { FieldTable } from "./field";
import { addNote, type Remarks } from "./note";
import { profileOfRadio, type RadioProfile } from "./radio-profile";
import { type EditorNode, nodes, type PropertyDefinition, t } from "./red";
import { textOf } from "./stored";

type Texts<Table> = Readonly<Record<keyof Table, string>>;

export interface FlowNode<Table extends FieldTable> {
  readonly fields: Table;
  /** What a node without a name says that it does. Blank fields are empty. */
  readonly label: (fields: Texts<Table>, node: EditorNode) => string;
  /** For a radio that the node cannot work with. */
  readonly radioWarning?: (radio: RadioProfile) => string | undefined;
  /** More properties that Node-RED edits and checks by itself, such as a second config node. */
  readonly defaults?: Readonly<Record<string, PropertyDefinition>>;
  /** For a node with no input and no output. */
  readonly wireless?: true;
  readonly onOpen?: (node: EditorNode) => void;
}

const COLOUR = "#E8AA80";
/** The value of Node-RED's config select while nothing is chosen. */
const NO_CONFIG = "_ADD_";

/** Everything that the flow nodes share in the editor: their looks, their ports and their radio. */
export function registerFlowNode<Table extends FieldTable>(flowNode: FlowNode<Table>): void {
  const { fields, label, radioWarning, defaults, wireless, onOpen } = flowNode;
  const radio = {
    value: "",
    type: CONFIG_TYPE,
    required: true,
    get label() {
      return t("dialog.radio");
    },
  };
  const textsOf = (node: Fields): Texts<Table> =>
    Object.fromEntries(Object.keys(fields).map((key) => [key, textOf(node[key])])) as Texts<Table>;

  registerDialog(
    {
      prefix: "node-input",
      fields,
      defaults: { radio, ...defaults },
      contextOf: (node) => ({ fields: node, radio: profileOfRadio(node.radio) }),
      onOpen(node) {
        watchRadio(radioWarning);
        onOpen?.(node);
      },
    },
    {
      category: "radio",
      color: COLOUR,
      inputs: wireless ? 0 : 1,
      outputs: wireless ? 0 : 1,
      inputLabels: () => (wireless ? "" : t("ports.input")),
      outputLabels: () => (wireless ? "" : t("ports.output")),
      label() {
        return textOf(this.name) || label(textsOf(this), this);
      },
      labelStyle() {
        return this.name ? "node_label_italic" : "";
      },
      onadd() {
        this.radio ||= onlyConfigFor(this, CONFIG_TYPE);
      },
    },
  );
}

/** Empty unless the node can use exactly one config node of that type. */
export function onlyConfigFor(node: EditorNode, configType: string): string {
  const ids: string[] = [];
  nodes.eachConfig(({ id, type, z }) => {
    if (type === configType && (!z || z === node.z)) ids.push(id);
  });
  return ids.length === 1 ? ids.join() : "";
}

function watchRadio(warningFor: FlowNode<FieldTable>["radioWarning"]): void {
  const select = $("#node-input-radio");
  const remarksOn = (id: unknown): Remarks => ({
    problem: nodes.node(id)?.valid === false ? t("dialog.radioInvalid") : undefined,
    warning: warningFor?.(profileOfRadio(id)),
    hint: id === NO_CONFIG ? t("dialog.radioMissing") : undefined,
  });
  for (const row of select.closest(".form-row")) {
    const showNote = addNote(row, []);
    select.on("change", () => showNote(remarksOn(select.val())));
  }
}
