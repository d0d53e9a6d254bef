// Alarms in a real Node-RED whose date the test sets, through deploys and kills.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { eventually } = require("../support/eventually");
const { QUICK } = require("../support/flow");
const { startNodeRed } = require("../support/node-red");
const { remote, remoteNodes } = require("../support/remote");

/** As it was first written. Every later release has to open it whole, so it is never edited. */
const VERSION_3 = require("../nodes/samples/version-3.json");

/** Node-RED's `Date.now()` stands still at the time that a file holds. */
const fakeDate = (file) => `
  import fs from "node:fs";
  process.env.TZ = "Europe/Berlin";
  let now;
  Date.now = () => (now = Date.parse(fs.readFileSync(${JSON.stringify(file)}, "utf8")) || now);`;

/** While that file is there, a write to the radio's file never ends. */
const stalledDisk = (file) => `
  const { rename } = fs.promises;
  fs.promises.rename = (from, to) =>
    to.endsWith("radio-radio.json") && fs.existsSync(${JSON.stringify(file)}) ? new Promise(() => {}) : rename(from, to);`;

const placed = (node) => ({ z: "tab", x: 0, y: 0, wires: [], ...node });
const WORK = { id: "work", name: "Work", at: "07:00", days: ["mon", "tue", "wed", "thu", "fri"] };

function flowsOf(alarms, radio) {
  return [
    { id: "tab", type: "tab" },
    { id: "radio", type: "si48xx-config", ...QUICK, autoStart: false, volume: 18, resume: "never", ...radio },
    ...remoteNodes("tab", "radio", "/radio"),
    ...alarms.map((alarm) =>
      placed({ type: "si48xx-alarm", radio: "radio", seconds: "0", wires: [["log"]], ...alarm }),
    ),
    placed({ id: "next", type: "si48xx-status", radio: "radio", field: "nextAlarm", wires: [["log"]] }),
    placed({ id: "log", type: "function", func: "node.log(`sent ${msg.payload?.alarm ?? msg.payload}`);" }),
  ];
}

