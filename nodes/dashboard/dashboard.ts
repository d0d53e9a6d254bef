import type { Node, NodeAPI } from "node-red";
import type * as Widgets from "./widgets";

export = (RED: NodeAPI): void => {
  let widgets: Widgets.Widgets | undefined;

  RED.nodes.registerType("ui-si48xx-radio", function (this: Node, dialog: Widgets.Dialog) {
    RED.nodes.createNode(this, dialog);
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a flow with this node loads its code
    widgets ??= new (require("./widgets") as typeof Widgets).Widgets(RED);
    widgets.add(this, dialog);
  });
};
