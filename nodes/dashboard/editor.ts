import { PARTS } from "../face/contract";
import { checkboxes } from "../shared/editor/controls";
import { worded } from "../shared/editor/field";
import { registerFlowNode } from "../shared/editor/flow-node";
import { addNote } from "../shared/editor/note";
import { type EditorNode, nodes, t } from "../shared/editor/red";
import { holdsVariable, textOf } from "../shared/editor/stored";
import { readBoolean, unlessRefused } from "../shared/values";
import { readHide } from "./settings";

const GROUP_TYPE = "ui-group";

/** Dashboard adds this to jQuery. */
interface Sizer {
  elementSizer?(inputs: { width: string; height: string; group: string }): void;
}

/** As in Dashboard's own widgets, the size is typed in a subflow, where it can be a variable. */
function showLayout(node: EditorNode): void {
  const sizer = $("#node-input-size") as JQuery & Sizer;
  const isInSubflow = nodes.getType(`subflow:${node.z ?? ""}`) !== undefined;
  $(".si48xx-typed-layout").prop("hidden", !isInSubflow);
  $(".si48xx-sizer").prop("hidden", isInSubflow || !sizer.elementSizer);
  if (!isInSubflow)
    sizer.elementSizer?.({
      width: "#node-input-width",
      height: "#node-input-height",
      group: "#node-input-group",
    });
}

function sayWhatToInstall(): void {
  for (const row of $("#node-input-group").prop("disabled", true).closest(".form-row"))
    addNote(row, [])({ problem: t("group.install") });
}

registerFlowNode({
  wireless: true,
  defaults: {
    group: {
      value: "",
      type: GROUP_TYPE,
      required: true,
      get label() {
        return t(nodes.getType(GROUP_TYPE) ? "group.label" : "group.missing");
      },
    },
    order: { value: 0 },
    width: { value: 0 },
    height: { value: 0 },
  },
  fields: {
    hide: {
      control: (element, stored) =>
        checkboxes(element, stored, worded("hide", PARTS)(), unlessRefused(() => readHide(stored)) ?? []),
      check: (value) => holdsVariable(value) || readHide(value),
    },
    bedside: { default: false, choices: worded("bedside", [false, true]), check: readBoolean },
    className: {},
  },
  label: (_, node) => [t("paletteLabel"), textOf(nodes.node(node.radio)?.name)].filter(Boolean).join(": "),
  onOpen(node) {
    showLayout(node);
    if (!nodes.getType(GROUP_TYPE)) sayWhatToInstall();
  },
});
