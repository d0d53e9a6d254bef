// The entities themselves are tested in test/home-assistant.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { topicFromName } = require("../../dist/nodes/mqtt/settings");
const { COMMAND_NAMES, safeId } = require("../../dist/nodes/mqtt/topics");
const { AWKWARD_NAMES } = require("../examples/awkward-names");
const { eventually } = require("../support/eventually");
const { ROOT } = require("../support/node-red");
const { useRig } = require("./rig");

describe("the mqtt node's topics", () => {
  const rig = useRig();

  it("are all in the docs", async () => {
    const alarm = rig.node("alarm", "si48xx-alarm", { id: "id", radio: rig.id("a-radio"), at: "07:00" });
    await rig.deploy([rig.pair("a"), alarm]);
    await rig.hub("a");
    await eventually(() => rig.client.on("a/alarm_clock/id/available").length > 0);
    await rig.dotIs("a", /^green connected · 98.1 MHz/);
    const heard = rig.client.heard.flatMap(({ topic }) => (topic.startsWith("a/") ? topic.slice(2) : []));
    const names = [...heard, ...COMMAND_NAMES.map((name) => `${name}/set`)];
    const text = fs.readFileSync(path.join(ROOT, "docs/mqtt.md"), "utf8").replaceAll("<id>", "id");
    assert.deepEqual(
      names.filter((name) => !text.includes(`\`${name}\``)),
      [],
    );
  });

  it("show and change an alarm with any id, until it moves to another radio", async () => {
    const id = "wake up/#1";
    const alarm = (radio) => rig.node("alarm", "si48xx-alarm", { id, radio: rig.id(radio), at: "07:00" });
    const topic = (name) => `a/alarm_clock/${safeId(id)}/${name}`;
    const shows = (name, text) => eventually(() => rig.client.on(topic(name)).at(-1) === text);
    await rig.deploy([rig.pair("a"), rig.radio("b"), alarm("a-radio")]);
    await shows("at", "07:00");
    await rig.client.publish(topic("at/set"), "6.45", { retain: true });
    await shows("at", "06:45");
    for (const [name, text] of [
      ["at/set", "25:00"],
      ["id/set", "x"],
    ])
      await rig.client.publish(topic(name), text);
    await rig.client.publish("a/alarm_clock/other/skip/set", "ON");
    await eventually(() => rig.client.on("a/error").length === 3);
    for (const reason of [/"25:00"/, /no command "id". Use at, enabled or skip/, /no alarm "other"/])
      assert.match(rig.client.on("a/error").join(), reason);
    await rig.deploy([rig.pair("a"), rig.radio("b"), alarm("b-radio")], "nodes");
    await shows("available", "");
    assert.deepEqual(
      Object.keys(await rig.broker.retained()).filter((name) => name.includes("wake")),
      [],
    );
  });

  it("follow a small and a large turn of the wheel", async () => {
    const simulator = rig.node("simulator", "si48xx-simulator", { radio: rig.id("a-radio") });
    const turns = { small: "+0.5%", large: "+10%" };
    const buttons = Object.entries(turns).map(([key, payload]) => rig.button(key, "simulator", { payload }));
    await rig.deploy([rig.pair("a"), simulator, buttons]);
    const hub = await rig.hub("a");
    await hub.statesAre({ tune: "98.1" });
    await rig.press("small");
    await hub.statesAre({ tune: "98.2" });
    await rig.press("large");
    await hub.statesAre({ tune: "100.3" });
  });

  it("get new options before the state that names one, and that state once more", async () => {
    await rig.deploy(rig.pair("a"));
    const hub = await rig.hub("a");
    await hub.statesAre({ frequency: "98.1 MHz" });
    await hub.command("save_preset");
    await hub.statesAre({ preset: "98.1 MHz" });
    await rig.client.publish("a/preset/set", '{"store": 1, "name": "Mine"}');
    await hub.statesAre({ preset: "Mine" });
    await eventually(() => rig.client.on("a/preset").slice(-2).join() === "Mine,Mine");
    await rig.client.publish("a/preset/set", '{"remove": "Mine"}');
    await hub.statesAre({ preset: "None" });
    assert.deepEqual(hub.entities().preset.options, []);
    const naming = rig.client.heard.find(
      ({ topic, text }) => text.includes("Mine") && !topic.endsWith("/set"),
    );
    assert.equal(naming.topic, hub.discoveryTopic());
  });

  it("keep the names of radios and presets as text, in topics, JSON and templates", async () => {
    const presets = AWKWARD_NAMES.map((name, place) => ({ name, frequency: 93 + place }));
    const names = [...AWKWARD_NAMES, "Кухня", "Спальня"];
    await rig.deploy(
      names.map((name, place) => rig.pair(`r${place}`, { topic: topicFromName(name) }, { name, presets })),
    );
    const hubs = await Promise.all(names.map((name) => rig.hub(topicFromName(name))));
    assert.deepEqual(
      hubs.map((hub) => hub.discovery().device.name),
      names,
    );
    assert.equal(new Set(hubs.map((hub) => hub.discoveryTopic())).size, names.length);
    assert.deepEqual(
      names.map(topicFromName).filter((topic) => !/^si48xx\/[\p{L}\d-]+$/u.test(topic)),
      [],
    );
    const templatesOf = (hub) => Object.values(hub.entities()).map((entity) => entity.value_template);
    for (const hub of hubs) assert.deepEqual(templatesOf(hub), templatesOf(hubs.at(-1)));
  });

  it("take any typed topic that MQTT allows, make a blank one from the radio's id, and refuse the rest", async () => {
    const topics = {
      a: ' home/"{{ radio }}"/ ',
      b: "",
      c: "home/#",
      d: "a/+/b",
      e: "$SYS",
      f: "/",
      g: "a\u0000b",
    };
    await rig.deploy(Object.entries(topics).map(([key, topic]) => rig.pair(key, { topic })));
    await rig.setVolume(await rig.hub('home/"{{ radio }}"'), 1);
    await rig.setVolume(await rig.hub(`si48xx/${rig.id("b-radio")}`), 2);
    assert.equal((await rig.logged(/The topic cannot be ".*". Use plain text with no # or \+/)).length, 5);
  });
});
