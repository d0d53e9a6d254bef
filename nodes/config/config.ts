import type { Node, NodeAPI, NodeDef } from "node-red";
import { SIDEBAR_ID, type SidebarPlugin } from "../shared/admin";
import { CONFIG_TYPE } from "../shared/radio-config";
import type { Fields } from "../shared/values";
import type * as Device from "./device";
import type { Handover } from "./memory/radio-memory";
import { addPresetRoutes, type Running } from "./presets/routes";

export = (RED: NodeAPI): void => {
  const handover: Handover = new Map();
  const running = new Set<Running>();
  addPresetRoutes(RED, running);
  RED.nodes.registerType(CONFIG_TYPE, function (this: Node, dialog: NodeDef & Fields) {
    RED.nodes.createNode(this, dialog);
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- The driver loads with the first radio.
    const { openDevice } = require("./device") as { openDevice: typeof Device.openDevice };
    const opened = openDevice(RED, this, dialog, handover);
    const device = opened.then((ready) => ready.device);
    Object.assign(this, { device });
    const entry = { node: this, dialog, opened };
    running.add(entry);
    // Node-RED may have loaded the nodes without the plugin.
    const hide = (RED.plugins.get(SIDEBAR_ID) as SidebarPlugin | undefined)?.show(this, device);
    if (hide) this.on("close", hide);
    this.on("close", (done: () => void) => {
      const closed = opened.then(({ close }) => close()).finally(() => running.delete(entry));
      closed.then(done, done);
    });
  });
};
