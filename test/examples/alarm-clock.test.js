// test/restarts/alarm-clock.test.js has alarms that ring by the clock.
const assert = require("node:assert/strict");
const { eventually } = require("../support/eventually");
const { describeExample } = require("./suite");

const quickFade = (node) => (node.type === "si48xx-alarm" ? { ...node, seconds: "0.3" } : node);

describeExample(
  "06 Alarm clock",
  (example) => {
    it("serves its page, and has a weekday and a weekend alarm", async () => {
      assert.equal((await fetch(new URL("dashboard/bedside", example.url))).status, 200);
      const alarms = await eventually(async () => {
        const { radios } = await (await fetch(new URL("si48xx/radios", example.url))).json();
        return radios[0].alarms.length === 2 && radios[0].alarms;
      });
      assert.deepEqual(
        alarms.map(({ name, at, days, enabled }) => [name, at, days.join(), enabled]),
        [
          ["Weekdays", "07:00", "mon,tue,wed,thu,fri", true],
          ["Weekend", "09:00", "sat,sun", true],
        ],
      );
    });

    it("wakes a muted radio on the first alarm's preset", async () => {
      await example.send("volume", { volume: 12, muted: true });
      await fetch(new URL("si48xx/radios/si48xx-alarm-radio/alarm", example.url), {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify({ payload: "ring" }),
      });
      await example.radioIs({ alarm: "ringing", preset: "Morning", volume: 30, muted: false });
    });
  },
  { adapt: quickFade },
);
