// Reads and commands a radio over an MQTT client, by the topics that its discovery message names.
// It checks nothing on Home Assistant's behalf: test/home-assistant has the real one.
const assert = require("node:assert/strict");
const { eventually } = require("../support/eventually");

const DISCOVERY = /^homeassistant\/device\/([\w-]+)\/config$/;
const AS_PYTHON_PRINTS = new Map([
  [true, "True"],
  [false, "False"],
  [null, "None"],
]);
const LITERALS = { 0: 0, False: false, "'off'": "off" };

/** The forms of value_template that we use. */
const TEMPLATES = [
  [/^\{\{ value_json\.(\w+) \}\}$/, (text, key) => JSON.parse(text)[key]],
  [/^\{\{ value_json\.(\w+) or (\S+) \}\}$/, (text, key, other) => JSON.parse(text)[key] || LITERALS[other]],
  [/^\{\{ value\[:(\d+)\] \}\}$/, (text, length) => text.slice(0, length)],
];

function render(template, text) {
  const [form, valueOf] = TEMPLATES.find(([form]) => form.test(template));
  const value = valueOf(text, ...form.exec(template).slice(1));
  return AS_PYTHON_PRINTS.get(value) ?? String(value);
}

/** The device whose state is below this topic. */
function homeAssistant(client, base = "si48xx") {
  const announcement = () =>
    client.heard.findLast(
      ({ topic, text }) =>
        DISCOVERY.test(topic) && text && JSON.parse(text).availability[0].topic === `${base}/connection`,
    );
  function entities() {
    const { components = {}, availability } = JSON.parse(client.on(announcement()?.topic).at(-1) || "{}");
    const present = Object.entries(components).filter(([, { unique_id }]) => unique_id);
    return Object.fromEntries(present.map(([key, entity]) => [key, { availability, ...entity }]));
  }
  const available = () =>
    Object.entries(entities())
      .filter(([, { availability }]) =>
        availability.every(({ topic }) => client.on(topic).at(-1) === "online"),
      )
      .map(([key]) => key);

  function stateOf(key) {
    const { state_topic, value_template, state_on, state_off, payload_on, payload_off } =
      entities()[key] ?? {};
    const text = client.on(state_topic).at(-1);
    if (!text) return undefined;
    const state = value_template ? render(value_template, text) : text;
    return { [state_on ?? payload_on]: "ON", [state_off ?? payload_off]: "OFF" }[state] ?? state;
  }

  return {
    discoveryTopic: () => announcement().topic,
    discovery: () => JSON.parse(announcement().text),
    entities,
    available,
    stateOf,

    isOnline: () => eventually(() => available().includes("volume")),
    isOffline: () => eventually(() => "power" in entities() && available().length === 0),
    isRemoved: () => eventually(() => announcement() && !("power" in entities())),

    statesAre: (expected) =>
      eventually(() => {
        assert.deepEqual(
          Object.fromEntries(Object.keys(expected).map((key) => [key, stateOf(key)])),
          expected,
        );
        return true;
      }),

    command(key, value) {
      assert.ok(available().includes(key), `${key} is unavailable`);
      const { command_topic, payload_press } = entities()[key];
      return client.publish(command_topic, value ?? payload_press);
    },
  };
}

module.exports = { homeAssistant };
