const assert = require("node:assert/strict");
const { assertHas, closeAll, makeRadio, startRadio } = require("../support/virtual-radio");

const MINUTE = 60_000;
const heard = ({ simulator }) => simulator.state.properties.actualVolume;
const volumesWritten = (set) =>
  set
    .commands()
    .filter((command) => command.startsWith("12 00 40 00"))
    .map((command) => parseInt(command.slice(-2), 16));

/** What may come between a timer's start and its end. Each takes less than 3 s, or runs on past the timer. */
const DISTURBANCES = {
  "a band change": ({ radio }) => radio.powerUp({ band: "AM1" }),
  "a seek": ({ radio }) => radio.seek("up"),
  "a brown-out": ({ simulator }) => simulator.operate({ fault: "brownout" }),
  "a fault": ({ simulator, clock }) => {
    simulator.operate({ fault: "unplugged" });
    simulator.operate({ fault: "brownout" });
    clock.after(1000, () => simulator.operate({ fault: "none" }));
  },
};

async function redeploy(set, options) {
  await set.close();
  return startRadio({ memory: set.memory, ...options });
}

describe("a fade", () => {
  afterEach(closeAll);

  it("goes through each volume at an even pace, and answers at the end", async () => {
    const set = await startRadio();
    const start = set.clock.now();
    const fade = set.radio.fade(35, 10);
    await set.clock.advance(5000);
    assert.deepEqual([set.radio.status.volume, heard(set)], [32, 32]);
    assert.deepEqual(await set.run(fade), { volume: 35, stopped: false });
    assert.deepEqual(
      [volumesWritten(set), Math.round((set.clock.now() - start) / 100)],
      [[31, 32, 33, 34, 35], 100],
    );
  });

  it("skips volumes when it is quick, and takes a step or no time", async () => {
    const set = await startRadio();
    await set.run(set.radio.fade(0, 0.1));
    assert.deepEqual(await set.run(set.radio.fade({ by: 7 }, 0)), { volume: 7, stopped: false });
    assert.deepEqual(volumesWritten(set), [20, 10, 0, 7]);
  });

  for (const [what, act, volume] of [
    ["a volume", (radio) => radio.set({ volume: 5 }), 5],
    ["a step", (radio) => radio.set({ RX_VOLUME: { by: 1 } }), 36],
    ["another fade", (radio) => radio.fade(3, 1), 3],
    ["off", (radio) => radio.powerDown(), 35],
  ]) {
    it(`ends where it is on ${what}`, async () => {
      const set = await startRadio();
      const fade = set.radio.fade(40, 10);
      await set.clock.advance(5500);
      const [result] = await set.run(Promise.all([fade, act(set.radio)]));
      await set.clock.advance(20_000);
      assert.deepEqual(
        [result, set.radio.status.volume, set.memory.properties.volume],
        [{ volume: 35, stopped: true }, volume, volume],
      );
    });
  }

  it("is not ended by a refused volume, a mute, a duck or stop", async () => {
    const { radio, run, refuses } = await startRadio();
    const fade = radio.fade(40, 2);
    await refuses(radio.set({ volume: 99 }), /cannot be 99/);
    await run(Promise.all([radio.set({ mute: true }), radio.duck(3, 1), radio.stop()]));
    assert.deepEqual(await run(fade), { volume: 40, stopped: false });
  });

  for (const [what, disturb] of Object.entries(DISTURBANCES)) {
    it(`keeps its time through ${what}`, async () => {
      const set = await startRadio();
      const fade = set.radio.fade(40, 10);
      await set.clock.advance(1500);
      disturb(set);
      await set.clock.advance(7000);
      assert.equal(heard(set), 38);
      assert.deepEqual(await set.clock.settle(fade, 1600), { volume: 40, stopped: false });
    });
  }

  it("is remembered once, as ended, so a redeploy does not stop half way", async () => {
    const set = await startRadio();
    let records = 0;
    set.radio.on("memory", () => records++);
    const fade = assert.rejects(set.radio.fade(60, 30), { code: "closed" });
    await set.clock.advance(10_000);
    assert.deepEqual([heard(await redeploy(set)), records], [60, 1]);
    await fade;
  });

  it("refuses a time or a volume that cannot be", async () => {
    const { radio, refuses } = await startRadio();
    for (const seconds of [-1, NaN, Infinity, "5"])
      await refuses(radio.fade(3, seconds), /0 to 86400 seconds/);
    await refuses(radio.fade(64, 1), /volume cannot be 64/);
  });
});

