const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { Radio, Simulator, VirtualClock } = require("../..");
const { guessRegion } = require("../../dist/nodes/config/guess-region");
const { eventually } = require("../support/eventually");
const { loadFlow, QUICK, unloadFlow } = require("../support/flow");
const { startNodeRed } = require("../support/node-red");

/** No computer has this bus, so these tests never reach real hardware. */
const ABSENT = { i2cBus: 9999 };

describe("the config node", () => {
  afterEach(unloadFlow);

  it("takes the default for every empty field", async () => {
    const empty = Object.fromEntries(
      [
        "part",
        "autoStart",
        "band",
        "volume",
        "deemphasis",
        "clock",
        "idleCheck",
        "irqPin",
        "simStations",
      ].map((name) => [name, ""]),
    );
    const flow = await loadFlow({
      ...empty,
      connection: "simulator",
      customBands: [{ name: "", bottom: "" }],
    });
    await flow.shows({ state: "on", bandIndex: 0, display: "98.1 MHz", volume: 30, simulated: true });
  });

  it("reads its fields from strings", async () => {
    const flow = await loadFlow({
      ...QUICK,
      clockHz: "13 MHz",
      part: " si4827 ",
      band: "fm4",
      volume: "10",
      deemphasis: "50",
      stereoThreshold: "12",
      irqPin: "None",
      simStations: "80,5; 630",
    });
    await flow.shows({
      state: "on",
      bandIndex: 15,
      display: "80.5 MHz",
      station: true,
      stereo: false,
      volume: 10,
    });
    assert.equal(await flow.ask("property-get", "", { topic: "refclkPrescale" }), 400);
  });

  for (const [fields, error] of [
    [{ part: "Si4703" }, /part cannot be "Si4703".*Si4844B/],
    [{ volume: 64 }, /volume cannot be 64/],
    [{ region: "mars" }, /region cannot be "mars".*americas, europe or japan/],
    [{ wheel: "none", part: "Si4840", frequency: 630 }, /630 kHz is out of reach/],
    [{ simTraits: '{"retuneMs": -1}' }, /retuneMs cannot be -1/],
    [{ simTraits: "slow" }, /simTraits cannot be "slow"/],
    [{ band: "LW" }, /no band "LW"/],
    [{ clockHz: 50000 }, /34406 Hz and 62260 Hz/],
    [{ customBands: [{ name: "<b>", bottom: 88, top: 87 }] }, /Custom band "<b>"/],
    [{ presets: "News" }, /presets cannot be "News"/],
    [{ connection: "hardware", resetPin: "eleven" }, /resetPin cannot be "eleven"/],
  ]) {
    it(`shows a fault for ${JSON.stringify(fields)}`, async () => {
      const flow = await loadFlow({ ...QUICK, ...fields });
      assert.match((await flow.shows({ state: "fault" })).error, error);
      await flow.refuses("power-up", "on", error);
    });
  }

  for (const [fields, fm, am] of [
    [{}, { band: "FM1", bandIndex: 0 }, "AM1"],
    [{ region: "Europe", band: "", deemphasis: "" }, { band: "FM1", bandIndex: 2 }, "AM2"],
    [
      { region: "japan" },
      { band: "FM4", bandIndex: 14, range: { bottomKHz: 76000, topKHz: 95000, spacingKHz: 100 } },
      "AM2",
    ],
    [{ region: "japan", band: "FM2", deemphasis: 75 }, { band: "FM2", bandIndex: 4 }, "AM2"],
  ]) {
    it(`takes its bands from ${JSON.stringify(fields)}`, async () => {
      const flow = await loadFlow({ ...QUICK, ...fields });
      await flow.shows({ state: "on", ...fm });
      assert.equal((await flow.ask("power-up", "am")).band, am);
    });
  }

  it("leaves out a bad row of presets, and takes the nearest channel in FM", async () => {
    const presets = [
      { name: "scan", frequency: 98.1 },
      { name: "Odd", frequency: 1001 },
      { name: "{Roma", frequency: "102,27" },
      { name: "Kyiv", frequency: 66.44, number: "9" },
      { name: "Nowhere", frequency: 98.1, number: "first" },
    ];
    const flow = await loadFlow({ ...QUICK, presets, frequency: 102.27 });
    await flow.shows({ state: "on", frequency: 102.3, preset: "{Roma" });
    assert.deepEqual(
      (await flow.ask("preset", "list")).map(({ number, display }) => `${number} ${display}`),
      ["3 102.3 MHz", "9 66.4 MHz"],
    );
    assert.match(flow.logged("radio").join(), /Row 1 .*named "scan".*Row 2 .*be 1001.*Row 5 .*be "first"/);
  });

  it("starts on its frequency with no wheel, and holds the volume to its limit", async () => {
    const flow = await loadFlow({
      ...QUICK,
      wheel: "none",
      frequency: "101,7",
      maxVolume: "25%",
      volume: 40,
    });
    await flow.shows({ state: "on", display: "101.7 MHz", station: true, tunedBy: "message", volume: 16 });
    assert.equal(await flow.ask("property-set", 63, { topic: "volume" }), 16);
  });

  for (const [fields, expected] of [
    [{}, { wheelFitted: true, hasAmplifier: false, speedControl: false, stationDelayMs: 0 }],
    [
      { bus: "auto", ampPin: "None" },
      { hasAmplifier: false, speedControl: false },
    ],
    [
      { wheel: "none", bus: "pins", ampPin: 0 },
      { wheelFitted: false, hasAmplifier: true, speedControl: true },
    ],
    [{ simTraits: { stationDelayMs: "80 ms" } }, { stationDelayMs: 80 }],
    [
      { simTraits: "OK: FM plays. Traits: {“readingSnaps”:true,“jitter”:null} Traffic: {}", simJitter: true },
      { readingSnaps: true, jitter: true },
    ],
  ]) {
    it(`gives its simulator what ${JSON.stringify(fields)} says`, async () => {
      const flow = await loadFlow({ ...QUICK, ...fields });
      await flow.shows({ state: "on" });
      const { options } = (await flow.node("radio").device).simulator;
      assert.deepEqual(options, { ...options, ...expected });
    });
  }

  it("replays a self-test's report on the simulator", async () => {
    const clock = new VirtualClock();
    const chip = new Simulator({ clock, lateCts: true, settingsSurvive: true, stationDelayMs: 60 });
    const tested = new Radio(chip, { clock });
    const { text, traits } = await clock.settle(tested.selfTest(), 120_000);
    await clock.settle(tested.close());
    const flow = await loadFlow({ ...QUICK, simTraits: text });
    const { options } = (await flow.node("radio").device).simulator;
    assert.deepEqual(
      [options.lateCts, options.settingsSurvive, options.stationDelayMs],
      [true, true, traits.stationDelayMs],
    );
  });

  it("accepts its first release's names, though some have since become words or match loosely", async () => {
    const words = [
      "prev",
      "seek_up",
      "Seek-up",
      "seekUp",
      "49m",
      "MW",
      "FM 1",
      "list",
      "autostore",
      "unmute",
    ];
    const lookAlikes = ["Radio 1", "Radio1", "Caf\u00e9", "Cafe\u0301", "x".repeat(60)];
    const names = [...words, ...lookAlikes];
    const presets = [...names, "next", "previous", "7"].map((name, row) => ({ name, frequency: 90 + row }));
    const customBands = names.map((name, row) => ({ name, bottom: 70 + row, top: 100 }));
    const flow = await loadFlow({ ...QUICK, presets, customBands, band: "prev" });
    await flow.shows({ state: "on", band: "prev" });
    for (const { name, frequency } of presets)
      assert.equal((await flow.ask("tune", name)).frequency, frequency, name);
    for (const name of names) assert.equal((await flow.ask("power-up", name)).band, name);
  });

  it("starts in a custom band whose name looks like an index", async () => {
    const flow = await loadFlow({ ...QUICK, customBands: [{ name: "①", bottom: 88, top: 100 }], band: "①" });
    await flow.shows({ state: "on", band: "①" });
  });

  it("tells the fields in force, even when one is wrong, and not its name", async () => {
    for (const [fields, expected] of [
      [
        { ...QUICK, region: "europe", volume: "" },
        { volume: 30, deemphasis: 50, clockHz: 32768, simJitter: false, resetPin: undefined },
      ],
      [
        { ...ABSENT, resetPin: "eleven" },
        { connection: "hardware", resetPin: "eleven", bus: "device", simJitter: undefined },
      ],
    ]) {
      const flow = await loadFlow({ ...fields, name: "Kitchen" });
      const { settings } = await flow.node("radio").device;
      for (const [key, value] of Object.entries({ ...expected, name: undefined, id: undefined }))
        assert.equal(settings[key], value, key);
      await unloadFlow();
    }
  });

  it("shows a fault without hardware, and does not fall back to the simulator", async () => {
    const flow = await loadFlow(ABSENT);
    const { error } = await flow.shows({ state: "fault", simulated: false });
    assert.match(error, process.platform === "linux" ? /\/dev\/i2c-9999/ : /simulator/);
    assert.equal((await flow.send("property-set", { volume: 5 })).applied, false);
    await flow.refuses("simulator", 0.5, /not a running simulator/);
    assert.deepEqual(flow.logged("radio"), [error]);
  });

  it("refuses a second radio on the same bus, by name", async () => {
    const flow = await loadFlow({ ...ABSENT, name: "Kitchen" }, {}, [
      { id: "second", type: "si48xx-config", ...ABSENT, resetPin: 5, irqPin: 6 },
    ]);
    assert.match(await eventually(() => flow.logged("second")[0]), /"Kitchen"/);
  });

  it("resumes after a redeploy, with the simulated wheel where it was", async () => {
    const flow = await loadFlow(QUICK);
    for (const [kind, payload] of [
      ["power-up", "AM2"],
      ["property-set", { volume: 4, mute: true }],
      ["simulator", 0],
    ])
      await flow.ask(kind, payload);
    await flow.redeploy({ ...QUICK, name: "Renamed" });
    await flow.shows({ state: "on", band: "AM2", frequency: 522, volume: 4, muted: true });
    await flow.ask("tune", 630);
    await flow.redeploy(QUICK);
    await flow.shows({ state: "on", frequency: 630, tunedBy: "message" });
    await flow.redeploy({ ...QUICK, volume: 20 });
    await flow.shows({ state: "on", band: "FM1", volume: 20, muted: false });
  });

  it("ignores a damaged record with a warning", async () => {
    const flow = await loadFlow(QUICK);
    await flow.shows({ state: "on" });
    for (const key of ["radio", "simulator"])
      flow.node("radio").context().set(key, { version: 1, on: "maybe" });
    await flow.redeploy(QUICK);
    await flow.shows({ state: "on", frequency: 98.1 });
    assert.match(flow.logged("radio").join(), /remembered settings are damaged/);
  });

  it("answers what was pending when it is closed in mid-power-up", async () => {
    const flow = await loadFlow({ connection: "simulator" });
    const { simulator } = await flow.node("radio").device;
    await eventually(() => simulator.state.phase === "starting");
    const reply = flow.send("property-get", "", { topic: "volume" });
    await flow.node("radio").close();
    assert.match((await reply).error.message, /was closed/);
    assert.equal(simulator.state.phase, "reset");
  });
});

