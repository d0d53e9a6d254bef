// The third release's examples that have been rewritten are in users' flow files. Never edit the samples.
const assert = require("node:assert/strict");
const { VERSION_2_STAMPED } = require("./catalogue");
const { describeExample } = require("./suite");

const quickFade = (node) => (node.type === "si48xx-alarm" ? { ...node, seconds: "0.3" } : node);

describeExample(
  "06 Alarm clock",
  (example) => {
    it("wakes a muted radio on its preset", async () => {
      await example.radioIs({ state: "off" });
      await example.send("volume", { volume: 12, muted: true });
      await example.press("weekdays");
      await example.radioIs({ alarm: "ringing", display: "91.3 MHz", volume: 30, muted: false });
    });

    it("snoozes through a deploy, and stops with the volume from before", async () => {
      await example.press("snooze");
      await example.radioIs({ state: "off", alarm: "snoozed" });
      await example.redeploy();
      assert.equal((await example.send("status", {})).alarm, "snoozed");
      await example.press("stop");
      await example.radioIs({ state: "off", alarm: null, volume: 12 });
    });

    it("still sounds when its preset is gone", async () => {
      await example.send("preset", { remove: "Morning" });
      await example.press("try");
      await example.radioIs({ state: "on", volume: 30, preset: null });
    });

    it("sets and cancels the sleep timer", async () => {
      for (const [button, sleepMinutes] of Object.entries({ sleep: 30, "try-sleep": 1, cancel: null })) {
        await example.press(button);
        await example.radioIs({ state: "on", sleepMinutes });
      }
    });

    it("switches off when the timer runs out, and keeps the volume", async () => {
      await example.send("tune", "Music");
      await example.send("volume", "20");
      await example.press("sleep", { payload: 0.01 });
      await example.radioIs({ state: "off", volume: 20, sleepMinutes: null });
    });
  },
  { folder: VERSION_2_STAMPED, adapt: quickFade, complaints: [/The alarm plays the last station/] },
);
