import { worded } from "../shared/editor/field";
import { onlyConfigFor, registerFlowNode } from "../shared/editor/flow-node";
import { t } from "../shared/editor/red";
import { asBoolean, readBoolean } from "../shared/values";
import { offerTopic, TOPIC_FIELD } from "./editor/topic";
import { DEFAULT_PREFIX, MQTT_TYPE, readTopic } from "./settings";

registerFlowNode({
  wireless: true,
  defaults: {
    broker: {
      value: "",
      type: "mqtt-broker",
      required: true,
      get label() {
        return t("fields.broker.label");
      },
    },
  },
  fields: {
    topic: TOPIC_FIELD,
    discovery: { default: true, choices: worded("discovery", [true, false]), check: readBoolean },
    discoveryPrefix: {
      default: DEFAULT_PREFIX,
      check: readTopic,
      applies: ({ fields }) => asBoolean(fields.discovery) !== false,
    },
  },
  label: ({ topic }) => t(topic ? "label.topic" : "label.blank", { topic }),
  onOpen(node) {
    const broker = onlyConfigFor(node, "mqtt-broker");
    if (broker && !node.broker) $("#node-input-broker").val(broker).trigger("change");
    offerTopic(node);
  },
});

// Node-RED has no search words for a node. Its palette searches this attribute, which it does not show.
$(`.red-ui-palette-node[data-palette-type="${MQTT_TYPE}"]`).attr(
  "data-palette-label",
  `${t("paletteLabel")}, ${t("searchWords")}`,
);
