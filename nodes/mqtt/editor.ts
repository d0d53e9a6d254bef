import { type Field, worded } from "../shared/editor/field";
import { onlyConfigFor, registerFlowNode } from "../shared/editor/flow-node";
import { type EditorNode, nodes, t } from "../shared/editor/red";
import { textOf } from "../shared/editor/stored";
import { asBoolean, type Fields, isVariable, readBoolean, unlessRefused } from "../shared/values";
import { DEFAULT_PREFIX, readSettings, readTopic, topicFromName } from "./settings";

const MQTT_TYPE = "si48xx-mqtt";

function topicOf(fields: Fields): string | undefined {
  return isVariable(fields.topic)
    ? undefined
    : unlessRefused(() => readSettings(fields, textOf(fields.radio)).topic);
}

function othersWith(topic: string | undefined, ownId: unknown): EditorNode[] {
  return nodes
    .filterNodes({ type: MQTT_TYPE })
    .filter((other) => topic && other.id !== ownId && topicOf(other) === topic);
}

const TOPIC_FIELD: Field = {
  check: readTopic,
  hint: ({ fields }) =>
    !textOf(fields.topic) && nodes.node(fields.radio)
      ? t("fields.topic.byId", { topic: topicOf(fields) })
      : t("fields.topic.hint"),
  warning({ fields }) {
    const chosen = $("#node-input-broker").val();
    const isTaken = othersWith(topicOf(fields), fields.id).some(({ broker, d }) => broker === chosen && !d);
    return isTaken ? t("fields.topic.taken") : undefined;
  },
};

function freeTopicFor(radio: EditorNode, ownId: string): string {
  const wanted = topicFromName(textOf(radio.name)) ?? "si48xx/radio";
  let topic = wanted;
  for (let number = 2; othersWith(topic, ownId).length > 0; number++) topic = `${wanted}-${number}`;
  return topic;
}

/** Only for a node that has no broker yet. One that has may be in use, and a new topic would replace its device. */
function offerTopic(node: EditorNode): void {
  if (textOf(node.broker) || textOf(node.topic)) return;
  const [select, input] = [$("#node-input-radio"), $("#node-input-topic")];
  let offered = "";
  const offer = (): void => {
    const radio = nodes.node(select.val());
    if (!radio || input.val() !== offered) return;
    offered = freeTopicFor(radio, node.id);
    input.val(offered).trigger("change");
  };
  select.on("change", offer);
  offer();
}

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
