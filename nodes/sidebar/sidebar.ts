import type { NodeAPI } from "node-red";
import { systemClock } from "../../src/clock";
import { SIDEBAR_ID, type SidebarPlugin } from "../shared/admin";
import { Board } from "./board";
import { reportWriter } from "./report/report";
import { addRoutes } from "./routes";

// eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would copy package.json into dist/
const manifest = require("../../package.json") as { name: string; version: string };

export = (RED: NodeAPI): void => {
  const board = new Board((topic, data) => RED.comms.publish(topic, data, false), systemClock);
  const plugin: SidebarPlugin = {
    type: SIDEBAR_ID,
    show(node, device) {
      const path = RED.util.getSetting(node, "NR_NODE_PATH") as string | undefined;
      return board.show(node, device, path?.split("/"));
    },
  };
  RED.plugins.registerPlugin(SIDEBAR_ID, plugin);
  addRoutes(RED, board, reportWriter(RED, board, `${manifest.name} ${manifest.version}`));
};