describe("a duck", () => {
  afterEach(closeAll);

  it("lowers what is heard for so long, and leaves the wanted volume alone", async () => {
    const set = await startRadio();
    const { memory } = set;
    assertHas(await set.run(set.radio.duck(10, 5)), { ducked: true, volume: 30 });
    await set.clock.advance(4900);
    assert.equal(heard(set), 10);
    await set.clock.advance(200);
    assert.deepEqual([heard(set), set.radio.status.ducked, set.memory], [30, false, memory]);
  });

  it("overlaps with others: the quietest that still runs is heard", async () => {
    const set = await startRadio();
    for (const [volume, seconds] of [
      [20, 9],
      [10, 3],
      [10, 3],
      [50, 20],
    ]) {
      await set.run(set.radio.duck(volume, seconds));
      await set.clock.advance(1000);
    }
    await set.clock.advance(20_000);
    assert.deepEqual([volumesWritten(set), set.radio.status.ducked], [[20, 10, 20, 30], false]);
  });

  it("lets the user turn the volume meanwhile, and lasts until it is restored", async () => {
    const set = await startRadio();
    await set.run(set.radio.duck(10));
    for (const volume of [5, 45]) await set.run(set.radio.set({ volume }));
    await set.clock.advance(60 * MINUTE);
    assertHas(await set.run(set.radio.restore()), { ducked: false, volume: 45 });
    assert.deepEqual(volumesWritten(set), [10, 5, 10, 45]);
  });

  for (const [what, disturb] of Object.entries(DISTURBANCES)) {
    it(`holds through ${what}, and ends on time`, async () => {
      const set = await startRadio();
      await set.run(set.radio.duck(10, 8));
      disturb(set);
      await set.clock.advance(7900);
      assert.deepEqual([...new Set(volumesWritten(set))], [10]);
      await set.clock.advance(200);
      assert.equal(heard(set), 30);
    });
  }

  it('works in the audio mode "tone", which ignores the volume', async () => {
    const set = await startRadio();
    await set.run(Promise.all([set.radio.setAudio({ mode: "tone" }), set.radio.duck(40, 1)]));
    assert.equal(heard(set), 40);
    await set.clock.advance(1100);
    assert.deepEqual([heard(set), (await set.run(set.radio.getAudio())).mode], [59, "tone"]);
  });

  it("ends though the queue is full at the time, and a flood of them runs one timer", async () => {
    const set = await startRadio();
    await set.run(Promise.all(Array.from({ length: 3000 }, (_, count) => set.radio.duck(count % 20, 0.3))));
    assert.ok(set.clock.pending <= 2, `${set.clock.pending} timers`);
    const flood = [
      set.radio.powerUp({ band: "AM1" }),
      ...Array.from({ length: 4999 }, () => set.radio.settled()),
    ];
    await set.run(Promise.all(flood));
    await set.clock.advance(100);
    assert.deepEqual([heard(set), set.warnings], [30, []]);
  });

  it("ends on time though a bad one is refused behind a long queue", async () => {
    const set = await startRadio();
    await set.run(set.radio.duck(5, 10));
    const reads = Array.from({ length: 200 }, () => set.radio.get("volume"));
    await set.run(reads[0]);
    await set.refuses(set.radio.duck(99, 1), /cannot be 99/);
    await set.clock.advance(11_000);
    assert.equal(heard(set), 30);
  });

  it("ends when the radio is turned off", async () => {
    const set = await startRadio();
    await set.run(Promise.all([set.radio.duck(0), set.radio.duck(5, 60), set.radio.powerDown()]));
    assertHas(await set.run(set.radio.powerUp()), { ducked: false });
    assert.equal(heard(set), 30);
  });

  it("does not survive a redeploy", async () => {
    const set = await startRadio();
    await set.run(set.radio.duck(3));
    assert.equal(heard(await redeploy(set)), 30);
  });
});

