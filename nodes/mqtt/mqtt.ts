import type { Node, NodeAPI } from "node-red";
import type * as Runtime from "./mqtt-node";

export = (RED: NodeAPI): void => {
  RED.nodes.registerType("si48xx-mqtt", function (this: Node, dialog: Runtime.Dialog) {
    RED.nodes.createNode(this, dialog);
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- A flow with no such node loads none of it.
    (require("./mqtt-node") as typeof Runtime).startMqttNode(RED, this, dialog);
  });
};
