// The rules for echoes, with the time given by the test.
const assert = require("node:assert/strict");
const { VirtualClock } = require("../..");
const { noteHeard, notePublished } = require("../../dist/nodes/shared/echo/mqtt");
const { forgetReport, isEcho, keepReport, makeReport } = require("../../dist/nodes/shared/echo/reports");
const { SwingDamper } = require("../../dist/nodes/shared/echo/swing");
const { fc, holds } = require("../support/property");

const STATUS = { state: "on", playing: true, bandIndex: 0, volume: 20, muted: false, preset: null };
const POWER = ["on", "state", "playing", "bandIndex"];
const VOLUME = ["volume", "muted"];
let serial = 0;

function report(radio, field, payload, now = 0) {
  const _msgid = `report ${++serial}`;
  keepReport(_msgid, makeReport(radio, field, payload, now), now);
  return { _msgid, payload };
}

describe("a message with a report's id", () => {
  for (const [expected, field, sent, ownFields, laterMs, ...payloads] of [
    [true, "volume", 20, VOLUME, 30_000, 20, "20", Buffer.from("20"), { volume: 20 }, '{"volume":20}'],
    [false, "volume", 20, VOLUME, 0, 21, "+20", "mute", { volume: 20, muted: true }, {}, null],
    [false, "volume", 20, VOLUME, 30_001, 20],
    [false, "volume", 20, ["volumePercent"], 0, 20],
    [false, "volume", 20, [], 0, 20],
    [true, "state", "fault", POWER, 3000, "fault"],
    [false, "state", "fault", POWER, 0, "on", true, "off"],
    [true, "frequency", null, ["frequency"], 0, null, ""],
    [true, undefined, STATUS, VOLUME, 500, STATUS, JSON.stringify(STATUS), 20, { volume: 20, muted: false }],
    [false, undefined, STATUS, VOLUME, 501, STATUS, 20],
    [false, undefined, STATUS, VOLUME, 0, 0, { ...STATUS, volume: 5 }, { volume: 20, seconds: 5 }],
    [true, undefined, STATUS, POWER, 0, "on", true],
    [false, undefined, STATUS, POWER, 0, 0, false, ""],
    [false, undefined, { ...STATUS, state: "fault", playing: false }, POWER, 0, false, "on"],
  ]) {
    it(`is ${expected ? "an" : "no"} echo of ${field ?? "the status"} after ${laterMs} ms as ${JSON.stringify(payloads).slice(0, 40)}`, () => {
      const radio = {};
      const msg = report(radio, field, sent);
      assert.deepEqual(
        payloads.filter((payload) => isEcho(radio, { ...msg, payload }, ownFields, laterMs) !== expected),
        [],
      );
    });
  }

  it("is no echo for another radio, from a dashboard's user, or once its own radio has obeyed that id", () => {
    const [radio, other] = [{}, {}];
    const msg = report(radio, "volume", 20);
    assert.equal(isEcho(other, msg, VOLUME, 0), false);
    assert.equal(isEcho(radio, { ...msg, _client: { socketId: "a" } }, VOLUME, 0), false);
    forgetReport(other, msg);
    assert.equal(isEcho(radio, msg, VOLUME, 0), true);
    forgetReport(radio, msg);
    assert.equal(isEcho(radio, msg, VOLUME, 0), false);
  });
});

describe("reports on an MQTT topic", () => {
  /** Gives the payloads that are obeyed. `out 20` publishes a report, and `in 20` is a message from the broker. */
  function obeyedOf(script, receiver = {}) {
    const radio = {};
    const brokerConn = { brokerurl: `mqtt://broker-${++serial}`, connected: true, client: { stream: {} } };
    const obeyed = [];
    let now = 0;
    const hear = (id, topic, payload) => {
      const msg = { _msgid: `heard ${++serial}`, topic, payload };
      noteHeard({ id, brokerConn, ...receiver }, msg, now);
      if (!isEcho(radio, msg, VOLUME, now)) obeyed.push(payload);
    };
    const steps = {
      out: (value) =>
        notePublished({ topic: "volume", brokerConn }, report(radio, "volume", Number(value), now), now),
      whole: () => notePublished({ topic: "volume", brokerConn }, report(radio, undefined, STATUS, now), now),
      wholeIn: () => hear("in", "volume", JSON.stringify(STATUS)),
      in: (value) => hear("in", "volume", value),
      secondIn: (value) => hear("second", "volume", value),
      otherTopic: (value) => hear("in", "volume/set", value),
      wait: (ms) => (now += Number(ms)),
      down: () => (brokerConn.connected = false),
      up: () => Object.assign(brokerConn, { connected: true, client: { stream: {} } }),
    };
    for (const [step, value] of script.split(", ").map((text) => text.split(" "))) steps[step](value);
    return obeyed.join(" ");
  }

  for (const [what, script, obeyed, receiver] of [
    ["come back in order", "out 1, out 2, out 1, in 1, in 2, in 1", ""],
    ["come back once", "out 1, in 1, in 1", "1"],
    ["come back late", "out 1, out 2, wait 4000, in 1, in 2", ""],
    ["come back late as a whole status", "whole, wait 4000, wholeIn", ""],
    ["come back between a user's values", "out 1, out 2, out 3, in 9, in 2, in 1, in 2, in 3", "9 2"],
    ["come back after a user has turned back", "out 1, out 2, in 3, in 2, in 1, in 2", "3 2"],
    ["come back after a user was ahead of them", "out 1, in 2, in 3, out 2, in 2, in 1, in 2", "2 3 2"],
    ["hide nothing once the next command's is back", "out 1, in 2, out 2, in 2, in 1", "2 1"],
    ["come back to each mqtt in node", "out 1, in 1, secondIn 1, secondIn 1", "1"],
    ["hide nothing on another topic", "out 1, otherTopic 1, in 1", "1"],
    ["hide nothing when sent with the broker down", "down, out 1, out 2, up, in 1, in 2", "1 2"],
    ["hide nothing when lost with the connection", "out 1, out 2, down, up, in 1, in 2", "1 2"],
    ["hide nothing once a later one is back", "out 1, out 2, in 2, in 1", "1"],
    ["hide nothing once they are overdue", "out 1, out 2, wait 5001, in 1", "1"],
    ["hide nothing from a node that does not hear its own", "out 1, out 2, in 1", "1", { nl: true }],
  ])
    it(what, () => assert.equal(obeyedOf(script, receiver), obeyed));
});

