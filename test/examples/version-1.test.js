// The first release's examples are in users' flow files. Never edit the samples: make the nodes open them.
const assert = require("node:assert/strict");
const { eventually } = require("../support/eventually");
const { startBroker } = require("./broker");
const { hashOf, VERSION_1 } = require("./catalogue");
const { describeExample } = require("./suite");

const SHA_256 = "ad3c9028984f58c484aac3f890adeb0afe45843d4b87501822b37728022d3691";

/** For each sample: a button to press (or a band to choose, or neither), a node, and what then reaches that node. */
const STEPS = {
  "01 First steps": [
    [null, "show-station", true],
    ["high", "show-frequency", "101.7 MHz"],
    ["am", "show-frequency", "1350 kHz"],
    ["off", "show-frequency", null],
    ["on", "show-frequency", "1350 kHz"],
  ],
  "02 Volume and tone": [
    ["louder", "show-volume", 35],
    ["three-quarters", "show-volume", 47],
    ["quieter", "show-volume", 42],
    ["ask-volume", "show-answer", 42],
    ["toggle", "show-mute", true],
    ["bass", "show-tone", 1],
    ["mono", "show-mono", true],
  ],
  "03 Band switch": [
    ["sw", "show-band", "49 m"],
    ["ask-am2", "show-reason", /The band switch decides/],
  ],
  "04 Shortwave": [
    ["49m", "show-range", { bottomKHz: 5900, topKHz: 6200, spacingKHz: 5 }],
    ["limits", "show-range", { bottomKHz: 9300, topKHz: 9800, spacingKHz: 5 }],
  ],
  "05 Tuning by message": [
    ["sw", "show-tuned", "9.410 MHz"],
    ["preset", "show-tuned", "91.3 MHz"],
    ["wheel", "show-tuned", "98.1 MHz"],
    ["up", "show-found", "98.2 MHz"],
    ["seek-down", "show-found", "98.1 MHz"],
    [{ band: "FM5" }, "show-stations", undefined],
    ["start", "show-stations", undefined],
    ["cancel", "show-stations", []],
  ],
  "07 Catching faults": [
    ["bad", "show-reason", /volume cannot be 99/],
    ["unplug", "show-fault", /No answer from the radio chip/],
    ["good", "show-applied", false],
    ["mend", "show-state", "on"],
  ],
};

const describeSample = (name, define, options) =>
  describeExample(name, define, { folder: VERSION_1, ...options });

describe("flows in format version 1", () => {
  it("are as they were released", () => assert.equal(hashOf(VERSION_1), SHA_256));

  for (const [name, steps] of Object.entries(STEPS)) {
    const define = (example) =>
      it("answers its buttons", async () => {
        await example.radioIs({ state: "on" });
        for (const [button, node, expected] of steps) {
          if (button?.band) await example.send("power-up", button);
          else if (button) await example.press(button);
          await example.shows(node, expected);
        }
      });
    describeSample(name, define, { complaints: [/No answer from the radio chip/] });
  }

  describeSample("06 Alarm clock", (example) => {
    it("fades in through its loop of nodes, one step at a time", async () => {
      await example.radioIs({ state: "off" });
      await example.press("weekdays", { delay: 1 });
      await example.shows("below", 30);
      assert.deepEqual(
        example.shown("below"),
        Array.from({ length: 30 }, (_, step) => step + 1),
      );
      await example.radioIs({ display: "91.3 MHz", volume: 30 });
    });

    it("switches off by its trigger node", async () => {
      await example.press("try-sleep", { delay: 50 });
      await example.radioIs({ state: "off" });
    });
  });

  describeSample("08 Phone dashboard", (example) => {
    it("fills its widgets", async () => {
      await example.radioIs({ state: "on" });
      await example.shows("wheel-slider", 0.529);
      await example.send("tune", "Music");
      const expected = {
        display: "101.7 MHz",
        "power-switch": true,
        "mute-switch": false,
        "volume-slider": 30,
        "preset-list": "Music",
      };
      for (const [widget, value] of Object.entries(expected)) await example.shows(widget, value);
      const optionsOf = (list) => example.received(list).find((msg) => msg.ui_update).ui_update.options;
      assert.deepEqual(optionsOf("preset-list"), ["Morning", "Music", "Talk"]);
      assert.equal(optionsOf("band-list")[0], "FM1");
    });
  });

  let broker;
  describeSample(
    "09 Home Assistant",
    (example) => {
      after(async () => {
        await example.remove();
        await broker.stop();
      });

      it("announces itself, obeys and reports", async () => {
        const client = await broker.watch();
        try {
          const discovery = await eventually(() => client.on("homeassistant/device/si48xx/config").at(-1));
          assert.deepEqual(JSON.parse(discovery).components.preset.options, ["Morning", "Music", "Talk"]);
          const commands = { band: "FM2", volume: "12", mute: "ON", tune: "Music" };
          for (const [topic, text] of Object.entries(commands))
            await client.publish(`si48xx/${topic}/set`, text);
          await example.radioIs({ band: "FM2", volume: 12, muted: true, display: "101.7 MHz" });
          await eventually(() => client.on("si48xx/preset").at(-1) === "Music");
          await client.publish("si48xx/power/set", "OFF");
          await eventually(() => client.on("si48xx/power").at(-1) === "false");
        } finally {
          await client.end();
        }
      });
    },
    { setUp: async () => (broker = await startBroker()), adapt: (node) => broker.adapt(node) },
  );
});
