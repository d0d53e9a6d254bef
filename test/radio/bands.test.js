const assert = require("node:assert/strict");
const { BANDS, PARTS } = require("../..");
const { assertHas, closeAll, makeRadio, startRadio } = require("../support/virtual-radio");

const M49 = { name: "49 m", bottomKHz: 5800, topKHz: 6300 };
const WIRINGS = ["host", "switch"].flatMap((bandSelect) =>
  [false, true].map((defaultsOnly) => ({ bandSelect, defaultsOnly })),
);

describe("each part with each wiring", () => {
  afterEach(closeAll);

  for (const part of Object.keys(PARTS)) {
    for (const sim of WIRINGS) {
      it(`${part}, band by ${sim.bandSelect}${sim.defaultsOnly ? ", defaults only" : ""}: plays all its bands`, async () => {
        const { radio, run, hand, simulator, warnings } = await startRadio({ part, sim });
        assert.equal(radio.status.stereo, /^Si484/.test(part));
        const bands = /22|40/.test(part) ? BANDS.slice(0, 25) : BANDS;
        for (const { index, name, bottomKHz, topKHz, spacingKHz } of bands) {
          if (sim.bandSelect === "host") await run(radio.powerUp({ band: index }));
          else await hand({ bandSwitch: index }, 700);
          // The wheel's own channel shows that no frequency is left over from the band before (section 11.3).
          const frequencyKHz =
            bottomKHz + Math.round((0.5286 * (topKHz - bottomKHz)) / spacingKHz) * spacingKHz;
          assertHas(radio.status, {
            state: "on",
            band: name,
            bandIndex: index,
            frequencyKHz,
            bandSelect: sim.bandSelect,
          });
          assertHas(simulator.state.properties, { volume: 30 });
        }
        assert.deepEqual([warnings, simulator.state.loudMs], [[], 0]);
      });
    }
  }

  for (const [number, sim, command, resets] of [
    [1, WIRINGS[0], "E1 95 00 00 00 00 09", 0],
    [2, WIRINGS[1], "E1 95", 1],
    [3, WIRINGS[2], "E1 95 00 00 00 00 09", 0],
    [4, WIRINGS[3], "E1 95", 1],
  ]) {
    it(`follows case ${number} of section 11.3`, async () => {
      const { radio, run, hand, simulator, commands } = await startRadio({
        part: "Si4844A",
        band: "AM1",
        sim: { ...sim, bandSwitch: 20 },
      });
      const before = simulator.state.resets;
      if (sim.bandSelect === "host") await run(radio.powerUp({ band: "AM2" }));
      else await hand({ bandSwitch: "AM2" }, 700);
      assert.deepEqual(
        [commands()[0], simulator.state.resets - before, radio.status.frequency],
        [command, resets, 1098],
      );
    });
  }
});

