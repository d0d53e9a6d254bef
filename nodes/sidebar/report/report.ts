import type { NodeAPI } from "node-red";
import type { Board } from "../board";
import type { ShownRadio } from "../shown-radio";
import { describeComputer } from "./computer";
import { maskFor, privateNames } from "./mask";
import { reportText } from "./text";

/** It asks nothing of the chip, so it works in a fault too. */
export async function reportOn(
  RED: NodeAPI,
  board: Board,
  shown: ShownRadio,
  release: string,
): Promise<string> {
  const computer = await describeComputer();
  const versions = { package: release, nodeRed: await RED.version() };
  const { radio, settings } = shown.device;
  const radioNames = board.snapshot().radios.map(({ name }) => name);
  return reportText(
    { versions, computer, settings, view: shown.view, traffic: radio.recentTraffic },
    maskFor(privateNames(RED.settings.userDir, radioNames)),
  );
}
