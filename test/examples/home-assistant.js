// Plays Home Assistant's part over an MQTT client, knowing only what the discovery messages tell it.
// Its rules are those of Home Assistant's MQTT documentation, and of discovery.py, select.py and number.py there.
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

function accepts({ options, min, max }, state) {
  if (state === "None") return true;
  return options
    ? options.includes(state)
    : min === undefined || (Number(state) >= min && Number(state) <= max);
}

/** The entities and their states after all these messages, and the states that were refused on the way. */
function replay(heard, discoveryTopic) {
  const device = { entities: {}, states: {}, refused: [] };
  const latest = new Map();

  function take(key, text) {
    const entity = device.entities[key];
    const state = entity.value_template ? render(entity.value_template, text) : text;
    if (accepts(entity, state)) device.states[key] = state;
    else device.refused.push(`${key}: ${state}`);
  }

  /** An entity that is left out stays. One with only its platform goes. A new one gets the retained state. */
  function discover({ components, availability }) {
    for (const [key, entity] of Object.entries(components)) {
      const isNew = !device.entities[key];
      device.entities[key] = { availability, ...entity };
      if (Object.keys(entity).length === 1) delete device.entities[key];
      else if (isNew && latest.get(entity.state_topic)) take(key, latest.get(entity.state_topic));
    }
  }

  for (const { topic, text } of heard) {
    latest.set(topic, text);
    if (topic === discoveryTopic && text) discover(JSON.parse(text));
    else if (topic === discoveryTopic) device.entities = {};
    for (const [key, { state_topic }] of Object.entries(device.entities))
      if (topic === state_topic && text) take(key, text);
  }
  return device;
}

/** The device whose state is below this topic. */
function homeAssistant(client, base = "si48xx") {
  const announcement = () =>
    client.heard.findLast(
      ({ topic, text }) =>
        DISCOVERY.test(topic) && text && JSON.parse(text).availability[0].topic === `${base}/connection`,
    );
  const device = () => replay(client.heard, announcement()?.topic);
  const entities = () => device().entities;
  const available = () =>
    Object.entries(entities())
      .filter(([, { availability }]) =>
        availability.every(({ topic }) => client.on(topic).at(-1) === "online"),
      )
      .map(([key]) => key);

  function states() {
    const { entities, states } = device();
    const shown = ([key, { state_on, state_off, payload_on, payload_off }]) => [
      key,
      { [state_on ?? payload_on]: "ON", [state_off ?? payload_off]: "OFF", undefined }[states[key]] ??
        states[key],
    ];
    return Object.fromEntries(Object.entries(entities).map(shown));
  }

  return {
    discoveryTopic: () => announcement().topic,
    discovery: () => JSON.parse(announcement().text),
    entities,
    available,
    stateOf: (key) => states()[key],
    refused: () => device().refused,

    isOnline: () => eventually(() => available().includes("volume")),
    isOffline: () => eventually(() => "power" in entities() && available().length === 0),
    isRemoved: () => eventually(() => announcement() && !("power" in entities())),

    statesAre: (expected) =>
      eventually(() => {
        const now = states();
        assert.deepEqual(Object.fromEntries(Object.keys(expected).map((key) => [key, now[key]])), expected);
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
