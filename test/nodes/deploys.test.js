// What a radio remembers from one deploy to the next, on a real Node-RED with its default settings.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { QUICK } = require("../support/flow");
const { remote, remoteNodes } = require("../support/remote");
const { startNodeRed } = require("../support/node-red");

const DEPLOY_TYPES = ["full", "flows", "nodes"];
/** No computer has this bus, so these tests never reach real hardware. */
const HARDWARE = { connection: "hardware", i2cBus: 9999 };
const FRESH = { state: "on", band: "FM1", volume: 30 };

const instance = (id, of, z, rest) => ({ id, type: `subflow:${of}`, z, x: 0, y: 0, wires: [], ...rest });
const subflow = (id) => ({ id, type: "subflow", name: id, in: [], out: [] });

/** A radio in each place where one can be, which answers at /<place>. The ids start with `run`. */
function everywhere(run, { radio: fields, tab: tabFields, instances: instanceFields } = {}) {
  const id = (name) => `${run}${name}`;
  const radio = (name, z) => ({ id: id(name), type: "si48xx-config", z, ...QUICK, ...fields });
  const at = (url) => ({ env: [{ name: "URL", type: "str", value: url }], ...instanceFields });
  return [
    { id: id("main"), type: "tab" },
    radio("global"),
    ...remoteNodes(id("main"), id("global"), "/global"),

    { id: id("tab"), type: "tab", ...tabFields },
    radio("local", id("tab")),
    ...remoteNodes(id("tab"), id("local"), "/tab"),

    subflow(id("inner")),
    radio("Inside/1", id("inner")),
    ...remoteNodes(id("inner"), id("Inside/1"), "${URL}"),
    subflow(id("outer")),
    instance(id("middle"), id("inner"), id("outer")),
    instance(id("one"), id("inner"), id("tab"), at("/subflow")),
    instance(id("two"), id("inner"), id("tab"), at("/sibling")),
    instance(id("deep"), id("outer"), id("tab"), at("/nested")),
  ];
}
const PLACES = ["global", "tab", "subflow", "sibling", "nested"];

