const assert = require("node:assert/strict");
const fc = require("fast-check");
const { setUp } = require("../../dist/src/wanted/options");
const { recallPresets, rememberPresets } = require("../../dist/src/wanted/stored-presets");
const { assertHas, closeAll, makeRadio, startRadio } = require("../support/virtual-radio");

const NEWS = { name: "News", frequencyKHz: 91300 };
const TALK = { name: "Talk", frequencyKHz: 1000 };
const presets = [NEWS, TALK];
const listed = ({ radio }) =>
  radio.presets.map(({ number, name, frequencyKHz }) => `${number} ${name} ${frequencyKHz}`);

/** As version 1 wrote it. Every later release has to open this record whole, so it is never edited. */
const VERSION_1 = {
  version: 1,
  slots: [
    {
      number: 1,
      preset: { name: "Jazz", frequencyKHz: 101700 },
      replaces: { name: "News", frequencyKHz: 91300 },
    },
    { number: 2, preset: null, replaces: { name: "Talk", frequencyKHz: 1000 } },
    { number: 3, preset: { name: "98.1 MHz", frequencyKHz: 98100 }, replaces: null },
  ],
};

/** The same with the optional keys, which every later release has to open too. */
const WITH_REMOVED = {
  ...VERSION_1,
  list: [
    { number: 1, name: "Jazz", frequencyKHz: 101700 },
    { number: 3, name: "98.1 MHz", frequencyKHz: 98100 },
  ],
  removed: [
    { number: 2, ...TALK },
    { number: 1, ...NEWS },
  ],
  renames: [],
};

