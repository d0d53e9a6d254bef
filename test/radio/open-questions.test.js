// Chips that answer AN610's open questions in the less convenient way.
const assert = require("node:assert/strict");
const { NoAcknowledge } = require("../..");
const { fc, holds } = require("../support/property");
const { assertHas, closeAll, makeRadio, startRadio, withLink } = require("../support/virtual-radio");

const FM_STATIONS = [88500, 91300, 98100, 101700, 106900];
const frequencies = ({ stations }) => stations.map(({ frequencyKHz }) => frequencyKHz);

async function timedScan({ radio, run, clock }) {
  const start = clock.now();
  return { found: frequencies(await run(radio.scan())), ms: clock.now() - start };
}

describe("a station that shows late", () => {
  afterEach(closeAll);

  for (const wiring of [{}, { hasIrq: false }, { stationInterrupts: false }, { speedControl: true }]) {
    it(`is found by scan and seek after any delay, with ${JSON.stringify(wiring)}`, async () => {
      for (const stationDelayMs of [1, 3, 6, 12, 25, 80, 150]) {
        const set = await startRadio({
          sim: { ...wiring, stationDelayMs, wheel: stationDelayMs % 2 ? 0.3 : 0.5286 },
        });
        assert.deepEqual((await timedScan(set)).found, FM_STATIONS, `${stationDelayMs} ms`);
        await set.run(set.radio.tune(91300));
        assertHas(await set.run(set.radio.seek("up")), { frequency: 98.1, station: true });
        await set.close();
      }
    });
  }

  it("is waited for only until a station has shown how quick the chip is", async () => {
    const [onStation, between] = [await startRadio(), await startRadio({ sim: { wheel: 0.3 } })];
    const [quick, patient, again] = [
      await timedScan(onStation),
      await timedScan(between),
      await timedScan(between),
    ];
    // The 15 channels below the first station get 160 ms each.
    assert.deepEqual(
      [quick, patient, again].map(({ ms }) => Math.round(ms / 1000)),
      [8, 10, 8],
    );
  });

  it("is not taken for a quick one because the host was busy when it looked", async () => {
    let stalls = 3;
    const connect = withLink((link, clock) => {
      const write = link.write.bind(link);
      link.write = async (bytes) => {
        await write(bytes);
        if (bytes[0] === 0xe1 && stalls-- > 0) await new Promise((resolve) => clock.after(200, resolve));
      };
    });
    const set = await startRadio({ connect, sim: { stationDelayMs: 60 } });
    assert.deepEqual((await timedScan(set)).found, FM_STATIONS);
  });

  it("is not found again by a seek that follows a tuning at once", async () => {
    const { radio, run } = await startRadio({ sim: { stationDelayMs: 100, stationSpread: 1 } });
    const [, status] = await run(Promise.all([radio.tune(91300), radio.seek("up")]));
    assert.equal(status.frequency, 98.1);
  });

  it("lights the status after a tuning, even where no interrupt tells of it", async () => {
    const { radio, run, clock } = await startRadio({ sim: { stationDelayMs: 80, stationInterrupts: false } });
    await run(radio.seek("up"));
    assert.equal((await run(radio.tune(88500))).station, false);
    await clock.advance(170);
    assert.equal(radio.status.station, true);
  });

  it("is waited for in silence on a chip that drops its early mute", async () => {
    const { radio, run, simulator } = await startRadio({
      sim: { stationDelayMs: 150, earlyWritesLost: true },
    });
    await run(radio.seek("up"));
    const { loudMs, powerUps } = simulator.state;
    assert.ok(loudMs / powerUps < 15, `${loudMs} ms in ${powerUps} power-ups`);
  });
});