describe("choosing a band", () => {
  afterEach(closeAll);
  const bandsAfter = async ({ radio, run }, ...choices) => {
    const bands = [];
    for (const band of choices) bands.push((await run(radio.powerUp({ band }))).band);
    return bands;
  };

  it("goes through the part's bands, then the custom ones, and wraps", async () => {
    assert.deepEqual(
      await bandsAfter(
        await startRadio({ customBands: [M49] }),
        "previous",
        "previous",
        "next",
        "next",
        "next",
      ),
      ["49 m", "SW16", "49 m", "FM1", "FM2"],
    );
    assert.deepEqual(await bandsAfter(await startRadio({ part: "Si4822" }), "previous"), ["AM5"]);
  });

  it("takes a mode as its last band, else its first", async () => {
    assert.deepEqual(await bandsAfter(await startRadio(), "sw", "SW7", "am", " Sw "), [
      "SW1",
      "SW7",
      "AM1",
      "SW7",
    ]);
  });

  it("knows MW, the metre bands and loose spellings", async () => {
    const set = await startRadio({ part: "Si4844A" });
    assert.deepEqual(
      await bandsAfter(set, "MW", "49m", "31 M", "19 metres", "FM 2", "prev", "short-wave", "60m"),
      ["AM1", "SW1", "SW5", "SW11", "FM2", "FM1", "SW11", "60m"],
    );
    const resumed = await startRadio({ part: "Si4844A", memory: set.memory });
    assertHas(resumed.radio.status, { band: "60m", range: { bottomKHz: 4750, topKHz: 5060, spacingKHz: 5 } });
    assert.deepEqual(await bandsAfter(set, "120m", "90m", "75m", "15m", "11m"), [
      "120m",
      "90m",
      "75m",
      "15m",
      "11m",
    ]);
    const noSw = await startRadio({ part: "Si4840" });
    await noSw.refuses(noSw.radio.powerUp({ band: "60m" }), /Si4840 has no SW/);
  });

  it("lets a custom band's name outrank every new word", async () => {
    const names = ["49 m", "MW", "prev", "FM 1", "A M"];
    const set = await startRadio({ customBands: names.map((name) => ({ ...M49, name })) });
    assert.deepEqual(await bandsAfter(set, "49m", "mw", "Prev", "fm 1", "a m", "fm1", "am"), [
      ...names,
      "FM1",
      "AM1",
    ]);
  });

  for (const [options, expected] of [
    [{}, "75 µs, 87000-108000, 10 kHz"],
    [{ region: "americas" }, "75 µs, 87000-108000, 10 kHz"],
    [{ region: "europe" }, "50 µs, 87000-108000, 9 kHz"],
    [{ region: "japan", part: "Si4844A" }, "50 µs, 76000-95000, 9 kHz"],
    [{ region: "japan", band: "FM2", deemphasis: 75 }, "75 µs, 86500-109000, 9 kHz"],
  ]) {
    it(`follows the region in ${JSON.stringify(options)}`, async () => {
      const { radio, run } = await startRadio(options);
      const [{ range }, deemphasis] = [radio.status, await run(radio.get("deemphasis"))];
      const { spacingKHz } = (await run(radio.tune(1440))).range;
      assert.equal(`${deemphasis} µs, ${range.bottomKHz}-${range.topKHz}, ${spacingKHz} kHz`, expected);
      assert.deepEqual((await run(radio.powerUp({ band: "fm" }))).range, range);
    });
  }

  it("picks an FM index by de-emphasis and stereo threshold", async () => {
    const { radio, run, simulator } = await startRadio({ deemphasis: 50, stereoThreshold: 12, band: "FM2" });
    assert.equal(radio.status.bandIndex, 7);
    await run(radio.powerUp({ band: 0 }));
    assert.equal(await run(radio.get("deemphasis")), 75);
    await run(radio.powerUp({ band: 2, deemphasis: 75 }));
    assertHas(simulator.state, { bandIndex: 2 });
    assert.equal(await run(radio.get("deemphasis")), 75);
    assert.equal((await run(radio.powerUp({ band: "FM3" }))).bandIndex, 9);
  });

  it("keeps limits until a band is named, and sends zero for an unchanged one", async () => {
    const { radio, run, commands } = await startRadio({ band: "FM3" });
    await run(radio.powerUp({ bottomKHz: 90000 }));
    assert.equal(commands()[0], "E1 88 23 28 00 00 0A");
    assert.deepEqual((await run(radio.powerUp({ topKHz: 100000 }))).range, {
      bottomKHz: 90000,
      topKHz: 100000,
      spacingKHz: 100,
    });
    assert.equal((await run(radio.powerUp({ band: "FM3" }))).range.topKHz, 108250);
  });

  it("hides an early part's margin", async () => {
    const { radio, run, hand, simulator } = await startRadio({ part: "Si4844A" });
    await run(radio.powerUp({ bottomKHz: 80000, topKHz: 103000 }));
    await hand({ wheel: 1 });
    assert.deepEqual(
      [simulator.state.range.topKHz, radio.status.range.topKHz, radio.status.frequency],
      [103070, 103000, 103],
    );
  });

  it("moves unchanged limits onto the grid of a new spacing", async () => {
    const { radio, run } = await startRadio({ band: "AM1" });
    assert.deepEqual((await run(radio.powerUp({ spacingKHz: 9 }))).range, {
      bottomKHz: 522,
      topKHz: 1710,
      spacingKHz: 9,
    });
    assert.deepEqual((await run(radio.powerUp({ spacingKHz: 10 }))).range, {
      bottomKHz: 520,
      topKHz: 1710,
      spacingKHz: 10,
    });
  });

  it("takes the mode from the limits", async () => {
    const { radio, run } = await startRadio();
    assertHas(await run(radio.powerUp({ bottomKHz: 2300, topKHz: 28500 })), {
      mode: "SW",
      range: { bottomKHz: 2300, topKHz: 28500, spacingKHz: 5 },
    });
  });

  it("sends each ARG7 option in its own mode, and shows TV audio", async () => {
    const { radio, run, commands } = await startRadio({ sim: { wheel: 0.0333, stationsKHz: [87750] } });
    assertHas(await run(radio.powerUp({ tvAudio: true, universalAm: true })), {
      display: "87.75 MHz",
      frequency: 87.75,
    });
    assert.equal(commands()[0], "E1 80 00 00 00 00 0A 80");
    await run(radio.powerUp({ band: "AM1" }));
    assert.equal(commands()[0], "E1 94 00 00 00 00 0A 40");
  });

  for (const [why, options, request] of [
    ["pin 1", { sim: { defaultsOnly: true } }, {}],
    ["DFBAND", { part: "Si4827" }, { useDefaults: true }],
  ]) {
    it(`shows the chip's own range, and warns once, where ${why} forces the defaults`, async () => {
      const { radio, run, warnings } = await startRadio({ ...options, customBands: [M49] });
      assertHas(await run(radio.powerUp({ band: "49 m", ...request })), {
        band: "SW2",
        range: { bottomKHz: 5950, topKHz: 6200, spacingKHz: 5 },
      });
      await run(radio.set({ volume: 3 }));
      assert.equal(warnings.length, 1);
      assert.match(warnings[0], /limits of band "49 m" have no effect/);
    });
  }

  for (const [part, request, message] of [
    ["Si4844B", { band: "LW" }, /no band "LW".*FM1–FM5, AM1–AM5, SW1–SW16/],
    ["Si4844B", { band: 41 }, /0 to 40/],
    ["Si4840", { band: "SW1" }, /Si4840 has no SW/],
    ["Si4822", { band: 25 }, /Si4822 has no SW/],
    ["Si4822", { band: "sw" }, /Si4822 has no SW/],
    ["Si4844B", { bottomKHz: 88050 }, /88\.0 MHz or 88\.1 MHz/],
    ["Si4844B", { bottomKHz: 100000, topKHz: 90000 }, /top must be/],
    ["Si4844B", { band: "FM1", topKHz: 1000 }, /cannot be a limit of an FM band/],
    ["Si4844B", { spacingKHz: 50 }, /Use 100 kHz/],
    ["Si4844A", { bottomKHz: 88000, topKHz: 92900 }, /49 steps.*Widen/],
    ["Si4844A", { bottomKHz: 84900 }, /231 steps.*Split/],
    ["Si4844A", { tvAudio: true }, /Si4827 or Si4844B/],
    ["Si4844B", { band: "AM1", deemphasis: 50, useDefaults: true }, /needs an Si4827/],
  ]) {
    it(`refuses ${JSON.stringify(request)} on an ${part}, and changes nothing`, async () => {
      const set = await startRadio({ part });
      const { memory } = set;
      await set.refuses(set.radio.powerUp(request), message);
      await set.run(set.radio.settled());
      assert.deepEqual([set.writes, set.statuses, set.memory], [[], [], memory]);
    });
  }

  for (const [custom, message] of [
    [{ ...M49, name: "fm1" }, /name is taken/],
    [{ ...M49, name: "next" }, /name is taken/],
    [{ ...M49, name: "" }, /no name/],
    [{ ...M49, index: 0 }, /cannot be a limit of an FM band/],
  ]) {
    it(`refuses the custom band ${JSON.stringify(custom)}`, () =>
      assert.throws(() => makeRadio({ customBands: [custom] }), message));
  }
});

