// What reaches the widgets. test/browser/dashboard*.test.js operate the pages.
const assert = require("node:assert/strict");
const { eventually } = require("../support/eventually");
const { VERSION_2 } = require("./catalogue");
const { COMMANDS } = require("./dashboard-commands");
const { describeExample } = require("./suite");

describeExample("08 Phone dashboard", (example) => {
  it("serves its page", async () => {
    assert.equal((await fetch(new URL("dashboard/radio", example.url))).status, 200);
  });

  it("keeps Dashboard's own widgets up to date, and they send nothing back", async () => {
    await example.shows("label-text", "98.1 MHz");
    await example.shows("volume-slider", 30);
    await example.send("volume", "12");
    await example.send("tune", "Music");
    await example.shows("volume-slider", 12);
    await example.shows("label-text", "Music");
    assert.deepEqual([example.received("volume"), example.received("preset")], [[], []]);
  });
});

const RELEASED = "08 Phone dashboard";

function releasedTests(example) {
  const last = (widget, key) => example.received(widget).findLast((msg) => key in msg)?.[key];

  it("serves its page", async () => {
    assert.equal((await fetch(new URL("dashboard/radio", example.url))).status, 200);
  });

  it("fills the widgets", async () => {
    for (const widget of ["display", "wheel", "preset-list", "stations"])
      await eventually(() => last(widget, "radio").display === "98.1 MHz");
    await example.shows("power-switch", true);
    await example.shows("volume-slider", 30);
    assert.deepEqual(
      last("preset-list", "presets").map(({ name }) => name),
      ["Morning", "Music", "Talk"],
    );
    assert.equal(last("band-list", "ui_update").options[0].label, "FM1 · 87–108 MHz");
  });

  it("follows the radio, and sends nothing back to it", async () => {
    await example.send("volume", { volume: 12, muted: true });
    await example.shows("volume-slider", 12);
    await example.shows("mute-switch", true);
    await example.send("power-up", "AM2");
    await example.shows("band-list", "AM2");
    await example.shows("mode-buttons", "AM");
    await example.send("power-up", "off");
    await example.shows("power-switch", false);
    for (const node of COMMANDS) assert.deepEqual(example.received(node), [], node);
  });
}

describe("as released", () => describeExample(RELEASED, releasedTests, { folder: VERSION_2 }));