describe("a reading that snaps to a station", () => {
  afterEach(closeAll);
  const chips = fc.record({
    // At a window's very end the station may lie outside it, and nothing snaps.
    wheel: fc.integer({ min: 30, max: 970 }).map((turn) => turn / 1000),
    hasIrq: fc.boolean(),
    stationDelayMs: fc.constantFrom(0, 6, 150),
    snapsLate: fc.boolean(),
    jitter: fc.boolean(),
    readingSnaps: fc.constant(true),
  });
  const parts = fc.constantFrom("Si4844A", "Si4844B");

  it("lets a scan find each station once, and a seek go from one to the next", () =>
    holds(
      fc.asyncProperty(chips, async (sim) => {
        const set = await startRadio({ sim });
        const { radio, run } = set;
        assertHas(await run(radio.scan()), { stopped: false, skipped: 0 });
        await run(radio.tune(91300));
        const found = [];
        for (const direction of ["up", "up", "down"])
          found.push((await run(radio.seek(direction))).frequency);
        assert.deepEqual([frequencies(await run(radio.scan())), found], [FM_STATIONS, [98.1, 101.7, 98.1]]);
        await set.close();
      }),
      25,
    ));

  it("lets steps leave a station, and land on it from two channels away", () =>
    holds(
      fc.asyncProperty(parts, chips, async (part, sim) => {
        const set = await startRadio({ part, sim: { ...sim, snapsLate: false } });
        const { radio, run } = set;
        await run(radio.tune(91300));
        const visited = [];
        for (const direction of ["up", "up", "down", "down", "down", "up"])
          visited.push((await run(radio.step(direction))).frequency);
        assert.deepEqual(visited, [91.5, 91.6, 91.5, 91.3, 91.1, 91.3]);
        await set.close();
      }),
      150,
    ));

  it("answers a tuning beside a station with the station, and remembers that", async () => {
    const set = await startRadio({ sim: { readingSnaps: true } });
    assertHas(await set.run(set.radio.tune(91400)), { frequency: 91.3, station: true, tunedBy: "message" });
    assert.deepEqual([set.memory.tunedKHz, set.simulator.state.kHz], [91300, 91300]);
  });

  it("comes to rest on a chip that snaps only once it has found the station", async () => {
    const { radio, run, clock, simulator } = await startRadio({
      sim: { readingSnaps: true, snapsLate: true, stationDelayMs: 80 },
    });
    await run(radio.tune(91400));
    await clock.advance(3000);
    const { powerUps } = simulator.state;
    await clock.advance(3000);
    assert.deepEqual([radio.status.frequency, simulator.state.powerUps], [91.3, powerUps]);
    assert.equal((await run(radio.step("up"))).frequency, 91.5);
  });

  it("still gives way to a hand", async () => {
    const { radio, run, hand } = await startRadio({ sim: { readingSnaps: true } });
    await run(radio.tune(91400));
    await hand({ wheel: 0.57 }, 500);
    assertHas(radio.status, { frequency: 99, tunedBy: "wheel" });
  });
});

describe("the amplifier pin", () => {
  afterEach(closeAll);

  for (const sim of [
    { lateCts: true },
    { earlyWritesLost: true },
    { busyUntilReady: true, earlyWritesLost: true },
  ]) {
    it(`keeps volume 63 from being heard with ${JSON.stringify(sim)}`, async () => {
      const loudMs = [];
      for (const hasAmplifier of [false, true]) {
        const { radio, run, hand, simulator } = await startRadio({ sim: { ...sim, hasAmplifier } });
        await run(radio.scan());
        await run(radio.tune(1000));
        await hand({ fault: "brownout" }, 1000);
        assert.equal(simulator.state.amplifier, true);
        loudMs.push(simulator.state.loudMs);
      }
      assert.deepEqual([loudMs[0] > 1000, loudMs[1]], [true, 0]);
    });
  }

  it("is on only while the radio plays with the user's settings", async () => {
    const set = makeRadio({ sim: { hasAmplifier: true } });
    const { radio, run, hand, clock, simulator } = set;
    const seen = [];
    const look = (when) => seen.push(`${when} ${simulator.state.amplifier}`);
    await clock.advance(300).then(() => look("starting"));
    await run(radio.settled()).then(() => look("on"));
    const scan = radio.scan();
    await clock.advance(500).then(() => look("scanning"));
    await run(scan).then(() => look("scanned"));
    await hand({ fault: "unplugged" }, 6000).then(() => look("fault"));
    await hand({ fault: "none" }, 3000).then(() => look("mended"));
    await run(radio.powerDown()).then(() => look("off"));
    await run(radio.powerUp());
    await set.close().then(() => look("closed"));
    assert.equal(
      seen.join(", "),
      "starting false, on true, scanning false, scanned true, fault false, mended true, off false, closed false",
    );
  });
});

