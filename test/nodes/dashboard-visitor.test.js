const assert = require("node:assert/strict");
const { readHide, readSettings } = require("../../dist/nodes/dashboard/settings");
const { readVisitorOrder, visitorView } = require("../../dist/nodes/dashboard/visitor");
const { PARTS } = require("../../dist/nodes/face/contract");
const { liveViewOf } = require("../../dist/nodes/remote/live-view");
const { closeAll, startRadio } = require("../support/virtual-radio");

const PRESETS = [
  { name: "Music", frequencyKHz: 101_700 },
  { name: "Talk", frequencyKHz: 1000 },
];

/** Each order in several spellings, and the smallest sets of shown parts that allow it. */
// prettier-ignore
const ORDERS = [
  ["power", ["on", "off", "toggle", true, { on: false }], [[]]],
  ["volume", [20, "+5", "50%", "mute", "restore", { muted: false }], [[]]],
  ["set", [{ volume: 20 }, { RX_VOLUME: 20, muted: true }], [[]]],
  ["alarm", ["snooze", "stop", "keep", " Stop "], [[]]],
  ["alarm", [{ id: "a", skip: true }, { at: "6:45" }, '{"id": "a", "enabled": false}'], [["alarms"]]],
  ["alarm", ["ring", " RING "], []],
  ["power", ["AM", " fm2 ", "next", { band: 3 }, { mode: "sw" }, '{"Band": "AM1"}'], [["bands"]]],
  ["simulator", [{ bandSwitch: "AM1" }], [["bands"]]],
  ["power", [{ sleep: 15 }, { sleepMinutes: "+15" }, { on: true, sleep: 5 }], [["sleep"]]],
  ["power", [{ band: "AM1", sleep: 5 }], [["bands", "sleep"]]],
  ["set", [{ tone: 2 }, { RX_BASS_TREBLE: 2 }, { "0x4002": 2 }, { volume: 5, Tone: "+1" }], [["tone"]]],
  ["simulator", [0.2, "+5%", { wheel: "up" }], [["tuning"], ["dial"]]],
  ["tune", ["up", "DOWN", "+3", "wheel", 95, "95,0 MHz", { frequencyKHz: 95_000 }], [["tuning"], ["dial"]]],
  ["tune", ["seek up", "Seek Down", 900, "6 MHz", "a typo"], [["tuning"]]],
  ["tune", [1000, { frequencyKHz: 1000 }], [["tuning"], ["presets"]]],
  ["tune", [88.5], [["tuning"], ["dial"], ["scan"]]],
  ["tune", ["scan", " SCAN ", { value: "scan" }], [["scan"]]],
  ["tune", ["stop"], [["tuning"], ["scan"]]],
  ["tune", ["Talk", "talk", { preset: "Music" }], [["presets"]]],
  ["preset", [1, "Talk", "next", { play: 2 }], [["presets"]]],
  ["preset", [{ store: 3 }, { Remove: "Talk" }, '{"store": true}'], [["presets", "editing"]]],
  ["preset", [{ restore: "Jazz" }, { restore: "Jazz", frequencyKHz: 88_500 }], [["presets", "editing"]]],
  ["preset", ["autostore", "AutoStore"], [["presets", "editing", "scan"]]],
  ["self-test", ["start", "stop"], []],
  ["simulator", [{ fault: "unplugged" }, { wheel: 0.2, Fault: "none" }, '{"fault": "stuck"}'], []],
  ["set", [{ fmSoftMuteRate: 5 }, { volume: 5, "0x1300": 5 }, { deemphasis: 50 }], []],
  ["power", [{ band: "FM1", bottom: 90 }, { deemphasis: 50 }, { useDefaults: false }], []],
  ["volume", [{ duck: 0 }, { volume: 0, seconds: 600 }], []],
  ["report", ["on"], []],
  ["constructor", ["on"], []],
];

/** Every set of parts. */
const SHOWN_SETS = PARTS.reduce((sets, part) => sets.flatMap((set) => [set, [...set, part]]), [[]]);

describe("a dashboard visitor", () => {
  let device;

  before(async () => {
    device = await startRadio({ presets: PRESETS });
    liveViewOf(device);
    await device.run(device.radio.scan());
  });
  after(closeAll);

  function isAllowed(name, msg, shown) {
    try {
      const hide = PARTS.filter((part) => !shown.includes(part));
      return typeof readVisitorOrder(name, msg, device, hide) === "function";
    } catch (error) {
      assert.match(error.message, /page cannot do that/);
      return false;
    }
  }

  for (const [name, payloads, allowedBy] of ORDERS) {
    const parts = allowedBy.map((set) => set.join(" and ") || "any page").join(", or ") || "no page";
    it(`may send ${name} ${JSON.stringify(payloads[0])} from ${parts}`, () => {
      for (const payload of payloads) {
        for (const shown of SHOWN_SETS) {
          const expected = allowedBy.some((set) => set.every((part) => shown.includes(part)));
          assert.equal(isAllowed(name, { payload }, shown), expected, `${JSON.stringify(payload)}, ${shown}`);
        }
      }
    });
  }

  it("is judged on a property that the topic names, too", () => {
    assert.equal(isAllowed("set", { topic: "tone", payload: 2 }, ["tone"]), true);
    assert.equal(isAllowed("set", { topic: "tone", payload: 2 }, []), false);
    assert.equal(isAllowed("set", { topic: "fmSoftMuteRate", payload: 2 }, PARTS), false);
  });

  it("does not see which faults are simulated", async () => {
    await device.hand({ fault: "crystal" });
    assert.deepEqual(device.simulator.panel.faults, ["crystal"]);
    assert.deepEqual(visitorView(device).simulator.faults, []);
  });
});

describe("the dashboard node's parts to hide", () => {
  it("are a list, or text from a variable", () => {
    for (const stored of [["scan", "tone"], "scan, tone", " Scan TONE ", '["scan","tone"]'])
      assert.deepEqual(readHide(stored), ["scan", "tone"]);
    for (const stored of [undefined, null, "", []]) assert.deepEqual(readHide(stored), []);
  });

  it("are refused when one is unknown, so that nothing is shown by mistake", () => {
    for (const stored of [["edit"], "${HIDE}", true])
      assert.throws(() => readHide(stored), /A part to hide cannot be|is not set/);
  });
});

describe("the dashboard node's bedside", () => {
  it("is off in a stored flow that lacks it, and is read from text", () => {
    const read = (bedside) => readSettings({ bedside }).bedside;
    assert.deepEqual([undefined, "", false, "false", true, "true"].map(read), [
      false,
      false,
      false,
      false,
      true,
      true,
    ]);
    assert.throws(() => read("sometimes"), /Bedside cannot be/);
  });
});
