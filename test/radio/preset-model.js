// What the user has done to the presets, by message and in the dialog's rows, and so what the list must hold.
const assert = require("node:assert/strict");

const pick = (list, choice) => list[choice % list.length];

class PresetModel {
  count = 0;
  /** Frequencies by name. No name and no frequency is used for two presets. */
  expected = new Map();
  rows = [];
  waiting = 0;

  constructor() {
    for (let row = 0; row < 2; row++) this.edit("add");
  }

  /** `how` is "new", "name" (over one of that name), "number" (over whatever has it) or "remove". */
  send(radio, how, choice) {
    const fresh = this.fresh();
    const name = pick([...this.expected.keys()], choice) ?? fresh.name;
    // Which preset has a number is certain only when no other message is on its way.
    const number = how === "number" && this.waiting === 0 ? (choice % 6) + 1 : undefined;
    const gone = how === "remove" ? name : radio.presets.find((preset) => preset.number === number)?.name;
    const stored = how === "remove" ? undefined : { ...fresh, number, ...(how === "name" && { name }) };
    this.waiting += 1;
    return (stored ? radio.storePreset(stored) : radio.removePreset(name))
      .then(() => {
        this.expected.delete(gone);
        if (stored) this.expected.set(stored.name, stored.frequencyKHz);
      })
      .finally(() => (this.waiting -= 1));
  }

  /** "update" puts the radio's list into the rows, as the dialog does. */
  edit(how, choice = 0, list = []) {
    const row = pick(this.rows, choice);
    const others = this.rows.filter((other) => other !== row);
    const added = { add: this.fresh(), rename: row && { ...row, name: this.fresh().name } }[how];
    const isPlayed = row && this.expected.get(row.name) === row.frequencyKHz;
    if (isPlayed && (how === "delete" || how === "rename")) this.expected.delete(row.name);
    if (added) this.expected.set(added.name, added.frequencyKHz);
    this.rows = {
      add: this.rows.toSpliced(choice % (this.rows.length + 1), 0, added),
      delete: others,
      rename: this.rows.map((other) => (other === row ? added : other)),
      move: row ? [row, ...others] : others,
      update: list.map(({ number, name, frequencyKHz }) => ({ number, name, frequencyKHz })),
    }[how];
  }

  check({ presets }) {
    const sorted = (pairs) => pairs.map((pair) => pair.join(" on ")).sort();
    assert.deepEqual(
      sorted(presets.map(({ name, frequencyKHz }) => [name, frequencyKHz])),
      sorted([...this.expected]),
    );
    assert.equal(new Set(presets.map(({ number }) => number)).size, presets.length);
  }

  fresh() {
    this.count += 1;
    return { name: `Station ${this.count}`, frequencyKHz: 88000 + this.count * 100 };
  }
}

module.exports = { PresetModel };
