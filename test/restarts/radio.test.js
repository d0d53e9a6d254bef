// What a radio remembers when a real Node-RED is stopped or killed, and started again.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const { eventually } = require("../support/eventually");
const { QUICK } = require("../support/flow");
const { remote, remoteNodes } = require("../support/remote");
const { startNodeRed } = require("../support/node-red");

/** As each version wrote it. Every later release has to open these whole, so they are never edited. */
const VERSION_1 = require("../nodes/samples/version-1.json");
const VERSION_2 = require("../nodes/samples/version-2.json");
const STAMPED = require("../nodes/samples/version-2-stamped.json");

const PERSISTENT = { contextStorage: { default: { module: "localfilesystem" } } };
const FRESH = { state: "on", band: "FM1", volume: 30 };

/** A tab for each radio, which answers at /<key>. Node-RED would take a bare "always" for a reference to a node. */
const flowsOf = (radios) =>
  Object.entries(radios).flatMap(([key, fields]) => [
    { id: `${key}.tab`, type: "tab" },
    { type: "si48xx-config", ...QUICK, ...fields, id: `${key}.radio` },
    ...remoteNodes(`${key}.tab`, `${key}.radio`, `/${key}`),
  ]);

/** Whether the radio is as both samples left it. */
async function assertAsInSample({ ask, shows }) {
  await shows({ state: "on", band: "31 m", display: "9.410 MHz", tunedBy: "message", volume: 11 });
  assert.deepEqual(await ask("property-set", { mute: "toggle" }), { mute: true });
  await ask("property-set", { mute: "left" });
  assert.equal((await ask("audio-mode", "get")).mono, true);
  // The wheel stands a quarter of the way through FM2, which is 86.5 to 109 MHz.
  assert.equal((await ask("power-up", "fm")).display, "92.1 MHz");
  await ask("power-up", "31 m");
  await ask("tune", 9410);
}

