import { nothing, type TemplateResult } from "lit";
import { iconButton } from "../../face/icons";
import { CONFIG_TYPE } from "../../shared/radio-config";
import type { RadioView } from "../contract";
import { configNodeOf } from "./flows";
import { editor } from "./red";
import { text } from "./text";

const COG =
  "M12 9.5a2.5 2.5 0 1 0 .01 0M10 3h4l.5 2.7 1.7 1 2.6-.9 2 3.4-2 1.8v2l2 1.8-2 3.4-2.6-.9-1.7 1L14 21h-4l-.5-2.7-1.7-1-2.6.9-2-3.4 2-1.8v-2l-2-1.8 2-3.4 2.6.9 1.7-1z";

/** Opens the config node's dialog. */
export function settingsButton(view: RadioView): TemplateResult | typeof nothing {
  const node = configNodeOf(view);
  if (!node || !editor.user.hasPermission("flows.write")) return nothing;
  // Node-RED's config dialogs share their fields' ids, so two cannot be open at once.
  const obstacles = {
    locked: editor.nodes.workspace(node.z ?? "")?.locked,
    editing: editor.editor.getEditStack().length > 0,
  };
  const [obstacle] = Object.entries(obstacles).find(([, holds]) => holds) ?? [];
  return iconButton(COG, {
    label: text("settings"),
    title: obstacle && text(`settingsBlocked.${obstacle}`),
    kind: "settings plain",
    disabled: !!obstacle,
    press: () => editor.editor.editConfig("", CONFIG_TYPE, node.id),
  });
}
