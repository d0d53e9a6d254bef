const assert = require("node:assert/strict");
const { sameTopic } = require("../../dist/nodes/mqtt/problems");
const { readExample, VERSION_2 } = require("../examples/catalogue");
const { eventually } = require("../support/eventually");
const { useRig } = require("./rig");

describe("the mqtt node through deploys", () => {
  const rig = useRig({ more: ["plain"] });
  const retainedAre = (expected, pick = () => true) =>
    eventually(async () => {
      assert.deepEqual(
        Object.keys(await rig.broker.retained())
          .filter(pick)
          .sort(),
        expected,
      );
      return true;
    });
  const emptied = () => rig.client.heard.filter(({ text }) => !text).map(({ topic }) => topic);

  /** A removal that a deploy has begun is over once a later one is. So this deletes another node, and waits for that. */
  async function assertNothingRemoved(nodes) {
    await rig.deploy([...nodes, rig.pair("later")], "nodes");
    const later = await rig.hub("later");
    await rig.deploy(nodes, "nodes");
    await later.isRemoved();
    assert.deepEqual(
      emptied().filter((topic) => !topic.includes("later")),
      [],
    );
  }

  for (const type of ["full", "flows", "nodes"]) {
    it(`removes the device and every retained topic when it is deleted (${type})`, async () => {
      await rig.deploy([rig.pair("a"), rig.pair("a2")]);
      const [hub, other] = [await rig.hub("a"), await rig.hub("a2")];
      await rig.client.publish("a/volume/set", "99", { retain: true });
      await eventually(() => hub.stateOf("last_error"));
      await rig.deploy([rig.radio("a"), rig.pair("a2")], type);
      await hub.isRemoved();
      await retainedAre([], (topic) => !topic.includes("a2/"));
      await other.isOnline();
    });
  }

  it("keeps the device through a deploy, a rename, disabling, a new id and a new address of the broker", async () => {
    await rig.deploy(rig.pair("a"));
    const hub = await rig.hub("a");
    const renamed = rig.pair("a", {}, { name: "Study" });
    const moved = rig.pair("a", { id: rig.id("pasted") });
    const otherPort = rig.brokerNode({ port: rig.broker.ports.plain });
    for (const [nodes, isOnline, name] of [
      [rig.pair("a"), true, "a"],
      [rig.pair("a", { d: true }), false, "a"],
      [renamed, true, "Study"],
      [[{ id: rig.id("tab"), type: "tab", disabled: true }, renamed], false, "Study"],
      [moved, true, "a"],
      [[otherPort, moved], true, "a"],
    ]) {
      const before = rig.client.on("a/connection").length;
      await rig.deploy(nodes);
      await eventually(() => rig.client.on("a/connection").length > before);
      await (isOnline ? hub.isOnline() : hub.isOffline());
      assert.equal(hub.discovery().device.name, name);
    }
    await assertNothingRemoved([otherPort, moved]);
  });

  it("removes the device of a node that was disabled first, along with its tab and its broker node", async () => {
    await rig.deploy(rig.pair("a"));
    await rig.hub("a");
    await rig.deploy(rig.pair("a", { d: true }));
    await rig.nodeRed.deployAndWait([]);
    await retainedAre([]);
  });

  it("removes the old device when it gets a new topic", async () => {
    await rig.deploy(rig.pair("a"));
    const old = await rig.hub("a");
    await rig.deploy(rig.pair("a", { topic: "b" }), "nodes");
    await rig.hub("b");
    await old.isRemoved();
    await retainedAre([], (topic) => !/\bb\//.test(topic));
  });

  it("moves the device to a new prefix, and removes it with discovery off, while the topics stay", async () => {
    const isDiscovery = (topic) => topic.endsWith("/config");
    await rig.deploy(rig.pair("a"));
    await rig.hub("a");
    await rig.deploy(rig.pair("a", { discoveryPrefix: "ha" }), "nodes");
    await retainedAre(["ha/device/a/config"], isDiscovery);
    await eventually(() => rig.client.on("a/connection").length === 3);
    await rig.deploy(rig.pair("a", { discoveryPrefix: "ha", discovery: "false" }), "nodes");
    await retainedAre([], isDiscovery);
    await eventually(() => rig.client.on("a/connection").join() === "online,offline,online,offline,online");
    assert.deepEqual(emptied(), ["homeassistant/device/a/config", "ha/device/a/config"]);
  });

  it("removes the device when a broker that was down is back, unless a node has the topic again", async () => {
    await rig.deploy([rig.pair("a"), rig.pair("b")]);
    await Promise.all([rig.hub("a"), rig.hub("b")]);
    rig.allow(/was lost|does not answer|did not accept/);
    await rig.broker.stop();
    await rig.deploy([]);
    await rig.deploy(rig.pair("b", { id: rig.id("again") }));
    await rig.broker.start();
    await eventually(() => /PUBLISH from si48xx.*'a\/connection', \.\.\. \(0 bytes/.test(rig.broker.log()));
    rig.client = await rig.broker.watch();
    await rig.hub("b");
    assert.doesNotMatch(rig.broker.log(), /'b\/connection', \.\.\. \(0 bytes/);
  });

  it("takes over the device of the old example flow, even if the broker node keeps its old messages", async () => {
    const old = readExample("09 Home Assistant", { folder: VERSION_2 }).map((node) =>
      node.type === "mqtt-broker" ? { ...node, broker: "127.0.0.1", port: rig.broker.port } : node,
    );
    await rig.deploy(old);
    const hub = await rig.hub("si48xx");
    const ids = () => Object.values(hub.entities()).map(({ unique_id }) => unique_id);
    const before = ids();
    const [tab, radio, broker] = ["tab", "si48xx-config", "mqtt-broker"].map((type) =>
      old.find((node) => node.type === type),
    );
    const kept = [
      tab,
      radio,
      broker,
      rig.mqtt("a", { z: tab.id, radio: radio.id, broker: broker.id, topic: "si48xx" }),
    ];
    await rig.deploy(kept, "nodes");
    await eventually(() => hub.available().includes("tone"));
    assert.deepEqual(
      before.filter((id) => !ids().includes(id)),
      [],
    );
    await assertNothingRemoved(kept);
    await hub.isOnline();
  });

  describe("in a subflow", () => {
    const subflow = (inside = true) => [
      {
        id: rig.id("sub"),
        type: "subflow",
        name: "Radio",
        in: [],
        out: [],
        env: [{ name: "RADIO", type: "conf-type", value: "", ui: { type: "conf-types", opts: {} } }],
      },
      ...(inside ? [rig.mqtt("inner", { z: rig.id("sub"), radio: "${RADIO}", topic: "${TOPIC}" })] : []),
    ];
    const instance = (key, radio) => [
      rig.radio(key, radio),
      rig.node(`${key}-instance`, `subflow:${rig.id("sub")}`, {
        env: [
          { name: "RADIO", type: "conf-type", value: rig.id(`${key}-radio`) },
          { name: "TOPIC", type: "str", value: key },
        ],
      }),
    ];

    it("follows its radio, and removes the device of a deleted instance or node", async () => {
      await rig.deploy([subflow(), instance("a"), instance("b")]);
      const [first, second] = [await rig.hub("a"), await rig.hub("b")];
      await rig.deploy([subflow(), instance("a", { name: "Study" }), instance("b")], "nodes");
      await eventually(() => first.discovery().device.name === "Study");
      await first.isOnline();
      await rig.setVolume(first, 3);
      await assertNothingRemoved([subflow(), instance("a"), instance("b")]);
      await rig.deploy([subflow(), instance("b")], "nodes");
      await first.isRemoved();
      await second.isOnline();
      await rig.deploy([subflow(false), instance("b")], "nodes");
      await retainedAre([]);
    });
  });

  describe("with another node on its topic", () => {
    const copy = (broker) => [
      rig.brokerNode({ id: rig.id("broker2"), ...broker }),
      ...rig.pair("b", { topic: "a", broker: rig.id("broker2") }, { volume: 20 }),
    ];
    const namesBoth = () =>
      new RegExp(
        `\\[error\\].*"a" \\(node "${rig.id("a")}".*"b" \\(node "${rig.id("b")}".* both have the topic "a"`,
      );

    it("says to stop the other Node-RED, where that runs the same flow", () => {
      const [old, moved] = ["laptop", "pi"].map((computer) => ({ name: "Kitchen", id: "a", computer }));
      assert.match(
        sameTopic("a", old, moved).message,
        /^This flow also runs in .* on "laptop"\)\. Stop that one/,
      );
    });

    for (const [title, broker] of [
      ["two broker nodes with one address", () => ({ broker: "LocalHost" })],
      ["two addresses of one broker", () => ({ port: rig.broker.ports.plain })],
    ]) {
      it(`names both, and only the first works, until it is deleted: ${title}`, async () => {
        const first = rig.pair("a");
        await rig.deploy(first);
        const hub = await rig.hub("a");
        await rig.deploy([copy(broker()), first], "nodes");
        assert.equal((await rig.logged(namesBoth())).length, 1);
        await rig.dotIs("b", /^red another node has this topic$/);
        await eventually(() => hub.discovery().device.name === "a");
        await rig.setVolume(hub, 5);

        await rig.deploy([copy(broker()), rig.radio("a")], "nodes");
        await eventually(() => hub.discovery().device.name === "b" && hub.stateOf("volume") === "20");
        await hub.isOnline();
        await rig.dotIs("b", /^green connected/);
      });

      it(`keeps the device when the second is deleted: ${title}`, async () => {
        await rig.deploy(rig.pair("a"));
        const hub = await rig.hub("a");
        await rig.deploy([copy(broker()), rig.pair("a")], "nodes");
        await rig.logged(namesBoth());
        await assertNothingRemoved(rig.pair("a"));
        await rig.setVolume(hub, 5);
      });
    }

    for (const [title, left] of [
      ["both are deleted at once", () => []],
      ["the first is deleted while the second is disabled", () => rig.pair("b", { topic: "a", d: true })],
    ]) {
      it(`removes the device when ${title}`, async () => {
        await rig.deploy(rig.pair("a"));
        await rig.hub("a");
        await rig.deploy([rig.pair("a"), rig.pair("b", { topic: "a" })], "nodes");
        await rig.logged(namesBoth());
        await rig.deploy(left(), "nodes");
        await retainedAre([]);
      });
    }

    it("is not misled by other messages on the topic where nodes find each other", async () => {
      await rig.deploy(rig.pair("a"));
      const hub = await rig.hub("a");
      for (const text of ["", "hello", "{", "null", '{"since": 1}', '{"since": 1, "name": {"toString": 0}}'])
        await rig.client.publish("a/node", text);
      await rig.setVolume(hub, 5);
    });

    it("leaves the topic to the node that had it, wherever the copy is in the flow", async () => {
      await rig.deploy(rig.pair("a"));
      const hub = await rig.hub("a");
      await rig.deploy([rig.pair("b", { topic: "a/" }), rig.pair("a")]);
      await rig.logged(namesBoth());
      await rig.dotIs("a", /^green connected/);
      // If the copy was connected first, it has announced itself too.
      await eventually(() => hub.discovery().device.name === "a");
    });
  });
});
