// Which messages are taken for echoes, by how a real Node-RED's flows are wired.
const assert = require("node:assert/strict");
const mqtt = require("mqtt");
const { startBroker } = require("../examples/broker");
const { eventually, WITHIN_MS } = require("../support/eventually");
const { QUICK } = require("../support/flow");
const { startNodeRed } = require("../support/node-red");

/** Sends each `[output, payload]` of the request when the one before has been answered. */
const PLAYER = `
  const { steps } = msg.payload;
  const replies = [];
  const answers = [];
  for (const [position, [output, payload]] of steps.entries()) {
    answers.push(new Promise((resolve) => flow.set("answer" + position, resolve)).then((reply) => {
      replies[position] = reply;
    }));
    node.send([...Array(output + 1).fill(null), { payload, position }]);
    await answers[position];
  }
  return { ...msg, payload: replies };`;
const COLLECTOR = `
  if (msg.position === undefined) flow.set("echoes", (flow.get("echoes") ?? 0) + 1);
  flow.get("answer" + msg.position)?.(msg.error?.message ?? msg.payload);`;
const RECORDER = `flow.set("reports", [...(flow.get("reports") ?? []), msg.payload]);`;
const RENEW = { type: "function", outputs: 1, func: "return { payload: msg.payload };" };
const DELAY = { type: "delay", pauseType: "delay", timeout: 40, timeoutUnits: "milliseconds" };

const CLIENT_ID = "node-red";
const KINDS = ["volume", "power-up", "tune", "property-get"];
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, step) => from + step);
const to = (kind, values) => values.map((value) => [kind, value]);

/** A tab with a radio and a node of each kind. In `nodes`, an id that starts with "." gets the tab's in front. */
function tab(name, nodes) {
  const all = [
    { id: ".in", type: "http in", method: "post", url: `/${name}`, wires: [[".player"]] },
    {
      id: ".player",
      type: "function",
      func: PLAYER,
      outputs: KINDS.length + 2,
      wires: [".out", ...KINDS.map((kind) => `.${kind}`), ".reports"].map((id) => [id]),
    },
    { id: ".out", type: "http response" },
    ...KINDS.map((kind) => ({ id: `.${kind}`, type: `si48xx-${kind}`, radio: ".radio" }))
      .map((node) => (node.id === ".property-get" ? { ...node, property: "volume" } : node))
      .map((node) => ({ ...node, wires: [[".collector"]] })),
    {
      id: ".reports",
      type: "function",
      outputs: 1,
      func: "return { ...msg, payload: flow.get(msg.payload) ?? 0 };",
      wires: [[".collector"]],
    },
    { id: ".catch", type: "catch", wires: [[".collector"]] },
    { id: ".collector", type: "function", func: COLLECTOR },
    { id: ".recorder", type: "function", func: RECORDER },
    ...nodes,
  ].map((node) => ({ z: name, x: 0, y: 0, wires: [], ...node }));
  const radio = { id: ".radio", type: "si48xx-config", ...QUICK };
  return JSON.parse(JSON.stringify([{ id: name, type: "tab" }, radio, ...all]).replaceAll('".', `"${name}.`));
}

const status = (field, next = [], radio = ".radio") => ({
  id: `.status-${field}`,
  type: "si48xx-status",
  radio,
  field,
  wires: [[".recorder", ...next]],
});

const SLIDER = [
  {
    id: "slider",
    type: "subflow",
    name: "slider",
    in: [{ wires: [{ id: "renew" }] }],
    out: [{ wires: [{ id: "renew", port: 0 }] }],
  },
  { id: "renew", z: "slider", x: 0, y: 0, ...RENEW, wires: [[]] },
];

const publish = (topic) => ({ id: ".publish", type: "mqtt out", broker: "broker", topic });
const subscribe = (topic, next, datatype = "utf8") => ({
  id: ".subscribe",
  type: "mqtt in",
  broker: "broker",
  topic,
  qos: "0",
  datatype,
  wires: [[next]],
});

/** In these every echo is known, so none is obeyed. */
const LOOPS = {
  direct: [status("volume", [".volume"])],
  linked: [
    status("volume", [".link-out"]),
    { id: ".link-out", type: "link out", mode: "link", links: [".link-in"] },
    { id: ".link-in", type: "link in", links: [], wires: [[".delay"]] },
    { id: ".delay", ...DELAY, wires: [[".slider"]] },
    { id: ".slider", type: "subflow:slider", wires: [[".volume"]] },
  ],
  brokered: [status("volume", [".publish"]), publish("volume"), subscribe("volume", ".volume")],
  wildcard: [
    status("volume", [".publish"]),
    publish("wild/volume"),
    subscribe("wild/#", ".delay", "auto-detect"),
    { id: ".delay", ...DELAY, wires: [[".volume"]] },
  ],
};

/** A second radio copies the first, and the first the second. */
const MIRRORED = [
  status("volume", [".delay"]),
  { id: ".delay", ...DELAY, timeout: 200, wires: [[".copy"]] },
  { id: ".copy", type: "si48xx-volume", radio: "second" },
  { id: ".back", type: "si48xx-status", radio: "second", field: "volume", wires: [[".volume"]] },
];

/** The status goes to MQTT on a topic from the message, and commands come on another. */
const APART = [
  status("on", [".name"]),
  { id: ".name", ...RENEW, func: 'return { ...msg, topic: "apart/state" };', wires: [[".publish"]] },
  publish(""),
  subscribe("apart/set", ".power-up"),
];

