const assert = require("node:assert/strict");
const { assertHas, closeAll, startRadio } = require("../support/virtual-radio");

/** Requests that cannot be merged, two by turns. */
const FLOODS = {
  "frequencies and steps": (radio) => [radio.tune(95000), radio.step("up")],
  "the wheel and steps": (radio) => [radio.useWheel(), radio.step("up")],
  "volumes and reads": (radio, count) => [radio.set({ volume: count % 20 }), radio.get("volume")],
  "frequencies and stores": (radio, count) => [
    radio.tune(90000 + (count % 50) * 100),
    radio.storePreset({ number: 1 }),
  ],
  "seeks and frequencies": (radio) => [radio.seek("up"), radio.tune(95000)],
};

const flood = (radio, pair, size) =>
  Promise.allSettled(Array.from({ length: size / 2 }, (_, count) => pair(radio, count)).flat());

describe('"off" and the alarm', () => {
  afterEach(closeAll);

  for (const [what, pair] of Object.entries(FLOODS)) {
    const size = what === "frequencies and steps" ? 5200 : 400;

    it(`go off within half a second behind ${size} ${what}, and answer them all`, async () => {
      const { radio, clock, simulator } = await startRadio();
      const answers = flood(radio, pair, size);
      assertHas(await clock.settle(radio.powerDown(), 500), { state: "off" });
      assert.equal(simulator.state.phase, "reset");
      await clock.settle(answers, 100);
    });

    it(`ring within half a second behind ${size} ${what}`, async () => {
      const { radio, clock, simulator, run } = await startRadio();
      const answers = flood(radio, pair, size);
      const status = await clock.settle(radio.alarm({ station: 101700, seconds: 0 }), 500);
      assertHas(status, { alarm: "ringing", frequencyKHz: 101700 });
      await clock.advance(400);
      assert.equal(simulator.state.properties.actualVolume, 30);
      await run(answers);
      assertHas(radio.status, { alarm: "ringing", frequencyKHz: 101700, volume: 30 });
    });
  }

  it("go off within half a second during a tuning that needs many power-ups", async () => {
    for (const afterMs of [1, 40, 130, 300]) {
      const { radio, clock, simulator } = await startRadio({
        sim: { readingSnaps: true, stationDelayMs: 150 },
      });
      const step = radio.step("down");
      await clock.advance(afterMs);
      assertHas(await clock.settle(radio.powerDown(), 500), { state: "off" });
      assert.equal(simulator.state.phase, "reset");
      await clock.settle(step, 100);
    }
  });

  it("snooze, keep and the sleep timer do not wait either", async () => {
    const { radio, clock, run } = await startRadio();
    const reads = () => flood(radio, FLOODS["volumes and reads"], 1000);
    for (const [act, expected] of [
      [() => radio.keepPlaying(), { state: "on", alarm: null }],
      [() => radio.snooze(), { state: "off", alarm: "snoozed" }],
    ]) {
      await run(radio.alarm());
      const answers = reads();
      assertHas(await clock.settle(act(), 500), expected);
      await run(answers);
    }
    await run(Promise.all([radio.powerUp(), radio.sleep(0.01)]));
    const answers = reads();
    await clock.advance(1100);
    assert.equal(radio.status.state, "off");
    await run(answers);
  });

  it("let a few requests before them have their turn", async () => {
    const { radio, run } = await startRadio();
    const [, , volume] = await run(
      Promise.all([radio.tune(95000), radio.storePreset(), radio.get("volume"), radio.powerDown()]),
    );
    assert.deepEqual([volume, radio.presets[0].frequencyKHz], [30, 95000]);
  });

  it("refuse to store a wheel's station that they have kept from playing", async () => {
    const { radio, run, refuses } = await startRadio();
    const answers = flood(radio, FLOODS["frequencies and steps"], 100);
    const requests = [radio.powerUp({ band: "AM1" }), radio.storePreset(), radio.powerDown()];
    await refuses(requests[1], /was not stored/);
    await run(Promise.all([answers, requests[0], requests[2]]));
    assert.deepEqual(radio.presets, []);
  });
});
