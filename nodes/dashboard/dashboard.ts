import type { Node, NodeAPI, NodeDef } from "node-red";
import { systemClock } from "../../src/clock";
import { messageOf } from "../../src/errors";
import { followRadio } from "../shared/radio-follower";
import { connect } from "./connection";
import { readHide } from "./hide";
import { isGroup } from "./host";
import { Pages } from "./pages";
import { openSite, type TemplateProps } from "./site";

interface Dialog extends NodeDef {
  readonly radio?: string;
  readonly group?: string;
  readonly hide?: unknown;
}

const ignore = (): void => undefined;

export = (RED: NodeAPI): void => {
  const pages = new Pages(systemClock);
  let template: TemplateProps | undefined;

  function start(node: Node, dialog: Dialog): void {
    const hide = readHide(dialog.hide);
    const group = RED.nodes.getNode(dialog.group ?? "");
    const base = isGroup(group) && group.getBase();
    if (!base) throw new Error(RED._("group.none"));

    template ??= openSite(RED, base, pages.ticket);
    // Without the last two hooks, Dashboard would store whatever a page sends to this node.
    group.register(
      node,
      { ...dialog, ...template },
      { onSocket: { connection: (page) => pages.serve(page) }, onSend: ignore, onChange: ignore },
    );
    for (const page of Object.values(base.uiShared.connections)) pages.serve(page);

    followRadio(RED, node, dialog.radio ?? "", (config) => connect(RED, { node, hide, pages }, config));
    node.on("close", (isRemoved: boolean, done: () => void) => {
      if (isRemoved) pages.forget(node.id);
      done();
    });
  }

  RED.nodes.registerType("ui-si48xx-radio", function (this: Node, dialog: Dialog) {
    RED.nodes.createNode(this, dialog);
    try {
      start(this, dialog);
    } catch (error) {
      const [cause] = messageOf(error).split(/[.:] /);
      this.status({ fill: "red", shape: "ring", text: cause });
      this.error(messageOf(error));
    }
  });
};