describe("the sleep timer", () => {
  afterEach(closeAll);

  it("counts the minutes, fades over the last 30 s, goes off, and keeps the volume", async () => {
    const set = await startRadio();
    assert.equal((await set.run(set.radio.sleep(2.5))).sleepMinutes, 3);
    await set.clock.advance(2 * MINUTE);
    assert.equal(heard(set), 30);
    await set.clock.advance(15_100);
    assert.equal(heard(set), 15);
    await set.clock.advance(15_000);
    assert.deepEqual(
      set.statuses.map(({ state, sleepMinutes, volume }) => `${state} ${sleepMinutes} ${volume}`),
      ["on 3 30", "on 2 30", "on 1 30", "off null 30"],
    );
    assert.deepEqual(
      volumesWritten(set),
      Array.from({ length: 30 }, (_, count) => 29 - count),
    );
    await set.run(set.radio.powerUp());
    assert.equal(heard(set), 30);
  });

  it("is cancelled by 0 and by off, and replaced by a new one, even as it fades", async () => {
    for (const [act, sleepMinutes] of [
      [(radio) => radio.sleep(0), null],
      [(radio) => radio.sleep(10), 8],
      [(radio) => Promise.all([radio.powerDown(), radio.powerUp()]), null],
    ]) {
      const set = await startRadio();
      await set.run(set.radio.sleep(1));
      await set.clock.advance(50_000);
      await set.run(act(set.radio));
      await set.clock.advance(2 * MINUTE + 1000);
      assertHas(set.radio.status, { state: "on", sleepMinutes });
      assert.equal(heard(set), 30);
    }
  });

  for (const [what, disturb] of Object.entries({
    ...DISTURBANCES,
    "a scan, which it ends": ({ radio, clock }) => clock.after(3000, () => radio.scan()),
    "a fault that lasts": ({ simulator }) => simulator.operate({ fault: "unplugged" }),
  })) {
    it(`goes off on time through ${what}`, async () => {
      const set = await startRadio();
      await set.run(set.radio.sleep(0.1));
      disturb(set);
      await set.clock.advance(5900);
      assert.notEqual(set.radio.status.state, "off");
      await set.clock.advance(300);
      assert.equal(set.radio.status.state, "off");
    });
  }

  for (const options of [{}, { resume: "never" }, { volume: 12 }]) {
    it(`goes on after a redeploy with ${JSON.stringify(options)}`, async () => {
      const set = await startRadio();
      await set.run(set.radio.sleep(2));
      await set.clock.advance(75_000);
      assert.equal(set.memory.sleepMs, MINUTE);
      const next = await redeploy(set, options);
      await next.clock.advance(44_000);
      assertHas(next.radio.status, { state: "on", sleepMinutes: 1 });
      await next.clock.advance(500);
      assert.deepEqual([next.radio.status.state, "sleepMs" in next.memory], ["off", false]);
    });
  }

  it("goes on with its fade after a redeploy", async () => {
    const set = await startRadio({ volume: 40 });
    await set.run(set.radio.sleep(1));
    await set.clock.advance(54_000);
    const next = await redeploy(set, { volume: 40 });
    await next.clock.advance(6000);
    assert.deepEqual([volumesWritten(next), next.radio.status.state], [[7, 6, 5, 4, 3, 2, 1], "off"]);
  });

  for (const [memoryAgeMs, sleepMinutes] of [
    [29_000, 1],
    [31_000, null],
    [Infinity, null],
  ]) {
    it(`counts the ${memoryAgeMs} ms for which the radio was down, after a crash too`, async () => {
      const set = await startRadio();
      await set.run(set.radio.sleep(0.5));
      const { radio, simulator } = await startRadio({ memory: set.memory, memoryAgeMs });
      assertHas(radio.status, { state: sleepMinutes ? "on" : "off", sleepMinutes, volume: 30 });
      assert.equal(simulator.state.powerUps, sleepMinutes ?? 0);
    });
  }

  it("is refused while off, and for a time that cannot be", async () => {
    const { radio, run, refuses } = await startRadio({ autoStart: false });
    await refuses(radio.sleep(5), /radio is off/);
    assert.equal((await run(radio.sleep(0))).sleepMinutes, null);
    for (const minutes of [-1, 1441, NaN]) await refuses(radio.sleep(minutes), /0 to 1440 minutes/);
  });
});

describe("the highest volume", () => {
  afterEach(closeAll);

  it("holds every way of setting the volume", async () => {
    const first = await startRadio({ volume: 50 });
    const set = makeRadio({ volume: 50, maxVolume: 20, memory: first.memory });
    const { radio, run } = set;
    assert.equal((await run(radio.settled())).volume, 20);
    for (const changes of [{ volume: 63 }, { RX_VOLUME: 21 }, { volume: { by: 9 } }])
      assert.deepEqual(Object.values((await run(radio.set(changes))).value), [20]);
    await run(radio.set({ volume: { by: -1 } }));
    assert.deepEqual(await run(radio.fade(63, 1)), { volume: 20, stopped: false });
    await run(radio.setAudio({ mode: "tone" }));
    assert.deepEqual([Math.max(...volumesWritten(set)), heard(set)], [20, 20]);
    assert.throws(() => makeRadio({ maxVolume: 64 }), /maxVolume cannot be 64/);
  });
});
