// One Home Assistant, Mosquitto and Node-RED for all these tests. Each test has a radio of its own.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const { startMosquitto } = require("../mqtt/mosquitto");
const { NODE_RED, QUICK } = require("../mqtt/rig");
const { eventually } = require("../support/eventually");
const { ROOT, startNodeRed } = require("../support/node-red");
const { startHomeAssistant } = require("./home-assistant");

const POLL_MS = 30;
const PRESETS = [
  { name: "Morning", frequency: "91.3" },
  { name: "Music", frequency: "101.7" },
  { name: "Talk", frequency: "1000" },
];

/** Home Assistant says these of our small set-up, whatever the radio does. */
const OF_THE_SET_UP = /Skipping pip installation|zlib_ng and isal|any enabled IPv4 addresses/;

const ACTIONS = {
  button: () => ["button.press"],
  number: (value) => ["number.set_value", { value }],
  select: (option) => ["select.select_option", { option }],
  switch: (state) => [`switch.turn_${state}`],
  time: (time) => ["time.set_value", { time }],
};

const readDoc = (file) => fs.readFileSync(path.join(ROOT, "docs", file), "utf8");
const becomes = (read, expected) => eventually(async () => (assert.deepEqual(await read(), expected), true));

/** Call it inside `describe`. A warning or error in Home Assistant's log fails a test, unless `rig.allow` names it. */
function useRig() {
  let userDir, allowed;
  let logStart = 0;
  const rig = {};

  before(async () => {
    userDir = fs.mkdtempSync(path.join(os.tmpdir(), "si48xx-"));
    rig.broker = await startMosquitto();
    await rig.startNodeRed([]);
    const [, mediaPlayer] = /```yaml\n(.*?)```/s.exec(readDoc("guide/home-assistant.md"));
    rig.hass = await startHomeAssistant(rig.broker.port, mediaPlayer);
    console.log(`    Home Assistant ${rig.hass.version}`);
  });

  beforeEach(() => (allowed = [OF_THE_SET_UP]));

  afterEach(async function () {
    await rig.deploy([]);
    await becomes(
      async () => (await rig.hass.send("config/device_registry/list")).map(({ name }) => name),
      [],
    );
    const entries = rig.hass
      .log()
      .slice(logStart)
      .split(/^(?=\d{4}-)/m);
    logStart = rig.hass.log().length;
    const complaints = entries.filter((line) => / (WARNING|ERROR|CRITICAL) /.test(line));
    const unexpected = complaints.filter((line) => !allowed.some((pattern) => pattern.test(line)));
    // So the next tests still run, which they do not after a hook has thrown.
    if (unexpected.length > 0) this.test.error(new Error(`Home Assistant logged:\n${unexpected.join("\n")}`));
  });

  after(async () => {
    await Promise.all([rig.hass?.remove(), rig.nodeRed?.stop()]);
    await rig.broker.remove();
    fs.rmSync(userDir, { recursive: true, force: true });
  });

  /** A radio with this name: its nodes, and its device in Home Assistant. A key is the end of an entity's unique id. */
  function radio(name, topic = name.toLowerCase()) {
    const node = (id, type, fields) => ({
      id,
      type,
      z: "tab",
      radio: `${topic}-radio`,
      x: 0,
      y: 0,
      wires: [],
      ...fields,
    });

    async function entities() {
      // Asking without a pause would keep Home Assistant busy.
      await sleep(POLL_MS);
      const [list, states] = [await rig.hass.send("config/entity_registry/list"), await rig.hass.states()];
      const own = list.filter(({ unique_id }) => unique_id.startsWith(`${topic}_`));
      return Object.fromEntries(
        own.map((entry) => [
          entry.unique_id.slice(topic.length + 1),
          { ...entry, ...states[entry.entity_id] },
        ]),
      );
    }
    async function states(keys) {
      const all = await entities();
      return Object.fromEntries((keys ?? Object.keys(all)).map((key) => [key, all[key]?.state]));
    }

    return {
      node,
      nodes: (fields) => [
        { id: `${topic}-radio`, type: "si48xx-config", name, ...QUICK, presets: PRESETS, ...fields },
        node(`${topic}-mqtt`, "si48xx-mqtt", { broker: "broker", topic }),
      ],
      entities,
      states,
      /** Undefined stands for no such entity. */
      shows: (expected) => becomes(() => states(Object.keys(expected)), expected),
      isReady: () =>
        eventually(async () => {
          const now = await states();
          return (
            now.last_error &&
            now.power === "on" &&
            !Object.values(now).includes("unavailable") &&
            ["band", "tune", "tone", "volume", "volume_level", "mute", "sleep", "frequency"].every(
              (key) => now[key] && now[key] !== "unknown",
            )
          );
        }),
      async device() {
        const devices = await rig.hass.send("config/device_registry/list");
        return devices.find(({ identifiers }) => identifiers[0][1] === topic);
      },
      async set(key, value) {
        const { entity_id } = (await entities())[key];
        const [action, data] = ACTIONS[entity_id.split(".")[0]](value);
        await rig.hass.act(action, { entity_id, ...data });
      },
      /** Each step is a key, a value, and the states that follow. */
      async walk(steps) {
        for (const [key, value, expected = { [key]: String(value) }] of steps) {
          await this.set(key, value);
          await this.shows(expected);
        }
      },
    };
  }

  return Object.assign(rig, {
    radio,
    allow: (pattern) => allowed.push(pattern),
    flow: (nodes) => [
      { id: "tab", type: "tab" },
      { id: "broker", type: "mqtt-broker", broker: "127.0.0.1", port: rig.broker.port, protocolVersion: "4" },
      ...nodes.flat(),
    ],
    deploy: (nodes, type) => rig.nodeRed.deployAndWait(rig.flow(nodes), type),
    async startNodeRed(nodes) {
      rig.nodeRed = await startNodeRed({ flows: rig.flow(nodes), userDir, ...NODE_RED });
    },
    /** Deploys a radio, and waits until Home Assistant shows it. */
    async start(name, fields) {
      const started = radio(name);
      await rig.deploy(started.nodes(fields));
      await started.isReady();
      return started;
    },
  });
}

module.exports = { becomes, readDoc, useRig };