/** Sends while the radio still reads its memory. */
const EARLY = {
  id: ".early",
  type: "function",
  outputs: 2,
  func: "",
  initialize: `setTimeout(() => {
    node.send([{ payload: "AM1" }, null]);
    node.send([null, { payload: 90 }]);
    node.send([{ payload: "AM2" }, null]);
  });`,
  wires: [[".power-up"], [".tune"]],
};
const SLOW_DISK = `
  import fs from "node:fs/promises";
  import { setTimeout as sleep } from "node:timers/promises";
  const { readFile } = fs;
  fs.readFile = async (path, ...rest) => (/radio-early/.test(path) && (await sleep(300)), readFile(path, ...rest));`;

const FLOWS = [
  ...tab("early", [EARLY, status("")]),
  ...SLIDER,
  { id: "second", type: "si48xx-config", ...QUICK },
  ...Object.entries(LOOPS).flatMap(([name, nodes]) => tab(name, nodes)),
  ...tab("mirrored", MIRRORED),
  ...tab("apart", APART),
  ...tab("plain", [status("volume")]),
  // It may be a loop, for all that the wires tell.
  ...tab("request", [
    status("volume", [".filter"]),
    { id: ".filter", ...RENEW, func: "", wires: [[".request"]] },
    { id: ".request", type: "http request" },
  ]),
];

describe("a status node on a real Node-RED", () => {
  let nodeRed, broker, client;

  async function play(name, steps) {
    const outputs = [...KINDS, "reports"];
    const response = await fetch(new URL(name, nodeRed.url), {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ steps: steps.map(([kind, sent]) => [outputs.indexOf(kind), sent]) }),
      signal: AbortSignal.timeout(WITHIN_MS),
    });
    return response.json();
  }

  const reports = async (name) => (await play(name, [["reports", "reports"]]))[0];
  const echoes = async (name) => (await play(name, [["reports", "echoes"]]))[0];

  before(async () => {
    broker = await startBroker();
    client = await broker.watch();
    const connection = {
      id: "broker",
      type: "mqtt-broker",
      broker: "127.0.0.1",
      port: broker.port,
      clientid: CLIENT_ID,
    };
    nodeRed = await startNodeRed({
      flows: [...FLOWS, connection],
      allNodes: true,
      settings: { mqttReconnectTime: 300 },
      nodeArguments: ["--import", `data:text/javascript,${encodeURIComponent(SLOW_DISK)}`],
    });
    await eventually(() => nodeRed.log().includes("Connected to broker"));
    for (const { id } of FLOWS.filter(({ type }) => type === "tab")) await play(id, [["property-get"]]);
  });
  after(async () => {
    await nodeRed?.stop();
    await client?.end();
    await broker?.stop();
  });

  for (const name of ["plain", "request"]) {
    it(`lets every volume be obeyed in its turn, with a ${name} status`, async () => {
      const volumes = [10, 20, 10, 20, 20, 10, 20, 10];
      const steps = volumes.flatMap((volume) => [["volume", volume], ["property-get"]]);
      assert.deepEqual(
        await play(name, steps),
        volumes.flatMap((volume) => [volume, volume]),
      );
    });
  }

  it("sends every change where its wires cannot lead back", async () => {
    const volumes = range(1, 30).map((step) => step % 2);
    await play("plain", to("volume", volumes));
    assert.deepEqual((await reports("plain")).slice(-30), volumes);
  });

  it("lets every command on another topic be obeyed", async () => {
    const expected = [true];
    for (const on of [false, false, true, true, false, true, false]) {
      await client.publish("apart/set", on);
      if (on !== expected.at(-1)) expected.push(on);
      await eventually(async () => (await reports("apart")).length === expected.length);
    }
    assert.deepEqual(await reports("apart"), expected);
  });

  for (const name of Object.keys(LOOPS)) {
    it(`rests at a slider's last value, in a ${name} loop`, async () => {
      const volumes = [...range(10, 20), ...range(15, 19).reverse()];
      const before = await echoes(name);
      await play(name, to("volume", volumes));
      await eventually(async () => (await echoes(name)) >= before + volumes.length);
      assert.deepEqual((await reports(name)).slice(1), volumes);
    });
  }

  it("obeys a user on the topic of its reports, also after reports were lost", async () => {
    const isAt = (volume) => eventually(async () => (await reports("brokered")).at(-1) === volume);
    const connections = () => nodeRed.log().split("Connected to broker").length;
    const before = connections();
    // A broker ends a connection when another client comes with the same id.
    const twin = await mqtt.connectAsync({
      host: "127.0.0.1",
      port: broker.port,
      clientId: CLIENT_ID,
      reconnectPeriod: 0,
    });
    await twin.endAsync();
    await play("brokered", to("volume", [41, 42]));
    await eventually(() => connections() > before);
    await eventually(async () => {
      await client.publish("volume", 50);
      return (await reports("brokered")).at(-1) === 50;
    });
    for (const volume of [41, 42, 41]) {
      await client.publish("volume", volume);
      await isAt(volume);
    }
  });

  it("calms two radios that copy each other, and warns", async () => {
    // After a stall the two values can merge into one, and then nothing swings.
    await eventually(async () => {
      await play("mirrored", to("volume", [10, 20]));
      return eventually(() => /kept changing back and forth.*id mirrored\./.test(nodeRed.log()), 15_000);
    });
  });

  it("ends at the last of the messages that came before the radio was ready", async () =>
    assert.equal((await reports("early")).at(-1).band, "AM2"));
});
