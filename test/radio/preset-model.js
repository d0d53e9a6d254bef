// What the user has done to the presets, by message and in the dialog's rows, and so what the list must hold.
const assert = require("node:assert/strict");

const pick = (list, choice) => list[choice % list.length];

const keyOf = ({ name, frequencyKHz }) => `${name} on ${frequencyKHz}`;
const MOST_REMOVED = 99;

/** Every preset that was ever in the list is in it or can be put back, unless 99 others have left it since. */
class Ledger {
  listed = new Set();
  /** When each one last left, counted in changes of the list. */
  leftAt = new Map();
  time = 0;

  /** `stored` is one that the radio has confirmed, and that may have been replaced already. */
  note({ presets }, stored) {
    const now = new Set(presets.map(keyOf));
    if (stored) this.listed.add(keyOf(stored));
    for (const key of this.listed) if (!now.has(key)) this.leftAt.set(key, this.time);
    this.listed = now;
  }

  follow(radio) {
    const changed = () => {
      this.time += 1;
      this.note(radio);
    };
    changed();
    radio.on("presets", changed);
  }

  check(radio) {
    const { presets, removedPresets } = radio;
    const kept = [...presets, ...removedPresets].map(keyOf);
    const times = [...this.leftAt.values()];
    for (const [key, time] of this.leftAt) {
      // One that is put back beside a namesake is called "Jazz (2)".
      const isKept = kept.some((other) => other === key || other.replace(/ \(\d+\) on/, " on") === key);
      assert.ok(isKept || times.filter((other) => other >= time).length > MOST_REMOVED, `${key} is lost`);
    }
    assert.ok(removedPresets.length <= MOST_REMOVED);
    assert.deepEqual(
      removedPresets.map(keyOf).filter((key) => this.listed.has(key)),
      [],
    );
  }
}

class PresetModel {
  count = 0;
  /** Frequencies by name. No name is used for two presets. */
  expected = new Map();
  /** False after a step for which only the ledger says what must hold. */
  isExact = true;
  ledger = new Ledger();
  rows = [];
  flows = [];
  waiting = 0;

  constructor() {
    for (let row = 0; row < 2; row++) this.edit("add");
  }

  /** `how` is "new", "name" (over one of that name), "number" (over whatever has it), "remove", "restore" or "flood". */
  send(radio, how, choice) {
    if (how === "flood")
      return Promise.all(Array.from({ length: 6 * choice }, () => this.send(radio, "name", choice)));
    if (how === "restore") {
      this.isExact = false;
      return radio.restorePreset(pick(radio.removedPresets, choice) ?? "None");
    }
    const fresh = this.fresh();
    const name = pick([...this.expected.keys()], choice) ?? fresh.name;
    // Which preset has a number is certain only when no other message is on its way.
    const number = how === "number" && this.waiting === 0 ? (choice % 6) + 1 : undefined;
    const gone = how === "remove" ? name : radio.presets.find((preset) => preset.number === number)?.name;
    const stored = how === "remove" ? undefined : { ...fresh, number, ...(how === "name" && { name }) };
    this.waiting += 1;
    return (stored ? radio.storePreset(stored) : radio.removePreset(name))
      .then(() => {
        this.ledger.note(radio, stored);
        this.expected.delete(gone);
        if (stored) this.expected.set(stored.name, stored.frequencyKHz);
      })
      .finally(() => (this.waiting -= 1));
  }

  /** "update" puts the radio's list into the rows, as the dialog does. "older" goes back to earlier rows. */
  edit(how, choice = 0, list = []) {
    this.flows.push(this.rows);
    if (how === "older") this.isExact = false;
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
      older: pick(this.flows, choice),
      update: list.map(({ number, name, frequencyKHz }) => ({ number, name, frequencyKHz })),
    }[how];
  }

  check(radio) {
    const { presets } = radio;
    if (radio !== this.radio) this.ledger.follow((this.radio = radio));
    this.ledger.check(radio);
    const sorted = (pairs) => pairs.map((pair) => pair.join(" on ")).sort();
    if (this.isExact)
      assert.deepEqual(
        sorted(presets.map(({ name, frequencyKHz }) => [name, frequencyKHz])),
        sorted([...this.expected]),
      );
    assert.equal(new Set(presets.map(({ number }) => number)).size, presets.length);
  }

  fresh() {
    this.count += 1;
    return { name: `Station ${this.count}`, frequencyKHz: 88000 + (this.count % 200) * 100 };
  }
}

module.exports = { Ledger, PresetModel };
