// One Node-RED for all these tests, and for each test a broker, a client and ids of its own.
const assert = require("node:assert/strict");
const { homeAssistant } = require("../examples/home-assistant");
const { eventually } = require("../support/eventually");
const { afterFile } = require("../support/hooks");
const { startNodeRed } = require("../support/node-red");
const { startMosquitto } = require("./mosquitto");

const NODE_RED = { allNodes: true, settings: { mqttReconnectTime: 100 } };
/** A simulator on an external clock starts in milliseconds. */
const QUICK = { connection: "simulator", clock: "external", clockHz: 32768, volume: 30 };
const NOTED = "noted ";

let starting;
let serial = 0;

function sharedNodeRed() {
  if (!starting) {
    starting = startNodeRed({ flows: [], ...NODE_RED });
    afterFile(async () => {
      const nodeRed = await starting;
      starting = undefined;
      await nodeRed.stop();
    });
  }
  return starting;
}

/** Call it inside `describe`. An error or warning in the log fails a test, unless `rig.logged` has asked for it. */
function useRig(brokerOptions) {
  let logStart, expected;
  const rig = {};
  const id = (key) => `t${serial}.${key}`;
  const lines = () => rig.nodeRed.log().slice(logStart).split("\n").slice(0, -1);
  const complaints = () => lines().filter((line) => /\[(error|warn)\]/.test(line));
  const noted = () =>
    lines()
      .filter((line) => line.includes(`] ${NOTED}`))
      .map((line) => JSON.parse(line.slice(line.indexOf(NOTED) + NOTED.length)));
  /** `connection` is the last topic that a deleted node removes. */
  const notRemoved = () =>
    [...new Set(rig.client.heard.map(({ topic }) => topic))].filter(
      (topic) => topic.endsWith("/connection") && rig.client.on(topic).at(-1) !== "",
    );
  const node = (key, type, fields) => ({ id: id(key), type, z: id("tab"), x: 0, y: 0, wires: [], ...fields });

  beforeEach(async () => {
    serial += 1;
    rig.nodeRed = await sharedNodeRed();
    [logStart, expected] = [rig.nodeRed.log().length, []];
    rig.broker = await startMosquitto(brokerOptions);
    rig.client = await rig.broker.watch();
  });

  afterEach(async () => {
    const unexpected = complaints().filter((line) => !expected.some((pattern) => pattern.test(line)));
    try {
      await rig.nodeRed.deployAndWait([]);
      // A removal that loses its broker would try again through all later tests.
      await eventually(() => (assert.deepEqual(notRemoved(), []), true));
    } finally {
      await rig.broker.remove();
    }
    assert.deepEqual(unexpected, []);
  });

  return Object.assign(rig, {
    id,
    node,
    radio: (key, fields) => ({
      id: id(`${key}-radio`),
      type: "si48xx-config",
      name: key,
      ...QUICK,
      ...fields,
    }),
    brokerNode: (fields) => ({
      id: id("broker"),
      type: "mqtt-broker",
      broker: "127.0.0.1",
      port: rig.broker.port,
      protocolVersion: "4",
      ...fields,
    }),
    /** Its radio is `rig.radio(key)`, and its topic is the key. */
    mqtt: (key, fields) =>
      node(key, "si48xx-mqtt", { radio: id(`${key}-radio`), broker: id("broker"), topic: key, ...fields }),
    /** A radio with its mqtt node. */
    pair: (key, mqttFields, radioFields) => [rig.radio(key, radioFields), rig.mqtt(key, mqttFields)],

    /** With a tab and a broker node, unless they are among the nodes, and with a Catch and a Status node. */
    flow(nodes) {
      const usual = [
        { id: id("tab"), type: "tab" },
        rig.brokerNode(),
        node("catch", "catch", { wires: [[id("note")]] }),
        node("status", "status", { wires: [[id("note")]] }),
        node("note", "function", { func: `node.log("${NOTED}" + JSON.stringify(msg));` }),
      ];
      return [...new Map([...usual, ...nodes.flat()].map((each) => [each.id, each])).values()];
    },
    deploy: (nodes, type) => rig.nodeRed.deployAndWait(rig.flow(nodes), type),

    /** An inject node for `press`, which sends this to the node with that key. */
    button: (key, to, props) =>
      node(key, "inject", {
        props: Object.entries(props).map(([p, value]) => ({ p, v: JSON.stringify(value), vt: "json" })),
        wires: [[id(to)]],
      }),
    async press(key) {
      const response = await fetch(new URL(`inject/${id(key)}`, rig.nodeRed.url), { method: "POST" });
      assert.equal(response.status, 200);
    },

    /** Home Assistant's view of the radio on this topic, once it is online. */
    async hub(topic) {
      const hub = homeAssistant(rig.client, topic);
      await hub.isOnline();
      return hub;
    },
    /** Once this is obeyed and shown, all that was published before it has been dealt with. */
    async setVolume(hub, volume) {
      await hub.command("volume", volume);
      await hub.statesAre({ volume: String(volume) });
    },

    caught: () => noted().filter(({ error }) => error),
    dots: (key) =>
      noted()
        .filter(({ status }) => status?.source.id === id(key))
        .map(({ status }) => `${status.fill} ${status.text}`),
    dotIs: (key, pattern) => eventually(() => (assert.match(rig.dots(key).at(-1), pattern), true)),
    /** Waits for an error or warning, and gives all that match. */
    async logged(pattern) {
      expected.push(pattern);
      const matching = () => complaints().filter((line) => pattern.test(line));
      await eventually(
        () => matching().length > 0 || assert.fail(`No ${pattern} in:\n${complaints().join("\n")}`),
      );
      return matching();
    },
    /** For a line that may or may not come. */
    allow: (pattern) => expected.push(pattern),
  });
}

module.exports = { NODE_RED, QUICK, useRig };
