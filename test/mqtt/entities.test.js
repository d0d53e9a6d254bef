// The entities of the second release are tested with the example, in test/examples/home-assistant.test.js.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { topicFromName } = require("../../dist/nodes/mqtt/settings");
const { AWKWARD_NAMES } = require("../examples/awkward-names");
const { eventually } = require("../support/eventually");
const { ROOT } = require("../support/node-red");
const { useRig } = require("./rig");

/** From the page of each platform in Home Assistant's documentation: what it requires, and what else we may use. */
const COMMON_KEYS = ["platform", "unique_id", "name", "icon", "availability", "entity_category"];
const STATE_KEYS = ["state_topic", "value_template"];
const PLATFORMS = {
  binary_sensor: [["state_topic"], [...STATE_KEYS, "payload_on", "payload_off"]],
  button: [["command_topic"], ["payload_press"]],
  number: [["command_topic"], [...STATE_KEYS, "min", "max", "step", "mode", "unit_of_measurement"]],
  select: [["command_topic", "options"], STATE_KEYS],
  sensor: [["state_topic"], STATE_KEYS],
  switch: [["command_topic"], [...STATE_KEYS, "state_on", "state_off"]],
};

const rangeOf = ({ min, max }) => [min, max];
const readDoc = (file) => fs.readFileSync(path.join(ROOT, "docs", file), "utf8");

