const assert = require("node:assert/strict");
const { assertHas, closeAll, makeRadio, startRadio } = require("../support/virtual-radio");

const VOLUME_30 = "12 00 40 00 00 1E";

describe("the radio's sequences", () => {
  afterEach(closeAll);

  it("starts: status, power-up, volume at the first CTS, and again once ready", async () => {
    const { radio, run, writes, commands, simulator } = makeRadio();
    assert.deepEqual(await run(radio.settled()), {
      state: "on",
      mode: "FM",
      band: "FM1",
      bandIndex: 0,
      frequency: 98.1,
      unit: "MHz",
      frequencyKHz: 98100,
      display: "98.1 MHz",
      station: true,
      stereo: true,
      volume: 30,
      muted: false,
      range: { bottomKHz: 87000, topKHz: 108000, spacingKHz: 100 },
      tunedBy: "wheel",
      bandSelect: "host",
      chip: { part: "Si4844", firmware: "1.0", component: "1.0", revision: "B" },
      simulated: true,
      preset: null,
      label: "98.1 MHz",
      playing: true,
      ducked: false,
      sleepMinutes: null,
      volumePercent: 48,
      alarm: null,
    });
    assert.equal(writes[0], "E0");
    assert.deepEqual(commands(), ["E1 80", VOLUME_30, "10", VOLUME_30]);
    assert.equal(simulator.state.loudMs, 0);
  });

  it("sends AN610's Table 17", async () => {
    const { radio, run, commands } = await startRadio({ autoStart: false });
    await run(radio.powerUp({ band: "FM1", bottomKHz: 88000, topKHz: 108000 }));
    assert.equal(commands()[0], "E1 80 22 60 2A 30 0A");
    await run(radio.setAudio({ mode: "volume" }));
    const settings = {
      volume: 63,
      deemphasis: 50,
      tone: 4,
      fmBlendRssiStereoThreshold: 49,
      fmBlendRssiMonoThreshold: 30,
      fmSoftMuteMaxAttenuation: 10,
      fmSoftMuteSnrThreshold: 6,
    };
    for (const [name, value] of Object.entries(settings)) await run(radio.set({ [name]: value }));
    await run(radio.powerDown());
    assert.deepEqual(commands(), [
      "E2 00",
      "12 00 40 00 00 3F",
      "12 00 11 00 00 01",
      "12 00 40 02 00 04",
      "12 00 18 00 00 31",
      "12 00 18 01 00 1E",
      "12 00 13 02 00 0A",
      "12 00 13 03 00 06",
      "11",
    ]);
  });

  it("sends AN610's Table 18", async () => {
    const { radio, run, commands, simulator } = await startRadio({ autoStart: false });
    await run(radio.powerUp({ band: "AM1" }));
    assert.equal(commands()[0], "E1 94 00 00 00 00 0A");
    await run(radio.setAudio({ adjacentAttenuation: false }));
    for (const [name, value] of Object.entries({
      tone: 6,
      volume: 63,
      amSoftMuteMaxAttenuation: 10,
      amSoftMuteSnrThreshold: 9,
    }))
      await run(radio.set({ [name]: value }));
    assertHas(await run(radio.powerDown()), { state: "off", band: "AM1", frequency: null, display: null });
    assert.deepEqual(commands(), [
      "E2 08",
      "12 00 40 02 00 06",
      "12 00 40 00 00 3F",
      "12 00 33 02 00 0A",
      "12 00 33 03 00 09",
      "11",
    ]);
    assert.equal(simulator.state.phase, "reset");
  });

  it("sends AN610's Table 3", async () => {
    const { radio, run, commands } = await startRadio();
    await run(radio.powerUp({ bottomKHz: 88000, topKHz: 108000, tvAudio: false }));
    assert.equal(commands()[0], "E1 80 22 60 2A 30 0A 00");
  });

  it("leaves the chip in reset until it is asked to start", async () => {
    const { radio, simulator } = await startRadio({ autoStart: false });
    assert.deepEqual([radio.status.state, simulator.state.resets], ["off", 0]);
  });

  it("resets only between FM and AM/SW", async () => {
    const { radio, run, simulator } = await startRadio();
    const resets = [];
    for (const band of ["FM2", "AM1", "AM2", "SW3", "AM1", "FM1"]) {
      await run(radio.powerUp({ band }));
      resets.push(simulator.state.resets);
    }
    assert.deepEqual(resets, [1, 2, 2, 2, 2, 3]);
    assert.equal(simulator.state.loudMs, 0);
  });

  it("resets between AM and SW when the new band does not show", async () => {
    const { radio, run, simulator, warnings } = await startRadio({
      band: "AM1",
      sim: { amSwNeedsReset: true },
    });
    assertHas(await run(radio.powerUp({ band: "SW5" })), { mode: "SW", display: "9.625 MHz" });
    assert.deepEqual([simulator.state.resets, warnings], [2, []]);
  });

  it("does not disturb a chip that is already there", async () => {
    const { radio, run, writes, statuses } = await startRadio();
    for (const request of [{}, { band: "fm1" }, { band: "FM" }, { usualBand: "FM1" }])
      await run(radio.powerUp(request));
    assert.deepEqual([writes, statuses], [[], []]);
  });

  it("reads the status once for each interrupt", async () => {
    const { hand, writes, statuses } = await startRadio();
    await hand({ wheel: 0 });
    await hand({ wheel: 1 });
    assert.deepEqual(writes, ["E0", "E0"]);
    assert.deepEqual(
      statuses.map((status) => status.display),
      ["87.0 MHz", "108.0 MHz"],
    );
  });

  it("does not lose an interrupt that comes during a status read", async () => {
    for (let ms = 0.5; ms < 8; ms += 0.5) {
      const { hand, radio } = await startRadio();
      await hand({ wheel: 0 }, ms);
      await hand({ wheel: 1 });
      assert.equal(radio.status.frequency, 108);
    }
  });

  it("sets an external clock's divider before the chip has tuned, at every power-up", async () => {
    const { radio, run, writes } = await startRadio({ referenceClock: 13_000_000 });
    await run(radio.powerUp({ band: "FM2" }));
    assert.deepEqual(writes.slice(0, 5), [
      "E1 04",
      VOLUME_30,
      "12 00 02 02 01 90",
      "12 00 02 01 7E F4",
      "E0",
    ]);
  });

  it("asks for the long crystal wait, and outwaits a crystal that takes 3 s", async () => {
    const { radio, run, commands } = makeRadio({ referenceClock: "slowCrystal", sim: { crystalMs: 3000 } });
    assert.equal((await run(radio.settled())).state, "on");
    assert.equal(commands()[0], "E1 C0");
  });

  for (const [name, sim] of Object.entries({
    "a 50 kHz bus": { busHz: 50000 },
    "a slow boot without IRQ": { bootMs: 19, hasIrq: false },
    "a slow boot": { bootMs: 60, busHz: 50000 },
    "late CTS": { lateCts: true },
    "a chip that is busy until it has tuned": { busyUntilReady: true },
    "settings that survive": { settingsSurvive: true },
    "early writes that are lost": { earlyWritesLost: true },
    "a part number in BCD": { partNumberInBcd: true },
  })) {
    it(`is right with ${name}`, async () => {
      const { radio, run, simulator, warnings } = await startRadio({ sim });
      await run(radio.set({ mute: true, tone: 7 }));
      await run(Promise.all([radio.powerUp({ band: "FM2" }), radio.set({ mute: false })]));
      assertHas(simulator.state.properties, { volume: 30, mute: 0, tone: 7 });
      await run(radio.powerUp({ band: "AM1" }));
      assertHas(simulator.state.properties, { volume: 30, mute: 0, tone: 3 });
      assert.deepEqual(warnings, []);
    });
  }

  it("gives up a power-up at once when it is turned off", async () => {
    const { radio, clock, simulator } = makeRadio();
    await clock.advance(200);
    assert.equal((await clock.settle(radio.powerDown(), 10)).state, "off");
    assert.equal(simulator.state.phase, "reset");
  });

  it("goes on when a listener throws", async () => {
    const { radio, hand, warnings } = await startRadio();
    radio.on("status", () => assert.fail("a listener's bug"));
    await hand({ wheel: 0 });
    await hand({ wheel: 1 });
    assert.equal(radio.status.frequency, 108);
    assert.equal(warnings.length, 1);
  });

  it("traces the bus in words", async () => {
    const { radio, run } = await startRadio();
    const lines = [];
    radio.on("traffic", ({ direction, text }) => lines.push(`${direction}: ${text}`));
    await run(radio.get("volume"));
    assert.deepEqual(lines, ["write: Get RX_VOLUME", "read: Value 30"]);
  });
});
