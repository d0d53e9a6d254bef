// Throws random requests, hands, faults and closes at a radio. For a long run: RUNS=10000 npx mocha test/radio/model.test.js
const assert = require("node:assert/strict");
const { BANDS, PARTS, RadioError } = require("../..");
const { fc, holds } = require("../support/property");
const { closeAll, makeRadio } = require("../support/virtual-radio");
const { alarmSteps, followAlarm } = require("./alarm-model");
const { PresetModel } = require("./preset-model");

const NEAR_THE_ENDS = [64000, 107900, 530, 999];
const rarely = fc.nat(3).map((number) => number === 3);
const setups = fc.record({
  part: fc.constantFrom(...Object.keys(PARTS)),
  autoStart: fc.boolean(),
  wheel: fc.constantFrom("fitted", "fitted", "fitted", "none"),
  maxVolume: fc.constantFrom(62, 40),
  referenceClock: fc.constantFrom("crystal", "slowCrystal", 13_000_000),
  sim: fc.record({
    bandSelect: fc.constantFrom("host", "host", "switch"),
    busHz: fc.constantFrom(10_000, 50_000),
    wheelCurve: fc.constantFrom("linear", "logarithmic"),
    hasIrq: rarely.map((cut) => !cut),
    defaultsOnly: rarely,
    lateCts: rarely,
    settingsSurvive: rarely,
    earlyWritesLost: rarely,
    amSwNeedsReset: rarely,
    busyUntilReady: rarely,
    oldReadingLingers: rarely,
    partNumberInBcd: rarely,
    readingSnaps: rarely,
    snapsLate: rarely,
    stationInterrupts: rarely.map((silent) => !silent),
    stationDelayMs: fc.constantFrom(0, 0, 6, 150),
    retuneMs: fc.constantFrom(20, 20, 120),
    speedControl: rarely,
    hasAmplifier: fc.boolean(),
  }),
});

const call = (method, ...values) => fc.tuple(fc.constant(method), ...values);
const actions = fc.oneof(
  call("powerUp", fc.constant({})),
  call("powerUp", fc.record({ band: fc.constantFrom("FM1", "FM4", "AM1", "AM2", "SW5", "SW16") })),
  call(
    "powerUp",
    fc.constantFrom({ band: "FM2", bottomKHz: 90000 }, { band: "AM1", spacingKHz: 9 }, { band: "nowhere" }),
  ),
  call("powerDown"),
  call("set", fc.record({ volume: fc.nat(66) })),
  call("set", fc.record({ mute: fc.constantFrom(true, false, "left") })),
  call("set", fc.record({ fmSoftMuteRate: fc.nat(9), amSoftMuteRate: fc.nat(9) })),
  call("setAudio", fc.record({ adjacentAttenuation: fc.boolean() })),
  call("get", fc.constantFrom("volume", "fmSoftMuteRate")),
  call("tune", fc.constantFrom(88500, 98100, 98200, 1000, 9410, 1001, ...NEAR_THE_ENDS)),
  fc.oneof(
    call("step", fc.constantFrom("up", "down")),
    call("seek", fc.constantFrom("up", "down")),
    call("scan"),
    call("stop"),
    call("useWheel"),
    call("selfTest"),
  ),
  fc.oneof(
    call("fade", fc.nat(66), fc.constantFrom(0, 0.4, 5)),
    call("duck", fc.nat(40), fc.constantFrom(0.2, 4, undefined)),
    call("restore"),
    call("sleep", fc.constantFrom(0, 0.01, 0.1, 600)),
  ),
  call("hand", fc.record({ wheel: fc.nat(20).map((turn) => turn / 20) })),
  call("hand", fc.record({ bandSwitch: fc.constantFrom(0, 6, 20, 21, 24) })),
  call(
    "hand",
    fc.record({
      fault: fc.constantFrom(
        "brownout",
        "brownout",
        "unplugged",
        "stuck",
        "irqCut",
        "crystal",
        "none",
        "none",
      ),
    }),
  ),
  call("disturb", fc.constantFrom("nack", "garble"), fc.integer({ min: 1, max: 20 })),
  call("preset", fc.constantFrom("new", "name", "number", "remove", "restore", "flood"), fc.nat(20)),
  fc.oneof(
    call("redeploy"),
    call("editRows", fc.constantFrom("add", "delete", "rename", "move", "update", "older"), fc.nat(20)),
  ),
);
const alarms = fc.record({
  station: fc.constantFrom(undefined, 1, 77, "Gone", 91300, 1000, 9410, ...NEAR_THE_ENDS),
  volume: fc.integer({ min: 1, max: 59 }),
  seconds: fc.constantFrom(0, 1, 30),
});
const shortAlarms = alarms.chain((alarm) =>
  fc.constantFrom(0, 0.05).map((minutes) => ({ ...alarm, minutes, snoozeMinutes: 0.03 })),
);
const anyActions = fc.oneof(
  { weight: 4, arbitrary: actions },
  {
    weight: 1,
    arbitrary: fc.oneof(
      call("alarm", shortAlarms),
      call("snooze"),
      call("stopAlarm"),
      call("restart", fc.constantFrom(0, 4000, Infinity)),
      call("setAudio", fc.record({ mode: fc.constantFrom("tone", "mixed2") })),
    ),
  },
);
const pauses = fc.oneof(
  fc.constant(0),
  fc.nat(120).map((tenths) => tenths / 4),
  fc.nat(700),
  fc.nat(6000),
);
const scriptsOf = (steps) => fc.array(fc.tuple(steps, pauses), { minLength: 1, maxLength: 30, size: "max" });

