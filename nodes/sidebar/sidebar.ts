import type { NodeAPI } from "node-red";
import { systemClock } from "../../src/clock";
import { SIDEBAR_ID, type SidebarPlugin } from "../shared/admin";
import { Board } from "./board";
import { describeComputer } from "./report/computer";
import { maskFor, privateNames } from "./report/mask";
import { reportText } from "./report/text";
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

  // A report asks nothing of the chip, so it works in a fault too.
  addRoutes(RED, board, async (shown) => {
    const computer = await describeComputer();
    const versions = { package: `${manifest.name} ${manifest.version}`, nodeRed: await RED.version() };
    const { radio, settings } = shown.device;
    const radioNames = board.snapshot().radios.map(({ name }) => name);
    return reportText(
      { versions, computer, settings, view: shown.view, traffic: radio.recentTraffic },
      maskFor(privateNames(RED.settings.userDir, radioNames)),
    );
  });
};
