const assert = require("node:assert/strict");
const vm = require("node:vm");
const { RadioError } = require("../..");
const { readAudioRequest } = require("../../dist/nodes/audio-mode/request");
const { readSettings } = require("../../dist/nodes/config/settings");
const { readPowerOrder } = require("../../dist/nodes/power-up/request");
const { readPresetOrder } = require("../../dist/nodes/preset/request");
const { readSetOrder } = require("../../dist/nodes/property-set/request");
const { asFrequency, readFrequencies } = require("../../dist/nodes/shared/frequency");
const { readHand } = require("../../dist/nodes/simulator/request");
const { readTuneOrder } = require("../../dist/nodes/tune/request");
const { readVolumeOrder } = require("../../dist/nodes/volume/request");
const { fc, holds } = require("../support/property");

const withoutUndefined = (value) => JSON.parse(JSON.stringify(value));
const readValue = (topic) => (payload) => readSetOrder({ topic, payload }).changes[topic];
const ON = { action: "on", request: {} };
const FM1 = { name: "FM1", bottomKHz: 87000, topKHz: 108000, spacingKHz: 100 };
const STATUS = {
  state: "on",
  playing: true,
  mode: "FM",
  band: "FM1",
  bandIndex: 0,
  frequency: 98.1,
  frequencyKHz: 98100,
  preset: "Jazz",
  label: "Jazz",
  volume: 20,
  muted: false,
  sleepMinutes: 5,
  range: { bottomKHz: 87000, topKHz: 108000, spacingKHz: 100 },
  simulated: true,
};
const SHOUTED_STATUS = Object.fromEntries(
  Object.entries(STATUS).map(([key, value]) => [key.toUpperCase(), value]),
);
const PRESETS = ["Jazz", "List", "7", "[1]", "Café"].map((name, row) => ({ name, number: row + 1 }));
const named = (...names) => names.map((name) => ({ name }));
const sleep = (number, isStep = false) => ({ action: "sleep", sleep: { number, isStep, isPercent: false } });
const play = (preset) => ({ action: "play", preset });
const store = (station) => ({ action: "store", station });