const RAW_MUTE = { false: 0, left: 2, true: 3 };

/** What the user has been told is so: the requests that succeeded, in the order they were made. */
function believed(requests, { autoStart, maxVolume }) {
  const model = {
    on: autoStart,
    volume: 30,
    duck: Infinity,
    sleep: 0,
    mute: 0,
    mode: "FM",
    band: "FM1",
    kHz: null,
  };
  const effects = {
    powerUp: ({ band }) =>
      Object.assign(model, { on: true }, band && { band, mode: band.slice(0, 2), kHz: undefined }),
    // A frequency that "off" overtook was never tried, and may be out of reach when the radio comes on again.
    powerDown: () =>
      Object.assign(
        model,
        { on: false, sleep: 0, duck: Infinity },
        NEAR_THE_ENDS.includes(model.kHz) && { kHz: undefined },
      ),
    set: (values) => Object.assign(model, values, "mute" in values && { mute: RAW_MUTE[values.mute] }),
    setAudio: (values) => Object.assign(model, values),
    tune: (kHz) =>
      Object.assign(model, {
        on: true,
        kHz,
        band: undefined,
        mode: kHz < 2000 ? "AM" : kHz < 30000 ? "SW" : "FM",
      }),
    step: () => (model.kHz = undefined),
    seek: () => (model.kHz = undefined),
    useWheel: () => (model.kHz = null),
    turn: () => (model.kHz = undefined),
    fade: (_, { result }) => Object.assign(model, { volume: result.volume, fadeStopped: result.stopped }),
    duck: (volume, { seconds }) => seconds ?? (model.duck = model.duck && Math.min(model.duck, volume)),
    restore: () => (model.duck = Infinity),
    redeploy: () => Object.assign(model, { duck: Infinity, fadeStopped: false }),
    sleep: (minutes) => (model.sleep = minutes),
  };
  for (const request of requests) {
    const { method, value, outcomes } = request;
    // A short sleep timer may or may not have ended by the next request about power.
    const isDue = model.sleep > 0 && model.sleep < 1;
    if (outcomes[0] === "obeyed") effects[method]?.(value, request);
    if (isDue && outcomes[0] === "obeyed" && ["powerUp", "tune", "sleep"].includes(method))
      model.on = undefined;
    // Its "off" ends the ducks.
    if ((isDue || (model.sleep > 0 && model.sleep < 1)) && model.duck < Infinity) model.duck = undefined;
    // A redeploy takes a fade to its end, unless the fade had not begun, or what stopped it was obeyed in time.
    const isFading = method === "fade" || model.fadeStopped;
    if (isFading && outcomes[0].code === "closed") model.volume = undefined;
    if (method === "fade" && request.result?.stopped === false)
      assert.equal(request.result.volume, Math.min(value, maxVolume));
  }
  if (model.sleep > 0 && model.sleep < 1 && model.on) model.on = false;
  return { ...model, volume: model.volume && Math.min(model.volume, maxVolume) };
}

