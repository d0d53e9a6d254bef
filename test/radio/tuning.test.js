const assert = require("node:assert/strict");
const { PARTS } = require("../..");
const { fc, holds } = require("../support/property");
const { assertHas, closeAll, startRadio } = require("../support/virtual-radio");

const GRIDS = [
  { band: "FM1", lowest: 64000, highest: 109000, spacing: 100 },
  { band: "AM1", lowest: 510, highest: 1750, spacing: 10 },
  { band: "AM2", lowest: 504, highest: 1746, spacing: 9 },
  { band: "SW1", lowest: 2300, highest: 28500, spacing: 5 },
];
const wheels = fc.record({
  wheel: fc.nat(1000).map((turn) => turn / 1000),
  wheelCurve: fc.constantFrom("linear", "logarithmic", "antilog", "s-curve"),
  deadEnds: fc.constantFrom(0, 0.05, 0.2),
});
const targets = fc.constantFrom(...GRIDS).chain((grid) => {
  const last = (grid.highest - grid.lowest) / grid.spacing;
  return fc
    .oneof(
      fc.nat(last),
      fc.nat(55),
      fc.nat(55).map((step) => last - step),
    )
    .map((step) => ({ ...grid, below: step, above: last - step, kHz: grid.lowest + step * grid.spacing }));
});

