const assert = require("node:assert/strict");
const { readAlarmOrder } = require("../../dist/nodes/alarm/request");
const { readPowerOrder } = require("../../dist/nodes/power-up/request");
const { liveViewOf } = require("../../dist/nodes/remote/live-view");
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
      ...["stop", "Off", false, 0, { state: "OFF", volume: 9 }, { state: "off", triggerTimestamp: 1 }].map(
        (stop) => [stop, { action: "stop" }],
      ),
      ["stop", { action: "stop" }, { volume: "loud" }],
      [Buffer.from("Snooze"), { action: "snooze" }],
      ...[{}, { state: "ON" }, { power: 0 }].map((relay) => [
        { ...relay, action: "snooze" },
        { action: "snooze" },
      ]),
      [{ state: "ON", action: "off" }, { action: "stop" }],
      ...[
        { state: "OFF", action: "on" },
        { power: 0, on: true },
        { state: "ON", action: "single" },
      ].map((on) => [on, ring()]),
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

  it("takes a scheduler's payload as a timestamp, as power-up does", () => {
    const date = new Date("2027-01-04T06:32");
    for (const payload of [
      { triggerTimestamp: date.getTime(), status: { type: "static" }, config: { name: "schedule1" } },
      ...["06:32", "6:32", "06:32:00", "6:32 AM", "2027-01-04 06:32", Buffer.from("06:32")],
      ...[date, date.toISOString(), date.toString(), date.toUTCString()],
      ...["en-US", "en-GB", "de-DE"].map((locale) => date.toLocaleString(locale)),
      ...["full", "long", "medium", "short"].map((dateStyle) =>
        date.toLocaleString("en-US", { dateStyle, timeStyle: "short" }),
      ),
      ...["06:32:00Z", "06:32:00+01:00", date.toTimeString(), "Mon Jan  4 06:32:00 UTC 2027"],
      { action: "on", battery: 90, action_rate: 3 },
    ]) {
      assert.deepEqual(readAlarmOrder(payload, {}, PRESETS), ring(), String(payload));
      const { action, request } = readPowerOrder(payload);
      assert.deepEqual([action, request], ["on", {}], String(payload));
    }
  });

  it("takes no other text with a time in it as a timestamp", () => {
    for (const payload of ["at 6:45", "stop 06:32", "2027-01-04", "8800:10800"])
      assert.throws(() => readAlarmOrder(payload, {}, PRESETS), /payload/, payload);
  });

  it("rings on a hub's message with fields of its own, and names one that it left out", () => {
    const { warning, ...order } = readAlarmOrder({ action: "on", volume: 20, brightness: 3 }, {}, PRESETS);
    assert.deepEqual(order, ring({ volume: 20 }));
    assert.match(warning, /^The alarm has no field "brightness", and rings without it/);
  });

  it("reads times and days as people type them", () => {
    for (const [payloads, changes] of [
      [
        ["6:45", "06:45:00", "6.45", 6.45, "6,45", "6h45", "6:45 am", " 6:45A.M. "].map((at) => ({ at })),
        { at: "06:45" },
      ],
      [[{ at: "6:45 pm" }, '{"AT": "18:45"}', { at: "18:45", time: 5, battery: 90 }], { at: "18:45" }],
      [[{ at: "12 am" }, { at: "0:00" }], { at: "00:00" }],
      [[{ at: "12:00 pm" }], { at: "12:00" }],
      [
        [["sun", "sat"], "Sat, Sun", "weekend", "saturday - sunday"].map((days) => ({ days })),
        { days: ["sat", "sun"] },
      ],
      [[{ days: "fri-mon" }], { days: ["mon", "fri", "sat", "sun"] }],
      [[{ enabled: false }, { enabled: "OFF" }, { enabled: 0 }], { enabled: false }],
      [[{ skip: false }], { skip: false }],
      [[{ once: "6:15" }], { once: "06:15" }],
      [[{ once: null }, { once: "" }, { once: false }, '{"once": null}'], { once: null }],
    ])
      for (const payload of payloads)
        assert.deepEqual(
          readAlarmOrder(payload, {}, PRESETS),
          { action: "change", changes },
          JSON.stringify(payload),
        );
  });

  it("refuses what it cannot read, with the remedy", () => {
    for (const [payload, message] of [
      ["wake", /"snooze" or "stop"/],
      [{ volum: 3 }, /no field "volum"/],
      [{ temperature: 21, battery: 90 }, /no field "temperature"/],
      [{ action: "single" }, /"snooze" or "stop"/],
      [{ volume: 0 }, /1 to 63/],
      [{ volume: "+5" }, /1 to 63/],
      [{ minutes: "+5" }, /0 to 1440 minutes/],
      ...[{ battery: 90 }, { action: "", battery: 90 }, { action: null }, { time: "06:45" }].map((report) => [
        report,
        /"snooze" or "stop"/,
      ]),
      ...["24:00", "6:60", "6:5", "7", 645, "13:00 pm", "06:45:30", "", null, true].map((at) => [
        { at },
        /a time of day/,
      ]),
      ...[[], ["funday"], [1], "m", "mon-", null].map((days) => [{ days }, /one or more of "mon"/]),
      [{ skip: "maybe" }, /true or false/],
      [{ at: "06:45", volume: 20 }, /no field "volume"/],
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

  it("shows the times that are in force under the node, and no change rings", async () => {
    const flow = await loadFlow(
      { ...QUICK, autoStart: false },
      { alarm: { at: "7:00", days: "weekdays", enabled: false } },
    );
    await eventually(() => /^status.disabled 07:00 Mon–Fri/.test(flow.dot("alarm").text));
    assert.equal((await flow.ask("alarm", { at: "6:45", days: ["sat", "sun"] })).alarm, null);
    await flow.redeploy(
      { ...QUICK, autoStart: false },
      { alarm: { at: "7:00", days: "weekdays", enabled: false } },
    );
    await eventually(() => /^status.disabled 06:45 Sat Sun/.test(flow.dot("alarm").text));
  });

  it("stops on a message that also has a time, and says that the time was left out", async () => {
    const flow = await loadFlow({ ...QUICK, autoStart: false }, { alarm: { at: "7:00", enabled: false } });
    assert.equal((await flow.ask("alarm", "on")).alarm, "ringing");
    assert.equal((await flow.ask("alarm", { state: "off", at: "6:45" })).alarm, null);
    assert.match(
      flow.logged("alarm").join(),
      /^The message says "stop", so it did not change the alarm's times/,
    );
    await eventually(() => /^status.disabled 07:00/.test(flow.dot("alarm").text));
  });

  it("keeps the fault of a radio that is turned off, through a deploy, until it has played again", async () => {
    const flow = await loadFlow(QUICK);
    const fault = async () => liveViewOf(await flow.node("radio").device).current.fault;
    await flow.shows({ state: "on" });
    await flow.ask("simulator", { fault: "unplugged" });
    await flow.refuses("tune", 101.7, /No answer/);
    await flow.ask("power-up", "off");
    assert.match(await fault(), /^No answer/);
    await flow.redeploy({ ...QUICK, presets: [{ name: "Jazz", frequency: "91.3" }] });
    await flow.shows({ state: "off" });
    assert.match(await fault(), /^No answer/);
    await flow.ask("simulator", { fault: "none" });
    await flow.ask("power-up", "on");
    assert.equal(await fault(), null);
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