function assertQuiet({ simulator }) {
  if (simulator.options.hasAmplifier) assert.equal(simulator.state.loudMs, 0, "heard at volume 63");
}

function assertAgreement({ radio, simulator }, model) {
  const [{ status }, chip] = [radio, simulator.state];
  const on = model.on ?? status.playing;
  assert.equal(status.state, on ? "on" : "off");
  assert.equal(status.volume, model.volume ?? status.volume);
  if (model.duck !== undefined) assert.equal(status.ducked, model.duck < Infinity);
  assert.equal(status.sleepMinutes !== null, on && model.sleep > 1);
  assert.equal(chip.amplifier, on || !simulator.options.hasAmplifier);
  if (!on) return assert.equal(chip.phase, "reset");

  assert.deepEqual([status.frequencyKHz, status.bandIndex], [chip.kHz, chip.bandIndex]);
  assert.equal(chip.properties.mute, model.mute);
  if (model.duck !== undefined || !status.ducked)
    assert.equal(chip.properties.volume, Math.min(status.volume, model.duck ?? Infinity));
  const rate = status.mode === "FM" ? "fmSoftMuteRate" : "amSoftMuteRate";
  assert.equal(chip.properties[rate], model[rate] ?? 64);
  assert.equal(chip.audio & 0x08, model.adjacentAttenuation === false ? 0x08 : 0);
  if (status.tunedBy === "wheel") assert.equal(chip.range.bottomKHz, status.range.bottomKHz);
  if (simulator.options.bandSelect === "switch")
    return assert.equal(chip.bandIndex, simulator.panel.bandSwitch);

  assert.equal(BANDS[chip.bandIndex].mode, model.mode);
  if (model.band) assert.equal(status.band, model.band);
  const snaps = simulator.options.readingSnaps && model.kHz === 98200 && chip.range.bottomKHz <= 98100;
  if (model.kHz) assert.equal(chip.kHz, snaps ? 98100 : model.kHz);
  if (model.kHz === null) assert.equal(status.tunedBy, simulator.options.wheelFitted ? "wheel" : "message");
}