describe("the mqtt node's entities", () => {
  const rig = useRig();

  it("make one device under the radio's name, with the keys that Home Assistant documents", async () => {
    await rig.deploy(rig.pair("a", {}, { name: "Kitchen" }));
    const hub = await rig.hub("a");
    const { device, origin, components } = hub.discovery();
    assert.equal(hub.discoveryTopic(), "homeassistant/device/a/config");
    assert.deepEqual([device.name, device.identifiers, origin.name], ["Kitchen", ["a"], "node-red-si48xx"]);
    for (const [key, entity] of Object.entries(components)) {
      const [required, optional] = PLATFORMS[entity.platform];
      const allowed = [...COMMON_KEYS, ...required, ...optional];
      assert.deepEqual(
        Object.keys(entity).filter((name) => !allowed.includes(name)),
        [],
        key,
      );
      assert.deepEqual(
        required.filter((name) => !(name in entity)),
        [],
        key,
      );
      assert.equal(entity.unique_id, `a_${key}`);
      if (entity.platform === "number") assert.ok(entity.min < entity.max && entity.step >= 0.001, key);
    }
    assert.deepEqual(hub.available(), Object.keys(components));
    await rig.dotIs("a", /^green connected · 98.1 MHz/);
  });

  it("are all in the docs with their topics, and the media player there uses only real ones", async () => {
    await rig.deploy(rig.pair("a"));
    const entities = Object.values((await rig.hub("a")).entities());
    const topics = [
      ...entities.flatMap((each) => [each.state_topic, each.command_topic]),
      ...rig.client.heard.map(({ topic }) => topic),
    ];
    const words = [
      ...entities.map(({ name }) => name),
      ...topics.filter((topic) => topic?.startsWith("a/")).map((topic) => `\`${topic.slice(2)}\``),
    ];
    assert.deepEqual(
      words.filter((word) => !readDoc("mqtt.md").includes(word)),
      [],
    );

    const ids = entities.map(
      ({ platform, name }) => `${platform}.kitchen_${name.toLowerCase().replaceAll(" ", "_")}`,
    );
    const used = readDoc("guide/home-assistant.md").match(/\w+\.kitchen_\w+/g);
    assert.deepEqual(
      used.filter((id) => !ids.includes(id)),
      [],
    );
  });

  it("add the volume from 0 to 1, the tone, stereo and the wheel", async () => {
    await rig.deploy(rig.pair("a"));
    const hub = await rig.hub("a");
    await hub.statesAre({ volume_level: "0.48", tone: "4", stereo: "ON" });
    for (const [key, value, states] of [
      ["volume_level", 1, { volume: "63", volume_level: "1" }],
      ["volume_level", 0, { volume: "0", volume_level: "0" }],
      ["volume_level", 0.33, { volume: "21", volume_level: "0.33" }],
      ["tone", 8, { tone: "8" }],
      ["tune", 1000, { frequency: "1000 kHz", stereo: "OFF" }],
      ["tone", 2, { tone: "2" }],
      ["tune", 101.7, { frequency: "101.7 MHz", tone: "8" }],
      ["wheel", undefined, { frequency: "98.1 MHz" }],
    ]) {
      await hub.command(key, value);
      await hub.statesAre(states);
      assert.deepEqual(rangeOf(hub.entities().tone), hub.stateOf("band").startsWith("FM") ? [0, 8] : [1, 7]);
    }
    assert.deepEqual(hub.refused(), []);
  });

  it("show the alarm, snooze it and stop it", async () => {
    const alarm = rig.node("alarm", "si48xx-alarm", { radio: rig.id("a-radio"), seconds: 0 });
    await rig.deploy([rig.pair("a"), alarm, rig.button("ring", "alarm", { payload: "on" })]);
    const hub = await rig.hub("a");
    await hub.statesAre({ alarm: "off" });
    await rig.press("ring");
    await hub.statesAre({ alarm: "ringing", power: "ON" });
    await hub.command("snooze");
    await hub.statesAre({ alarm: "snoozed", power: "OFF" });
    await hub.command("stop_alarm");
    await hub.statesAre({ alarm: "off", power: "OFF" });
  });

  it("follow the part, the wheel and the volume limit, and go when the radio loses them", async () => {
    await rig.deploy(rig.pair("a"));
    const hub = await rig.hub("a");
    const all = Object.keys(hub.entities());
    await rig.deploy(rig.pair("a", {}, { part: "Si4822", wheel: "none", maxVolume: 40 }), "nodes");
    await eventually(() => hub.discovery().device.model === "Si4822");
    await hub.isOnline();
    const { volume, tune, band } = hub.entities();
    assert.deepEqual(
      all.filter((key) => !(key in hub.entities())),
      ["stereo", "wheel"],
    );
    assert.deepEqual(Object.keys(hub.discovery().components), Object.keys(hub.entities()));
    assert.deepEqual(
      [rangeOf(volume), rangeOf(tune)],
      [
        [0, 40],
        [64, 109000],
      ],
    );
    assert.deepEqual([...new Set(band.options.map((name) => name.slice(0, 2)))], ["FM", "AM"]);
    await hub.command("volume_level", 1);
    await hub.statesAre({ volume: "40", volume_level: "0.63" });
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
    assert.deepEqual([hub.entities().preset.options, hub.refused()], [[], []]);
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
    for (const { name, frequency } of presets) {
      await hubs[0].command("preset", name);
      await hubs[0].statesAre({ preset: name, tune: String(frequency) });
    }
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

  it("leave only Power, the alarm and Last error in a fault, so that the radio can be turned off", async () => {
    const simulator = rig.node("simulator", "si48xx-simulator", { radio: rig.id("a-radio") });
    const buttons = ["unplugged", "none"].map((fault) =>
      rig.button(fault, "simulator", { payload: { fault } }),
    );
    await rig.deploy([rig.pair("a"), simulator, buttons]);
    const hub = await rig.hub("a");
    await hub.statesAre({ frequency: "98.1 MHz" });
    await rig.press("unplugged");
    await rig.client.publish("a/volume/set", 14);
    await eventually(() => hub.available().join() === "power,alarm,snooze,stop_alarm,last_error");
    await rig.logged(/si48xx-config.*No answer from the radio chip/);
    assert.match(hub.stateOf("last_error"), /^No answer from the radio chip/);
    await hub.command("power", "OFF");
    await hub.statesAre({ power: "OFF" });
    await rig.press("none");
    await hub.isOnline();
    await hub.statesAre({ power: "OFF", volume: "14" });
  });
});
