// Any history of stores, edits, Undo, backups and second editors, against the config node's keeper and its receipts.
// For a long run: RUNS=10000 npx mocha test/nodes/preset-histories.test.js
const assert = require("node:assert/strict");
const { withStoredPresets } = require("../../dist/nodes/config/presets/keeper");
const { readRecord, receiptFor, slotsFor } = require("../../dist/nodes/config/presets/receipt");
const { mergePresets, numberRows } = require("../../dist/src/wanted/stored-presets");
const { Ledger } = require("../radio/preset-model");
const { fc, holds } = require("../support/property");
const { closeAll, makeRadio } = require("../support/virtual-radio");

const JAZZ = { name: "Jazz", frequencyKHz: 101700 };
const TALK = { name: "Talk", frequencyKHz: 1000 };
const namesOf = (presets) => presets.map(({ name }) => name);

/** One radio's file, and every flow that an editor has had. */
class History {
  flows = [{ rows: [{ name: "News", frequencyKHz: 91300 }] }];
  ledger = new Ledger();
  memory = {
    records: {},
    set: (key, record) => (this.memory.records[key] = JSON.parse(JSON.stringify(record))),
  };

  /** Gives the names that the deploy says it took out. */
  async deploy(flow = this.flows.at(-1)) {
    const before = this.radio?.presets ?? [];
    await this.set?.close();
    const { radio, takenOut } = withStoredPresets(this.memory, flow.receipt, (storedPresets) => {
      this.set = makeRadio({ presets: flow.rows, storedPresets, autoStart: false });
      return this.set.radio;
    });
    this.radio = radio;
    this.ledger.follow(radio);
    this.ledger.check(radio);
    const isSilent = ({ frequencyKHz }) =>
      ![...radio.presets, ...takenOut].some((other) => other.frequencyKHz === frequencyKHz);
    assert.deepEqual(before.filter(isSilent), [], "taken out with no word");
    if (flow === this.deployed) assert.deepEqual([radio.presets, takenOut], [before, []]);
    this.deployed = flow;
    return namesOf(takenOut);
  }

  async send(method, value) {
    await this.set.run(this.radio[method](value)).catch((error) => assert.equal(error.code, "refused"));
    this.ledger.check(this.radio);
  }

  /** As the dialog's Update does. */
  putIn(flow = this.flows.at(-1), edit = (rows) => rows) {
    const record = readRecord(this.memory.records.presets);
    const rows = mergePresets(numberRows(flow.rows), slotsFor(record, flow.receipt));
    this.flows.push({ rows: edit(rows), receipt: receiptFor(record) });
  }
}

const presets = fc.record({
  name: fc.constantFrom("News", "Jazz", "Talk", "Pop"),
  frequencyKHz: fc.constantFrom(91300, 101700, 1000, 88500),
  number: fc.integer({ min: 1, max: 5 }),
});
const back = fc.oneof(fc.constant(0), fc.nat(9));
const flowOf = ({ flows }, age) => flows.at(-1 - (age % flows.length));
const STEPS = {
  store: (history, preset) => history.send("storePreset", preset),
  remove: (history, { number }) => history.send("removePreset", number),
  restore: (history, { name }) => history.send("restorePreset", name),
  putIn: (history, _, age) => history.putIn(flowOf(history, age)),
  editRow: (history, preset, age) =>
    history.putIn(flowOf(history, age), (rows) => [
      ...rows.filter(({ number }) => number !== preset.number),
      preset,
    ]),
  deleteRow: (history, _, age) => history.putIn(flowOf(history, age), (rows) => rows.slice(1)),
  deploy: (history, _, age) => history.deploy(flowOf(history, age)),
};

describe("a history of flows", function () {
  this.timeout(3_600_000);
  afterEach(closeAll);

  for (const [what, deploysBetween, last, expected] of [
    ["the first flow again", true, 0, ["Jazz", "Talk"]],
    ["one Undo", false, 1, ["Talk"]],
  ]) {
    it(`that ends with ${what} names what it takes out once, and that can be put back`, async () => {
      const history = new History();
      await history.deploy();
      for (const preset of [JAZZ, TALK]) {
        await history.send("storePreset", preset);
        history.putIn();
        if (deploysBetween || preset === TALK) assert.deepEqual(await history.deploy(), []);
      }
      assert.deepEqual(await history.deploy(history.flows[last]), expected);
      assert.deepEqual(await history.deploy(history.flows[last]), []);
      for (const name of expected) await history.send("restorePreset", name);
      await history.deploy(history.flows[last]);
      assert.deepEqual(namesOf(history.radio.presets), ["News", "Jazz", "Talk"]);
    });
  }

  it("loses no preset, whatever it is", () => {
    const steps = fc.tuple(fc.constantFrom("deploy", ...Object.keys(STEPS)), presets, back);
    async function play(script) {
      const history = new History();
      await history.deploy();
      for (const [step, ...values] of script) await STEPS[step](history, ...values);
      // Putting the list into the flow changes nothing.
      const { presets: list } = history.radio;
      history.putIn(history.deployed);
      await history.deploy();
      assert.deepEqual(history.radio.presets, list);
    }
    const scripts = fc.array(steps, { maxLength: 30, size: "max" });
    return holds(
      fc.asyncProperty(scripts, (script) => play(script).finally(closeAll)),
      150,
    );
  });
});
