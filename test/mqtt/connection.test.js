const assert = require("node:assert/strict");
const { execFile } = require("node:child_process");
const { promisify } = require("node:util");
const { homeAssistant } = require("../examples/home-assistant");
const { eventually } = require("../support/eventually");
const { ROOT, startNodeRed } = require("../support/node-red");
const { NODE_RED, useRig } = require("./rig");

const count = (text, pattern) => text.split(pattern).length - 1;

describe("the mqtt node's connection", () => {
  const rig = useRig();

  async function startBrokerAgain() {
    await rig.broker.start();
    rig.client = await rig.broker.watch();
    return rig.hub("a");
  }

  it("serves 20 radios apart, shows them all as unavailable after kill -9, and leaves the user's will alone", async () => {
    const keys = Array.from({ length: 20 }, (_, place) => `r${place}`);
    const will = {
      clientid: "mine",
      willTopic: "user/will",
      willPayload: "gone",
      birthTopic: "user/birth",
      birthPayload: "here",
    };
    const users = rig.node("in", "mqtt in", { broker: rig.id("broker"), topic: "user/in", qos: "1" });
    const flows = rig.flow([rig.brokerNode(will), users, ...keys.map((key) => rig.pair(key))]);
    const nodeRed = await startNodeRed({ flows, ...NODE_RED });
    const volumes = () => keys.map((key) => JSON.parse(rig.client.on(`${key}/status`).at(-1)).volume);
    try {
      for (const key of keys) await rig.hub(key);
      for (const [place, key] of keys.entries()) await rig.client.publish(`${key}/volume/set`, place);
      await eventually(() => (assert.deepEqual(volumes(), [...keys.keys()]), true));
      await eventually(() => rig.client.on("user/birth").length > 0);
      assert.doesNotMatch(nodeRed.log(), /\[(error|warn)\] \[|Warning/);
      assert.deepEqual(rig.client.on("user/will"), []);
    } finally {
      await nodeRed.kill();
    }
    for (const key of keys) await homeAssistant(rig.client, key).isOffline();
    await eventually(() => rig.client.on("user/will").length > 0);
    assert.deepEqual([rig.client.on("user/birth"), rig.client.on("user/will")], [["here"], ["gone"]]);
    const retained = await rig.broker.retained();
    assert.deepEqual(
      keys.filter((key) => retained[`${key}/connection`] !== "offline"),
      [],
    );
    // No node is left to remove these.
    for (const key of keys) await rig.client.publish(`${key}/connection`, "", { retain: true });
  });

  it("loads neither the mqtt library nor the bridge without such a node", async () => {
    const script = `
      require("./dist/nodes/mqtt/mqtt")({ nodes: { registerType() {} } });
      console.log(Object.keys(require.cache).filter((file) => /node_modules.mqtt|mqtt-node/.test(file)));`;
    const { stdout } = await promisify(execFile)(process.execPath, ["-e", script], { cwd: ROOT });
    assert.equal(stdout.trim(), "[]");
  });

  it("waits for a broker that is down at the start, and warns once", async () => {
    await rig.broker.stop();
    await rig.deploy(rig.pair("a"));
    await rig.dotIs("a", /^red cannot reach the broker$/);
    await rig.setVolume(await startBrokerAgain(), 5);
    await rig.dotIs("a", /^green connected/);
    assert.equal(
      (await rig.logged(/\[warn\].*The MQTT broker at localhost:\d+ does not answer. Start it/)).length,
      1,
    );
  });

  /** Sets the volume to each of these from the flow, and waits until the radio has the last. */
  const knob = (volumes) => ({
    nodes: [
      rig.node("volume", "si48xx-volume", { radio: rig.id("a-radio") }),
      volumes.map((payload) => rig.button(`to${payload}`, "volume", { payload })),
    ].flat(),
    async turn() {
      for (const volume of volumes) {
        await rig.press(`to${volume}`);
        await rig.dotIs("volume", new RegExp(`\\b${volume}\\b`));
      }
    },
  });
  const volumesHeard = () => [...new Set(rig.client.on("a/status").map((text) => JSON.parse(text).volume))];

  it("sends everything anew to a broker that has restarted, and none of the states in between", async () => {
    const { nodes, turn } = knob([11, 12, 13]);
    await rig.deploy([rig.pair("a"), nodes]);
    await (await rig.hub("a")).statesAre({ frequency: "98.1 MHz" });
    const before = Object.keys(await rig.broker.retained()).sort();
    await rig.broker.stop();
    await rig.logged(/was lost|does not answer|did not accept/);
    await turn();
    const hub = await startBrokerAgain();
    await hub.statesAre({ volume: "13" });
    assert.deepEqual(volumesHeard(), [13]);
    assert.deepEqual(Object.keys(await rig.broker.retained()).sort(), before);
    await rig.setVolume(hub, 5);
  });

  it("builds no queue for a broker that hangs", async () => {
    const { nodes, turn } = knob([11, 12, 13, 14, 15, 16, 17, 18]);
    await rig.deploy([rig.pair("a"), nodes]);
    const hub = await rig.hub("a");
    rig.broker.hang();
    await turn();
    rig.broker.resume();
    await hub.statesAre({ volume: "18" });
    assert.ok(volumesHeard().length <= 3, `the first, one on its way and the last, not ${volumesHeard()}`);
  });

  it("closes in time with a broker that hangs, while it is connected and while it connects", async () => {
    await rig.deploy(rig.pair("a"));
    const hub = await rig.hub("a");
    rig.broker.hang();
    // Node-RED logs an error for a node that takes 15 s to close.
    await rig.deploy(rig.pair("a"));
    await rig.dotIs("a", /^yellow connecting$/);
    await rig.deploy(rig.pair("a"));
    rig.broker.resume();
    await rig.dotIs("a", /^green connected/);
    await eventually(async () => {
      await rig.client.publish("a/volume/set", 7);
      return hub.stateOf("volume") === "7" && hub.available().includes("volume");
    });
  });

  it("announces again when Home Assistant starts, under the chosen prefix", async () => {
    await rig.deploy(rig.pair("a", { discoveryPrefix: "ha" }));
    const sent = () => ["ha/device/a/config", "a/power"].map((topic) => rig.client.on(topic).length);
    await eventually(() => rig.client.on("a/connection").length > 0);
    await rig.client.publish("ha/status", "offline");
    await rig.client.publish("homeassistant/status", "online");
    await rig.client.publish("a/volume/set", 0);
    await eventually(() => rig.client.on("a/volume_level").at(-1) === "0");
    const before = sent();
    assert.equal(before[0], 1);
    await rig.client.publish("ha/status", "online");
    await eventually(() => sent().join() === before.map((times) => times + 1).join());
  });

  it("says online again after an old connection's will", async () => {
    await rig.deploy(rig.pair("a"));
    await rig.hub("a");
    await rig.client.publish("a/connection", "offline", { retain: true });
    await eventually(() => rig.client.on("a/connection").join() === "online,offline,online");
  });

  it("follows a broker node that the flow connects and disconnects", async () => {
    const out = rig.node("out", "mqtt out", { broker: rig.id("broker") });
    const buttons = ["connect", "disconnect"].map((action) => rig.button(action, "out", { action }));
    await rig.deploy([rig.brokerNode({ autoConnect: false }), rig.pair("a"), out, buttons]);
    await rig.logged(/"Connect automatically" is off/);
    assert.doesNotMatch(rig.broker.log(), / as si48xx/);
    await rig.press("connect");
    const hub = await rig.hub("a");
    await rig.press("disconnect");
    await hub.isOffline();
    await rig.dotIs("a", /^red broker is not connected$/);
  });

  it("says what is missing with no broker or no radio", async () => {
    await rig.deploy([rig.pair("a", { broker: "" }), rig.mqtt("b")]);
    assert.equal((await rig.logged(/This node has no MQTT broker/)).length, 1);
    await rig.dotIs("a", /^red no broker$/);
    await rig.dotIs("b", /^red no radio$/);
  });
});

describe("the mqtt node with a login and TLS", () => {
  const rules = "user maker\ntopic readwrite #\nuser guest\ntopic readwrite guest/#\n";
  const rig = useRig({
    users: { maker: "s3cret pass", guest: "guest" },
    rules,
    more: ["tls", "mutualTls", "websockets"],
  });
  const LOGIN = { user: "maker", password: "s3cret pass" };

  /** A radio with a broker node of its own. `tls` names the files of its TLS settings. */
  function radioOn(key, { tls, ...broker }) {
    const files = Object.entries(tls ?? {}).map(([field, name]) => [
      field,
      field === "servername" ? name : rig.broker.file(name),
    ]);
    const tlsNode = {
      id: rig.id(`${key}-tls`),
      type: "tls-config",
      cert: "",
      key: "",
      ca: "",
      verifyservercert: true,
    };
    return [
      { ...tlsNode, ...Object.fromEntries(files) },
      rig.brokerNode({
        id: rig.id(`${key}-broker`),
        credentials: LOGIN,
        usetls: !!tls,
        tls: tlsNode.id,
        ...broker,
      }),
      ...rig.pair(key, { broker: rig.id(`${key}-broker`) }),
    ];
  }

  it("connects with whatever the broker node has", async () => {
    const { tls, mutualTls, websockets } = rig.broker.ports;
    const ways = {
      v31: { protocolVersion: "3" },
      v311: {},
      v5: { protocolVersion: "5" },
      tls: { port: tls, tls: { ca: "ca.crt" } },
      tls5: { port: tls, tls: { ca: "ca.crt" }, protocolVersion: "5" },
      mutual: { port: mutualTls, tls: { ca: "ca.crt", cert: "client.crt", key: "client.key" } },
      socket: { broker: `ws://127.0.0.1:${websockets}/mqtt` },
      url: { broker: `mqtt://127.0.0.1:${rig.broker.port}?clientId=mine` },
    };
    await rig.deploy(Object.entries(ways).map(([key, way]) => radioOn(key, way)));
    for (const key of Object.keys(ways)) await rig.setVolume(await rig.hub(key), 9);
    assert.doesNotMatch(rig.broker.log(), / as mine /);
  });

  it("names a wrong password or certificate once, and never the password itself", async () => {
    const { tls, mutualTls } = rig.broker.ports;
    const wrong = { ...LOGIN, password: "wr0ng" };
    const ways = {
      v311: [{ credentials: wrong }, /refused the login. Check the username and password/],
      v5: [{ credentials: wrong, protocolVersion: "5" }, /refused the login/],
      url: [{ broker: `mqtt://maker:wr0ng@127.0.0.1:${rig.broker.port}` }, /refused the login/],
      unknown: [{ port: tls, tls: {} }, /certificate that this computer does not trust. Add its CA/],
      name: [{ port: tls, tls: { ca: "ca.crt", servername: "other.test" } }, /certificate for another name/],
      mutual: [{ port: mutualTls, tls: { ca: "ca.crt" } }, /needs a valid certificate from this computer/],
      key: [
        { port: tls, tls: { cert: "client.crt", key: "ca.key" } },
        /Check the certificate, key and passphrase/,
      ],
      plain: [{ port: tls }, /did not accept the connection.*"Use TLS"/],
    };
    await rig.deploy(Object.entries(ways).map(([key, [way]]) => radioOn(key, way)));
    // A broker can close the connection before its reason has been read.
    rig.allow(/\.mutual\].*did not accept the connection/);
    await eventually(() => count(rig.broker.log(), "not authorised") >= 12);
    for (const [key, [, reason]] of Object.entries(ways)) {
      const lines = await rig.logged(new RegExp(`si48xx-mqtt:${rig.id(key)}\\].*${reason.source}`));
      assert.equal(lines.length, 1, lines.join("\n"));
    }
    await rig.dotIs("v5", /^red login refused$/);
    await rig.dotIs("unknown", /^red certificate problem$/);
    assert.doesNotMatch(rig.nodeRed.log(), /wr0ng|s3cret/);
  });

  it("names a topic that the login may not use, where MQTT 5 tells", async () => {
    await rig.deploy(
      radioOn("guest", { credentials: { user: "guest", password: "guest" }, protocolVersion: "5" }),
    );
    await rig.logged(/does not let this login use "homeassistant\/device\/guest\/config"/);
    await rig.dotIs("guest", /^red broker refuses a topic$/);
    await eventually(() => rig.client.on("guest/connection").at(-1) === "online");
    await rig.deploy([]);
    await eventually(() => rig.client.on("guest/connection").at(-1) === "");
  });
});
