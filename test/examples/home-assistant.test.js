// The node's own tests are in test/mqtt, and those with a real Home Assistant in test/home-assistant.
const assert = require("node:assert/strict");
const { eventually } = require("../support/eventually");
const { startBroker } = require("./broker");
const { readExample, VERSION_2 } = require("./catalogue");
const { homeAssistant } = require("./home-assistant");
const { describeExample } = require("./suite");

const NAME = "09 Home Assistant";

// prettier-ignore
const RELEASED_STEPS = [
  ["volume", 12, { volume: "12" }],
  ["mute", "ON", { mute: "ON" }],
  ["mute", "OFF", { mute: "OFF" }],
  ["tune", 101.4, { frequency: "101.4 MHz", tune: "101.4" }],
  ["seek_up", undefined, { frequency: "101.7 MHz", preset: "Music" }],
  ["tune", 98.4, { tune: "98.4", preset: "None" }],
  ["step_up", undefined, { tune: "98.5" }],
  ["step_down", undefined, { tune: "98.4" }],
  ["seek_down", undefined, { frequency: "98.1 MHz" }],
  ["save_preset", undefined, { preset: "98.1 MHz" }],
  ["preset", "Morning", { frequency: "91.3 MHz", preset: "Morning" }],
  ["next_preset", undefined, { preset: "Music" }],
  ["sleep", 30, { sleep: "30" }],
  ["sleep", 0, { sleep: "0" }],
  ["band", "FM2", { band: "FM2" }],
  ["power", "OFF", { power: "OFF", frequency: "None", tune: "None" }],
];

let broker, client, hub;

const WITH_BROKER = {
  async setUp() {
    broker = await startBroker();
    client = await broker.watch();
    hub = homeAssistant(client);
  },
  adapt: (node) => broker.adapt(node),
};

/** What holds for today's example and for the released one. */
function itWorksAsReleased(example) {
  after(async () => {
    await example.remove();
    await client.end();
    await broker.stop();
  });

  it("obeys and shows every entity of the second release", async () => {
    await hub.isOnline();
    await hub.statesAre({ power: "ON", band: "FM1", volume: "30", tune: "98.1", preset: "None" });
    for (const [key, value, states] of RELEASED_STEPS) {
      await hub.command(key, value);
      await hub.statesAre(states);
    }
    await hub.command("volume", 99);
    await eventually(() => /^volume cannot be "?99/.test(hub.stateOf("last_error")));
  });
}

describeExample(
  "09 Home Assistant",
  (example) => {
    const released = readExample(NAME, { folder: VERSION_2 });

    it("has the discovery topic, the ids and the entities of the second release", async () => {
      await hub.isOnline();
      const { components, ...before } = JSON.parse(released.find(({ type }) => type === "template").template);
      const { components: now, ...rest } = hub.discovery();
      assert.equal(hub.discoveryTopic(), released.find(({ name }) => name === "discovery").topic);
      assert.deepEqual(rest, {
        ...before,
        device: { ...before.device, name: "Kitchen radio", model: "Si4844B" },
      });
      components.band.command_topic = "si48xx/band_only/set";
      components.mute.entity_category = "config";
      for (const [key, entity] of Object.entries(components))
        assert.deepEqual({ ...now[key], options: null }, { ...entity, options: null }, key);
      assert.deepEqual(now.preset.options, ["Morning", "Music", "Talk"]);
      assert.deepEqual([now.band.options[0], now.band.options.at(-1)], ["FM1", "SW16"]);
    });

    itWorksAsReleased(example);

    it("publishes the topics of the second release, and retains the same ones", async () => {
      const late = await broker.watch();
      try {
        for (const { topic, retain } of released.filter(({ type }) => type === "mqtt out")) {
          await eventually(() => client.on(topic).length > 0);
          if (retain === "true") await eventually(() => late.on(topic).length > 0);
        }
        assert.deepEqual(late.on("si48xx/error"), []);
      } finally {
        await late.end();
      }
    });
  },
  { ...WITH_BROKER, complaints: [/si48xx-mqtt.*volume cannot be/] },
);

describe("from the second release,", () =>
  describeExample(NAME, itWorksAsReleased, { ...WITH_BROKER, folder: VERSION_2 }));
