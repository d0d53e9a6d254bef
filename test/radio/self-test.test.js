const assert = require("node:assert/strict");
const { PARTS } = require("../..");
const { fc, holds } = require("../support/property");
const { assertHas, closeAll, startRadio, withLink } = require("../support/virtual-radio");

const textsOf = ({ findings }, kind) =>
  findings.filter(({ result }) => result === kind).map(({ text }) => text);

async function tested(options) {
  const set = await startRadio(options);
  const start = set.clock.now();
  const result = await set.run(set.radio.selfTest());
  assert.ok(set.clock.now() - start < 60_000, `took ${set.clock.now() - start} ms`);
  return { ...set, result };
}

describe("the self-test", () => {
  afterEach(closeAll);

  it("passes on a well-behaved chip, in silence, with progress, and puts the radio back", async () => {
    const set = await startRadio({ sim: { hasAmplifier: true } });
    const { radio, run, simulator } = set;
    await run(Promise.all([radio.tune(91300), radio.set({ volume: 12, tone: 7 })]));
    const [before, { properties }, { memory }, progress, announced] = [
      radio.status,
      simulator.state,
      set,
      [],
      [],
    ];
    radio
      .on("selfTest", (step) => progress.push(step?.done ?? null))
      .on("selfTested", (result) => announced.push(result));
    const result = await run(radio.selfTest());

    assert.deepEqual(result.traits, {
      crystalMs: 600,
      retuneMs: 20,
      stationDelayMs: 0,
      lateCts: false,
      busyUntilReady: false,
      earlyWritesLost: false,
      settingsSurvive: false,
      oldReadingLingers: false,
      amSwNeedsReset: false,
      readingSnaps: false,
      jitter: false,
    });
    assert.deepEqual(
      [result.passed, textsOf(result, "passed").length, announced],
      [true, result.findings.length, [result]],
    );
    assert.match(result.text, /^The self-test passed\.\n(OK: .*\n)+Traits: \{"crystalMs":600/);
    for (const mode of ["FM", "AM", "SW"])
      assert.match(result.text, new RegExp(`${mode} plays, and tunes by message`));
    assert.deepEqual(
      [progress[0], progress.pop(), progress],
      [0, null, progress.toSorted((one, other) => one - other)],
    );
    assert.deepEqual(
      [radio.status, simulator.state.properties, set.memory, simulator.state.loudMs],
      [before, properties, memory, 0],
    );
  });

  it("measures any chip, so that its traits make the same simulator again", () =>
    holds(
      fc.asyncProperty(
        fc.constantFrom(...Object.keys(PARTS)),
        fc.record({
          crystalMs: fc.constantFrom(200, 600, 1500),
          retuneMs: fc.constantFrom(20, 70, 200),
          stationDelayMs: fc.constantFrom(0, 6, 40, 150),
          ...Object.fromEntries(
            "lateCts busyUntilReady earlyWritesLost settingsSurvive oldReadingLingers amSwNeedsReset readingSnaps"
              .split(" ")
              .map((name) => [name, fc.boolean()]),
          ),
        }),
        fc.record({
          hasIrq: fc.boolean(),
          speedControl: fc.boolean(),
          wheel: fc.constantFrom(0.1, 0.5286, 1),
        }),
        async (part, traits, wiring) => {
          const set = await tested({ part, sim: { ...traits, ...wiring } });
          const measured = set.result.traits;
          assert.deepEqual(textsOf(set.result, "failed"), []);
          const mayBeUnknown = {
            busyUntilReady: traits.lateCts,
            earlyWritesLost: traits.lateCts,
            oldReadingLingers: traits.lateCts || traits.busyUntilReady || !wiring.hasIrq,
            amSwNeedsReset: !PARTS[part].modes.includes("SW"),
            ...Object.fromEntries(
              ["retuneMs", "crystalMs", "stationDelayMs"].map((name) => [
                name,
                !wiring.hasIrq && traits.oldReadingLingers,
              ]),
            ),
          };
          for (const [name, value] of Object.entries(traits)) {
            if (measured[name] === null && mayBeUnknown[name]) continue;
            const slack = typeof value === "boolean" ? 0 : wiring.hasIrq ? 1 : 35;
            assert.ok(
              measured[name] !== null && Math.abs(measured[name] - value) <= slack,
              `${name} is ${measured[name]}`,
            );
          }
          const replay = await tested({ part, sim: { ...measured, ...wiring } });
          if (wiring.hasIrq) assert.deepEqual(replay.result.traits, measured);
          await closeAll();
        },
      ),
      40,
    ));

  it("tells of a flickering wheel", async () =>
    assert.equal((await tested({ sim: { jitter: true } })).result.traits.jitter, true));

  for (const [sim, advice] of [
    [{ lateCts: true }, /full volume.*scan.*amplifier pin/],
    [
      { earlyWritesLost: true, settingsSurvive: true },
      /full volume for a moment at each start.*amplifier pin/,
    ],
    [{ stationsKHz: [] }, /No station was found in FM. Check the antenna/],
    [{ defaultsOnly: true }, /FM plays, but did not tune by message.*pin 1/],
    [{ part: "Si4844A" }, /says that it is an Si4844A/],
  ]) {
    it(`says what to do about ${JSON.stringify(sim)}`, async () => {
      const { result, simulator } = await tested({ sim });
      assert.match(textsOf(result, "warning").join(), advice);
      // The wrong part is sent windows that it does not take.
      if (sim.part) simulator.breaches.length = 0;
    });
  }

  it("passes without an amplifier pin, and names that pin as a cause of silence", async () => {
    const { result } = await tested({});
    assert.deepEqual([result.passed, textsOf(result, "warning")], [true, []]);
    assert.match(result.text, /\nNot tested: .*speaker.*hear nothing, set Amplifier pin.*22.*\nTraits: /);
  });

  it("is content with a loud chip that has an amplifier pin", async () => {
    const { result, simulator } = await tested({ sim: { lateCts: true, hasAmplifier: true } });
    assert.deepEqual(
      [textsOf(result, "warning"), simulator.state.loudMs, simulator.state.amplifier],
      [[], 0, true],
    );
  });

  it("keeps to the band switch's mode, from off too, and leaves the radio off", async () => {
    const { result, radio, simulator, statuses } = await tested({
      autoStart: false,
      sim: { bandSelect: "switch", bandSwitch: 20, hasAmplifier: true },
    });
    assert.deepEqual([result.passed, textsOf(result, "unknown").length], [true, 2]);
    assert.match(result.text, /AM plays, and tunes/);
    assert.deepEqual([radio.status.state, simulator.state.phase, statuses], ["off", "reset", []]);
  });

  it("works with an external clock", async () =>
    assertHas((await tested({ referenceClock: 13_000_000 })).result.traits, {
      crystalMs: null,
      retuneMs: 20,
      lateCts: false,
    }));

  it("names the mode that fails, and goes on with the others", async () => {
    const connect = withLink((link) => {
      const [write, read] = [link.write.bind(link), link.read.bind(link)];
      let refused = false;
      link.write = async (bytes) => (refused = bytes[0] === 0xe1 && bytes[1] === 0x94) || write(bytes);
      link.read = async (length) => (refused ? Uint8Array.of(0xc0) : read(length));
    });
    const { result, radio, warnings } = await tested({ connect });
    assert.deepEqual(
      [result.passed, textsOf(result, "failed").length, radio.status.state, warnings],
      [false, 1, "on", []],
    );
    assert.match(result.text, /Failed: Trying AM: .*refused the band.*\nOK: SW plays/);
  });

  it("fails with the cause when the chip is dead, or the radio is in a fault", async () => {
    const [off, on] = [await startRadio({ autoStart: false }), await startRadio()];
    await off.hand({ fault: "crystal" });
    await on.hand({ fault: "unplugged" }, 6000);
    assert.match((await off.run(off.radio.selfTest())).text, /^The self-test failed\.\nFailed: .*crystal/);
    assert.match((await on.radio.selfTest()).text, /^The self-test failed\.\nFailed: No answer/);
  });

  it("keeps within AN610 when the chip browns out at any moment, and the radio plays again", async () => {
    for (let ms = 0; ms < 4000; ms += 29) {
      const set = await startRadio({
        referenceClock: 13_000_000,
        sim: { busyUntilReady: true, retuneMs: 120 },
      });
      const test = set.radio.selfTest();
      await set.clock.advance(ms);
      await set.hand({ fault: "brownout" }, 0);
      await set.run(test);
      await set.clock.advance(500);
      assert.deepEqual([set.simulator.state.kHz, set.simulator.state.properties.volume], [98100, 30]);
      await set.close();
    }
  });

  it("stops at any moment, and the requests that waited are then obeyed", async () => {
    for (let ms = 0; ms < 4500; ms += 173) {
      const set = await startRadio();
      const { radio, clock, simulator } = set;
      const test = radio.selfTest();
      await clock.advance(ms);
      const [result] = await clock.settle(Promise.all([test, radio.set({ volume: 9 }), radio.stop()]), 1200);
      assertHas(result, { stopped: true, passed: false });
      assert.deepEqual(
        [textsOf(result, "failed"), simulator.state.kHz, simulator.state.properties.volume],
        [[], 98100, 9],
      );
      await set.close();
    }
  });
});