describe("a value that goes back and forth", () => {
  /** With `lagMs`, each report comes back as a command that long after. */
  async function play(values, gapMs, { lagMs, mayLoop = true, onlyChanges, echoOf = (sent) => sent } = {}) {
    const clock = new VirtualClock();
    const rig = { clock, value: 30, reports: [], warnings: [] };
    const send = () => {
      const { value } = rig;
      rig.reports.push(value);
      damper.noteReport(String(value));
      if (lagMs && !(onlyChanges && value === rig.reports.at(-2)))
        clock.after(lagMs, () => obey(echoOf(value)));
    };
    const damper = new SwingDamper(clock, {
      mayLoop: () => mayLoop,
      text: () => String(rig.value),
      report: send,
      warn: (name) => rig.warnings.push(name),
    });
    function obey(value) {
      damper.noteCommand("setter");
      if (value === rig.value) return;
      rig.value = value;
      if (!damper.isPaused) send();
    }
    values.forEach((value, position) => clock.after(position * gapMs, () => obey(value)));
    await clock.advance(values.length * gapMs + 120_000);
    return rig;
  }

  it("comes to rest in any loop, with its last value reported and at most one warning", () =>
    holds(
      fc.asyncProperty(
        fc.array(fc.integer({ min: 0, max: 9 }), { minLength: 1, maxLength: 12 }),
        fc.integer({ min: 5, max: 300 }),
        fc.integer({ min: 5, max: 2500 }),
        async (values, gapMs, lagMs) => {
          const { clock, value, reports, warnings } = await play(values, gapMs, { lagMs });
          assert.deepEqual([clock.pending, reports.at(-1), warnings.length <= 1], [0, value, true]);
        },
      ),
      100,
    ));

  for (const lagMs of [45, 333, 2000]) {
    it(`rests at a slider's last value in a loop of ${lagMs} ms, with a warning`, async () => {
      const { clock, value, warnings } = await play([10, 11, 12, 13, 14, 15], 8, { lagMs });
      assert.deepEqual([clock.pending, value, warnings], [0, 15, ["setter"]]);
    });
  }

  it("is warned of in a loop that passes on only changes, as a second radio does", async () => {
    const { clock, value, warnings } = await play([10, 20], 8, { lagMs: 200, onlyChanges: true });
    assert.deepEqual([clock.pending, value, warnings], [0, 20, ["setter"]]);
  });

  it("is warned of once in a loop that can never rest", async () => {
    const { reports, warnings } = await play([0], 0, { lagMs: 10, echoOf: (sent) => 1 - sent });
    assert.deepEqual([reports.length < 3000, warnings], [true, ["setter"]]);
  });

  it("is not paused while a user keeps coming to new values", async () => {
    const values = Array.from({ length: 40 }, (_, step) => [0, 1, 0, step + 2]).flat();
    assert.deepEqual((await play(values, 100)).reports, values);
  });

  it("gives no warning when a user does it, unless the user stops just where a loop would", async () => {
    const warnedAt = [];
    for (let length = 1; length < 60; length++) {
      const values = Array.from({ length }, (_, position) => position % 2);
      const { reports, warnings } = await play(values, 100);
      assert.equal(reports.at(-1), values.at(-1));
      if (warnings.length > 0) warnedAt.push(length);
      assert.deepEqual((await play(values, 100, { mayLoop: false })).reports, values);
    }
    assert.ok(warnedAt.length <= 2 && warnedAt[0] > 12, String(warnedAt));
  });
});