/** Plays the script, and leaves the radio in the middle of whatever that led to. */
async function play(given, script) {
  const presets = new PresetModel();
  const setup = { ...given, sim: { ...given.sim, wheelFitted: given.wheel === "fitted" } };
  const world = { set: makeRadio({ ...setup, presets: presets.rows }), requests: [], presets };
  const { requests } = world;
  presets.check(world.set.radio);

  function track(request, promise) {
    const outcomes = [];
    requests.push(Object.assign(request, { outcomes }));
    promise.then(
      (result) => outcomes.push("obeyed") && Object.assign(request, { result }),
      (error) => outcomes.push(error),
    );
  }

  async function restart(memoryAgeMs = 0, editRows = () => undefined) {
    const { set } = world;
    const { wheel, bandSwitch } = set.simulator.panel;
    assertQuiet(set);
    await set.close();
    requests.push({ method: "redeploy", outcomes: ["obeyed"] });
    presets.check(set.radio);
    editRows(set.radio.presets);
    const records = { memory: set.memory, storedPresets: set.storedPresets };
    const sim = { ...setup.sim, wheel, bandSwitch: bandSwitch ?? 0 };
    world.set = Object.assign(
      makeRadio({ ...setup, ...records, memoryAgeMs, presets: presets.rows, sim }),
      records,
    );
    presets.check(world.set.radio);
  }

  const moves = {
    hand(action) {
      if ("bandSwitch" in action && setup.sim.bandSelect === "host") return;
      if ("wheel" in action && setup.wheel === "none") return;
      world.set.simulator.operate(action);
      if ("wheel" in action) requests.push({ method: "turn", outcomes: ["obeyed"] });
    },
    disturb: (kind, count) => world.set.simulator.disturb(kind, count),
    preset: (how, choice) => track({ method: "preset" }, presets.send(world.set.radio, how, choice)),
    redeploy: () => restart(),
    restart,
    editRows: (how, choice) => restart(0, (list) => presets.edit(how, choice, list)),
  };

  for (const [[method, ...values], pauseMs] of script) {
    if (moves[method]) await moves[method](...values);
    else track({ method, value: values[0], seconds: values[1] }, world.set.radio[method](...values));
    if (pauseMs > 0) await world.set.clock.advance(pauseMs);
  }
  return Object.assign(world, { restart });
}

/** With the chip back and time enough: each request has one answer, and no preset is lost. */
async function settle({ set, requests, presets }) {
  await set.hand({ fault: "none" }, 100_000);
  for (const { method, outcomes } of requests) {
    assert.equal(outcomes.length, 1, `${method} was not answered`);
    assert.ok(
      outcomes[0] === "obeyed" ||
        (outcomes[0] instanceof RadioError && !/unexpected error/.test(outcomes[0].message)),
      outcomes[0],
    );
  }
  assertQuiet(set);
  presets.check(set.radio);
}

/** `check` gets the world that a random script has led to, the set-up, and a value of each of `more`. */
function afterAny(steps, runs, more, check) {
  const test = async (setup, script, ...values) => check(await play(setup, script), setup, ...values);
  return holds(
    fc.asyncProperty(setups, scriptsOf(steps), ...more, (...values) => test(...values).finally(closeAll)),
    runs,
  );
}

describe("the radio against a model", function () {
  this.timeout(3_600_000);

  it("breaks no rule, answers every request, keeps every preset, and ends where the user was told it is", () =>
    afterAny(actions, 400, [], async (world, setup) => {
      await settle(world);
      assertAgreement(world.set, believed(world.requests, setup));
    }));

  it("goes off and stays off after any history, with or without its chip", () =>
    afterAny(anyActions, 150, [fc.boolean()], async (world, _, restarts) => {
      const assertOff = ({ radio, simulator }) =>
        assert.deepEqual(
          [radio.status.state, radio.status.alarm, simulator.state.phase],
          ["off", null, "reset"],
        );
      await world.set.run(world.set.radio.powerDown());
      await world.set.clock.advance(60_000);
      assertOff(world.set);
      if (restarts) await world.restart(Infinity);
      await settle(world);
      assertOff(world.set);
    }));

  it("keeps an accepted alarm on until a command or its limit ends it, and no louder than the status", () =>
    afterAny(anyActions, 80, [alarms, alarmSteps], (world, _, alarm, steps) =>
      followAlarm(world, alarm, steps),
    ));

  it("rings the alarm after any history, once its chip is there", () =>
    afterAny(anyActions, 150, [alarms, pauses], async (world, { maxVolume }, alarm, awayMs) => {
      const { radio, simulator, clock, run } = world.set;
      const answer = radio.alarm(alarm);
      await clock.advance(awayMs);
      await settle(world);
      await run(answer);
      const { phase, amplifier, properties } = simulator.state;
      assert.deepEqual(
        [radio.status.alarm, radio.status.state, phase, amplifier, properties.mute, properties.actualVolume],
        ["ringing", "on", "running", true, 0, Math.min(alarm.volume, maxVolume)],
      );
    }));
});
