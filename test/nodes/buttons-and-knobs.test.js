const assert = require("node:assert/strict");
const { VirtualClock } = require("../..");
const { Button } = require("../../dist/nodes/preset/button");
const { readEdge } = require("../../dist/nodes/preset/edge");
const { eventually } = require("../support/eventually");
const { loadFlow, QUICK, unloadFlow } = require("../support/flow");
const { assertHas } = require("../support/virtual-radio");

/** A script is "down", "up" and the ms between them. */
async function gesturesOf(script) {
  const clock = new VirtualClock();
  const button = new Button(clock);
  const releases = [];
  for (const step of script.split(" ")) {
    if (step === "down") button.press();
    else if (step === "up") releases.push(button.release());
    else await clock.advance(Number(step));
  }
  return (await clock.settle(Promise.all(releases))).filter(Boolean);
}

describe("a button", () => {
  for (const [what, script, ...expected] of [
    ["a tap", "down 120 up", "tap"],
    ["a tap whose edges arrive together", "down up", "tap"],
    ["a tap that bounces at both ends", "down 2 up 3 down 150 up 4 down 1 up 9 down 2 up", "tap"],
    ["two quick taps", "down 80 up 80 down 80 up", "tap", "tap"],
    ["the longest tap", "down 999 up", "tap"],
    ["the shortest hold", "down 1000 up", "hold"],
    ["the longest hold", "down 10000 up", "hold"],
    ["a button that was stuck", "down 10001 up", "too long"],
    ["a hold that bounces at its start", "down 3 up 3 down 1500 up", "hold"],
    ["a hold that bounces in its middle", "down 700 up 3 down 700 up", "hold"],
    ["a hold that bounces at its end", "down 1500 up 3 down 3 up", "hold"],
    ["a release that is sent twice", "down 1500 up 5 up 500 up", "hold"],
    ["a missed release", "down 60000"],
    ["a tap after a missed release", "down 3000 down 100 up", "tap"],
    ["a bouncing tap after a missed release", "down 3000 down 2 up 2 down 100 up", "tap"],
    ["a hold after a missed release", "down 30000 down 2000 up", "hold"],
    ["the level at start", "up 2000 up"],
    ["a tap after the level at start", "up 2000 down 100 up", "tap"],
  ]) {
    it(`takes ${what} as ${expected.join(" and ") || "nothing"}`, async () =>
      assert.deepEqual(await gesturesOf(script), expected));
  }

  it("leaves no timer and no open message when it is closed", async () => {
    const clock = new VirtualClock();
    const button = new Button(clock);
    button.press();
    const release = button.release();
    button.close();
    assert.deepEqual([await release, clock.pending], [undefined, 0]);
  });

  it("reads its levels however they are written", () => {
    const edgesOf = (payloads, pressed) =>
      new Set(payloads.map((payload) => readEdge(payload, [], { preset: 1, pressed }).action));
    const low = [0, "0", false, "false", " OFF ", "low", Buffer.from("0\n"), { value: 0 }];
    const high = [1, "1", true, "True", "on", "HIGH", '{"state":"ON"}'];
    for (const [levels, [down, up]] of [
      [
        [undefined, "", 0, "0", false],
        [low, high],
      ],
      [
        [1, "1", true, "true"],
        [high, low],
      ],
    ]) {
      for (const pressed of levels) {
        assert.deepEqual(edgesOf([...down, "pressed"], pressed), new Set(["press"]));
        assert.deepEqual(edgesOf([...up, "released"], pressed), new Set(["release"]));
      }
    }
    for (const payload of [2, "", Date.now(), "single"])
      assert.throws(() => readEdge(payload, [], { preset: 1 }), /0 and 1.*Action/);
    assert.throws(() => readEdge(0, [], {}), /no preset/);
    assert.throws(() => readEdge(0, [], { preset: "next" }), /a number or a name/);
    assert.throws(() => readEdge(0, [], { preset: 1, pressed: 2 }), /Pressed cannot be 2/);
  });
});

describe("buttons and knobs in a flow", () => {
  afterEach(unloadFlow);

  it("store what was playing on a hold that bounces, and play it on a tap", async () => {
    const flow = await loadFlow(
      { ...QUICK, presets: [{ name: "News", frequency: 1000 }] },
      { preset: { action: "button", preset: "1" } },
    );
    await flow.ask("tune", 91.3);
    for (const payload of [1, 0, 1, 0]) flow.node("preset").receive({ payload });
    await eventually(() => flow.completed.length === 5);
    const heldSince = performance.now();
    await eventually(() => performance.now() - heldSince > 1000);
    assertHas(await flow.ask("preset", 1), { frequency: 91.3, preset: "91.3 MHz" });

    await flow.ask("tune", 100);
    flow.node("preset").receive({ payload: false });
    assertHas(await flow.ask("preset", true), { frequency: 91.3 });
    assert.deepEqual([flow.replies.length, flow.errors], [4, []]);
  });

  it("lose no preset when Node-RED stalls during a tap, which then looks like a hold", async () => {
    const flow = await loadFlow(
      { ...QUICK, presets: [{ name: "News", frequency: 1000 }] },
      { preset: { action: "button", preset: "1" } },
    );
    await flow.ask("tune", 91.3);
    flow.node("preset").receive({ payload: 0 });
    await eventually(() => flow.completed.length === 2);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100);
    assertHas(await flow.ask("preset", 1), { preset: "91.3 MHz" });
    const { radio } = await flow.node("radio").device;
    await radio.restorePreset("News");
    assertHas(await flow.ask("tune", "News"), { frequencyKHz: 1000 });
  });

  it("move the tuning by an encoder's count", async () => {
    const flow = await loadFlow(QUICK, { tune: { action: "step" } });
    const displays = [];
    for (const payload of ["100 MHz", 3, "-1", 0, "2", "down", { value: 10 }])
      displays.push((await flow.ask("tune", payload)).frequency);
    assert.deepEqual(displays, [100, 100.3, 100.2, 100.2, 100.4, 100.3, 101.3]);
    await flow.refuses("tune", 98.1, /whole number of channels.*Action "tune"/);
    await flow.refuses("tune", Date.now(), /only a timestamp/);
  });

  it("count the volume in percent, in and out", async () => {
    const flow = await loadFlow(QUICK, { volume: { scale: "percent" } });
    const { radio, simulator } = await flow.node("radio").device;
    const saved = await flow.ask("status");
    for (const [payload, percent, heard] of [
      [100, 100, 63],
      [{ Volume: 80 }, 79, 50],
      ["-10", 70, 44],
      ["up", 71, 45],
      [{ volume: 40, seconds: 0.01 }, 40, 25],
      [{ duck: 10 }, 40, 6],
      ["restore", 40, 25],
      [saved, 48, 30],
    ])
      assert.deepEqual(
        [await flow.ask("volume", payload), simulator.state.properties.volume],
        [percent, heard],
      );
    assert.match(flow.dot("volume").text, /volume 48%/);
    await flow.refuses("volume", 101, /0 to 100/);

    for (let volume = 0; volume <= 63; volume++) {
      await radio.set({ volume });
      const { volumePercent } = radio.status;
      assert.deepEqual(
        [await flow.ask("volume", volumePercent), radio.status.volume],
        [volumePercent, volume],
      );
    }
  });
});