/** Each reader, with [expected, ...the ways to say it]. A pattern is the refusal. */
const READERS = {
  power: [
    readPowerOrder,
    [ON, true, 1, "1", "1.0", " ON ", "", null, undefined, 1e9, "1766188800000", Buffer.from("on"), {}],
    [{ action: "off", request: {} }, false, 0, "Off", "false", '"off"'],
    [
      { action: "on", request: { band: "AM2" } },
      " AM2\r\n",
      "\uFEFFAM2",
      { Band: "AM2", top: "" },
      vm.runInNewContext('({ band: "AM2" })'),
    ],
    [
      { action: "on", request: { band: 3, bottomKHz: 88000, deemphasis: 50, tvAudio: true } },
      { band: "3", bottom: "88 MHz", deemphasis: "50 µs", tvAudio: "true" },
      '{"band":3,"bottom":88000,"deemphasis":50,"tvaudio":1}',
    ],
    [/\{ band: (2|40) \}/, 2, "40"],
    [/tune node/, 98.1, 41, -1, [], NaN],
    [/not valid JSON/, "{band: 1}"],
    [/no field "__proto__"/, '{"__proto__": 1}'],
  ],
  "power from hubs and from a status": [
    (payload) => readPowerOrder(payload, {}, [FM1, ...named("Standby", "４９")]),
    [
      { action: "off", request: {} },
      { state: "OFF" },
      { On: false },
      { POWER: "OFF" },
      { POWER1: 0 },
      { state: "OFF", power: 12 },
      { state: "idle", power: "off" },
      { action: "off", state: "ON" },
      { action: "on", state: "OFF" },
      { on: false, power: 1 },
      { on: true, power: "off" },
      { power: 0, action: "single" },
      { value: false },
      "turn_off",
      "Power off",
      '{"state":"off","rssi":-60}',
      { ...STATUS, state: "off" },
      "ＯＦＦ",
      "pause",
      "STOP",
      "media_pause",
      { state: "paused" },
      { on: false, online: true, volume: 20 },
    ],
    [
      ON,
      { state: "ON", linkquality: 80 },
      { state: "ON", power: 0 },
      { state: "ON", action: "single" },
      { on: true, power: 0 },
      { output: true, power: "12.5" },
      { action: "on", power: 0 },
      { power: 1, action: "single" },
      { value: 1 },
      "turnOn",
      { on: true },
      { playing: true },
      "starting",
      "Play",
      { state: "playing", volume_level: 0.3, is_volume_muted: false },
      { on: true, online: true, volume: 20 },
      '{"On":true,"Volume":80,"Mute":false}',
      { state: "fault" },
    ],
    [{ action: "toggle", request: {} }, { state: "TOGGLE" }, "play_pause"],
    [{ action: "on", request: { band: "FM1" } }, STATUS, SHOUTED_STATUS, { state: "on", band: "fm1" }],
    [
      { action: "on", request: { band: "FM1", bottomKHz: 88000, topKHz: 108000, spacingKHz: 100 } },
      { ...STATUS, range: { ...STATUS.range, bottomKHz: 88000 } },
    ],
    [
      { action: "on", request: { band: 21, deemphasis: 50 } },
      { band_index: "２１", "de-emphasis": 50 },
    ],
    [{ action: "on", request: { band: "next" } }, { band: "+1" }],
    [{ action: "on", request: { band: "Standby" } }, "standby"],
    [{ action: "on", request: { band: "４９" } }, "４９", { band: "４９" }],
    [sleep(30), { sleep: 30 }, { Sleep: "30 min" }, { sleep: "0,5 h" }, { sleepMinutes: 30 }],
    [sleep(0), { sleep: 0 }, { sleep: "off" }],
    [sleep(10, true), { sleep: "+10" }],
    [
      /cannot be/,
      { state: "maybe" },
      { state: null },
      { sleep: "" },
      { sleep: "soon" },
      { sleep: 1e6 },
      { band: "+2" },
    ],
    [
      /no field/,
      { state: "on", botom: 88 },
      { on: true, volume: 20, botom: 88 },
      { volume: 20 },
      { linkquality: 80 },
    ],
  ],
  "power with the dialog's action": [
    ([dialog, payload]) => readPowerOrder(payload, dialog),
    [{ action: "off", request: {} }, [{ action: "off", band: "AM1" }, "on"]],
    [
      { action: "on", request: { usualBand: "AM1" } },
      [{ action: "on", band: "AM1" }, false],
      [{ band: "AM1" }, { state: "ON" }],
    ],
    [
      sleep(30),
      [{ action: "sleep", minutes: "30" }, 5],
      [{ action: "sleep" }, 30],
      [{ action: "sleep", minutes: "" }, { sleep: 30 }],
    ],
    [/only a timestamp/, [{ action: "sleep" }, 1.7e12]],
  ],
  "a volume node's orders": [
    (payload) => readVolumeOrder(payload),
    [
      { action: "set", volume: 20 },
      20,
      "20",
      19.6,
      { Volume: 20 },
      { value: 20 },
      { volume: 20, seconds: 0 },
      { volume_level: 0.32 },
      { volumePercent: 32 },
      { on: true, online: true, volume: 20 },
      { state: "ON", currentVolume: 20, preset: "Jazz" },
    ],
    [{ action: "set", volume: { by: -1 } }, -1, "down", { by: -1 }, { volume: "-1" }, { volume: { by: -1 } }],
    [{ action: "set", mute: true }, "mute", { muted: true }, { is_volume_muted: "on" }],
    [{ action: "set", mute: false }, "Un-mute", { mute: 0 }],
    [{ action: "set", mute: "toggle" }, "toggle"],
    [{ action: "set", volume: 20, mute: false }, STATUS, SHOUTED_STATUS],
    [
      { action: "fade", volume: 30, seconds: 60 },
      { volume: 30, seconds: 60 },
      '{"volume":"30","seconds":"1 min"}',
    ],
    [
      { action: "duck", volume: 10, seconds: 5 },
      { duck: 10, seconds: 5 },
    ],
    [{ action: "duck", volume: 0 }, { duck: 0 }],
    [
      { action: "duck", volume: 10, seconds: 0 },
      { duck: 10, seconds: 0 },
    ],
    [{ action: "restore" }, "Restore", { restore: true }],
    [
      /cannot be/,
      64,
      true,
      "loud",
      {},
      { seconds: 5 },
      { duck: "-5" },
      { volume: 5, seconds: -1 },
      { volume_level: "x" },
      { volume_level: -0.1 },
      { volume_level: 1.5 },
    ],
    [/"80%".*Scale is percent/, 80, { Volume: 80 }],
    [/cannot do two/, { volume: 5, duck: 1 }, { volume: 5, by: 1 }],
    [/no field "secs"/, { volume: 5, secs: 1 }],
    [/payload is (empty|only a timestamp)/, "", 1.7e12],
  ],
  "a volume node's dialog": [
    ([dialog, payload]) => readVolumeOrder(payload, dialog),
    [
      { action: "set", volume: { by: 1 } },
      [{ action: "change" }, 1],
      [{ action: "change", value: "1" }, 0],
      [{ action: "change", value: "-1" }, "-1"],
    ],
    [
      { action: "fade", volume: 30, seconds: 60 },
      [{ value: "30", seconds: "60" }, STATUS],
      [{ seconds: 60 }, 30],
    ],
    [{ action: "duck", volume: 10, seconds: 5 }, [{ action: "duck", value: 10, seconds: 5 }, true]],
    [{ action: "duck", volume: 10 }, [{ action: "duck", value: 10, seconds: "0" }, true]],
    [
      { action: "restore" },
      [{ action: "duck", value: 10 }, "restore"],
      [{ action: "duck", value: 10 }, Buffer.from("restore")],
      [{ value: "restore" }, 1],
    ],
    [
      { action: "set", mute: true },
      [{ action: "mute" }, 1],
      [{ action: "mute", seconds: "x" }, { state: "ON" }],
    ],
    [{ action: "set", mute: "toggle" }, [{ action: "mute" }, 1.7e12]],
  ],
  "a step whose size is in the dialog": [
    (payload) => [
      readVolumeOrder(payload, { action: "change", value: 2 }).volume.by,
      readTuneOrder(payload, [], { action: "step", frequency: 5 }).channels,
    ],
    [
      [-2, -5],
      "down",
      "DOWN",
      -1,
      -2,
      "-3",
      "−3",
      "-5%",
      { by: -1 },
      '{"by":"-4"}',
      { value: -1 },
      Buffer.from("-1"),
    ],
    [[2, 5], "up", 1, 3, "+1", { by: 1 }, 0, true, "", 1.7e12, "pressed", STATUS],
  ],
  "a step down whose size is in the dialog": [
    (payload) => readVolumeOrder(payload, { action: "change", value: -2 }).volume.by,
    [-2, "down", 1, 1.7e12],
    [2, "up", -1, -3],
  ],
  "volumes in percent": [
    (payload) => readVolumeOrder(payload, { scale: "percent" }).volume,
    [
      50,
      80,
      "80",
      "80%",
      79.6,
      { Volume: 80 },
      { value: 80 },
      { on: true, volume: 80 },
      { volume_level: 0.8 },
    ],
    [20, STATUS, { volume: 20, volumePercent: 32 }, { volumePercent: 32 }],
    [{ by: -6 }, -10, { by: -10 }],
    [{ by: 1 }, "+1", "up"],
    [/0 to 100/, 101, { volume: 200 }, { duck: 101 }, 0.5, "loud"],
  ],
  "a status with no station": [
    (status) => [readTuneOrder(status, PRESETS), readPresetOrder(status, PRESETS)],
    [
      [{ channels: 0 }, { action: "step", by: 0 }],
      ...["off", "starting", "fault"].flatMap((state) => {
        const status = { ...STATUS, state, frequency: null, frequencyKHz: null, preset: null, label: null };
        return [status, JSON.stringify(status)];
      }),
    ],
  ],
  "a variable that is not set": [
    (read) => read("${NAME}"),
    [
      /variable "\$\{NAME\}" is not set/,
      ...["action", "band"].map((key) => (text) => readPowerOrder("on", { [key]: text })),
      ...["action", "value", "seconds", "scale"].map((key) => (text) => readVolumeOrder(5, { [key]: text })),
      ...["action", "frequency"].map((key) => (text) => readTuneOrder(5, [], { [key]: text })),
      ...["property", "value"].map(
        (key) => (text) => readSetOrder({ topic: "tone", payload: 1 }, { [key]: text }),
      ),
      ...["mode", "mono"].map((key) => (text) => readAudioRequest("", { [key]: text })),
      ...["wheel", "bandSwitch", "fault"].map((key) => (text) => readHand("", { [key]: text })),
      ...["play", "store", "remove"].flatMap((action) => [
        (preset) => readPresetOrder(1, PRESETS, { action, preset }),
        (text) => readPresetOrder(` ${text}`, PRESETS, { action }),
        (text) => readPresetOrder({ [action]: text }, PRESETS),
      ]),
      (name) => readPresetOrder({ store: 1, name }, PRESETS),
      (minutes) => readPowerOrder(1, { action: "sleep", minutes }),
      (text) => readTuneOrder(text, []),
      readPowerOrder,
      readVolumeOrder,
      readAudioRequest,
      readHand,
    ],
  ],
  presets: [
    (payload) => readPresetOrder(payload, PRESETS),
    [play(1), 1, "1", { play: 1 }, { number: 1, name: "Old" }],
    [play("Jazz"), " jazz ", { preset: "Jazz" }, STATUS, Buffer.from("Jazz")],
    [play("List"), "list"],
    [play("7"), "7"],
    [play(7), 7],
    [play("[1]"), "[1]"],
    [play("Blues"), "Blues"],
    [{ action: "step", by: 1 }, "Next", "+1", "up", { by: 1 }],
    [{ action: "step", by: -1 }, "previous", "prev", -1],
    [{ action: "autostore" }, "auto_store"],
    [store({ number: 9 }), { store: 9 }, '{"Store":"9"}', { on: true, volume: 5, store: 9 }],
    [store({}), { store: true }],
    [store({ name: "Blues" }), { store: " Blues " }],
    [store({ number: 9, name: "{x", frequencyKHz: 909 }), { store: 9, name: "{x", frequency: "909 MW" }],
    [{ action: "remove", preset: 1 }, { remove: 1 }],
    [{ action: "remove", preset: "Jazz" }, { remove: "JAZZ" }],
    [{ action: "removed" }, "Removed"],
    [{ action: "restore", removed: "[1]" }, { restore: "[1]" }, '{"Restore":"[1]","battery":90}'],
    [
      { action: "restore", removed: { name: "Old", frequencyKHz: 91300 } },
      { restore: "Old", frequencyKHz: 91300 },
      { restore: "Old", frequency: "91,3" },
      { restore: { name: "Old", frequencyKHz: 91300, display: "91.3 MHz" } },
    ],
    [
      /cannot be/,
      0,
      100,
      1.5,
      true,
      {},
      { store: 0 },
      { store: "+1" },
      { remove: null },
      { store: 1, remove: 2 },
      { store: 1, restore: 2 },
      { restore: true },
      { restore: "" },
      { store: 1, frequency: 5000000 },
      { store: 1, frequency: "+5" },
    ],
    [/no field "nmae"/, { store: 1, nmae: "x" }],
    [/payload is (empty|only a timestamp)/, "", 1.7e12],
  ],
  "a preset node's dialog": [
    ([dialog, payload]) => readPresetOrder(payload, PRESETS, dialog),
    [play(5), [{ preset: "Cafe\u0301" }, 1]],
    [store({ number: 1, name: "Jazz" }), [{ action: "store", preset: "jazz" }, 1]],
    [store({ number: 3 }), [{ action: "store", preset: "3" }, 1], [{ action: "store" }, 3]],
    [store({}), [{ action: "store" }, 1.7e12], [{ action: "store" }, STATUS]],
    [
      store({ frequencyKHz: 98100 }),
      [{ action: "store" }, { frequencyKHz: 98100, display: "98.1 MHz", stereo: true }],
    ],
    [{ action: "step", by: 1 }, [{ preset: "next" }, 0]],
  ],
  steps: [
    readValue("tone"),
    [{ by: 1 }, "+1", "up", "UP", "+ 1", "＋１", { by: 1 }, '{"by":"1"}'],
    [{ by: -1 }, "-1", -1, "–1", "down"],
    [4, 4, 4.4, "3,6", { value: 4 }],
  ],
  "steps by a raw name": [readValue("RX_VOLUME"), [{ by: 5 }, "+5"]],
  "several properties": [
    (payload) => readSetOrder({ payload }).changes,
    [{ mute: true }, { muted: true }, { MUTED: "on", linkquality: 3 }],
    [{ volume: 20, mute: false }, STATUS, SHOUTED_STATUS],
    [{ volume: 5 }, { volume: 5, band: "AM1" }, { on: true, online: true, volume: 5 }],
    [/no property "(band|bass)"/, { band: "AM1" }, { volume: 5, bass: 1 }],
  ],
  volume: [
    readValue("volume"),
    [20, 20, "20", " 20,0 ", "0x14", Buffer.from("20"), Buffer.from("\uFEFF20\r\n", "utf16le")],
    [32, "50%", "50 %"],
    [63, "100%"],
    [{ by: 5 }, "+5", '"+5"'],
    [{ by: -5 }, "-5", -5, "−5"],
    [{ by: 1 }, "Up"],
    [{ by: -6 }, "-10%"],
    [/volume cannot be/, "loud", "", null, true, "101%", [5], "1e1", Infinity],
    [30, 30.4, "29,5", "３０"],
    [/such as "35%"/, 0.35, "0,35"],
  ],
  mute: [
    readValue("mute"),
    [true, true, 1, "ON", "true", "mute", { state: "ON" }],
    [false, false, "0", "off", "unmute"],
    ["left", " Left "],
    ["toggle", "toggle"],
    [/mute cannot be/, 2, "both", ""],
  ],
  "a raw value": [readValue("RX_HARD_MUTE"), [3, 3, "3"], [/RX_HARD_MUTE cannot be/, true, "left"]],
  thousands: [readValue("refclkPrescale"), [1000, "1,000", "1.000", "1 000"]],
  "a clock": [
    (clockHz) => readSettings({ clock: "external", clockHz }).radio.referenceClock,
    [32768, 32768, "32,768", "32.768 kHz", "32768Hz"],
  ],
  audio: [
    readAudioRequest,
    [{ mode: "tone" }, 1, "1", "TONE", { mode: "tone" }],
    [{ mono: false }, "stereo", { mono: "no" }, { on: true, volume: 5, mono: false }, { stereo: true }],
    [
      { mode: "mixed1", adjacentStereo: true },
      { mode: "Mixed 1", adjacent_stereo: true },
    ],
    [{}, "get", "", { state: "on", simulated: true }, Date.now()],
    [/no audio mode/, 4, -1, "+1", { mode: "+2" }, 0.5, true, "constructor"],
  ],
  tuning: [
    (payload) => readTuneOrder(payload, named("Radio 1", "3", "Café", "+7", "Seek-down", "1-000")),
    [
      { target: 98100 },
      98.1,
      "98,1",
      "98.1 FM",
      "fm98,1",
      "98.1MHz",
      "98,10 mhz",
      98100,
      "98 100 kHz",
      Math.fround(98.1),
      { frequencyKHz: 98100, display: "" },
      { Frequency: 98.1, unit: "MHz" },
      { display: "98.1 MHz" },
      "９８．１",
      STATUS,
      SHOUTED_STATUS,
    ],
    [{ target: 102250 }, 102.25, "102,25 MHz"],
    [{ target: 66440 }, 66.44, "FM 66.44"],
    [{ target: 1000 }, 1000, "1000 kHz", "1 MHz", "1,000 kHz", "1.000", "AM 1000"],
    [{ target: 9410 }, 9.41, 9410, "9.410 MHz", "9,410 kHz"],
    [{ target: 909 }, "909 MW", "MW 909", "909kHz mw"],
    [{ target: "Radio 1" }, " radio 1 ", "radio_1", "Radio1", { preset: "Radio 1" }, { name: "Radio 1" }],
    [{ target: "Café" }, "CAFE\u0301"],
    [{ target: "+7" }, "+7"],
    [{ target: "Seek-down" }, "seek-down"],
    [{ action: "seek down" }, "seek down", "seekDown"],
    [{ channels: 5 }, "+5", { by: 5 }, { frequency: "+5" }],
    [/frequencyKHz cannot be.*no sign/, { frequencyKHz: "+5" }],
    [{ channels: -3 }, "-3", -3, "−3"],
    [/whole number of channels/, "+5.5", "+100 kHz", "-1 MHz"],
    [{ target: "3" }, 3],
    [{ action: "seek up" }, "Seek  Up", "seek_up", "seekUp", "SEEK-UP"],
    [/within FM 64–109 MHz/, 50, 0, "98.1 kHz", 2000],
    [/a preset's name/, "", Date.now(), true, {}],
  ],
  "the simulator's hand": [
    readHand,
    [{ wheel: 0.25 }, 0.25, "0,25", "25%", '{"wheel":0.25}'],
    [{ fault: "irqCut" }, { fault: "IRQCUT" }],
    [/cannot be/, -0.1, { fault: "fire" }, { bandSwitch: "+1" }],
    [/payload is empty/, ""],
  ],
  "steps of the simulator's wheel": [
    (payload) => readHand(payload, {}, 0.5),
    [{ wheel: 0.75 }, "+0.25", "+25%", { wheel: { by: 0.25 } }],
    [{ wheel: 0 }, -0.75],
    [{ wheel: 0.51 }, "up"],
  ],
  "a list of stations": [
    (list) => readFrequencies(list, "list"),
    [[88500, 630, 1000], "88.5 630 1000", "88,5 MHz; 630 kHz, 1000", "88.5,630,1000", [88.5, "630", 1000]],
    [[630, 1000], "630,1000"],
    [[88000, 91000], "88,91"],
  ],
};

describe("message readers", () => {
  for (const [name, [read, ...cases]] of Object.entries(READERS)) {
    it(`read ${name} as people send it`, () => {
      for (const [expected, ...payloads] of cases) {
        for (const payload of payloads) {
          if (expected instanceof RegExp) assert.throws(() => read(payload), expected, `accepted ${payload}`);
          else
            assert.deepEqual(withoutUndefined(read(payload)), expected, `misread ${JSON.stringify(payload)}`);
        }
      }
    });
  }

  it("keep presets apart whose names differ only in spaces, hyphens or Unicode form", () => {
    const names = ["Radio 1", "Radio1", "Radio-1", "Café", "Cafe\u0301", "Seek-up", "prev"];
    const { presets } = readSettings({ presets: names.map((name) => ({ name, frequency: 98.1 })) }).radio;
    assert.deepEqual(
      names.map((name) => readTuneOrder(name.toUpperCase(), presets).target),
      names,
    );
  });

  it("read every channel back from each way of writing it", () => {
    const channels = fc.oneof(
      fc.integer({ min: 640, max: 1090 }).map((n) => n * 100),
      fc.integer({ min: 504, max: 1750 }),
      fc.integer({ min: 460, max: 5700 }).map((n) => n * 5),
    );
    holds(
      fc.property(channels, (kHz) => {
        const mhz = `${kHz / 1000} MHz`;
        for (const form of [
          kHz,
          `${kHz}khz`,
          `${kHz * 1000} Hz`,
          mhz,
          mhz.replace(".", ","),
          ...(kHz > 2000 ? [kHz / 1000] : []),
        ])
          assert.equal(asFrequency(form), kHz, form);
      }),
      2000,
    );
  });

  it("refuse anything else in one short line, and never in another way", () => {
    const anything = fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withTypedArray: true,
      withNullPrototype: true,
      withBoxedValues: true,
      stringUnit: "binary",
    });
    const keys = fc.constantFrom(
      "band",
      "top",
      "spacing",
      "mode",
      "mono",
      "volume",
      "wheel",
      "fault",
      "frequencyKHz",
      "presets",
      "customBands",
      "irqPin",
      "idleCheck",
      "state",
      "sleep",
      "range",
      "by",
      "duck",
      "seconds",
      "store",
      "remove",
      "name",
      "frequency",
      "value",
    );
    const readers = [
      readPowerOrder,
      readAudioRequest,
      readHand,
      (value) => readVolumeOrder(value),
      (value) => readPresetOrder(value, PRESETS),
      readValue("volume"),
      (value) => readTuneOrder(value, []),
      (topic) => readSetOrder({ topic, payload: 1 }),
      (value) => readSettings({ ...value }),
    ];
    holds(
      fc.property(fc.oneof(anything, fc.dictionary(keys, anything), fc.json()), (payload) => {
        for (const read of readers) {
          try {
            read(payload);
          } catch (error) {
            assert.ok(error instanceof RadioError, error);
            assert.match(error.message, /^\P{Cc}{20,600}$/u);
          }
        }
      }),
      1500,
    );
  }).timeout(60_000);
});