describe("a deploy", () => {
  let nodeRed, radios, logStart;
  let runs = 0;

  const each = (visit) => Promise.all(radios.map(visit));
  const files = (run) =>
    fs.readdirSync(path.join(nodeRed.userDir, "si48xx")).filter((name) => name.includes(run));
  const complaints = () =>
    nodeRed
      .log()
      .slice(logStart)
      .match(/\[(warn|error)\].*/g) ?? [];

  /** New radios with these fields, and what deploys them again with changes. */
  async function deployed(fields) {
    const run = `run${++runs}.`;
    const deploy = (type, changes = {}) =>
      nodeRed.deployAndWait(everywhere(run, { ...changes, radio: { ...fields, ...changes.radio } }), type);
    await deploy("full");
    logStart = nodeRed.log().length;
    return { run, deploy };
  }

  /** Leaves each radio off at a volume of its own, and gives the check for that. */
  async function leaveOff(volume) {
    await each(async (radio, place) => {
      await radio.ask("property-set", { volume: volume + place });
      await radio.ask("power-up", "off");
    });
    return () => each((radio, place) => radio.shows({ state: "off", volume: volume + place }));
  }

  before(async () => {
    nodeRed = await startNodeRed({ flows: [] });
    radios = PLACES.map((place) => remote(nodeRed, place));
  });

  after(() => nodeRed?.stop());

  for (const resume of [undefined, "always"]) {
    for (const type of DEPLOY_TYPES) {
      it(`of type "${type}" keeps every radio's state, with resume ${resume ?? "missing"}`, async () => {
        const { deploy } = await deployed({ resume });
        const changes = [
          { radio: { name: "Renamed" } },
          { tab: { disabled: true } },
          { radio: { d: true } },
          { instances: { d: true } },
          { tab: { env: [{ name: "ROOM", type: "str", value: "Kitchen" }] } },
        ];
        for (const [position, change] of changes.entries()) {
          const assertKept = await leaveOff(5 + position);
          await deploy(type);
          await deploy(type, change);
          await deploy(type);
          await assertKept();
        }
        assert.deepEqual(complaints(), []);
      });
    }
  }

  it('of type "reload", and a change of resume, keep it too', async () => {
    const { deploy, run } = await deployed({});
    const assertKept = await leaveOff(9);
    await deploy("reload");
    await assertKept();
    for (const resume of ["always", "context"]) {
      await deploy("nodes", { radio: { resume } });
      await assertKept();
    }
    await deploy("full");
    assert.deepEqual(files(run), []);
  });

  for (const resume of ["always", "context", "never"]) {
    it(`keeps the rest of a sleep timer, and ends a duck, with resume ${resume}`, async () => {
      const { deploy } = await deployed({ resume });
      await each(async (radio) => {
        await radio.ask("power-up", { sleep: 30 });
        await radio.ask("volume", { duck: 5 });
      });
      await deploy("full");
      await each((radio) => radio.shows({ state: "on", sleepMinutes: 30, ducked: false }));

      // A timer that went on from a whole 11 minutes would be late.
      await each((radio) => radio.ask("power-up", { sleep: 10.02 }));
      await deploy("full");
      await each((radio) => radio.shows({ sleepMinutes: 10 }, 30_000));
    });
  }

  it("starts from the dialog with resume never", async () => {
    const { deploy } = await deployed({ resume: "never" });
    await leaveOff(9);
    await deploy("full");
    await each((radio) => radio.shows(FRESH));
  });

  for (const resume of [undefined, "always"]) {
    it(`is a clean start when the connection changes, with resume ${resume ?? "missing"}`, async () => {
      const { deploy } = await deployed({ resume });
      await each(async (radio) => {
        await radio.ask("simulator", 0);
        await radio.ask("property-set", { volume: 9 });
        await radio.ask("tune", 1000);
        await radio.ask("preset", { store: "Talk" });
      });
      await deploy("nodes", { radio: HARDWARE });
      await each((radio) =>
        radio.shows({ state: "fault", simulated: false, band: "FM1", tunedBy: "wheel", volume: 30 }),
      );
      await leaveOff(9);
      await deploy("nodes");
      await each((radio) => radio.shows({ ...FRESH, frequency: 98.1 }));
      await each(async (radio) => assert.equal((await radio.ask("tune", "Talk")).frequency, 1000));
    });

    it(`forgets all but the stored presets of a radio that it deletes, with resume ${resume ?? "missing"}`, async () => {
      const { deploy, run } = await deployed({ resume });
      await leaveOff(9);
      await radios[0].ask("preset", { store: 1, frequency: 1000 });
      await nodeRed.deployAndWait([], "nodes");
      assert.deepEqual(files(run), [`radio-${run}global.json`]);
      await deploy("nodes");
      await each((radio) => radio.shows(FRESH));
      assert.equal((await radios[0].ask("preset", 1)).frequency, 1000);
    });
  }

  it("with a mistake in the dialog refuses commands, and keeps the state until that is corrected", async () => {
    const { deploy } = await deployed({ resume: "always" });
    const assertKept = await leaveOff(9);
    await radios[0].ask("preset", { store: "Talk", frequency: 1000 });
    const commands = [
      ["power-up", "off"],
      ["volume", 5],
      ["audio-mode", { mono: true }],
      ["preset", { store: 2, frequency: 98.1 }],
      ["alarm", "on"],
    ];
    for (const mistake of [{ resume: "sometimes" }, { band: "LW" }]) {
      await deploy("full", { radio: mistake });
      await each((radio) => radio.shows({ state: "fault" }));
      for (const command of commands)
        await assert.rejects(radios[0].ask(...command), /Correct that in the radio's settings/);
    }
    await deploy("full");
    await assertKept();
    assert.equal((await radios[0].ask("preset", "Talk")).frequency, 1000);
  });
});
