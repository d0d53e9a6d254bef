import { quote, refusal } from "../../../../src/errors";
import type { Fields } from "../../../shared/values";
import { placeName } from "../flows";
import { editor, type Item, text } from "../red";

export type Edit = readonly [item: Item, changes: Fields];

/** Makes the edits, and then deletes the nodes, as one step that Undo takes back. Throws if the editor forbids that now. */
export function editFlows(edits: readonly Edit[], deleted: readonly Item[] = []): void {
  if (editor.editor.getEditStack().length > 0) throw refusal(text("flowTools.editing"));
  const places = [...edits.map(([item]) => item), ...deleted].map(({ id, z }) => z ?? id);
  const locked = places.find((id) => editor.nodes.workspace(id)?.locked);
  if (locked) throw refusal(text("flowTools.locked", { name: quote(placeName(locked)) }));

  // Node-RED has no API for an edit, but it can undo one: so it undoes the opposite, from the last event to the first.
  // That updates the users of config nodes and validates, and leaves the event that takes the edit back.
  const { history } = editor;
  const events = [
    { t: "add", nodes: deleted.map(({ id }) => id), dirty: true },
    ...edits.map(([node, changes]) => ({ t: "edit", node, changes, changed: true, dirty: true })),
  ];
  history.push({ t: "multi", events, dirty: true });
  history.pop();
  history.push(history.listRedo().at(-1) ?? {});
  editor.view.redraw(true);
  // The button may be gone now, and Ctrl+Z works only in the workspace.
  editor.view.focus();
}
