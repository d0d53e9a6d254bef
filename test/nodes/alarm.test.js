const assert = require("node:assert/strict");
const { readAlarmOrder } = require("../../dist/nodes/alarm/request");
const { eventually } = require("../support/eventually");
const { loadFlow, QUICK, unloadFlow } = require("../support/flow");

const PRESETS = [{ name: "Jazz" }, { name: "101" }];
const ring = (options = {}) => ({ action: "ring", options });

describe("the alarm node", () => {
  afterEach(unloadFlow);

  it("reads what schedulers, buttons and hubs send", () => {
    const triggers = [undefined, "", Date.now(), new Date(), new Date().toISOString(), true, 1, " ON ", {}];
    for (const [payload, order, dialog = {}] of [
      ...triggers.map((trigger) => [trigger, ring()]),
      [{ state: "ON", linkquality: 3 }, ring()],
      [{ state: "on", simulated: true, volume: 3 }, ring()],
      ...["stop", "Off", false, 0, { state: "OFF", volume: 9 }].map((stop) => [stop, { action: "stop" }]),
      ["stop", { action: "stop" }, { volume: "loud" }],
      [Buffer.from("Snooze"), { action: "snooze" }],
      [{ action: "snooze" }, { action: "snooze" }],
      ['{"Volume": "50%", "snooze_minutes": "90 s"}', ring({ volume: 32, snoozeMinutes: 1.5 })],
      [{ seconds: "2 min", minutes: 0 }, ring({ seconds: 120, minutes: 0 })],
      [{ volume: 5, seconds: 1 }, ring({ volume: 20, seconds: 1 }), { volume: "20", seconds: "" }],
      ...[
        ["jazz", "Jazz"],
        ["101", "101"],
        ["3", 3],
        [98, 98000],
        ["98,1", 98100],
        [1000, 1000],
        ["6 MHz", 6000],
        ["Gone", "Gone"],
        ["${UNSET}", "${UNSET}"],
      ].map(([station, read]) => ["on", ring({ station: read }), { station }]),
    ])
      assert.deepEqual(readAlarmOrder(payload, dialog, PRESETS), order, JSON.stringify([payload, dialog]));
  });

  it("refuses what it cannot read, with the remedy", () => {
    for (const [payload, message] of [
      ["wake", /"snooze" or "stop"/],
      [{ volum: 3 }, /no field "volum"/],
      [{ volume: 0 }, /1 to 63/],
      [{ volume: "+5" }, /1 to 63/],
      [{ minutes: "+5" }, /0 to 1440 minutes/],
    ])
      assert.throws(() => readAlarmOrder(payload, {}, PRESETS), { code: "refused", message });
  });

  it("rings, snoozes and stops, and says so under the node", async () => {
    const presets = [{ name: "Jazz", frequency: "91.3" }];
    const flow = await loadFlow(
      { ...QUICK, autoStart: false, presets },
      { alarm: { station: "Jazz", seconds: "0" } },
    );
    for (const [payload, alarm, state, text] of [
      ["snooze", null, "off", /^status.noAlarm/],
      [Date.now(), "ringing", "on", /^status.ringing · Jazz/],
      ["snooze", "snoozed", "off", /^status.snoozed/],
      ["stop", null, "off", /^status.noAlarm/],
    ]) {
      const status = await flow.ask("alarm", payload);
      assert.deepEqual([status.alarm, status.state], [alarm, state]);
      assert.match(flow.dot("alarm").text, text);
    }
    await flow.ask("preset", { remove: "Jazz" });
    await eventually(() => flow.dot("alarm").fill === "yellow");
  });

  it("rings when a chip that was unplugged is back", async () => {
    const flow = await loadFlow(QUICK, { alarm: { volume: "41", seconds: "0.1" } });
    await flow.shows({ state: "on" });
    await flow.ask("simulator", { fault: "unplugged" });
    assert.equal((await flow.ask("alarm", true)).alarm, "waiting");
    await flow.ask("simulator", { fault: "none" });
    await flow.shows({ state: "on", alarm: "ringing", volume: 41 });
  });
});