describe("alarms in a running Node-RED", () => {
  let userDir, nodeRed, radio;
  const setDate = (local) => fs.writeFileSync(path.join(userDir, "date"), local);
  const fileOf = (name) => path.join(userDir, "si48xx", `${name}.json`);
  const read = (name) => JSON.parse(fs.readFileSync(fileOf(name), "utf8"));
  const sent = () => [...nodeRed.log().matchAll(/\] sent (.*)/g)].map(([, text]) => text);
  const complaints = () => nodeRed.log().match(/\[(warn|error)\] \[si48xx.*/g) ?? [];

  async function start(flows) {
    const code = fakeDate(path.join(userDir, "date")) + stalledDisk(path.join(userDir, "stall"));
    const preload = `data:text/javascript,${encodeURIComponent(code)}`;
    nodeRed = await startNodeRed({ userDir, flows, nodeArguments: ["--import", preload] });
    radio = remote(nodeRed, "radio");
  }

  async function powerCutUntil(local) {
    await nodeRed.kill();
    setDate(local);
    await start();
  }

  async function order(payload) {
    const response = await fetch(new URL("si48xx/radios/radio/alarm", nodeRed.url), {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ payload }),
    });
    const { error } = await response.json();
    if (error) throw new Error(error);
  }

  /** Each row as "Work 07:00 2027-01-05T06:00", where the last is the next ring in UTC. */
  const rowsAre = (...expected) =>
    eventually(async () => {
      const { radios } = await (await fetch(new URL("si48xx/radios", nodeRed.url))).json();
      const rows = radios[0].alarms.map(({ name, at, next }) => `${name} ${at} ${next?.slice(0, 16)}`);
      assert.deepEqual(rows, expected);
      return true;
    });

  before(async () => {
    userDir = fs.mkdtempSync(path.join(os.tmpdir(), "si48xx-"));
    setDate("2027-01-04T22:00");
    await start(flowsOf([WORK]));
  });

  after(async () => {
    await nodeRed?.stop();
    fs.rmSync(userDir, { recursive: true });
  });

  it("tell the next alarm, and refuse a bad change whole", async () => {
    await rowsAre("Work 07:00 2027-01-05T06:00");
    await eventually(() => sent().at(-1) === "2027-01-05T06:00:00.000Z");
    await assert.rejects(order({ id: "work", at: "6:30", days: ["funday"] }), /days cannot be "funday"/);
    await assert.rejects(order({ id: "gone", skip: true }), /no alarm "gone"\. Give the id "work"/);
    await assert.rejects(radio.ask("alarm", { enabled: false }), /has no time/);
    await rowsAre("Work 07:00 2027-01-05T06:00");
    await eventually(() => read("alarm-work").alarm.at === "07:00");
    assert.deepEqual(fs.readdirSync(path.join(userDir, "si48xx")), ["alarm-work.json"]);
  });

  it("keep a change through a deploy, and not in a copy", async () => {
    await order({ at: "6.45" });
    await eventually(() => read("alarm-work").alarm.at === "06:45");
    const { ino } = fs.statSync(fileOf("alarm-work"));
    await nodeRed.deployAndWait(
      flowsOf([
        { ...WORK, volume: "25" },
        { ...WORK, id: "copy", name: "Copy" },
      ]),
    );
    await rowsAre("Work 06:45 2027-01-05T05:45", "Copy 07:00 2027-01-05T06:00");
    assert.equal(fs.statSync(fileOf("alarm-work")).ino, ino, "it was written again");
    assert.ok(!sent().includes("null"), "the next alarm was missing for a moment");
  });

  it("forget a deleted alarm, and keep a change when the radio is replaced", async () => {
    await nodeRed.deployAndWait(flowsOf([WORK], { volume: 19 }), "nodes");
    await rowsAre("Work 06:45 2027-01-05T05:45");
    assert.equal(fs.existsSync(fileOf("alarm-copy")), false);
  });

  it("keep a change through a kill, and ring and send when the time came meanwhile", async () => {
    await order({ id: "work", once: "6:15 am" });
    await eventually(() => read("alarm-work").alarm.once);
    await powerCutUntil("2027-01-05T06:20");
    await radio.shows({ alarm: "ringing", volume: 30 });
    await eventually(() => sent().includes("ringing"));
    await rowsAre("Work 06:45 2027-01-06T05:45");
  });

  it('keep a snooze through a kill with resume "never", and tell its end', async () => {
    await order("snooze");
    await eventually(() => read("radio-radio").radio.alarm.phase === "snoozed");
    await powerCutUntil("2027-01-05T06:25");
    await radio.shows({ state: "off", alarm: "snoozed", volume: 19 });
    await eventually(() => /^2027-01-05T05:2[89]/.test(sent().at(-1)));
    assert.equal((await radio.ask("alarm", "keep")).state, "on");
    await eventually(
      () => sent().at(-1) === "2027-01-06T05:45:00.000Z" && !fs.existsSync(fileOf("radio-radio")),
    );
    await radio.ask("power-up", "off");
  });

  it("ring when the clock jumps to their time, and stay off with a warning after 14 days without power", async () => {
    setDate("2027-01-06T06:45");
    await radio.shows({ alarm: "ringing", volume: 30 });
    assert.deepEqual(complaints(), []);
    await eventually(
      () => read("radio-radio").radio.alarm && read("alarm-work").alarm.done.includes("2027-01-06T06:45"),
    );
    await powerCutUntil("2027-01-20T12:00");
    await radio.shows({ state: "off", alarm: null });
    await eventually(() => complaints().length === 2);
    assert.match(
      complaints().sort().join("\n"),
      /alarm of 2027-01-07 at 06:45 did not ring.*\n.*An alarm ran out/,
    );
  });

  it("start from the dialog again when its time is edited, and miss nothing while disabled", async () => {
    await nodeRed.deployAndWait(flowsOf([{ ...WORK, at: "8:00" }]));
    await rowsAre("Work 08:00 2027-01-21T07:00");
    await nodeRed.deployAndWait(flowsOf([{ ...WORK, at: "8:00", d: true }]), "nodes");
    await rowsAre();
    setDate("2027-01-21T08:10");
    await nodeRed.deployAndWait(flowsOf([{ ...WORK, at: "8:00" }]), "nodes");
    await rowsAre("Work 08:00 2027-01-22T07:00");
    assert.deepEqual([(await radio.ask("status")).alarm, complaints().length], [null, 2]);
  });

  it("miss nothing in a subflow on a disabled tab", async () => {
    const flows = (disabled) => [
      ...flowsOf([]),
      { id: "bedroom", type: "tab", disabled },
      { id: "sub", type: "subflow", name: "Alarm", in: [], out: [] },
      placed({ id: "inner", z: "sub", type: "si48xx-alarm", name: "Inner", radio: "radio", at: "8:20" }),
      placed({ id: "instance", z: "bedroom", type: "subflow:sub" }),
    ];
    await nodeRed.deployAndWait(flows(false));
    await rowsAre("Inner 08:20 2027-01-21T07:20");
    await nodeRed.deployAndWait(flows(true), "flows");
    await rowsAre();
    setDate("2027-01-21T08:30");
    await nodeRed.deployAndWait(flows(false), "flows");
    await rowsAre("Inner 08:20 2027-01-22T07:20");
    assert.equal((await radio.ask("status")).alarm, null);
  });

  it("ring in spite of a wrong volume, and end when a Pi's late date shows that they ran out", async () => {
    await nodeRed.deployAndWait(
      flowsOf([{ id: "loud", name: "Loud", at: "8:35", days: ["thu"], volume: "70" }]),
    );
    await eventually(() => /volume cannot be "70".*rings with the default/.test(complaints().at(-1)));
    setDate("2027-01-21T08:35");
    await radio.shows({ alarm: "ringing", volume: 30 });
    await eventually(
      () => read("radio-radio").radio.alarm.phase === "ringing" && read("alarm-loud").alarm.done.length,
    );
    await powerCutUntil("2027-01-21T08:36");
    await radio.shows({ alarm: "ringing" });
    setDate("2027-01-21T15:00");
    await radio.shows({ state: "off", alarm: null });
    await eventually(() => /An alarm ran out/.test(complaints().at(-1)));
  });

  it("catch up with a Pi's late date, when it has booted with one from before they rang", async () => {
    const warnings = () => complaints().filter((line) => /ran out/.test(line));
    const phaseIs = (phase) => eventually(() => read("radio-radio").radio.alarm.phase === phase);
    await radio.ask("alarm", "on");
    await phaseIs("ringing");
    await order("snooze");
    await phaseIs("snoozed");
    await powerCutUntil("2027-01-21T14:00");
    await radio.shows({ alarm: "snoozed" });
    setDate("2027-01-21T15:27");
    await radio.shows({ alarm: "ringing" });
    assert.deepEqual(warnings(), []);
    await order("stop");
  });

  it("send their reply though a deploy comes while the crystal starts", async () => {
    const flows = flowsOf([{ id: "slow", name: "Slow", at: "15:30", days: ["thu"] }], {
      clock: "slowCrystal",
    });
    await nodeRed.deployAndWait(flows);
    await rowsAre("Slow 15:30 2027-01-21T14:30");
    const replies = () => sent().filter((text) => text === "ringing").length;
    const earlier = replies();
    setDate("2027-01-21T15:30");
    await eventually(() => read("radio-radio").radio.alarm);
    await nodeRed.deployAndWait(flows);
    await radio.shows({ state: "on", alarm: "ringing", volume: 30 });
    await eventually(() => replies() === earlier + 1);
    await order("stop");
  });

  it("stay switched on from a page when the dialog's time is edited", async () => {
    const late = { id: "late", name: "Late", days: ["thu"], enabled: false };
    await nodeRed.deployAndWait(flowsOf([{ ...late, at: "15:35" }]));
    await rowsAre("Late 15:35 undefined");
    await order({ enabled: true });
    await nodeRed.deployAndWait(flowsOf([{ ...late, at: "15:40" }]));
    await rowsAre("Late 15:40 2027-01-21T14:40");
  });

  it("ring after a power cut that came before the radio's file had the alarm", async () => {
    await eventually(() => read("alarm-late").alarm.at === "15:40" && !fs.existsSync(fileOf("radio-radio")));
    fs.writeFileSync(path.join(userDir, "stall"), "");
    setDate("2027-01-21T15:40");
    await radio.shows({ alarm: "ringing", volume: 30 });
    await nodeRed.kill();
    assert.equal(fs.existsSync(fileOf("radio-radio")), false);
    fs.rmSync(path.join(userDir, "stall"));
    await start();
    await radio.shows({ alarm: "ringing", volume: 30 });
    await order("stop");
  });

  it("open format version 3, and warn of a damaged file and of a wrong time", async () => {
    fs.writeFileSync(fileOf("alarm-sample"), JSON.stringify(VERSION_3.file));
    fs.writeFileSync(
      fileOf("alarm-damaged"),
      JSON.stringify({ version: 2, alarm: { ...VERSION_3.file.alarm, at: "25:00" } }),
    );
    const others = [
      { ...VERSION_3.node, id: "damaged", name: "Damaged" },
      { id: "wrong", at: "7" },
    ];
    const earlier = complaints().length;
    await nodeRed.deployAndWait(flowsOf([VERSION_3.node, ...others]));
    await rowsAre("Sample 06:30 2027-01-22T04:45", "Damaged 07:00 2027-01-22T06:00");
    assert.deepEqual(read("alarm-sample"), VERSION_3.file);
    await eventually(() => complaints().length >= earlier + 2);
    assert.match(
      complaints().slice(earlier).sort().join("\n"),
      /time cannot be "7".*\n.*remembered times are damaged/,
    );
  });
});
