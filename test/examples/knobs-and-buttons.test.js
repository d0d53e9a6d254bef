const assert = require("node:assert/strict");
const { eventually } = require("../support/eventually");
const { describeExample } = require("./suite");

const PRESETS = [
  "1 News 88.5 MHz",
  "2 Morning 91.3 MHz",
  "3 Jazz 98.1 MHz",
  "4 Music 101.7 MHz",
  "5 Talk 1000 kHz",
];

describeExample("10 Knobs and buttons", (example) => {
  it("plays each preset on a tap, and stores nothing", async () => {
    for (const [number, preset] of PRESETS.map((line) => line.split(" "))) {
      await example.press(`tap-${number}`);
      await example.radioIs({ preset });
    }
    await example.presetsAre(PRESETS);
  });

  it("stores on a long press, and stays on that station", async () => {
    await example.send("tune", "106.9");
    await example.press("hold-2");
    await example.presetsAre(PRESETS.with(1, "2 106.9 MHz 106.9 MHz"));
    await example.radioIs({ display: "106.9 MHz" });
  });

  it("times each button by itself", async () => {
    await example.send("tune", "95.5");
    await example.press("hold-1");
    await example.press("hold-5");
    await example.presetsAre([
      "1 95.5 MHz 95.5 MHz",
      "2 106.9 MHz 106.9 MHz",
      PRESETS[2],
      PRESETS[3],
      "5 95.5 MHz 95.5 MHz",
    ]);
  });

  it("takes an encoder's numbers as steps", async () => {
    for (const [button, status, numbers] of [
      ["louder", { volume: 31 }],
      ["louder", { volume: 32 }],
      ["quieter", { volume: 31 }],
      ["up", { display: "95.6 MHz" }],
      ["up", { display: "95.7 MHz" }],
      ["down", { display: "95.6 MHz" }],
      ["up", { display: "95.9 MHz" }, { payload: 3 }],
    ]) {
      await example.press(button, numbers);
      await example.radioIs(status);
    }
  });

  it("switches on a press of the power button, and not on its release", async () => {
    for (const state of ["off", "on"]) {
      await example.press("press");
      await example.radioIs({ state });
      await example.press("press", { payload: 1 });
      await eventually(() => example.shown("pressed").at(-1) === 1);
    }
    assert.equal(example.received("power").length, 2);
  });
});