describe("a band switch", () => {
  afterEach(closeAll);
  const withSwitch = (bandSwitch, options) => ({
    ...options,
    sim: { bandSelect: "switch", bandSwitch, ...options?.sim },
  });

  it("is found with index 0, then followed through HOSTRST", async () => {
    const { radio, run, commands, statuses, simulator } = makeRadio(withSwitch(29));
    assertHas(await run(radio.settled()), { band: "SW5", bandSelect: "switch" });
    assert.deepEqual(
      commands().filter((command) => command.startsWith("E1")),
      ["E1 80", "E1 9D"],
    );
    assert.deepEqual([simulator.state.resets, statuses.filter(({ state }) => state === "on").length], [2, 1]);
  });

  it("gets the override for its position", async () => {
    const { radio, hand } = await startRadio(
      withSwitch(0, {
        customBands: [
          { ...M49, index: 25 },
          { bottomKHz: 88000, topKHz: 100000, index: 4 },
        ],
      }),
    );
    await hand({ bandSwitch: 4 });
    assertHas(radio.status, { band: "FM2", range: { bottomKHz: 88000, topKHz: 100000, spacingKHz: 100 } });
    await hand({ bandSwitch: 25 }, 700);
    assertHas(radio.status, { band: "49 m", bandIndex: 25, frequencyKHz: 6065 });
  });

  it("ends on its last position when it is flicked again at any moment of a change", async () => {
    for (const ms of [1, 5, 9, 14, 25, 30, 300, 635, 641, 650]) {
      for (const last of [0, 4, 21, 30]) {
        const set = await startRadio(withSwitch(0));
        await set.hand({ bandSwitch: 20 }, ms);
        await set.hand({ bandSwitch: last }, 1400);
        assertHas(set.radio.status, { state: "on", bandIndex: last, frequencyKHz: set.simulator.state.kHz });
        assert.deepEqual(set.warnings, []);
      }
    }
  });

  it("refuses another band, but not its own or the usual one", async () => {
    const { radio, run, refuses, writes } = await startRadio(withSwitch(20));
    for (const band of ["FM1", "next", 21])
      await refuses(radio.powerUp({ band }), /band switch decides.*"AM1"/);
    for (const request of [{ band: "am1" }, { band: 20 }, { band: "AM" }, { usualBand: "FM1" }])
      assert.equal((await run(radio.powerUp(request))).band, "AM1");
    assert.deepEqual(writes, []);
  });

  it("refuses another band that was asked for while off, and stays off", async () => {
    const { radio, refuses, simulator } = await startRadio(withSwitch(20, { autoStart: false }));
    await refuses(radio.powerUp({ band: "FM2" }), /band switch decides/);
    assert.deepEqual([radio.status.state, simulator.state.phase], ["off", "reset"]);
  });

  it("has a request wait for the switch when the band decides whether it can be obeyed", async () => {
    const { radio, run } = makeRadio(withSwitch(20));
    await assert.rejects(radio.set({ volume: 64 }), /volume cannot be 64/);
    const [rate, status, tone] = await run(
      Promise.allSettled([
        radio.get("amSoftMuteRate"),
        radio.powerUp({ spacingKHz: 9 }),
        radio.set({ tone: 0 }),
      ]),
    );
    assert.deepEqual([rate.value, status.value?.range.spacingKHz, tone.reason?.code], [64, 9, "refused"]);
  });

  it("says so when it is on a band that the part lacks, and plays once it has moved", async () => {
    const { radio, hand } = await startRadio(withSwitch(0, { part: "Si4840" }));
    await hand({ bandSwitch: "SW1" }, 1000);
    assert.match(radio.status.error, /on SW1, which the Si4840 does not have/);
    await hand({ bandSwitch: "AM1" }, 5000);
    assertHas(radio.status, { state: "on", band: "AM1" });
  });

  it("reports a switch that never comes to rest", async () => {
    const { hand, outages } = await startRadio(withSwitch(0));
    for (let flick = 0; flick < 2500; flick++) await hand({ bandSwitch: 1 + (flick % 19) }, 10);
    assert.match(outages[0], /keeps asking for another band/);
  });
});
