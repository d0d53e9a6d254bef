// The presets of a deleted radio, as the routes of a real Node-RED offer them to other radios.
const assert = require("node:assert/strict");
const { eventually } = require("../support/eventually");
const { QUICK } = require("../support/flow");
const { startNodeRed } = require("../support/node-red");
const { adminClient, GUARDED } = require("../support/sidebar");

const ROWS = [
  { name: "News", frequency: "91.3" },
  { name: "Jazz", frequency: "101.7" },
];

describe("the presets of a deleted radio", () => {
  let nodeRed, admin;
  let run = 0;

  const id = (name) => `${name}${run}`;
  const radio = (name, fields) => ({
    id: id(name),
    type: "si48xx-config",
    ...QUICK,
    presets: ROWS,
    ...fields,
  });
  const viewOf = async (name) =>
    (await admin("GET", "si48xx/radios")).body.radios.find((view) => view.id === id(name));
  const listOf = async (name) =>
    (await viewOf(name)).presets.map(({ number, name, display }) => `${number} ${name} ${display}`);
  const order = async (name, payload) =>
    assert.ifError((await admin("POST", `si48xx/radios/${id(name)}/preset`, { payload })).body.error);
  const offersTo = async (name) =>
    (await admin("GET", `si48xx/presets/${id(name)}`)).body.offers.filter(({ file }) => file === oldFile());
  const oldFile = () => `radio-${id("old")}.json`;
  const answer = (method, name, client = admin, file = oldFile()) =>
    client(method, `si48xx/presets/${id(name)}/offers/${file}`);

  async function deploy(...flows) {
    const logStart = nodeRed.log().length;
    assert.equal((await admin("POST", "flows", flows)).status, 204);
    await eventually(() => nodeRed.log().includes("Started flows", logStart));
    for (const name of ["old", "new", "other"])
      if (flows.some((node) => node.id === id(name) && !node.d && !node.z))
        await eventually(() => viewOf(name));
  }

  before(async () => {
    nodeRed = await startNodeRed({ flows: [], settings: GUARDED });
    admin = await adminClient(nodeRed.url, "admin");
  });

  beforeEach(async () => {
    run += 1;
    await deploy(radio("old"));
    await order("old", { remove: "News" });
    await order("old", { store: 5, name: "Mine", frequency: 106.9 });
    await order("old", { store: 6, frequency: 1000 });
  });

  after(() => nodeRed?.stop());

  it("give a copy the same list, are offered once, and come back with their own radio", async () => {
    const list = await listOf("old");
    await deploy(radio("new"), radio("other"));
    assert.deepEqual(await offersTo("new"), [
      { file: oldFile(), adds: ["Mine", "1000 kHz"], removes: ["News"] },
    ]);
    assert.equal((await answer("POST", "new")).status, 200);
    assert.deepEqual([await listOf("new"), await offersTo("new"), await offersTo("other")], [list, [], []]);
    await deploy(radio("new"), radio("old"));
    assert.deepEqual([await listOf("new"), await listOf("old")], [list, list]);
  });

  it("join a list that has presets of its own, and neither loses one", async () => {
    await deploy(radio("new", { presets: [ROWS[0]] }));
    await order("new", { store: 5, name: "Mine", frequency: 88.5 });
    await answer("POST", "new");
    assert.deepEqual(await listOf("new"), [
      "1 News 91.3 MHz",
      "2 Jazz 101.7 MHz",
      "3 Mine (2) 106.9 MHz",
      "5 Mine 88.5 MHz",
      "6 1000 kHz 1000 kHz",
    ]);
  });

  it("are offered when they were all rows, and can be put back after a refusal", async () => {
    run += 1;
    await deploy(radio("old"));
    await deploy(radio("new", { presets: [] }));
    assert.deepEqual(await offersTo("new"), [{ file: oldFile(), adds: ["News", "Jazz"], removes: [] }]);
    await answer("DELETE", "new");
    await order("new", { restore: "Jazz" });
    assert.deepEqual([await listOf("new"), await offersTo("new")], [["2 Jazz 101.7 MHz"], []]);
  });

  it("bring along that radio's removed presets", async () => {
    await deploy(radio("new", { presets: [] }));
    assert.deepEqual((await offersTo("new"))[0].removed, ["News"]);
    await answer("POST", "new");
    await order("new", { restore: "News" });
    assert.equal((await listOf("new"))[0], "1 News 91.3 MHz");
  });

  it("are not offered to a radio from which the user has removed them", async () => {
    await deploy(radio("new"));
    await order("new", { store: "Mine", frequency: 106.9 });
    await order("new", { remove: "Mine" });
    assert.deepEqual((await offersTo("new"))[0].adds, ["1000 kHz"]);
  });

  it("are refused whole where they do not fit", async () => {
    const presets = Array.from({ length: 98 }, (_, row) => ({ name: `P${row}`, frequency: 630 }));
    await deploy(radio("new", { presets }));
    const { status, body } = await answer("POST", "new");
    assert.deepEqual([status, (await listOf("new")).length, (await offersTo("new")).length], [409, 98, 1]);
    assert.match(body.error, /Remove 2 of this radio's/);
  });

  it("are still offered to the others when one radio declines", async () => {
    await deploy(radio("new"), radio("other"));
    await answer("DELETE", "new");
    assert.deepEqual([await offersTo("new"), (await offersTo("other")).length], [[], 1]);
  });

  it("stay on offer when the radio that takes them cannot receive them all", async () => {
    await order("old", { store: "Far", frequency: 9410 });
    await deploy(radio("new", { part: "Si4840" }), radio("other"));
    await answer("POST", "new");
    assert.deepEqual([(await listOf("new")).length, await offersTo("new")], [3, []]);
    assert.deepEqual((await offersTo("other"))[0].adds, ["Far", "Mine", "1000 kHz"]);
  });

  it("are not offered while their radio is only disabled", async () => {
    const tab = { id: "tab", type: "tab", disabled: true };
    for (const fields of [{}, { d: true }, { z: "tab" }]) {
      await deploy(tab, radio("new"), radio("old", fields));
      assert.deepEqual([await offersTo("new"), (await answer("POST", "new")).status], [[], 409]);
    }
  });

  it("are shown only to users who may read, and taken only by those who may write", async () => {
    await deploy(radio("new"));
    const statuses = [];
    for (const user of ["outsider", "reader"]) {
      const client = await adminClient(nodeRed.url, user);
      statuses.push((await client("GET", `si48xx/presets/${id("new")}`)).status);
      for (const method of ["POST", "DELETE"]) statuses.push((await answer(method, "new", client)).status);
    }
    statuses.push((await answer("POST", "new", admin, "flows.json")).status);
    assert.deepEqual([statuses, (await offersTo("new")).length], [[401, 401, 401, 200, 401, 401, 409], 1]);
  });
});
