const assert = require("node:assert/strict");
const { Fault } = require("../..");
const { assertHas, closeAll, makeRadio, startRadio } = require("../support/virtual-radio");

/** A connector that opens the simulator through `open(openSimulator)`. */
const through = (open) => (simulator, clock) => ({
  simulated: false,
  release: () => simulator.release(),
  open: (report) => open(() => simulator.open(report), clock),
});

const results = (radio) => radio.checks.map(({ step, result }) => `${step} ${result}`).join(", ");

async function playingInSw(options) {
  const set = await startRadio(options);
  await set.run(
    Promise.all([
      set.radio.powerUp({ band: "SW5", bottomKHz: 9300 }),
      set.radio.set({ volume: 11, tone: 6, mute: "left" }),
    ]),
  );
  set.statuses.length = 0;
  set.assertRestored = () => {
    assertHas(set.radio.status, { state: "on", band: "SW5", frequencyKHz: 9670 });
    assertHas(set.simulator.state.properties, { volume: 11, tone: 6, mute: 2 });
    assert.equal(set.simulator.state.loudMs, 0);
  };
  return set;
}

describe("recovery", () => {
  afterEach(closeAll);

  for (const kind of ["nack", "garble"]) {
    it(`hides up to five of ${kind} in a row, and loses no reading`, async () => {
      const { radio, run, hand, simulator, statuses, warnings } = await startRadio();
      for (let count = 1; count <= 5; count++) {
        simulator.disturb(kind, count);
        await hand({ wheel: count / 10 }, 200);
        simulator.disturb(kind, count);
        assert.equal(await run(radio.get("volume")), 30);
      }
      assert.deepEqual(
        statuses.map(({ frequency }) => frequency),
        [89.1, 91.2, 93.3, 95.4, 97.5],
      );
      assert.deepEqual([warnings, simulator.state.resets], [[], 1]);
    });
  }

  it("comes back from a brown-out with one warning and no fault", async () => {
    const set = await playingInSw();
    await set.hand({ fault: "brownout" }, 800);
    set.assertRestored();
    assert.deepEqual(
      [set.statuses.map(({ state }) => state), set.outages, set.warnings.length],
      [["starting", "on"], [], 1],
    );
    assert.match(set.warnings[0], /restarted by itself/);
  });

  it("does not take a brown-out during the first status read for a band switch", async () => {
    for (let ms = 4; ms < 14; ms += 0.5) {
      const { radio, clock, hand } = makeRadio({ band: "FM2" });
      await clock.advance(ms);
      await hand({ fault: "brownout" }, 3000);
      assertHas(radio.status, { state: "on", band: "FM2", bandSelect: "host" });
    }
  });

  it("finishes a request that a brown-out hits at any moment", async () => {
    for (const ms of [0, 2, 5, 8, 12, 20, 30, 36, 100, 640, 660]) {
      for (const band of ["FM2", "AM1"]) {
        const { radio, run, clock, simulator } = await startRadio();
        const replies = Promise.all([radio.powerUp({ band }), radio.set({ tone: 5 }), radio.get("volume")]);
        await clock.advance(ms);
        simulator.operate({ fault: "brownout" });
        assert.equal((await run(replies))[2], 30);
        await clock.advance(2000);
        assertHas(radio.status, { state: "on", band });
        assertHas(simulator.state.properties, { volume: 30, tone: 5 });
      }
    }
  });

  for (const [fault, error, checks] of [
    [
      "unplugged",
      /No answer.*0x11 on the simulated bus.*supply/,
      /reset unknown, irq unknown, answer failed, identity unknown/,
    ],
    ["stuck", /stays busy/, /answer failed/],
    ["irqHigh", /IRQ is stuck high.*pull-up/, /reset unknown, irq failed, answer unknown/],
    ["crystal", /never finishes powering up.*crystal/, /answer failed/],
  ]) {
    it(`explains "${fault}" once, stays in the fault, and mends itself`, async () => {
      const set = await playingInSw();
      set.simulator.operate({ fault });
      await set.hand({ fault: "brownout" }, 60_000);
      assertHas(set.radio.status, { state: "fault", frequency: null, band: "SW5" });
      assert.match(set.radio.status.error, error);
      assert.deepEqual(
        set.statuses.map(({ state }) => state),
        ["starting", "fault"],
      );
      assert.match(results(set.radio), checks);

      await set.hand({ fault: "none" }, 16_000);
      set.assertRestored();
      assert.equal("error" in set.radio.status, false);
      assert.deepEqual([set.outages.length, set.warnings], [1, []]);
      assert.doesNotMatch(results(set.radio), /failed|unknown/);
    });
  }

  it("backs off to a try every 10 s", async () => {
    const tries = [];
    const missing = (_, clock) => Promise.reject((tries.push(clock.now()), new Fault("bus", "no bus")));
    await makeRadio({ connect: through(missing) }).clock.advance(46_000);
    assert.deepEqual(
      tries.slice(1).map((at, count) => at - tries[count]),
      [0, 250, 500, 1000, 2000, 4000, 8000, 10000, 10000, 10000],
    );
  });

  for (const autoStart of [true, false]) {
    it(`waits for a device that appears late (autoStart ${autoStart})`, async () => {
      const late = (open, clock) =>
        clock.now() < 3000 ? Promise.reject(new Fault("bus", "no bus")) : open();
      const { radio, clock, outages } = await startRadio({ autoStart, connect: through(late) });
      assertHas(radio.status, { state: "fault", error: "no bus" });
      await clock.advance(6000);
      assert.deepEqual([radio.status.state, outages], [autoStart ? "on" : "off", ["no bus"]]);
    });
  }

  it("answers at once in a fault: keeps settings, and refuses what needs the chip", async () => {
    const { radio, hand, simulator } = await startRadio();
    await hand({ fault: "unplugged" }, 6000);
    assert.deepEqual(await radio.set({ volume: 9 }), { value: { volume: 9 }, applied: false });
    for (const request of [
      radio.powerUp({ band: "AM1" }),
      radio.get("volume"),
      radio.tune(98100),
      radio.scan(),
      radio.step("up"),
    ]) {
      await assert.rejects(request, { code: "fault", message: radio.status.error });
    }
    await hand({ fault: "none" }, 11_000);
    assert.deepEqual([radio.status.band, simulator.state.properties.volume], ["FM1", 9]);
  });

  it("accepts off in a fault, and stops trying", async () => {
    const { radio, hand, simulator, run } = await startRadio();
    await hand({ fault: "unplugged" }, 6000);
    assert.equal((await radio.powerDown()).state, "off");
    const { resets } = simulator.state;
    await hand({ fault: "none" }, 30_000);
    assert.deepEqual([radio.status.state, simulator.state.resets], ["off", resets]);
    assert.equal((await run(radio.powerUp())).state, "on");
  });

  it("undoes a band request that runs into a fault", async () => {
    const { radio, hand, refuses, simulator } = await startRadio();
    simulator.operate({ fault: "unplugged" });
    await refuses(radio.powerUp({ band: "AM1" }), /No answer/);
    await hand({ fault: "none" }, 2000);
    assertHas(radio.status, { state: "on", band: "FM1" });
  });

  it("stays off after a power-up that failed", async () => {
    const { radio, hand, refuses, simulator } = await startRadio({ autoStart: false });
    simulator.operate({ fault: "unplugged" });
    await refuses(radio.powerUp(), /No answer/);
    await hand({}, 20_000);
    assert.equal(radio.status.state, "fault");
    await hand({ fault: "none" }, 11_000);
    assert.deepEqual([radio.status.state, simulator.state.powerUps], ["off", 0]);
  });

  it("keeps a dead crystal in the wiring check after it has gone back to off", async () => {
    const { radio, hand, refuses } = await startRadio({ autoStart: false });
    await hand({ fault: "crystal" });
    await refuses(radio.powerUp(), /crystal/);
    await hand({}, 2000);
    assert.equal(radio.status.state, "off");
    assert.match(results(radio), /answer failed/);
  });

  it("shows that it is starting after off and on in the middle of a try", async () => {
    const { radio, hand, clock } = await startRadio();
    await hand({ fault: "crystal" });
    await hand({ fault: "brownout" }, 7000);
    radio.powerDown();
    radio.powerUp().catch(() => {});
    await clock.advance(50);
    assert.equal(radio.status.state, "starting");
  });

  it("comes out of a fault while settings stream in", async () => {
    const { radio, hand, clock } = await startRadio();
    await hand({ fault: "unplugged" }, 5500);
    await hand({ fault: "none" }, 0);
    const replies = [];
    for (let count = 0; count < 600; count++) {
      replies.push(radio.set({ volume: count % 60 }));
      await clock.advance(4);
    }
    assert.equal(radio.status.state, "on");
    await clock.settle(Promise.all(replies));
  });

  it("opens the link anew when a transfer never ends", async () => {
    const links = [];
    const { radio, run } = await startRadio({
      connect: through(async (open) => links[links.push(await open()) - 1]),
    });
    links[0].write = () => new Promise(() => {});
    assert.equal((await run(radio.set({ volume: 4 }))).applied, true);
    assert.equal(links.length, 2);
  });

  it("warns of a reset wire that does nothing", async () => {
    const tiedHigh = async (open) => {
      const link = await open();
      const { setReset } = Object.getPrototypeOf(link);
      return Object.assign(link, { setReset: () => setReset.call(link, false) });
    };
    const { radio, run, simulator, warnings } = await startRadio({ connect: through(tiedHigh) });
    simulator.disturb("nack", 6);
    await run(radio.get("volume"));
    assert.match(warnings[0], /went on playing through a reset.*RST wire/);
  });

  it("checks an idle chip every 5 s, unless told not to", async () => {
    const [checked, left] = [await startRadio(), await startRadio({ idleCheckMs: 0 })];
    for (const set of [checked, left]) await set.clock.advance(21_000);
    assert.deepEqual([checked.writes, left.writes], [["E0", "E0", "E0", "E0"], []]);
  });

  it("polls without an IRQ wire, and says nothing", async () => {
    const { radio, hand, warnings, writes, clock } = await startRadio({ sim: { hasIrq: false } });
    await hand({ wheel: 1 }, 115);
    assert.deepEqual([radio.status.frequency, warnings], [108, []]);
    await clock.advance(1000);
    assert.equal(writes.length, 10);
  });

  it("polls when the IRQ never comes, warns once, and stops polling when it is back", async () => {
    const set = makeRadio();
    await set.hand({ fault: "irqCut" }, 1500);
    await set.hand({ wheel: 1 }, 115);
    assert.equal(set.radio.status.frequency, 108);
    await set.run(set.radio.powerUp({ band: "AM1" }));
    assert.equal(set.warnings.length, 1);
    assert.match(set.warnings[0], /No interrupts.*IRQ wire/);
    await set.hand({ fault: "none", wheel: 0 });
    set.writes.length = 0;
    await set.clock.advance(2000);
    assert.deepEqual(set.writes, []);
  });

  it("notices an IRQ wire that is cut later", async () => {
    const { radio, hand, warnings } = await startRadio();
    await hand({ fault: "irqCut" });
    await hand({ wheel: 0 }, 5200);
    await hand({ wheel: 1 }, 115);
    assert.deepEqual([radio.status.frequency, warnings.length], [108, 1]);
  });

  for (const [part, real] of [
    ["Si4844B", "Si4844A"],
    ["Si4844A", "Si4844B"],
    ["Si4826", "Si4840"],
  ]) {
    it(`warns of an ${real} where an ${part} is configured`, async () => {
      const { radio, warnings } = await startRadio({ part, sim: { part: real } });
      assert.equal(radio.status.state, "on");
      assert.match(warnings.join(), new RegExp(`is an ${real}, but the radio's settings say ${part}`));
    });
  }
});