describe("a restart of Node-RED", () => {
  const running = [];
  const folders = [];

  /** A user folder with these files in it, and what starts Node-RED there. */
  function computer(files = {}) {
    const userDir = fs.mkdtempSync(path.join(os.tmpdir(), "si48xx-"));
    folders.push(userDir);
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(userDir, name)), { recursive: true });
      fs.writeFileSync(
        path.join(userDir, name),
        Buffer.isBuffer(content) ? content : JSON.stringify(content),
      );
    }
    return {
      read: (name) => JSON.parse(fs.readFileSync(path.join(userDir, name), "utf8")),
      write: (name, content) => fs.writeFileSync(path.join(userDir, name), JSON.stringify(content)),
      list: () => fs.readdirSync(path.join(userDir, "si48xx")).sort(),
      async start(flows, settings) {
        const nodeRed = await startNodeRed({ userDir, flows, settings });
        running.push(nodeRed);
        const complaints = () => nodeRed.log().match(/\[(warn|error)\] \[si48xx.*/g) ?? [];
        return { ...nodeRed, complaints, radio: (id) => remote(nodeRed, id) };
      },
    };
  }

  afterEach(async () => {
    await Promise.all(running.splice(0).map((nodeRed) => nodeRed.stop()));
    for (const folder of folders.splice(0)) fs.rmSync(folder, { recursive: true });
  });

  it("with default settings keeps stored presets, and resumes only the radio whose resume is always", async () => {
    const radios = {
      always: { resume: "always" },
      context: { resume: "context" },
      never: { resume: "never" },
      old: {},
    };
    const pi = computer();
    let nodeRed = await pi.start(flowsOf(radios));
    for (const id of Object.keys(radios)) {
      await nodeRed.radio(id).ask("property-set", { volume: 9 });
      if (id !== "old") await nodeRed.radio(id).ask("preset", { store: 3, name: id, frequency: 91.3 });
      await nodeRed.radio(id).ask("power-up", "off");
    }
    await nodeRed.stop();
    assert.deepEqual(pi.list(), [
      "radio-always.radio.json",
      "radio-context.radio.json",
      "radio-never.radio.json",
    ]);
    assert.deepEqual(Object.keys(pi.read("si48xx/radio-never.radio.json")), ["version", "presets"]);

    nodeRed = await pi.start();
    await nodeRed.radio("always").shows({ state: "off", volume: 9 });
    for (const id of ["context", "never", "old"]) await nodeRed.radio(id).shows(FRESH);
    for (const id of ["always", "context", "never"])
      assert.equal((await nodeRed.radio(id).ask("tune", id)).frequency, 91.3);
    assert.deepEqual(nodeRed.complaints(), []);
  });

  it("opens both versions whole, and moves version 1 into the file when resume is always", async () => {
    const { node, context } = VERSION_1;
    const ids = ["old", "always", "later", "never"];
    const radios = {
      old: node,
      always: { ...node, resume: "always" },
      later: node,
      never: { ...node, resume: "never" },
    };
    const pi = computer({
      ...Object.fromEntries(ids.map((id) => [`context/${id}.radio/flow.json`, context])),
      "si48xx/radio-second.radio.json": VERSION_2.file,
    });
    let nodeRed = await pi.start(flowsOf(radios), PERSISTENT);
    await nodeRed.deployAndWait(flowsOf({ ...radios, later: radios.always }), "nodes");
    for (const id of ["old", "always", "later"]) await assertAsInSample(nodeRed.radio(id));
    await nodeRed.radio("never").shows({ band: "FM2", volume: 32 });
    await nodeRed.stop();
    assert.deepEqual(nodeRed.complaints(), []);
    assert.deepEqual(pi.read("context/old.radio/flow.json"), { ...context, connection: "simulator" });
    assert.deepEqual(pi.read("context/later.radio/flow.json"), {});

    nodeRed = await pi.start(
      flowsOf({ always: radios.always, later: radios.always, second: VERSION_2.node }),
    );
    for (const id of ["always", "later", "second"]) await assertAsInSample(nodeRed.radio(id));
    await nodeRed.radio("second").shows({ sleepMinutes: 90 });
    const presets = await nodeRed.radio("second").ask("preset", "list");
    assert.deepEqual(
      presets.map(({ number, name, frequencyKHz }) => [number, name, frequencyKHz]),
      [
        [1, "News", 98100],
        [2, "Café", 91300],
        [7, "9.410 MHz", 9410],
      ],
    );
  });

  it("resumes in nested subflows, after a deploy that left them running", async () => {
    const placed = (node) => ({ x: 0, y: 0, wires: [], ...node });
    const resumes = ["always", "context"];
    const flows = resumes.flatMap((resume) => [
      { id: `${resume}.tab`, type: "tab" },
      ...["inner", "outer"].map((name) => ({ id: `${resume}.${name}`, type: "subflow", in: [], out: [] })),
      { id: `${resume}.radio`, type: "si48xx-config", z: `${resume}.inner`, ...QUICK, resume },
      ...remoteNodes(`${resume}.inner`, `${resume}.radio`, `/${resume}`),
      placed({ id: `${resume}.middle`, type: `subflow:${resume}.inner`, z: `${resume}.outer` }),
      placed({ id: `${resume}.top`, type: `subflow:${resume}.outer`, z: `${resume}.tab` }),
    ]);
    const pi = computer();
    let nodeRed = await pi.start(flows, PERSISTENT);
    for (const resume of resumes) await nodeRed.radio(resume).ask("tune", 1440);
    await nodeRed.deployAndWait([...flows, { id: "other", type: "tab" }], "nodes");
    await nodeRed.stop();
    nodeRed = await pi.start(undefined, PERSISTENT);
    for (const resume of resumes) await nodeRed.radio(resume).shows({ display: "1440 kHz" });
  });

  it("leaves a radio off whose sleep timer ran out meanwhile, or was set before a reboot", async () => {
    const radios = { short: { resume: "always" }, context: {}, long: { resume: "always" } };
    const pi = computer({ "si48xx/radio-rebooted.radio.json": STAMPED.file });
    let nodeRed = await pi.start(flowsOf(radios), PERSISTENT);
    for (const id of Object.keys(radios))
      await nodeRed.radio(id).ask("power-up", { sleep: id === "long" ? 90 : 30 });
    await nodeRed.stop();
    for (const name of [
      "si48xx/radio-short.radio.json",
      "si48xx/radio-long.radio.json",
      "context/context.radio/flow.json",
    ]) {
      const stored = pi.read(name);
      stored.radio.stamp.uptimeMs -= 40 * 60_000;
      pi.write(name, stored);
    }

    nodeRed = await pi.start(flowsOf({ ...radios, rebooted: STAMPED.node }), PERSISTENT);
    for (const id of ["short", "context"])
      await nodeRed.radio(id).shows({ state: "off", sleepMinutes: null });
    await nodeRed.radio("long").shows({ state: "on", sleepMinutes: 50 });
    await nodeRed.radio("rebooted").shows({ state: "off", volume: 11 });
    const presets = await nodeRed.radio("rebooted").ask("preset", "list");
    assert.deepEqual(
      presets.map(({ number, name }) => `${number} ${name}`),
      ["1 News", "2 Süd", "5 Mine"],
    );
    assert.deepEqual(nodeRed.complaints(), []);
  });

  it("loses only the value in a file that is out of range", async () => {
    const { node, file } = VERSION_2;
    const radio = { ...file.radio, on: false, properties: { volume: 11, tone: 99 } };
    const pi = computer({ "si48xx/radio-one.radio.json": { ...file, radio } });
    const nodeRed = await pi.start(flowsOf({ one: node }));
    await nodeRed.radio("one").shows({ state: "off", volume: 11 });
    assert.equal((await nodeRed.radio("one").ask("preset", "Café")).frequency, 91.3);
    assert.match(nodeRed.complaints().join(), /tone.* is 99/);
    assert.deepEqual(
      pi.list().filter((name) => name.endsWith("damaged")),
      [],
    );
  });

  it("is a clean start when the connection was changed in between", async () => {
    const radios = (fields) => ({ always: { resume: "always", ...fields }, context: fields });
    const pi = computer();
    let nodeRed = await pi.start(flowsOf(radios({})), PERSISTENT);
    for (const id of ["always", "context"]) await nodeRed.radio(id).ask("tune", 1440);
    await nodeRed.stop();
    nodeRed = await pi.start(flowsOf(radios({ connection: "hardware", i2cBus: 9999 })), PERSISTENT);
    for (const id of ["always", "context"]) await nodeRed.radio(id).shows({ state: "fault", band: "FM1" });
  });

  it("plays on, with one warning each, when a file is damaged or cannot be written", async () => {
    const pi = computer({
      "si48xx/radio-damaged.radio.json": Buffer.alloc(512),
      "si48xx/radio-blocked.radio.json.tmp/file": 0,
    });
    const nodeRed = await pi.start(flowsOf({ damaged: { resume: "always" }, blocked: { resume: "always" } }));
    for (const id of ["damaged", "blocked"]) {
      await nodeRed.radio(id).shows(FRESH);
      assert.equal((await nodeRed.radio(id).ask("tune", 1440)).display, "1440 kHz");
    }
    await nodeRed.stop();
    const [blocked, damaged, ...others] = nodeRed.complaints().sort();
    assert.match(blocked, /cannot save its memory.*plays on/);
    assert.match(
      damaged,
      /cannot be read \(it is damaged\)\. It is set aside as radio-damaged\.radio\.json\.\d+\.damaged/,
    );
    assert.deepEqual([others, pi.read("si48xx/radio-damaged.radio.json").radio.tunedKHz], [[], 1440]);
  });

  it("after a kill at any moment has all that was set 6 s before", async () => {
    const SAFE_AFTER_MS = 6000;
    const radios = { a: "always", b: "always", c: "context", d: "never" };
    const ids = Object.keys(radios);

    /** Raises the volume and stores a preset, step by step, from a random moment on, and gives the time at which each was confirmed. */
    async function keepChanging({ ask }, isKilled) {
      const confirmedAt = [];
      await sleep(Math.random() * 1000);
      while (!isKilled() && confirmedAt.length < 64) {
        const step = confirmedAt.length;
        const reply = await Promise.all([
          ask("property-set", { volume: step }),
          ask("preset", { store: 1, name: `Step ${step}` }),
        ]).catch((error) => assert.ok(isKilled(), error));
        if (reply) confirmedAt.push(performance.now());
        await sleep(200);
      }
      return confirmedAt;
    }

    async function killAndRestart() {
      const pi = computer();
      const first = await pi.start(
        flowsOf(Object.fromEntries(ids.map((id) => [id, { resume: radios[id], volume: 0 }]))),
      );
      for (const id of ids) await first.radio(id).shows({ state: "on" });
      let killedAt;
      const changes = Promise.all(ids.map((id) => keepChanging(first.radio(id), () => killedAt)));
      const lifeMs = SAFE_AFTER_MS + 2000 + Math.random() * 4000;
      await sleep(lifeMs);
      killedAt = performance.now();
      await first.kill();

      const second = await pi.start();
      for (const [position, confirmedAt] of (await changes).entries()) {
        const due = confirmedAt.findLastIndex((time) => time <= killedAt - SAFE_AFTER_MS);
        const radio = second.radio(ids[position]);
        const [{ name } = { name: "Step -1" }] = await radio.ask("preset", "list");
        const kept = [Number(name.replace("Step", ""))];
        if (radios[ids[position]] === "always") kept.push((await radio.shows({ state: "on" })).volume);
        assert.ok(Math.min(...kept) >= due, `Killed after ${lifeMs} ms: ${kept} kept, but ${due} was due`);
      }
      assert.deepEqual(second.complaints(), []);
    }

    await Promise.all([1, 2].map(killAndRestart));
  });
});

describe("a Node.js that is too old", () => {
  it("gets one plain message, and the other flows run", async () => {
    const pretend = `Object.defineProperty(process.versions, "node", { value: "18.20.8" }); delete Array.prototype.toReversed;`;
    const nodeRed = await startNodeRed({
      flows: flowsOf({ radio: {} }),
      nodeArguments: ["--import", `data:text/javascript,${encodeURIComponent(pretend)}`],
    });
    try {
      const message = /need Node\.js 20\.19 or later, and this is Node\.js 18\.20\.8\. Update Node\.js/;
      await eventually(() => message.test(nodeRed.log()));
      assert.equal(nodeRed.log().match(/\[error\]/g).length, 1);
      assert.doesNotMatch(nodeRed.log(), /toReversed|\[@si48xx/);
      await assert.rejects(remote(nodeRed, "radio").ask("tune", 98.1), message);
    } finally {
      await nodeRed.stop();
    }
  });
});
