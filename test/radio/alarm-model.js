// What may happen while an alarm is on, and so whether it must still be on.
const assert = require("node:assert/strict");
const { fc } = require("../support/property");

const LIMIT_MS = 5 * 60_000;
/** Starting takes a few seconds, and a restart takes some of the limit. */
const SLACK_MS = 30_000;
const ignore = () => undefined;

const flood = (pair) => (radio, choice) =>
  Promise.allSettled(Array.from({ length: 5 + choice * 3 }, () => pair(radio)).flat());

/** `leaves` is what is left afterwards of an alarm that was on. */
const REQUESTS = {
  repeatVolume: { send: (radio) => radio.set({ volume: radio.status.volume }) },
  volume: { send: (radio, choice) => radio.set({ volume: choice * 2 }) },
  audioMode: { send: (radio, choice) => radio.setAudio({ mode: choice % 2 ? "tone" : "mixed2" }) },
  duck: { send: (radio) => radio.duck(5, 1) },
  stopSearch: { send: (radio) => Promise.allSettled([radio.scan(), radio.stop()]) },
  flood: { send: flood((radio) => [radio.get("volume"), radio.set({ tone: 3 })]) },
  snooze: { send: (radio) => radio.snooze(), leaves: "snoozed" },
  keep: { send: (radio) => radio.keepPlaying(), leaves: null },
  stop: { send: (radio) => radio.stopAlarm(), leaves: null },
};

const HANDS = {
  wheel: ({ set }, choice) => set.simulator.options.wheelFitted && set.hand({ wheel: choice / 20 }, 0),
  bandSwitch: ({ set }, choice) =>
    set.simulator.options.bandSelect === "switch" && set.hand({ bandSwitch: [0, 6, 20][choice % 3] }, 0),
  brownout: ({ set }) => set.hand({ fault: "brownout" }, 0),
  restart: (world, choice) => world.restart([0, 500, Infinity][choice % 3]),
  olderFlow: (world, choice) => world.restart(0, (list) => world.presets.edit("delete", choice, list)),
};

const named = (names) => fc.constantFrom(...names);
const alarmSteps = fc.array(
  fc.tuple(
    fc.oneof(
      { weight: 5, arbitrary: named(Object.keys(HANDS)) },
      { weight: 5, arbitrary: named(Object.keys(REQUESTS).filter((name) => !("leaves" in REQUESTS[name]))) },
      { weight: 1, arbitrary: named(["snooze", "keep", "stop"]) },
    ),
    fc.nat(20),
    fc.oneof(fc.constant(0), fc.nat(700), fc.nat(3000)),
  ),
  { minLength: 1, maxLength: 12, size: "max" },
);

/** Rings, takes the steps, and then lets the alarm run out. */
async function followAlarm(world, alarm, steps) {
  let expected = "on";
  let isFadeCertain = true;
  const tooLoud = [];
  const watched = new Set();
  const watch = ({ radio, simulator }) => {
    if (watched.has(radio)) return;
    watched.add(radio);
    radio.on("status", ({ playing, volume }) => {
      const { phase, properties } = simulator.state;
      // A chip that has just browned out has its default volume, but plays nothing until a power-up.
      const heard = ["booting", "waiting"].includes(phase) ? 0 : properties.actualVolume;
      if (isFadeCertain && playing && heard > volume) tooLoud.push(`${heard} at ${volume}`);
    });
  };
  const assertState = () => {
    const { alarm: shown } = world.set.radio.status;
    assert.equal(["ringing", "waiting"].includes(shown) ? "on" : shown, expected);
  };

  await world.set.hand({ fault: "none" }, 0);
  world.set.radio.alarm({ ...alarm, minutes: LIMIT_MS / 60_000, snoozeMinutes: 3 }).catch(ignore);
  // The requests from before the alarm are answered first.
  world.set.radio.settled().then(() => watch(world.set), ignore);
  for (const [name, choice, pauseMs] of steps) {
    const request = REQUESTS[name];
    if (request) request.send(world.set.radio, choice).catch(ignore);
    else await HANDS[name](world, choice);
    if (request && "leaves" in request) expected &&= request.leaves;
    isFadeCertain &&= expected === "on";
    if (["restart", "olderFlow"].includes(name)) watch(world.set);
    await world.set.clock.advance(pauseMs);
  }

  await world.set.clock.advance(SLACK_MS);
  assertState();
  if (expected === "snoozed") await world.set.clock.advance(3 * 60_000);
  await world.set.clock.advance(LIMIT_MS - 3 * SLACK_MS);
  if (expected)
    assert.deepEqual([world.set.radio.status.alarm, world.set.radio.status.state], ["ringing", "on"]);
  await world.set.clock.advance(4 * SLACK_MS);
  assert.equal(world.set.radio.status.alarm, null);
  if (expected) assert.equal(world.set.radio.status.state, "off");
  assert.deepEqual(tooLoud, []);
}

module.exports = { alarmSteps, followAlarm };
