import type { Node, NodeAPI, NodeDef } from "node-red";
import { followRadio } from "../shared/radio-follower";
import type { Fields } from "../shared/values";
import { claimTopic } from "./claims";
import { Indicator } from "./indicator";
import { MqttNode } from "./mqtt-node";
import { wrongSettings } from "./problems";
import { MQTT_TYPE, readSettings } from "./settings";
import { Topics } from "./topics";

type Dialog = NodeDef & Fields & { readonly radio?: string; readonly broker?: string };

export = (RED: NodeAPI): void => {
  RED.nodes.registerType(MQTT_TYPE, function (this: Node, dialog: Dialog) {
    RED.nodes.createNode(this, dialog);
    const { radio = "", broker = "" } = dialog;
    let topics: Topics;
    try {
      topics = new Topics(readSettings(dialog, radio));
    } catch (error) {
      new Indicator(RED, this).report(wrongSettings(error));
      return;
    }

    const mqttNode = new MqttNode(RED, this, broker, topics);
    followRadio(RED, this, radio, (config) => {
      mqttNode.useRadio(config);
      return { close: () => void mqttNode.stop() };
    });
    const leave = claimTopic(RED, mqttNode);
    this.on("close", (done: () => void) => {
      leave();
      void mqttNode.stop().then(() => done());
    });
  });
};