describe("a bus that can change speed", () => {
  afterEach(closeAll);

  it("runs at 10 kHz from each reset until the chip is ready, then at 50 kHz", async () => {
    const { radio, run, simulator } = makeRadio({ sim: { speedControl: true } });
    const sent = [];
    simulator.on("write", ([opcode]) => sent.push(`${opcode.toString(16)}@${simulator.state.busHz / 1000}`));
    await run(radio.settled());
    for (const band of ["FM2", "AM1"]) await run(radio.powerUp({ band }));
    assert.equal(
      sent.filter((command, place) => command !== sent[place - 1]).join(" "),
      "e0@10 e1@10 12@10 10@10 e0@10 12@50 e1@50 12@50 e0@50 12@50 e1@10 12@10 e0@10 12@50",
    );
  });

  for (const [what, spoil] of Object.entries({
    "are not acknowledged": (link) => Promise.reject(new NoAcknowledge(link.path)),
    "read as noise": (link, reply) => reply.fill(0xff),
    "never show CTS": (link, reply) => reply.fill(0),
  })) {
    it(`stays slow, and says why, when fast reads ${what}`, async () => {
      const connect = withLink((link, clock, simulator) => {
        const read = link.read.bind(link);
        link.read = async (length) =>
          simulator.state.busHz > 10_000 ? spoil(link, await read(length)) : read(length);
      });
      const { radio, run, clock, simulator, warnings } = makeRadio({ connect, sim: { speedControl: true } });
      await clock.advance(5000);
      for (const volume of [1, 2, 3, 4]) await run(radio.set({ volume }));
      assert.deepEqual(
        [radio.status.state, simulator.state.properties.volume, simulator.state.busHz],
        ["on", 4, 10_000],
      );
      assert.equal(warnings.filter((text) => /keep failing at 50 kHz.*4.7 kΩ/.test(text)).length, 1);
    });
  }

  it("goes fast again after loose plugs and rare glitches", async () => {
    const { radio, run, hand, simulator, warnings } = await startRadio({ sim: { speedControl: true } });
    for (let outages = 0; outages < 4; outages++) {
      await hand({ fault: "unplugged" }, 30_000);
      await hand({ fault: "none" }, 11_000);
    }
    for (let count = 0; count < 1000; count++) {
      if (count % 250 === 0) simulator.disturb("nack", 1);
      await run(radio.set({ volume: count % 2 }));
    }
    assert.deepEqual([simulator.state.busHz, warnings], [50_000, []]);
  });
});

describe("another chip at the same address", () => {
  afterEach(closeAll);

  for (const [what, status] of [
    ["0x80", 0x80],
    ["an error", 0xc0],
  ]) {
    it(`is named as a likely Si473x when it answers ${what} and zeros`, async () => {
      const connect = withLink((link) => {
        link.write = async () => {};
        link.read = async (length) => Uint8Array.from({ length }, (_, place) => (place ? 0 : status));
      });
      const { radio, clock } = makeRadio({ connect });
      await clock.advance(2000);
      assert.match(radio.status.error, /probably not an Si48xx.*Si473x/);
      assert.equal(radio.checks.find(({ result }) => result === "failed").step, "identity");
    });
  }

  it("is named when it gives a part number that no such chip has", async () => {
    const connect = withLink((link) => {
      const read = link.read.bind(link);
      link.read = async (length) =>
        (await read(length)).map((byte, place) => (length === 9 && place === 1 ? 35 : byte));
    });
    assert.match((await startRadio({ connect })).warnings.join(), /gives 35 as its part number/);
  });
});

describe("a chip that is slow to tell", () => {
  afterEach(closeAll);

  it("is asked for its name again once it is ready", async () => {
    const connect = withLink((link, clock, simulator) => {
      const read = link.read.bind(link);
      link.read = async (length) =>
        (await read(length)).fill(0, length === 9 && simulator.state.phase !== "running" ? 1 : 99);
    });
    assert.equal((await startRadio({ connect })).radio.status.chip.part, "Si4844");
  });

  for (const hasIrq of [true, false]) {
    it(`has its settings after a turn of the wheel just before a retune (IRQ ${hasIrq})`, async () => {
      for (let ms = 0; ms < 16; ms += 2) {
        const sim = { hasIrq, retuneMs: 120, oldReadingLingers: true, earlyWritesLost: true };
        const { radio, run, clock, simulator } = await startRadio({ sim });
        await clock.advance(50);
        const narrowed = radio.powerUp({ bottomKHz: 90000 });
        if (hasIrq) await clock.advance(ms / 4);
        simulator.operate({ wheel: 0.9 });
        await run(narrowed);
        await clock.advance(300);
        assert.deepEqual([simulator.state.properties.volume, radio.status.frequency], [30, 106.2]);
      }
    });
  }
});