describe("tuning by message", () => {
  afterEach(closeAll);

  it("takes one power-up, muted throughout, and sends only the final reading", async () => {
    const { radio, run, commands, statuses, simulator } = await startRadio();
    assertHas(await run(radio.tune(91300)), {
      display: "91.3 MHz",
      station: true,
      tunedBy: "message",
      band: "FM1",
      muted: false,
      range: { bottomKHz: 87000, topKHz: 108000, spacingKHz: 100 },
    });
    const [mute, unmute] = ["12 00 40 01 00 03", "12 00 40 01 00 00"];
    assert.deepEqual(
      commands().map((command) => (command.startsWith("E1 80") ? "window" : command)),
      [mute, "window", mute, "12 00 40 00 00 1E", unmute],
    );
    assert.deepEqual([statuses.length, simulator.state.kHz, simulator.state.loudMs], [1, 91300, 0]);
  });

  it("reaches the target in at most four power-ups, or says which way to turn and plays on", () =>
    holds(
      fc.asyncProperty(
        fc.constantFrom(...Object.keys(PARTS)),
        wheels,
        targets,
        fc.boolean(),
        async (part, sim, target, autoStart) => {
          fc.pre(target.band !== "SW1" || PARTS[part].modes.includes("SW"));
          const set = await startRadio({ part, sim, band: target.band, autoStart });
          const { radio, simulator } = set;
          const [before, { powerUps }] = [radio.status, simulator.state];
          const outcome = await set.run(radio.tune(target.kHz)).catch((error) => error);

          if (outcome instanceof Error) {
            const fewestSteps = PARTS[part].early ? 50 : 1;
            assert.ok(
              Math.min(target.below, target.above) < fewestSteps,
              "a window fits wherever the wheel is",
            );
            assert.match(
              outcome.message,
              target.below < target.above ? /Turn the wheel down/ : /Turn the wheel up/,
            );
            assertHas(radio.status, {
              state: before.state,
              band: before.band,
              frequencyKHz: before.frequencyKHz,
              tunedBy: "wheel",
            });
            assert.equal(simulator.state.kHz, before.frequencyKHz ?? 0);
            await set.hand({ wheel: target.below < target.above ? 0 : 1 });
            await set.run(radio.tune(target.kHz));
          } else {
            assert.ok(simulator.state.powerUps - powerUps <= 4);
            const { bottomKHz, topKHz } = simulator.state.range;
            if (Math.min(target.below, target.above) >= 50)
              assert.ok(topKHz - bottomKHz >= 50 * target.spacing, "narrow without need");
          }
          assert.deepEqual(
            [
              radio.status.frequencyKHz,
              simulator.state.kHz,
              simulator.state.properties.mute,
              simulator.state.loudMs,
            ],
            [target.kHz, target.kHz, 0, 0],
          );
          await set.close();
        },
      ),
      600,
    ));

  it("usually takes one power-up", async () => {
    let powerUps = 0;
    for (let turn = 0; turn <= 100; turn++) {
      const { radio, run, simulator } = await startRadio({
        part: "Si4844A",
        sim: { wheel: turn / 100, wheelCurve: "s-curve" },
      });
      await run(radio.tune(95000));
      powerUps += simulator.state.powerUps - 1;
    }
    assert.ok(powerUps <= 105, `${powerUps} power-ups for 101 wheel positions`);
  });

  it("holds the frequency on a jittery wheel, and sends nothing more", () =>
    holds(
      fc.asyncProperty(wheels, fc.nat(800), fc.integer({ min: 880, max: 1030 }), async (sim, ms, channel) => {
        const set = await startRadio({ sim: { ...sim, jitter: true } });
        await set.clock.advance(ms);
        assert.equal((await set.run(set.radio.tune(channel * 100))).frequencyKHz, channel * 100);
        set.statuses.length = 0;
        await set.clock.advance(5000);
        assert.deepEqual(set.statuses, []);
        await set.close();
      }),
    ));

  it("changes mode and band as the frequency asks, and keeps the settings", async () => {
    const { radio, run, simulator } = await startRadio({ deemphasis: 50 });
    await run(radio.set({ volume: 7, tone: 1, mute: "right" }));
    const visited = [];
    for (const kHz of [1000, 630, 999, 630, 9410, 3900, 80000, 98100]) {
      const { band, range } = await run(radio.tune(kHz));
      visited.push(`${simulator.state.kHz} ${band} ${range.spacingKHz}`);
    }
    assert.deepEqual(visited, [
      "1000 AM1 10",
      "630 AM1 10",
      "999 AM2 9",
      "630 AM2 9",
      "9410 SW5 5",
      "3900 SW5 5",
      "80000 FM4 100",
      "98100 FM1 100",
    ]);
    assertHas(simulator.state.properties, { volume: 7, tone: 1, mute: 1, deemphasis: 1 });
    assert.equal(simulator.state.loudMs, 0);
  });

  it("keeps the de-emphasis that an index brought, and limits that a message set", async () => {
    const { radio, run } = await startRadio({ band: 3 });
    assert.deepEqual(
      [(await run(radio.tune(80000))).bandIndex, (await run(radio.tune(98100))).bandIndex],
      [15, 3],
    );
    await run(radio.powerUp({ bottomKHz: 95000 }));
    assert.equal((await run(radio.tune(91300))).range.bottomKHz, 87000);
    assert.equal((await run(radio.tune(98100))).range.bottomKHz, 95000);
  });

  it("takes the nearest channel in FM and SW", async () => {
    const { radio, run } = await startRadio();
    for (const [asked, kHz] of [
      [102250, 102300],
      [66440, 66400],
      [87649.5, 87600],
      [9412, 9410],
      [4748, 4750],
    ])
      assert.equal((await run(radio.tune(asked))).frequencyKHz, kHz);
  });

  for (const [options, from, step, to, range] of [
    [{}, 3955, ["up"], 3960, [2300, 5600]],
    [{}, 7880, ["down"], 7875, [7600, 9200]],
    [{}, 5500, ["up", 200], 6500, [6400, 6800]],
    [{}, 5595, ["up"], 5600, [5600, 6400]],
    [{}, 26000, ["up"], 26005, [22000, 28500]],
    [{ region: "europe" }, 1701, ["down"], 1692, [1665, 1746]],
    [{ wheel: "none", sim: { wheelFitted: false } }, 3955, ["down"], 3950, [2300, 5600]],
    [{ sim: { bandSelect: "switch", bandSwitch: 25 } }, 9410, ["up"], 9415, [9200, 10000]],
  ]) {
    it(`steps ${step.join(" ")} from ${from} kHz, outside the band, with a range that holds it`, async () => {
      const { radio, run } = await startRadio(options);
      await run(radio.tune(from));
      const status = await run(radio.step(...step));
      assert.deepEqual([status.frequencyKHz, status.range.bottomKHz, status.range.topKHz], [to, ...range]);
    });
  }

  it("seeks and scans from a frequency outside the band", async () => {
    const { radio, run } = await startRadio({ sim: { stationsKHz: [5955, 6600, 6700] } });
    await run(radio.tune(6650));
    assert.equal((await run(radio.seek("down"))).frequencyKHz, 6600);
    assert.deepEqual(
      (await run(radio.scan())).stations.map((each) => each.frequencyKHz),
      [6600, 6700],
    );
  });

  it("obeys steps among refused tunings as when they are sent one by one", () => {
    const presets = [1000, 1440].map((frequencyKHz) => ({ name: `At ${frequencyKHz}`, frequencyKHz }));
    const refused = fc.constantFrom(["tune", 530], ["tune", 1710], ["tune", 64000]);
    const step = fc.constantFrom(
      ["step", "up"],
      ["step", "down", 2],
      ["playPreset", "next"],
      ["storePreset"],
    );
    const first = fc.constantFrom(["powerUp", { band: "AM1" }], ["tune", 1200], ["settled"]);
    const play = async (calls, isTogether) => {
      const { radio, run } = await startRadio({ part: "Si4844A", presets });
      const outcomes = [];
      for (const [method, ...values] of calls) {
        outcomes.push(
          radio[method](...values).then(
            () => "obeyed",
            ({ code }) => code,
          ),
        );
        if (!isTogether) await run(outcomes.at(-1));
      }
      return [await run(Promise.all(outcomes)), radio.status.frequencyKHz, radio.presets];
    };
    return holds(
      fc.asyncProperty(
        first,
        fc.array(fc.tuple(refused, step), { minLength: 1, maxLength: 3 }),
        async (call, pairs) => {
          const calls = [call, ...pairs.flat()];
          assert.deepEqual(await play(calls, true), await play(calls, false));
          await closeAll();
        },
      ),
      60,
    );
  });

  it('merges steps that have an "on" between them, as from a knob that also wakes the radio', async () => {
    const { radio, clock } = await startRadio({ frequency: 90000 });
    const turns = Array.from({ length: 100 }, () => [radio.powerUp(), radio.step("up")]);
    await clock.settle(Promise.all(turns.flat()), 1000);
    assert.equal(radio.status.frequencyKHz, 100000);
  });

  it("counts only the user's requests as waiting", async () => {
    const { radio, run } = await startRadio();
    const stores = Array.from({ length: 2600 }, () => radio.storePreset({ number: 1 }));
    assert.equal((await run(Promise.all(stores))).at(-1).preset, "98.1 MHz");
  });

  it("steps from what plays when the frequency before the step is refused", async () => {
    const { radio, run } = await startRadio({ part: "Si4844A" });
    const [tuned, stepped] = await run(Promise.allSettled([radio.tune(64000), radio.step("up")]));
    assert.deepEqual([tuned.reason?.code, stepped.value?.frequency], ["refused", 98.2]);
  });

  it("is not misled by a chip that shows its old reading while it retunes", async () => {
    const { radio, run, warnings } = await startRadio({ sim: { retuneMs: 120, oldReadingLingers: true } });
    for (const kHz of [91300, 91400, 106900]) assert.equal((await run(radio.tune(kHz))).frequencyKHz, kHz);
    assert.deepEqual(warnings, []);
  });

  for (const [options, target, message] of [
    [{ band: "AM2" }, 1001, /999 kHz or 1008 kHz/],
    [{}, 50000, /cannot receive/],
    [{ part: "Si4840" }, 9410, /Si4840 cannot receive 9\.410 MHz/],
    [{ sim: { defaultsOnly: true } }, 98100, /wired for its defaults only/],
    [{ sim: { bandSelect: "switch" } }, 1000, /band switch decides/],
    [{ presets: [{ name: "News", frequencyKHz: 91300 }] }, "Sport", /"Sport" is neither.*"News"/],
  ]) {
    it(`refuses ${target} with ${JSON.stringify(options)}, without touching the chip`, async () => {
      const { radio, refuses, writes } = await startRadio(options);
      await refuses(radio.tune(target), message);
      assert.deepEqual(writes, []);
    });
  }

  it("goes back to the tuned frequency when the next is out of reach", async () => {
    const { radio, run, refuses, simulator } = await startRadio({ part: "Si4844A" });
    await run(radio.tune(91300));
    await refuses(radio.tune(530), /530 kHz is out of reach.*Turn the wheel down/);
    assertHas(radio.status, { state: "on", frequencyKHz: 91300, tunedBy: "message" });
    assertHas(simulator.state, { kHz: 91300 });
  });

  it("tunes within a band switch's mode, until the switch moves", async () => {
    const { radio, run, hand } = await startRadio({ sim: { bandSelect: "switch", bandSwitch: 20 } });
    assertHas(await run(radio.tune(999)), { band: "AM1", frequency: 999 });
    await hand({ bandSwitch: "AM2" });
    assertHas(radio.status, { band: "AM2", frequency: 1098, tunedBy: "wheel" });
  });

  it("steps within the band and wraps, and steps add up", async () => {
    const { radio, run } = await startRadio();
    await run(Promise.all([radio.step("up"), radio.step("up"), radio.step("up")]));
    assert.equal(radio.status.frequency, 98.4);
    await run(radio.tune(108000));
    assert.deepEqual(
      [(await run(radio.step("up"))).frequency, (await run(radio.step("down"))).frequency],
      [87, 108],
    );
    await run(Promise.all([radio.powerUp({ band: "AM1" }), radio.step("down")]));
    assert.equal(radio.status.frequency, 1140);
  });

  it("steps several channels at once, round the band's ends", async () => {
    const { radio, run, refuses } = await startRadio();
    const visited = [];
    for (const [direction, channels] of [
      ["up", 5],
      ["down", 120],
      ["up", 211],
      ["up", 0],
    ])
      visited.push((await run(radio.step(direction, channels))).frequency);
    assert.deepEqual(visited, [98.6, 107.7, 107.7, 107.7]);
    await refuses(radio.step("up", 1.5), /whole number/);
  });

  it("follows one step of drift, but gives the band to a hand, however slow", async () => {
    const { radio, run, hand, simulator, statuses } = await startRadio();
    await run(radio.tune(91300));
    await hand({ wheel: 0.548 }, 500);
    assert.deepEqual([simulator.state.kHz, statuses.length], [91300, 1]);
    await hand({ wheel: 0.567 }, 500);
    assertHas(radio.status, { frequency: 98.9, tunedBy: "wheel" });
    assert.deepEqual(
      statuses.map(({ frequency }) => frequency),
      [91.3, 98.9],
    );
  });

  it("gives the band to a hand in a window one step wide", async () => {
    const { radio, run, hand } = await startRadio({ band: "FM2", sim: { wheel: 0.9 } });
    await run(radio.tune(109000));
    await hand({ wheel: 0.2 }, 500);
    assertHas(radio.status, { frequency: 91, tunedBy: "wheel" });
  });

  it("tunes again to the held frequency after a turn of the wheel that no interrupt told of", async () => {
    const { radio, run, simulator } = await startRadio({ sim: { hasIrq: false } });
    await run(radio.tune(91300));
    simulator.operate({ wheel: 0.2 });
    await run(radio.tune(91300));
    assert.equal(simulator.state.kHz, 91300);
  });

  it("hands back on request, and on another band", async () => {
    const { radio, run } = await startRadio();
    for (const [request, frequency] of [
      [() => radio.useWheel(), 98.1],
      [() => radio.powerUp({ band: "FM2" }), 98.4],
    ]) {
      await run(radio.tune(91300));
      assertHas(await run(request()), { frequency, tunedBy: "wheel" });
    }
  });

  it("outlives a brown-out, and power-off with the wheel moved", async () => {
    const { radio, run, hand, simulator } = await startRadio({
      presets: [{ name: "News", frequencyKHz: 91300 }],
    });
    await run(radio.tune(" news "));
    await hand({ fault: "brownout" }, 1000);
    assert.equal(simulator.state.kHz, 91300);
    await run(radio.powerDown());
    await hand({ wheel: 0.9 });
    await run(radio.powerUp({ usualBand: "FM1" }));
    assert.deepEqual([simulator.state.kHz, simulator.state.loudMs], [91300, 0]);
  });

  it("falls back to the wheel, with a warning, when a remembered frequency is out of reach", async () => {
    const { radio, run, hand, warnings } = await startRadio({
      part: "Si4822",
      band: "AM1",
      sim: { wheel: 0 },
    });
    await run(radio.tune(530));
    await run(radio.powerDown());
    await hand({ wheel: 1 });
    assertHas(await run(radio.powerUp()), { frequency: 1710, tunedBy: "wheel" });
    assert.match(warnings.join(), /back on the wheel.*530 kHz/);
  });
});
