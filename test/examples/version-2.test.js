// The second release's examples that have been rewritten are in users' flow files. Never edit the samples.
// Those for the dashboard and Home Assistant run beside the tests of today's examples.
const assert = require("node:assert/strict");
const { eventually } = require("../support/eventually");
const { hashOf, VERSION_2 } = require("./catalogue");
const { describeExample } = require("./suite");

const describeSample = (name, define, options) =>
  describeExample(name, define, { folder: VERSION_2, ...options });

describe("flows of the second release", () => {
  it("are as they were released", () =>
    assert.equal(hashOf(VERSION_2), "0fa277c9fa11f959c34574a17301ef8b8632f8fb2e559027d697458e4fa7702e"));

  describeSample(
    "06 Alarm clock",
    (example) => {
      it("wakes a muted radio on its preset, silent at first, and fades to 30", async () => {
        await example.radioIs({ state: "off" });
        await example.send("volume", { volume: 50, muted: true });
        await example.press("weekdays");
        await example.radioIs({ state: "on", display: "91.3 MHz", volume: 30, muted: false });
        assert.deepEqual(
          example.shown("fade").map(({ playing, volume }) => ({ playing, volume })),
          [{ playing: true, volume: 0 }],
        );
      });

      it("still sounds when its preset is gone", async () => {
        await example.send("preset", { remove: "Morning" });
        await example.send("power-up", "off");
        await example.press("try");
        await example.radioIs({ state: "on", volume: 30, preset: null });
      });
    },
    { adapt: (node) => (node.seconds ? { ...node, seconds: "0.3" } : node) },
  );

  describeSample("10 Knobs and buttons", (example) => {
    it("stores on a long press, and plays on a tap", async () => {
      await example.send("tune", "106.9");
      await example.press("hold-2");
      await eventually(() => example.shown("play").at(-1) === "2");
      await example.press("tap-1");
      await example.radioIs({ preset: "News" });
      await example.press("tap-2");
      await example.radioIs({ display: "106.9 MHz" });
    });

    it("takes its knobs and its power button", async () => {
      for (const [button, status] of [
        ["louder", { volume: 31 }],
        ["quieter", { volume: 30 }],
        ["up", { display: "107.0 MHz" }],
        ["down", { display: "106.9 MHz" }],
        ["press", { state: "off" }],
      ]) {
        await example.press(button);
        await example.radioIs(status);
      }
    });
  });
});