describe("presets", () => {
  afterEach(closeAll);

  it("play by number and by name, and show in the status", async () => {
    const { radio, run, refuses } = await startRadio({ presets });
    assertHas(radio.status, { preset: null, label: "98.1 MHz" });
    assertHas(await run(radio.playPreset(2)), { preset: "Talk", label: "Talk", frequency: 1000 });
    assertHas(await run(radio.playPreset("news")), { preset: "News", frequency: 91.3 });
    await refuses(radio.playPreset(3), /no preset 3. Use "News" or "Talk"/);
    assertHas(await run(radio.powerDown()), { preset: null, label: null, playing: false });
  });

  it("go round with next and previous, past twins and past what the part cannot play", async () => {
    const all = [
      NEWS,
      { name: "Far", frequencyKHz: 9410 },
      { ...NEWS, name: "Twin" },
      { name: "Here", frequencyKHz: 98100 },
    ];
    const { radio, run } = await startRadio({ part: "Si4840", presets: all });
    const names = [];
    for (const word of ["next", "next", "next", "previous", "prev"])
      names.push((await run(radio.playPreset(word))).preset);
    assert.deepEqual(names, ["News", "Twin", "Here", "Twin", "News"]);
    await run(Promise.all([radio.playPreset("next"), radio.playPreset("next")]));
    assert.equal(radio.status.preset, "Here");
  });

  for (const [what, options, kHz, expected] of [
    ["is out of reach", { part: "Si4844A" }, 530, [101.7, 98.1, 101.7]],
    ["snaps to the one before", { sim: { readingSnaps: true } }, 98200, [98.1, 101.7, 98.1]],
  ]) {
    it(`get past one that ${what}`, async () => {
      const rows = [98100, kHz, 101700].map((frequencyKHz) => ({ name: `P${frequencyKHz}`, frequencyKHz }));
      const { radio, run, warnings } = await startRadio({ ...options, presets: rows });
      const played = [];
      while (played.length < 3) played.push((await run(radio.playPreset("next"))).frequency);
      assert.deepEqual([played, warnings], [expected, []]);
    });
  }

  it("say why when the only one is out of reach", async () => {
    const { radio, refuses } = await startRadio({
      part: "Si4844A",
      presets: [{ name: "Low", frequencyKHz: 530 }],
    });
    await refuses(radio.playPreset("next"), /530 kHz is out of reach/);
  });

  it("store what really plays, after a turn of the wheel or a refused tuning", async () => {
    const set = await startRadio({ part: "Si4844A" });
    const { radio, run, simulator } = set;
    simulator.operate({ wheel: 1 });
    await run(radio.storePreset());
    await run(Promise.allSettled([radio.powerUp({ band: "AM1" }), radio.tune(530), radio.storePreset()]));
    assert.deepEqual(listed(set), ["1 108.0 MHz 108000", "2 1710 kHz 1710"]);
  });

  it("do not get one that closing has rejected", async () => {
    const set = makeRadio();
    const stored = assert.rejects(set.radio.storePreset({ frequencyKHz: 1000 }), { code: "closed" });
    await Promise.all([stored, set.close()]);
    assert.deepEqual(listed(set), []);
  });

  it("let a name win over next, and say so when there are none", async () => {
    const [named, none] = [
      await startRadio({ presets: [NEWS, { ...TALK, name: "Next" }] }),
      await startRadio(),
    ];
    assert.equal((await named.run(named.radio.playPreset("next"))).frequency, 1000);
    const stepped = [];
    for (const by of [1, -3, 0]) stepped.push((await named.run(named.radio.playPreset({ by }))).preset);
    assert.deepEqual(stepped, ["News", "Next", "Next"]);
    await none.refuses(none.radio.playPreset("next"), /no presets yet/);
  });

  it("store what plays once the requests before have been obeyed", async () => {
    const set = await startRadio({ presets });
    const { radio, run } = set;
    const [, , , stored] = await run(
      Promise.all([
        radio.powerUp({ band: "SW5" }),
        radio.storePreset({ name: "Far" }),
        radio.tune(88500),
        radio.storePreset({ number: 9 }),
      ]),
    );
    assert.equal(stored.preset, "88.5 MHz");
    assert.deepEqual(listed(set).slice(2), ["3 Far 9625", "9 88.5 MHz 88500"]);
    assert.equal((await run(radio.tune("far"))).frequencyKHz, 9625);
  });

  it("wait for the first reading of a radio that is starting", async () => {
    const [storing, stepping] = [
      makeRadio(),
      makeRadio({ presets: [{ name: "Here", frequencyKHz: 98100 }, NEWS] }),
    ];
    const [stored, next] = [storing.radio.storePreset({ name: "First" }), stepping.radio.playPreset("next")];
    await storing.run(stored);
    assert.deepEqual([listed(storing), (await stepping.run(next)).preset], [["1 First 98100"], "News"]);
  });

  it("are stored over by name, renamed and removed, also while off", async () => {
    const set = await startRadio({ presets });
    const { radio, run, refuses } = set;
    const lists = [];
    radio.on("presets", (list) => lists.push(list.map(({ name }) => name).join()));
    await run(radio.storePreset({ name: "news" }));
    await run(radio.powerDown());
    await refuses(radio.storePreset({ number: 5 }), /radio is off/);
    await run(radio.storePreset({ number: 2, name: "<b>Chat</b>", frequencyKHz: 1000 }));
    await run(radio.removePreset("NEWS"));
    assert.deepEqual(
      [lists, listed(set)],
      [["news,Talk", "news,<b>Chat</b>", "<b>Chat</b>"], ["2 <b>Chat</b> 1000"]],
    );
  });

  it("keep their name when their own station is stored again, and are not doubled", async () => {
    const set = await startRadio({ presets: [NEWS, { ...TALK, number: 5 }] });
    const { radio, run } = set;
    await run(radio.playPreset(5));
    for (const request of [{ number: 5 }, {}, { frequencyKHz: 91300 }]) await run(radio.storePreset(request));
    assert.deepEqual([listed(set), set.storedPresets.slots], [["1 News 91300", "5 Talk 1000"], []]);
    await run(radio.storePreset({ number: 1 }));
    assert.deepEqual(listed(set), ["1 1000 kHz 1000", "5 Talk 1000"]);
  });

  it("take the nearest channel for an FM frequency between two", async () => {
    const set = await startRadio();
    for (const frequencyKHz of [66440, 102270, 102300])
      await set.run(set.radio.storePreset({ frequencyKHz }));
    assert.deepEqual(listed(set), ["1 66.4 MHz 66400", "2 102.3 MHz 102300"]);
  });

  for (const [preset, message] of [
    [{ number: 0 }, /1 to 99/],
    [{ number: 100 }, /1 to 99/],
    [{ number: 1.5 }, /1 to 99/],
    [{ name: " " }, /1 to 40 characters/],
    [{ name: "x".repeat(41) }, /1 to 40 characters/],
    [{ name: "two\nlines" }, /on one line/],
    [{ name: "7" }, /a preset's number/],
    [{ name: "Scan" }, /tuning command/],
    [{ number: 5, name: "Talk" }, /Preset 2 is called "Talk"/],
    [{ number: 5, ...TALK }, /Preset 2 is called "Talk"/],
    [{ frequencyKHz: "98100" }, /Use a number/],
    [{ frequencyKHz: 1001 }, /channel grid/],
    [{ frequencyKHz: 50000 }, /cannot receive/],
  ]) {
    it(`refuse to store ${JSON.stringify(preset)}`, async () => {
      const set = await startRadio({ presets });
      await set.refuses(set.radio.storePreset(preset), message);
      assert.equal(set.radio.presets.length, 2);
    });
  }

  it("are filled by a scan, without twins, up to number 99", async () => {
    const set = await startRadio({ presets });
    await set.run(set.radio.storePreset({ number: 4, name: "Mine", frequencyKHz: 106900 }));
    assert.equal((await set.run(set.radio.autostore())).stopped, false);
    assert.deepEqual(listed(set).slice(2), [
      "3 88.5 MHz 88500",
      "4 Mine 106900",
      "5 98.1 MHz 98100",
      "6 101.7 MHz 101700",
    ]);

    const full = await startRadio({
      presets: Array.from({ length: 98 }, (_, row) => ({ name: `P${row}`, frequencyKHz: 1000 })),
    });
    await full.run(full.radio.autostore());
    assert.deepEqual(listed(full).slice(98), ["99 88.5 MHz 88500"]);
    await full.refuses(full.radio.storePreset({ name: "More" }), /All 99 presets are in use/);
  });

  it("take what a stopped scan has found, which says that it was stopped", async () => {
    const set = await startRadio();
    set.radio.on("progress", (progress) => progress?.frequencyKHz === 95000 && set.radio.stop());
    assert.equal((await set.run(set.radio.autostore())).stopped, true);
    assert.deepEqual(listed(set), ["1 88.5 MHz 88500", "2 91.3 MHz 91300"]);
  });
});

describe("stored presets", () => {
  afterEach(closeAll);

  it("are written in the format of version 1, and only when they change", async () => {
    const { radio, run } = await startRadio({ presets });
    const records = [];
    radio.on("storedPresets", (record) => records.push(JSON.parse(JSON.stringify(record))));
    await run(
      Promise.all([
        radio.storePreset({}),
        radio.storePreset({ number: 1, name: "Jazz", frequencyKHz: 101700 }),
        radio.removePreset(2),
      ]),
    );
    await run(Promise.all([radio.storePreset({ number: 3 }), radio.tune(88500)]));
    assert.deepEqual(records, [WITH_REMOVED]);
  });

  for (const [what, rows, expected] of [
    ["open whole, whatever resume says", presets, ["1 Jazz 101700", "3 98.1 MHz 98100"]],
    [
      "stay when the row that they hid is edited",
      [
        { ...NEWS, name: "Info" },
        { ...TALK, frequencyKHz: 630 },
      ],
      ["1 Info 91300", "2 Talk 630", "3 98.1 MHz 98100", "4 Jazz 101700"],
    ],
    ["stay when the row that they hid is deleted", [TALK], ["1 Jazz 101700", "3 98.1 MHz 98100"]],
    [
      "keep to rows that have numbers",
      [
        { ...TALK, number: 8 },
        { ...NEWS, number: 5 },
        { name: "New", frequencyKHz: 66440, number: 9 },
      ],
      ["3 98.1 MHz 98100", "5 Jazz 101700", "9 New 66400"],
    ],
    [
      "become the rows that are the same",
      [
        { name: "Jazz", frequencyKHz: 101700 },
        { name: "98.1 MHz", frequencyKHz: 98100 },
      ],
      ["1 Jazz 101700", "2 98.1 MHz 98100"],
    ],
    ["follow rows that are moved", [TALK, NEWS], ["2 Jazz 101700", "3 98.1 MHz 98100"]],
    [
      "move aside for a new row",
      [...presets, { name: "New", frequencyKHz: 630 }],
      ["1 Jazz 101700", "2 98.1 MHz 98100", "3 New 630"],
    ],
  ]) {
    it(`${what}, and stay so`, async () => {
      const set = await startRadio({ presets: rows, storedPresets: VERSION_1, resume: "never" });
      const next = await startRadio({ presets: rows, storedPresets: set.storedPresets ?? VERSION_1 });
      assert.deepEqual(
        [listed(set), listed(next), set.warnings, next.storedPresets],
        [expected, expected, [], undefined],
      );
    });
  }

  /** The radio after these requests, started again with other rows. */
  async function afterEdit(rows, requests, newRows) {
    const set = await startRadio({ presets: rows });
    for (const request of requests) await set.run(request(set.radio));
    return startRadio({ presets: newRows, storedPresets: set.storedPresets });
  }
  const MINE = { name: "Mine", frequencyKHz: 106900 };

  it("stay when they took the number of a removed row, which is then deleted", async () => {
    const requests = [(radio) => radio.removePreset("News"), (radio) => radio.storePreset(MINE)];
    assert.deepEqual(listed(await afterEdit(presets, requests, [TALK])), ["1 Talk 1000", "2 Mine 106900"]);
  });

  it("give way when their own row gets another frequency", async () => {
    const requests = [(radio) => radio.storePreset({ ...MINE, name: "News" })];
    const set = await afterEdit([NEWS], requests, [{ ...NEWS, frequencyKHz: 630 }]);
    assert.deepEqual([listed(set), set.warnings], [["1 News 630"], []]);
  });

  it("stay beside a new row of the same name, with a warning", async () => {
    const set = await afterEdit([], [(radio) => radio.storePreset(MINE)], [{ ...NEWS, name: "mine" }]);
    assert.deepEqual(listed(set), ["1 mine 91300", "2 Mine 106900"]);
    assert.match(set.warnings.join(), /^Presets 1 and 2 are both called "Mine".*Rename one of them\.$/);
  });

  it("stay when rows take all 99 numbers", async () => {
    const rows = Array.from({ length: 99 }, (_, row) => ({ name: `P${row}`, frequencyKHz: 1000 }));
    const set = await afterEdit([], [(radio) => radio.storePreset(MINE)], rows);
    assert.equal((await set.run(set.radio.playPreset("Mine"))).frequency, 106.9);
    assert.match(set.warnings.join(), /"Mine" has the number 100/);
  });

  it("give the same list after a restart, and as rows, whatever was stored", () => {
    const preset = fc.record({
      name: fc.constantFrom("A", "B", "98.1 MHz"),
      frequencyKHz: fc.constantFrom(98100, 1000),
      number: fc.integer({ min: 1, max: 6 }),
    });
    const list = fc.uniqueArray(preset, { selector: ({ number }) => number });
    const lists = (rows, storedPresets) => recallPresets(setUp({ presets: rows, storedPresets }), () => {});
    const recall = (...values) => lists(...values).presets;
    const holds = (rows, stored) => {
      const played = recall(stored);
      const record = rememberPresets(lists(stored), setUp({ presets: rows }));
      assert.deepEqual([recall(rows, record), recall(played, record)], [played, played]);
    };
    fc.assert(fc.property(list, list, holds), { seed: Number(process.env.SEED ?? 1), numRuns: 2000 });
  });

  it("lose only the entry that is damaged", async () => {
    const slots = [
      { number: 3, preset: { name: "Far", frequencyKHz: 5 }, replaces: null },
      { number: 4, preset: MINE, replaces: null },
      { number: "five", preset: { name: "Low", frequencyKHz: 630 } },
    ];
    const set = await startRadio({ presets, storedPresets: { version: 1, slots } });
    assert.deepEqual(listed(set).slice(2), ["3 Low 630", "4 Mine 106900"]);
    assert.match(set.warnings.join(), /^Some .* damaged \(one entry is .*"Far"/);
  });

  for (const damage of [
    "text",
    { version: 2, slots: [] },
    { version: 1, slots: [null] },
    { version: 1, slots: [{ number: 1, preset: { name: "A", frequencyKHz: 5 }, replaces: null }] },
  ]) {
    it(`are ignored with a warning when damaged: ${JSON.stringify(damage)}`, async () => {
      const set = await startRadio({ presets, storedPresets: damage });
      assert.deepEqual(listed(set), ["1 News 91300", "2 Talk 1000"]);
      assert.match(set.warnings.join(), /stored presets are damaged/);
    });
  }
});

describe("removed presets", () => {
  afterEach(closeAll);

  const JAZZ = { name: "Jazz", frequencyKHz: 101700 };
  const removed = ({ radio }) =>
    radio.removedPresets.map(({ name, frequencyKHz }) => `${name} ${frequencyKHz}`);

  it("are those that were removed or stored over, newest first, and go back to their numbers", async () => {
    const set = await startRadio({ presets });
    const { radio, run, refuses } = set;
    await refuses(radio.restorePreset("News"), /no removed preset "News". There is none to put back/);
    await run(
      Promise.all([radio.removePreset(2), radio.storePreset({ ...JAZZ, number: 1 }), radio.removePreset(1)]),
    );
    assert.deepEqual(removed(set), ["Jazz 101700", "News 91300", "Talk 1000"]);
    assert.deepEqual(radio.removedPresets[0], { ...JAZZ, display: "101.7 MHz" });
    await refuses(
      radio.restorePreset({ ...JAZZ, frequencyKHz: 1000 }),
      /"Jazz" on 1000 kHz. Use "Jazz", "News" or/,
    );
    for (const which of [2, "jazz", NEWS]) await run(radio.restorePreset(which));
    assert.deepEqual([listed(set), removed(set)], [["1 Jazz 101700", "2 Talk 1000", "3 News 91300"], []]);
  });

  it("go back beside a preset of the same name", async () => {
    const set = await startRadio({ presets: [NEWS] });
    const { radio, run } = set;
    for (const frequencyKHz of [88500, 98100]) await run(radio.storePreset({ name: "News", frequencyKHz }));
    await run(radio.restorePreset(NEWS));
    await run(radio.restorePreset("News"));
    assert.deepEqual(
      [listed(set), removed(set)],
      [["1 News 98100", "2 News (2) 91300", "3 News (3) 88500"], []],
    );
  });

  it("are kept up to 99, and stay when the list is full", async () => {
    const rows = Array.from({ length: 99 }, (_, row) => ({ name: `P${row}`, frequencyKHz: 1000 }));
    const set = await startRadio({ presets: rows });
    const stores = Array.from({ length: 120 }, (_, count) => ({ ...JAZZ, number: 1, name: `Jazz ${count}` }));
    await set.run(Promise.all(stores.map((preset) => set.radio.storePreset(preset))));
    await set.refuses(set.radio.restorePreset("Jazz 50"), /holds 99 presets. Remove 1 /);
    assert.deepEqual(
      removed(set),
      stores
        .slice(20, 119)
        .map(({ name }) => `${name} 101700`)
        .reverse(),
    );
  });

  it("include the rows that the next run lacks, even after a run that stored nothing", async () => {
    const first = makeRadio({ presets });
    await first.close();
    const second = await startRadio({ presets: [JAZZ], storedPresets: first.storedPresets });
    await second.run(second.radio.restorePreset("Talk"));
    const third = await startRadio({ presets: [JAZZ], storedPresets: second.storedPresets });
    assert.deepEqual([listed(third), removed(third)], [["1 Jazz 101700", "2 Talk 1000"], ["News 91300"]]);
  });

  it("are read from a record, or from the slots of one that has no such list", async () => {
    const now = await startRadio({ presets, storedPresets: WITH_REMOVED });
    const early = await startRadio({ presets, storedPresets: VERSION_1 });
    assert.deepEqual([removed(now), now.storedPresets], [["Talk 1000", "News 91300"], undefined]);
    assert.deepEqual(removed(early), ["News 91300", "Talk 1000"]);
    const damaged = await startRadio({
      presets,
      storedPresets: { ...WITH_REMOVED, removed: [null, TALK], renames: 7 },
    });
    assert.deepEqual(removed(damaged), ["Talk 1000"]);
    assert.match(damaged.warnings.join(), /damaged \(a removed one is null/);
  });
});

describe("a renamed preset", () => {
  afterEach(closeAll);

  it("plays by its old names, whether a message or its row renamed it, also on another station", async () => {
    const first = await startRadio({ presets });
    const rows = [{ ...NEWS, name: "Info" }, TALK];
    const second = await startRadio({ presets: rows, storedPresets: first.storedPresets });
    await second.run(second.radio.storePreset({ ...NEWS, number: 1, name: "World" }));
    await second.run(second.radio.storePreset({ name: "World", frequencyKHz: 88500 }));
    const renames = [
      { from: "Info", to: "World" },
      { from: "News", to: "World" },
    ];
    assert.deepEqual(second.storedPresets.renames, renames);

    const { radio, run, refuses, warnings } = await startRadio({
      presets: rows,
      storedPresets: second.storedPresets,
    });
    for (const play of [
      () => radio.tune("news"),
      () => radio.playPreset("Info"),
      () => radio.alarm({ station: "News" }),
    ]) {
      await run(radio.tune(1000));
      assertHas(await run(play()), { preset: "World", frequency: 88.5 });
    }
    await refuses(radio.removePreset("News"), /no preset "News"/);
    await run(radio.storePreset({ name: "News", frequencyKHz: 101700 }));
    assert.deepEqual([(await run(radio.tune("News"))).frequency, warnings], [101.7, []]);
  });

  it("is not a twin that was there before", async () => {
    const { radio, run, warnings } = await startRadio({ presets: [NEWS, { ...NEWS, name: "Twin" }] });
    await run(radio.removePreset("News"));
    await run(radio.alarm({ station: "News" }));
    assert.match(warnings.join(), /There is no preset "News". Use "Twin", or store it first.$/);
  });
});