describe("closing", () => {
  afterEach(closeAll);

  it("answers what was pending and leaves nothing running, at any moment", async () => {
    for (const ms of [0, 0.5, 1.5, 5, 8, 15, 25, 300, 637, 648, 700, 1500]) {
      const set = makeRadio();
      const outcomes = Promise.allSettled([set.radio.set({ volume: 1 }), set.radio.scan()]);
      await set.clock.advance(ms);
      await set.close();
      assert.equal((await outcomes)[1].reason.code, "closed");
      await assert.rejects(set.radio.powerUp(), { code: "closed" });
    }
  });

  it("ends within a second while the link is still opening, and closes it when it comes", async () => {
    let closed = 0;
    const slow = async (open, clock) => {
      await new Promise((resolve) => clock.after(3000, resolve));
      return Object.assign(await open(), { close: async () => closed++ });
    };
    const { radio, clock } = makeRadio({ connect: through(slow) });
    await clock.advance(10);
    await clock.settle(radio.close(), 999);
    await clock.advance(3000);
    assert.equal(closed, 1);
  });

  for (const [fault, expected] of Object.entries({
    unplugged: ["fault", "fault", "off"],
    stuck: ["off", "refused", "off"],
  })) {
    it(`obeys, within half a second, an off behind requests which find the chip ${fault}`, async () => {
      const { radio, hand, clock } = await startRadio();
      await hand({ fault });
      const results = await clock.settle(
        Promise.allSettled([radio.tune(91300), radio.get("volume"), radio.powerDown()]),
        500,
      );
      assert.deepEqual(
        results.map(({ value, reason }) => value?.state ?? reason.code),
        expected,
      );
      await clock.advance(60_000);
      assert.equal(radio.status.state, "off");
    });
  }
});
