const assert = require("node:assert/strict");
const { assertHas, closeAll, makeRadio, startRadio } = require("../support/virtual-radio");

const MINUTE = 60_000;
const PRESETS = [{ name: "Jazz", frequencyKHz: 91300 }];
const start = (options) => startRadio({ volume: 12, presets: PRESETS, idleCheckMs: MINUTE, ...options });

/** What comes out of the loudspeaker. */
function heard({ simulator: { state } }) {
  const isSilent = state.phase === "reset" || !state.amplifier || state.properties.mute !== 0;
  return isSilent ? 0 : state.properties.actualVolume;
}

async function ringing(alarm, options) {
  const set = await start(options);
  await set.run(set.radio.alarm(alarm));
  return set;
}

async function redeploy(set, options) {
  await set.close();
  return start({ memory: set.memory, ...options });
}

async function assertOffThenOnAt(set, volume) {
  assertHas(set.radio.status, { state: "off", alarm: null });
  await set.run(set.radio.powerUp());
  assert.equal(heard(set), volume);
}

describe("the alarm", () => {
  afterEach(closeAll);

  it("turns on in silence, fades in over 30 s, and goes off after an hour", async () => {
    const set = await start({ autoStart: false, sim: { hasAmplifier: true } });
    const status = await set.run(set.radio.alarm({ station: "Jazz" }));
    assertHas(status, { state: "on", preset: "Jazz", volume: 0, alarm: "ringing" });
    await set.clock.advance(15_100);
    assert.equal(heard(set), 15);
    await set.clock.advance(59 * MINUTE);
    assert.deepEqual([heard(set), set.simulator.state.loudMs], [30, 0]);
    await set.clock.advance(MINUTE);
    assert.deepEqual([...new Set(set.statuses.map(({ alarm }) => alarm))], ["ringing", null]);
    await assertOffThenOnAt(set, 12);
    assert.deepEqual(set.warnings, []);
  });

  for (const [station, kHz] of [
    [1, 91300],
    [1000, 1000],
    [undefined, 98100],
  ]) {
    it(`plays the station ${station}`, async () => {
      assert.equal((await ringing({ station })).simulator.state.kHz, kHz);
    });
  }

  for (const [what, act] of Object.entries({
    "a sleep timer": (radio) => radio.sleep(0.1),
    "a duck": (radio) => radio.duck(0),
    "a mute": (radio) => radio.set({ mute: "left" }),
    "a fade": (radio) => radio.fade(0, 100),
    "a scan": (radio) => radio.scan(),
    "the self-test": (radio) => radio.selfTest(),
    "a fixed volume": (radio) => radio.setAudio({ mode: "tone" }),
    "another alarm": (radio) => radio.alarm({ volume: 5, minutes: 0.1 }),
  })) {
    it(`rings in spite of ${what}`, async () => {
      const set = await start();
      const earlier = act(set.radio);
      await set.clock.advance(4000);
      await set.clock.settle(set.radio.alarm({ volume: 40, seconds: 1 }), 2000);
      await set.run(earlier);
      await set.clock.advance(3 * MINUTE);
      assertHas(set.radio.status, { alarm: "ringing", sleepMinutes: null, ducked: false, muted: false });
      assert.equal(heard(set), 40);
    });
  }

  it("fades in on its own station when it comes while another alarm is starting", async () => {
    const set = await start();
    const { radio, simulator } = set;
    let second;
    simulator.on("write", () => {
      second ??= Promise.all([radio.get("volume"), radio.alarm({ station: "Jazz", volume: 40, seconds: 1 })]);
    });
    await set.run(radio.alarm({ station: 101700 }));
    await set.run(second);
    await set.clock.advance(2000);
    assert.deepEqual([heard(set), radio.status.preset], [40, "Jazz"]);
  });

  it("is held to the volume limit", async () => {
    const set = await ringing({ volume: 50, seconds: 0 }, { maxVolume: 20 });
    await set.clock.advance(100);
    assert.equal(heard(set), 20);
  });

  for (const station of ["Gone", 7, 64000, 50000]) {
    it(`plays the last station, with a warning, in place of ${station}`, async () => {
      const set = await ringing({ station }, { part: "Si4844A", frequency: 101700, autoStart: false });
      await set.clock.advance(31_000);
      assert.deepEqual([set.simulator.state.kHz, heard(set), set.warnings.length], [101700, 30, 1]);
      assert.match(set.warnings[0], /^The alarm plays the last station/);
    });
  }

  for (const autoStart of [true, false]) {
    it(`waits for a chip that is unplugged while ${autoStart ? "on" : "off"}, and then rings in full`, async () => {
      const set = await start({ autoStart });
      await set.hand({ fault: "unplugged" });
      const status = await set.run(set.radio.alarm({ station: "Jazz", minutes: 2 }));
      assertHas(status, { state: "fault", alarm: "waiting" });
      await set.clock.advance(29 * MINUTE);
      await set.hand({ fault: "none" }, 2 * MINUTE);
      assert.deepEqual([heard(set), set.radio.status.preset, set.outages.length], [30, "Jazz", 1]);
      await set.clock.advance(15_000);
      await assertOffThenOnAt(set, 12);
    });
  }

  it("counts all the time that it has rung, so a loose plug does not keep it on", async () => {
    const set = await ringing({ minutes: 5 }, { idleCheckMs: 5000 });
    for (let faults = 0; faults < 2; faults++) {
      await set.clock.advance(2 * MINUTE);
      await set.hand({ fault: "unplugged" }, MINUTE);
      await set.hand({ fault: "none" }, 0);
    }
    await set.clock.advance(40_000);
    assert.equal(heard(set), 30);
    await set.clock.advance(2 * MINUTE);
    await assertOffThenOnAt(set, 12);
  });

  it("gives up after 30 minutes without a chip, and says so", async () => {
    const set = await ringing({ minutes: 0 });
    await set.hand({ fault: "unplugged" }, 29 * MINUTE);
    assert.equal(set.radio.status.alarm, "waiting");
    await set.clock.advance(2 * MINUTE);
    assert.match(set.warnings.join(), /^The alarm was cancelled/);
    await set.hand({ fault: "none" }, MINUTE);
    await assertOffThenOnAt(set, 12);
  });

  for (const [what, end] of Object.entries({
    stop: (radio) => radio.stopAlarm(),
    off: (radio) => radio.powerDown(),
    toggle: (radio) => radio.toggle(),
    "stop after a snooze": (radio) => Promise.all([radio.snooze(), radio.stopAlarm()]),
    "off after a snooze": (radio) => Promise.all([radio.snooze(), radio.powerDown()]),
    "stop behind a refused tuning": (radio) => Promise.allSettled([radio.tune(64000), radio.stopAlarm()]),
  })) {
    it(`ends on ${what}, 2 s into the fade, and the volume from before is back`, async () => {
      const set = await ringing({}, { part: "Si4844A" });
      await set.clock.advance(2000);
      await set.run(end(set.radio));
      await set.clock.advance(20 * MINUTE);
      await assertOffThenOnAt(set, 12);
    });
  }

  it("snoozes, and fades in again", async () => {
    const set = await ringing({ snoozeMinutes: 0.5, seconds: 10, volume: 20 });
    await set.clock.advance(5000);
    assertHas(await set.run(set.radio.snooze()), { state: "off", alarm: "snoozed", volume: 12 });
    await set.clock.advance(29_900);
    assert.equal(set.radio.status.state, "off");
    await set.clock.advance(6000);
    assert.deepEqual([set.radio.status.alarm, heard(set)], ["ringing", 10]);
    await set.run(set.radio.stopAlarm());
    await assertOffThenOnAt(set, 12);
  });

  it("rings again though a sleep timer has ended during the snooze", async () => {
    const set = await ringing();
    await set.run(Promise.all([set.radio.snooze(), set.radio.powerUp(), set.radio.sleep(1)]));
    await set.clock.advance(2 * MINUTE);
    assertHas(set.radio.status, { state: "off", alarm: "snoozed" });
    await set.clock.advance(8 * MINUTE);
    assert.equal(heard(set), 30);
  });

  it("does nothing on stop and snooze with no alarm on", async () => {
    const set = await start();
    await set.run(Promise.all([set.radio.sleep(1), set.radio.snooze(), set.radio.stopAlarm()]));
    assertHas(set.radio.status, { state: "on", alarm: null, sleepMinutes: 1 });
    await set.clock.advance(MINUTE + 100);
    assert.equal(set.radio.status.state, "off");
  });

  it("has a volume of its own, which lasts until it is snoozed or stopped", async () => {
    const set = await ringing();
    await set.clock.advance(5100);
    await set.run(set.radio.set({ volume: { by: -1 } }));
    await set.clock.advance(MINUTE);
    assert.deepEqual([heard(set), set.radio.status.alarm], [4, "ringing"]);
    assertHas(await set.run(set.radio.snooze()), { volume: 12 });
    await set.run(set.radio.set({ volume: 14 }));
    await set.clock.advance(10 * MINUTE);
    assert.equal(heard(set), 30);
    await set.run(set.radio.stopAlarm());
    await assertOffThenOnAt(set, 14);
  });

  for (const [what, silence] of Object.entries({
    "turned down to 0": (radio) => radio.set({ volume: 0 }),
    "faded to 0": (radio) => radio.fade(0, 1),
    muted: (radio) => radio.set({ mute: true }),
  })) {
    it(`leaves no silent radio behind when it was ${what}`, async () => {
      const set = await ringing();
      await set.clock.advance(10_000);
      await set.run(silence(set.radio));
      assert.equal(heard(set), 0);
      await set.run(set.radio.stopAlarm());
      await assertOffThenOnAt(set, 12);
    });
  }

  for (const [what, repeat] of Object.entries({
    "a volume": (radio, { volume }) => radio.set({ volume }),
    "a volume and mute": (radio, { volume, muted }) => radio.set({ RX_VOLUME: volume, mute: muted }),
    "a fade": (radio, { volume }) => radio.fade(volume, 2),
    "a step of 0": (radio) => radio.set({ volume: { by: 0 } }),
    "a volume and station": (radio, { volume, frequencyKHz }) =>
      Promise.all([radio.set({ volume }), frequencyKHz && radio.tune(frequencyKHz)]),
  })) {
    it(`reaches its volume, as a fade does, though each status comes back as ${what}`, async () => {
      const set = await start({ autoStart: false });
      set.radio.on("status", (status) =>
        set.clock.after(5, () => repeat(set.radio, status).catch(() => undefined)),
      );
      await set.run(set.radio.alarm({ seconds: 3 }));
      await set.clock.advance(3200);
      assert.deepEqual([heard(set), set.radio.status.alarm], [30, "ringing"]);
      await set.run(set.radio.keepPlaying());
      await set.clock.advance(100);
      assert.deepEqual(await set.run(set.radio.fade(50, 2)), { volume: 50, stopped: false });
      await set.clock.advance(100);
      assert.equal(heard(set), 50);
    });
  }

  for (const [what, act] of Object.entries({
    keep: (radio) => radio.keepPlaying(),
    "a step": (radio) => radio.step("up"),
    "a preset": (radio) => radio.playPreset(1),
    "a band": (radio) => radio.powerUp({ band: "FM2" }),
    "a seek": (radio) => radio.seek("up"),
    "giving the band to the wheel": (radio) => radio.useWheel(),
  })) {
    it(`ends on ${what}, and the radio and the fade go on, also in the audio mode "tone"`, async () => {
      const set = await start();
      await set.run(set.radio.setAudio({ mode: "tone" }));
      await set.run(set.radio.alarm({ station: 101700, minutes: 1 }));
      await set.clock.advance(5000);
      await set.run(act(set.radio));
      assert.equal(set.radio.status.alarm, null);
      assert.ok(heard(set) < 12, `heard at ${heard(set)}`);
      await set.clock.advance(5 * MINUTE);
      assert.equal(heard(set), 30);
      await set.run(set.radio.powerDown());
      await assertOffThenOnAt(set, 59);
      assert.equal(set.radio.status.volume, 30);
    });
  }

  it("fades on after a step down from 0, which is no change", async () => {
    const set = await ringing();
    await set.run(set.radio.set({ volume: { by: -3 } }));
    await set.clock.advance(31_000);
    assert.equal(heard(set), 30);
  });

  it("obeys the present volume once another volume has ended the fade", async () => {
    const set = await ringing();
    await set.clock.advance(10_100);
    await set.run(Promise.all([set.radio.set({ volume: 30 }), set.radio.set({ volume: 10 })]));
    await set.clock.advance(MINUTE);
    assert.equal(heard(set), 10);
  });

  it("never shows the old station, so a repeat of the frequency does not end it", async () => {
    const set = await start({ autoStart: false });
    set.radio.on("status", ({ frequencyKHz }) => frequencyKHz && void set.radio.tune(frequencyKHz));
    await set.run(set.radio.alarm({ station: 101700 }));
    await set.clock.advance(31_000);
    assertHas(set.radio.status, { alarm: "ringing", frequencyKHz: 101700, volume: 30 });
  });

  for (const afterMs of [0, 250, 500, 750]) {
    it(`lets a seek run that waits behind a band change, ${afterMs} ms into a step of the fade`, async () => {
      const set = await ringing();
      await set.clock.advance(2000 + afterMs);
      const answers = [];
      for (const act of [
        (radio) => radio.powerUp({ band: "AM1" }),
        (radio) => radio.step("up"),
        (radio) => radio.seek("up"),
      ]) {
        answers.push(act(set.radio));
        await set.clock.advance(100);
      }
      assert.equal((await set.clock.settle(Promise.all(answers), MINUTE)).at(-1).station, true);
    });
  }

  it('is no louder in the audio mode "tone" when it is kept during a snooze, or after a deploy', async () => {
    const first = await ringing();
    await first.run(Promise.all([first.radio.setAudio({ mode: "tone" }), first.radio.snooze()]));
    await first.run(first.radio.keepPlaying());
    assert.deepEqual([heard(first), first.memory.isWoken], [12, true]);
    assert.equal(heard(await redeploy(first)), 12);
  });

  it("shows no other station when a deploy comes while the crystal starts", async () => {
    const first = await start({ autoStart: false });
    const ring = first.radio.alarm({ station: "Jazz" }).catch(() => undefined);
    await first.clock.advance(200);
    await first.close();
    await ring;
    const second = makeRadio({ volume: 12, presets: PRESETS, autoStart: false, memory: first.memory });
    assertHas(await second.run(second.radio.settled()), { alarm: "ringing", label: "Jazz" });
    const played = second.statuses.filter(({ playing }) => playing).map(({ label }) => label);
    assert.deepEqual([...new Set(played)], ["Jazz"]);
  });

  it("stays snoozed when a band is selected or refused, and then rings on that band", async () => {
    const set = await ringing();
    await set.run(set.radio.snooze());
    const { powerUps } = set.simulator.state;
    await set.refuses(set.radio.selectBand({ band: "LW1" }), /no band "LW1"/);
    assertHas(await set.run(set.radio.selectBand({ band: "AM2" })), { state: "off", alarm: "snoozed" });
    assert.equal(set.simulator.state.powerUps, powerUps);
    await set.clock.advance(10 * MINUTE);
    assertHas(set.radio.status, { alarm: "ringing", band: "AM2" });
    assertHas(await set.run(set.radio.selectBand({ band: "FM1" })), {
      state: "on",
      band: "FM1",
      alarm: null,
    });
  });

  it("turns the radio on when it is kept during a snooze, and does not ring again", async () => {
    const set = await ringing({ station: "Jazz" });
    await set.run(set.radio.snooze());
    assertHas(await set.run(set.radio.keepPlaying()), { state: "on", alarm: null, preset: "Jazz" });
    await set.clock.advance(20 * MINUTE);
    assert.equal(heard(set), 12);
  });

  for (const [what, sim, hand] of [
    ["a bumped wheel", {}, { wheel: 0.56 }],
    ["the band switch", { bandSelect: "switch" }, { bandSwitch: 20 }],
    ["a snapping wheel's jitter", { jitter: true, readingSnaps: true }, { wheel: 0.5333 }],
  ]) {
    it(`rings on after ${what}, and snooze, stop and its limit still work`, async () => {
      const set = await ringing({ minutes: 2, snoozeMinutes: 1, seconds: 1 }, { sim });
      await set.hand(hand, MINUTE);
      assert.deepEqual([set.radio.status.alarm, heard(set)], ["ringing", 30]);
      assertHas(await set.run(set.radio.snooze()), { state: "off", alarm: "snoozed" });
      await set.clock.advance(2 * MINUTE);
      await set.hand({ wheel: 0.1 }, 50_000);
      assert.equal(set.radio.status.alarm, "ringing");
      await set.clock.advance(12_000);
      await assertOffThenOnAt(set, 12);
      await set.run(set.radio.alarm());
      await set.hand({ wheel: 0.9 });
      assertHas(await set.run(set.radio.stopAlarm()), { state: "off", alarm: null });
    });
  }

  it("is not ended by jitter, a scan, a brown-out, on, or a refused tuning", async () => {
    const set = await ringing({ minutes: 2 }, { part: "Si4844A", sim: { jitter: true } });
    await set.refuses(set.radio.tune(64000), /out of reach/);
    await set.run(set.radio.scan());
    await set.run(set.radio.powerUp());
    await set.hand({ fault: "brownout" }, MINUTE);
    assert.deepEqual([set.radio.status.alarm, heard(set)], ["ringing", 30]);
    await set.clock.advance(MINUTE);
    await assertOffThenOnAt(set, 12);
  });

  it("refuses what cannot be, and changes nothing", async () => {
    const { radio, refuses, writes } = await start();
    for (const bad of [
      { volume: 0 },
      { volume: 64 },
      { seconds: -1 },
      { minutes: NaN },
      { snoozeMinutes: "9" },
      { station: {} },
    ])
      await refuses(radio.alarm(bad), /cannot (be|last)/);
    assert.deepEqual([radio.status.alarm, writes], [null, []]);
  });

  describe("through a deploy or a restart", () => {
    it("goes on with its fade, and ends on time", async () => {
      const first = await ringing({ minutes: 1 });
      await first.clock.advance(10_000);
      const set = await redeploy(first);
      assert.equal(heard(set), 10);
      await set.clock.advance(20_000);
      assert.equal(heard(set), 30);
      await set.clock.advance(30_000);
      await assertOffThenOnAt(set, 12);
    });

    for (const [options, ringsAfter] of [
      [{}, 5],
      [{ resume: "never" }, 5],
      [{ band: "FM2" }, 5],
      [{ memoryAgeMs: 3 * MINUTE }, 2],
      [{ memoryAgeMs: Infinity }, 5],
    ]) {
      it(`stays snoozed with ${Object.entries(options).join()}`, async () => {
        const first = await ringing({ station: "Jazz" });
        await first.run(first.radio.snooze());
        await first.clock.advance(4 * MINUTE);
        const set = await redeploy(first, options);
        await set.clock.advance(ringsAfter * MINUTE - 1000);
        assertHas(set.radio.status, { state: "off", alarm: "snoozed" });
        await set.clock.advance(33_000);
        assert.deepEqual([heard(set), set.radio.status.preset], [30, "Jazz"]);
      });
    }

    it("leaves alone a fade that is sent while the radio starts", async () => {
      const first = await ringing();
      await first.close();
      const set = makeRadio({ volume: 12, memory: first.memory });
      assert.deepEqual(await set.run(set.radio.fade(20, 2)), { volume: 20, stopped: false });
    });

    for (const path of ["volumeBefore", "options", "options.volume", "options.station", "options.minutes"]) {
      it(`rings again though its remembered ${path} is bad`, async () => {
        const first = await ringing();
        await first.run(first.radio.snooze());
        await first.close();
        const memory = structuredClone(first.memory);
        const keys = path.split(".");
        keys.slice(0, -1).reduce((part, key) => part[key], memory.alarm)[keys.at(-1)] = true;
        const set = await start({ memory });
        await set.clock.advance(10 * MINUTE);
        assert.equal(heard(set), 30);
        assert.ok(set.warnings.join().includes(`"alarm.${path}" is true`), set.warnings.join());
      });
    }

    for (const ms of [0, 1, 30, 300, 640]) {
      it(`rings though the radio is closed ${ms} ms after it was accepted`, async () => {
        const first = await start({ autoStart: false });
        const answer = first.radio.alarm({ station: "Jazz" }).catch(() => undefined);
        assert.equal(first.memory.alarm.phase, "due");
        await first.clock.advance(ms);
        const set = await redeploy(first, { autoStart: false });
        await answer;
        await set.clock.advance(31_000);
        assert.deepEqual([heard(set), set.radio.status.preset], [30, "Jazz"]);
        await set.run(set.radio.stopAlarm());
        await assertOffThenOnAt(set, 12);
      });
    }

    it("stays stopped though the radio is closed at the same moment", async () => {
      const first = await ringing();
      const answer = first.radio.stopAlarm().catch(() => undefined);
      await assertOffThenOnAt(await redeploy(first), 12);
      await answer;
    });

    for (const options of [{}, { resume: "never" }, { volume: 20, band: "AM1" }]) {
      it(`keeps its station, volume, mute and end with ${Object.entries(options).join()}`, async () => {
        const first = await ringing({ station: "Jazz", volume: 50 });
        await first.clock.advance(10_000);
        await first.run(first.radio.set({ volume: 8, mute: true }));
        const set = await redeploy(first, { ...options, memoryAgeMs: 5000 });
        await set.clock.advance(59 * MINUTE);
        assertHas(set.radio.status, { alarm: "ringing", preset: "Jazz", volume: 8, muted: true });
        await set.clock.advance(46_000);
        await assertOffThenOnAt(set, 12);
      });
    }

    it("rings when its snooze has ended a short while ago", async () => {
      const first = await ringing();
      await first.run(first.radio.snooze());
      const set = await redeploy(first, { memoryAgeMs: 40 * MINUTE });
      await set.clock.advance(31_000);
      assert.deepEqual([heard(set), set.warnings], [30, []]);
    });

    for (const [snoozes, lateMinutes, steps] of [
      [
        false,
        20,
        [
          [39, "ringing"],
          [2, null],
        ],
      ],
      [
        true,
        5,
        [
          [3, "snoozed"],
          [2, "ringing"],
        ],
      ],
      [
        true,
        50,
        [
          [0.1, "ringing"],
          [59, "ringing"],
          [2, null],
        ],
      ],
      [false, 61, [[0, null]]],
      [true, 70, [[0, null]]],
    ]) {
      it(`catches up when it is told later that it ${snoozes ? "was snoozed" : "rang"} ${lateMinutes} minutes ago`, async () => {
        const first = await ringing();
        if (snoozes) await first.run(first.radio.snooze());
        const set = await redeploy(first);
        await set.refuses(set.radio.ageAlarm(-1), /0 or more/);
        await set.run(set.radio.ageAlarm(lateMinutes * MINUTE));
        for (const [minutes, alarm] of steps) {
          await set.clock.advance(minutes * MINUTE);
          assert.equal(set.radio.status.alarm, alarm);
        }
        assert.match(set.warnings.join(), lateMinutes > 60 ? /^An alarm ran out/ : /^$/);
      });
    }

    it("goes on waiting for its chip", async () => {
      const first = await start();
      await first.hand({ fault: "unplugged" });
      await first.run(first.radio.alarm({ station: "Jazz" }));
      const set = await redeploy(first);
      await set.clock.advance(31_000);
      assert.deepEqual([heard(set), set.radio.status.preset], [30, "Jazz"]);
    });

    for (const [snoozes, minutes, downMinutes] of [
      [false, 60, 61],
      [true, 60, 70],
      [false, 0, 14 * 1440],
      [true, 0, 14 * 1440],
    ]) {
      it(`warns and stays off ${downMinutes} minutes after it ${snoozes ? "was snoozed" : "rang"}`, async () => {
        const first = await ringing({ minutes });
        if (snoozes) await first.run(first.radio.snooze());
        const set = await redeploy(first, { memoryAgeMs: downMinutes * MINUTE });
        await set.clock.advance(1000);
        assert.equal(set.simulator.state.powerUps, 0);
        assert.match(set.warnings.join(), /^An alarm ran out/);
        await assertOffThenOnAt(set, 12);
      });
    }

    it("leaves no timer behind, and answers, when it is closed while it starts", async () => {
      const set = makeRadio({ autoStart: false });
      const alarm = assert.rejects(set.radio.alarm(), { code: "closed" });
      await set.clock.advance(100);
      await set.close();
      await alarm;
    });
  });
});
