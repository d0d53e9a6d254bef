const assert = require("node:assert/strict");
const { fc, holds } = require("../support/property");
const { assertHas, closeAll, makeRadio, startRadio } = require("../support/virtual-radio");

/** As version 1 wrote it. Every later release has to open this record whole, so it is never edited. */
const VERSION_1 = {
  version: 1,
  start: { autoStart: true, band: "FM1", volume: 30, deemphasis: 75, stereoThreshold: 6 },
  on: true,
  band: { name: "SW5", index: 29, chosenBy: "name", sent: { bottomKHz: 9300 } },
  lastBands: [
    { name: "FM2", index: 7, chosenBy: "index", sent: {} },
    { name: "SW5", index: 29, chosenBy: "name", sent: { bottomKHz: 9300 } },
  ],
  flags: { tvAudio: true },
  tunedKHz: 9410,
  properties: { volume: 11, tone: 8, mute: 2, amTone: 6 },
  audio: { mono: true },
};

describe("memory", () => {
  afterEach(closeAll);

  it("is written in the format of version 1", async () => {
    const set = await startRadio();
    const { radio } = set;
    await set.run(
      Promise.all([
        radio.powerUp({ band: 7, tvAudio: true }),
        radio.set({ volume: 11, tone: 8, mute: "left" }),
        radio.setAudio({ mono: true }),
        radio.powerUp({ band: "SW5", bottomKHz: 9300 }),
        radio.set({ tone: 6 }),
        radio.tune(9410),
      ]),
    );
    assert.deepEqual(set.memory, VERSION_1);
  });

  it("opens version 1 whole", async () => {
    const set = await startRadio({ memory: VERSION_1, sim: { wheel: 0.1 } });
    const { radio, run, simulator } = set;
    assertHas(radio.status, {
      band: "SW5",
      display: "9.410 MHz",
      tunedBy: "message",
      range: { bottomKHz: 9300, topKHz: 10000, spacingKHz: 5 },
    });
    assertHas(simulator.state.properties, { volume: 11, tone: 6, mute: 2 });
    assert.deepEqual([set.memory, set.warnings], [VERSION_1, []]);
    await run(radio.powerUp({ band: "fm" }));
    assert.deepEqual(
      [simulator.state.bandIndex, simulator.state.properties.tone, simulator.state.audio],
      [7, 8, 0x07],
    );
  });

  it("opens the optional keys of an alarm and a sleep timer, as release 1.1 writes them", async () => {
    const options = { station: "Jazz", volume: 40, seconds: 30, snoozeMinutes: 9, minutes: 60 };
    const alarm = { phase: "ringing", options, volumeBefore: 7, elapsedMs: 45_000 };
    const memory = { ...VERSION_1, sleepMs: 90_000, sleepFadeMs: 30_000, alarm };
    const set = makeRadio({ memory, sim: { wheel: 0.1 } });
    assertHas(await set.run(set.radio.settled()), { alarm: "ringing", sleepMinutes: 2, volume: 11 });
    assert.deepEqual(set.memory, memory);
    assert.equal((await set.run(set.radio.stopAlarm())).volume, 7);
  });

  it("resumes off", async () => {
    const { radio, simulator } = await startRadio({ memory: { ...VERSION_1, on: false } });
    assert.deepEqual([radio.status.state, radio.status.volume, simulator.state.resets], ["off", 11, 0]);
  });

  for (const changed of [
    { volume: 20 },
    { band: "FM2" },
    { deemphasis: 50 },
    { stereoThreshold: 12 },
    { autoStart: false },
    { region: "americas" },
    { resume: "never" },
  ]) {
    it(`is dropped without a word once the start has ${JSON.stringify(changed)}`, async () => {
      const { radio, warnings } = await startRadio({ memory: VERSION_1, ...changed });
      assertHas(radio.status, { mode: "FM", volume: changed.volume ?? 30, tunedBy: "wheel" });
      assert.deepEqual(warnings, []);
    });
  }

  it("starts on the options' frequency only when nothing is remembered", async () => {
    const first = await startRadio({ frequency: 9410 });
    assertHas(first.radio.status, { band: "SW5", frequencyKHz: 9410 });
    await first.run(first.radio.tune(91300));
    const [same, changed] = [
      await startRadio({ frequency: 9410, memory: first.memory }),
      await startRadio({ frequency: 1000, memory: first.memory }),
    ];
    assert.deepEqual([same.radio.status.frequencyKHz, changed.radio.status.frequencyKHz], [91300, 1000]);
  });

  it("keeps the settings when its band is gone", async () => {
    const { radio, warnings } = await startRadio({ memory: VERSION_1, part: "Si4840" });
    assertHas(radio.status, { state: "on", band: "FM1", volume: 11, tunedBy: "wheel" });
    assert.deepEqual(warnings, []);
  });

  it("takes a custom band's new limits", async () => {
    const first = await startRadio({ customBands: [{ name: "Mine", bottomKHz: 5800, topKHz: 6300 }] });
    await first.run(first.radio.powerUp({ band: "mine" }));
    const { radio } = await startRadio({
      memory: first.memory,
      customBands: [{ name: "Mine", bottomKHz: 7000, topKHz: 7500 }],
    });
    assertHas(radio.status, { band: "Mine", range: { bottomKHz: 7000, topKHz: 7500, spacingKHz: 5 } });
  });

  for (const damage of ["text", [], { version: 2 }]) {
    it(`is ignored with a warning when damaged: ${JSON.stringify(damage).slice(-70)}`, async () => {
      const { radio, warnings } = await startRadio({ memory: damage });
      assertHas(radio.status, { state: "on", band: "FM1", volume: 30 });
      assert.match(warnings.join(), /remembered settings are damaged/);
    });
  }

  for (const [path, value, lost] of [
    ["properties.volume", 99, { properties: { ...VERSION_1.properties, volume: 30 } }],
    ["audio.mode", "loud", {}],
    ["flags.tvAudio", "yes", { flags: {} }],
    ["tunedKHz", 9411, { tunedKHz: null }],
    ["start.volume", 99, {}],
    ["start.band", 99, {}],
    ["start.frequency", 99, {}],
    ["start.region", "moon", {}],
    ["lastBands.0", 7, { lastBands: VERSION_1.lastBands.slice(1) }],
    ["band", "SW5", {}],
    ["sleepMs", -1, {}],
    ["alarm", { phase: "ringing" }, {}],
  ]) {
    it(`loses only a bad ${path}, and says so`, async () => {
      const memory = structuredClone({ ...VERSION_1, on: false });
      const keys = path.split(".");
      keys.slice(0, -1).reduce((part, key) => part[key], memory)[keys.at(-1)] = value;
      const set = await startRadio({ memory });
      assert.deepEqual(set.memory, { ...VERSION_1, on: false, ...lost });
      assert.equal(set.warnings.length, 1);
      assert.ok(set.warnings[0].includes(`"${path}" is ${JSON.stringify(value)}`), set.warnings[0]);
    });
  }

  it("starts the radio whatever any one of its fields holds", () => {
    const paths = [
      ...Object.keys(VERSION_1).map((key) => [key]),
      ...Object.keys(VERSION_1.band).map((key) => ["band", key]),
      ["band", "sent", "topKHz"],
      ["properties", "amTone"],
      ["lastKHz"],
      ["sleepMs"],
      ["alarm"],
    ];
    return holds(
      fc.asyncProperty(
        fc.constantFrom(...paths),
        fc.oneof(fc.jsonValue(), fc.integer({ min: -1, max: 50 })),
        async (path, value) => {
          const memory = structuredClone(VERSION_1);
          path.slice(0, -1).reduce((part, key) => part[key], memory)[path.at(-1)] = value;
          const set = await startRadio({ memory });
          assert.match(set.radio.status.state, /^o(n|ff)$/);
          await set.close();
        },
      ),
    );
  });
});