describe("the region of a new radio", () => {
  for (const [timeZone, language, region] of [
    ["America/Sao_Paulo", "en-GB", "americas"],
    ["Pacific/Honolulu", "en-US", "americas"],
    ["America/Nuuk", "en-US", "europe"],
    ["Australia/Sydney", "en-US", "europe"],
    ["Asia/Tokyo", "en-US", "japan"],
    ["UTC", "ja", "japan"],
    ["Etc/GMT+5", "en-US", "americas"],
    ["UTC", "de-DE", "europe"],
  ]) {
    it(`is ${region} in ${timeZone}, ${language}`, () =>
      assert.equal(guessRegion(timeZone, language), region));
  }
});

describe("a restart of Node-RED", () => {
  it("resumes from a persistent context store, even one without a cache", async () => {
    const userDir = fs.mkdtempSync(path.join(os.tmpdir(), "si48xx-"));
    const settings = { contextStorage: { default: { module: "localfilesystem", config: { cache: false } } } };
    const flows = [
      { id: "tab", type: "tab" },
      { id: "radio", type: "si48xx-config", ...QUICK },
      { id: "go", z: "tab", type: "inject", props: [], wires: [["tune"]] },
      { id: "tune", z: "tab", type: "si48xx-tune", radio: "radio", frequency: "1440" },
      { id: "status", z: "tab", type: "si48xx-status", radio: "radio", field: "display", wires: [["log"]] },
      { id: "log", z: "tab", type: "debug", active: true, console: true, complete: "payload" },
    ];
    for (const life of ["first", "second"]) {
      const red = await startNodeRed({ flows, settings, userDir });
      try {
        if (life === "first") await fetch(new URL("inject/go", red.url), { method: "POST" });
        await eventually(() => red.log().includes("1440 kHz"));
        assert.doesNotMatch(red.log(), life === "first" ? /\[error\]/ : /\[error\]|98\.1/);
      } finally {
        await red.stop();
      }
    }
    fs.rmSync(userDir, { recursive: true });
  });
});
