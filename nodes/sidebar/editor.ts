import { SIDEBAR_ID } from "../shared/admin";
import { editor, text, useCatalogue } from "./editor/red";
import { type Sidebar, SIDEBAR_TAG } from "./editor/sidebar";

const SHOW_ACTION = "si48xx:show-radio-tab";
let sidebar: Sidebar | undefined;

editor.plugins.registerPlugin(SIDEBAR_ID, {
  onadd() {
    useCatalogue(this._);
    sidebar = document.createElement(SIDEBAR_TAG);
    sidebar.open();
    editor.actions.add(SHOW_ACTION, () => editor.sidebar.show(SIDEBAR_ID), { label: text("show") });
    editor.sidebar.addTab({
      id: SIDEBAR_ID,
      name: text("title"),
      label: text("tab"),
      iconClass: "fa fa-podcast",
      content: sidebar,
      action: SHOW_ACTION,
      enableOnEdit: true,
      pinned: true,
    });
  },
  onremove() {
    sidebar?.close();
    editor.sidebar.removeTab(SIDEBAR_ID);
    editor.actions.remove(SHOW_ACTION);
  },
});
