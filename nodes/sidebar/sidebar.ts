import type { NodeAPI } from "node-red";
import { systemClock } from "../../src/clock";
import { SIDEBAR_ID, type SidebarPlugin } from "../shared/admin";
import { pathOf } from "../shared/deployed";
import { Board } from "./board";
import type * as Report from "./report/report";
import { addRoutes } from "./routes";

export = (RED: NodeAPI): void => {
  const board = new Board((topic, data) => RED.comms.publish(topic, data, false), systemClock);
  const plugin: SidebarPlugin = {
    type: SIDEBAR_ID,
    show: (node, device) => board.show(node, device, pathOf(RED, node)),
  };
  RED.plugins.registerPlugin(SIDEBAR_ID, plugin);

  addRoutes(RED, board, (shown) => {
    /* eslint-disable @typescript-eslint/no-require-imports -- They load with the first report. An import would also copy package.json into dist/. */
    const { name, version } = require("../../package.json") as { name: string; version: string };
    return (require("./report/report") as typeof Report).reportOn(RED, board, shown, `${name} ${version}`);
    /* eslint-enable @typescript-eslint/no-require-imports */
  });
};
