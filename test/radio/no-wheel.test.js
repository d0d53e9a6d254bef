const assert = require("node:assert/strict");
const { assertHas, closeAll, makeRadio, startRadio } = require("../support/virtual-radio");

const withoutWheel = (options) => ({
  wheel: "none",
  ...options,
  sim: { wheelFitted: false, ...options?.sim },
});

describe("a radio with no wheel", () => {
  afterEach(closeAll);

  it("starts on its frequency with one power-up, as the top of a band", async () => {
    const { radio, simulator } = await startRadio(withoutWheel({ frequency: 101700 }));
    assertHas(radio.status, { frequency: 101.7, station: true, tunedBy: "message", band: "FM1" });
    assert.deepEqual([simulator.state.powerUps, simulator.state.range.topKHz], [1, 101700]);
  });

  it("returns to each band's last frequency, after a redeploy too", async () => {
    const set = await startRadio(withoutWheel({ frequency: 101700 }));
    const after = async ({ radio, run }, band) => (await run(radio.powerUp({ band }))).frequencyKHz;
    assert.equal(await after(set, "AM1"), 520);
    await set.run(set.radio.tune(1440));
    assert.equal(await after(set, "fm"), 101700);
    const next = await startRadio(withoutWheel({ frequency: 101700, memory: set.memory }));
    assert.deepEqual(
      [await after(next, "AM1"), await after(next, "SW5"), await after(next, "FM1")],
      [1440, 9200, 101700],
    );
  });

  it("follows a band switch", async () => {
    const { radio, run, hand } = await startRadio(
      withoutWheel({ sim: { bandSelect: "switch", bandSwitch: 20 } }),
    );
    await run(radio.tune(1000));
    await hand({ bandSwitch: 0 }, 1000);
    assert.equal(radio.status.frequency, 87);
    await hand({ bandSwitch: 20 }, 1000);
    assert.equal(radio.status.frequency, 1000);
  });

  for (const [part, lowest] of [
    ["Si4844B", { 64000: 64100, 510: 520, 504: 513, 2300: 2305 }],
    ["Si4844A", { 68900: 69000, 1000: 1010, 945: 954, 2545: 2550 }],
  ]) {
    it(`reaches from ${Object.values(lowest).join(", ")} kHz to each mode's top on an ${part}`, async () => {
      const { radio, run, refuses } = await startRadio(withoutWheel({ part }));
      for (const [tooLow, kHz] of Object.entries(lowest)) {
        assert.equal((await run(radio.tune(kHz))).frequencyKHz, kHz);
        await refuses(radio.tune(Number(tooLow)), /out of reach.*starts at/);
      }
      for (const kHz of [109000, 1750, 28500]) assert.equal((await run(radio.tune(kHz))).frequencyKHz, kHz);
    });
  }

  it("steps round the part of a band that it can reach, and scans that", async () => {
    const { radio, run } = await startRadio(withoutWheel({ part: "Si4844A", band: "AM1" }));
    const steps = [radio.status, await run(radio.step("down")), await run(radio.step("up"))];
    assert.deepEqual(
      steps.map(({ frequency }) => frequency),
      [1010, 1710, 1010],
    );
    assertHas(await run(radio.scan()), {
      skipped: 49,
      stations: [{ frequencyKHz: 1440, display: "1440 kHz", stereo: false }],
    });
  });

  it("holds its frequency when the reading jumps", async () => {
    const { radio, hand, statuses } = await startRadio({
      wheel: "none",
      frequency: 91300,
      sim: { wheel: 1 },
    });
    await hand({ wheel: 0.9 }, 1000);
    assert.deepEqual([radio.status.frequency, statuses], [91.3, []]);
  });

  it("returns to a band whose last frequency snaps to a station", async () => {
    const { radio, run, warnings } = await startRadio(withoutWheel({ sim: { readingSnaps: true } }));
    await run(radio.tune(98200));
    await run(radio.powerUp({ band: "AM1" }));
    assert.deepEqual([(await run(radio.powerUp({ band: "FM1" }))).frequency, warnings], [98.1, []]);
  });

  it("plays a station that its lowest channel snaps to", async () => {
    const { radio, warnings } = await startRadio(
      withoutWheel({ part: "Si4822", band: "AM1", sim: { readingSnaps: true } }),
    );
    assert.deepEqual([radio.status.frequency, warnings], [1000, []]);
  });

  it("returns to a band whose last frequency a loose wire has put out of reach", async () => {
    const { radio, run, hand, warnings } = await startRadio({
      wheel: "none",
      part: "Si4844A",
      sim: { wheel: 1 },
    });
    await run(radio.tune(107900));
    await run(radio.powerUp({ band: "AM1" }));
    await hand({ wheel: 0.5 }, 1000);
    assertHas(await run(radio.powerUp({ band: "FM1" })), { state: "on", band: "FM1" });
    assert.match(warnings.join(), /could not return to its frequency.*TUNE2/);
  });

  it("never tells its user to turn or use a wheel", async () => {
    const early = await startRadio(withoutWheel({ part: "Si4844A", band: "AM1", sim: { stationsKHz: [] } }));
    const miswired = await startRadio({
      wheel: "none",
      part: "Si4844A",
      frequency: 108000,
      sim: { wheel: 0 },
    });
    const fixed = await startRadio(withoutWheel({ sim: { defaultsOnly: true } }));
    const texts = [...miswired.warnings, ...fixed.warnings];
    for (const [set, ask] of [
      [early, (radio) => radio.tune(630)],
      [early, (radio) => radio.tune("Jazz")],
      [early, (radio) => radio.seek("up")],
      [early, (radio) => radio.useWheel()],
      [miswired, (radio) => radio.tune(107000)],
      [fixed, (radio) => radio.tune(98100)],
    ])
      texts.push((await set.run(ask(set.radio)).then(assert.fail, (error) => error)).message);
    texts.push((await early.run(early.radio.selfTest())).text);
    assert.match(texts[0], /TUNE2 is tied to TUNE1/);
    assert.deepEqual(
      texts.filter((text) => /wheel/.test(text.replaceAll("no wheel", ""))),
      [],
    );
  });

  it("refuses a start frequency that cannot work", () => {
    assert.throws(() => makeRadio(withoutWheel({ part: "Si4840", frequency: 630 })), /starts at 1010 kHz/);
    assert.throws(() => makeRadio({ frequency: 1001 }), /channel grid/);
  });
});
