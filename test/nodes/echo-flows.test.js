// Status nodes whose messages reach the radio's other nodes, as echoes or through a rule.
const assert = require("node:assert/strict");
const { eventually } = require("../support/eventually");
const { loadFlow, QUICK, unloadFlow } = require("../support/flow");
const { fc, holds } = require("../support/property");
const { assertHas } = require("../support/virtual-radio");

const RADIO = {
  ...QUICK,
  presets: [
    { name: "Jazz", frequency: 91.3 },
    { name: "News", frequency: 98.1 },
  ],
};

/** A status node, and behind it a helper node. That sends nothing along its wires, so the test does. */
const watcher = (id, field, kinds) => [
  { id, z: "tab", type: "si48xx-status", radio: "radio", field, wires: [[`${id}-out`]] },
  { id: `${id}-out`, z: "tab", type: "helper", wires: [kinds] },
];

/** The reports wait in `waiting` until the test lets them come back, so they are as late as can be. */
async function loadLoop(field, kind, dialog) {
  const flow = await loadFlow(RADIO, { [kind]: dialog }, watcher("watcher", field, [kind]));
  const waiting = [];
  flow.node("watcher-out").on("input", (msg) => waiting.push(msg));
  const { radio, simulator } = await flow.node("radio").device;
  await flow.shows({ state: "on" });
  /** Gives the status once all reports have come back, and have caused no more. */
  async function rest() {
    await flow.ask("status");
    const before = radio.status;
    const echoes = waiting.splice(0);
    assert.ok(echoes.length > 0);
    await Promise.all(echoes.map(({ _msgid, payload }) => flow.ask(kind, payload, { _msgid })));
    assert.deepEqual([await flow.ask("status"), waiting], [before, []]);
    return before;
  }
  /** Waits for a report, and gives what a rule would keep of it. */
  const idOf = async (fits) => ({
    _msgid: (await eventually(() => waiting.findLast(({ payload }) => fits(payload))))._msgid,
  });
  return Object.assign(flow, { radio, simulator, rest, idOf });
}

describe("a status that is wired back", () => {
  afterEach(unloadFlow);

  for (const [field, kind, dialog, values, expected] of [
    ["volume", "property-set", { property: "volume" }, [10, 11, 12], { volume: 12 }],
    ["volume", "volume", {}, [10, 11, 10, 12], { volume: 12 }],
    ["volumePercent", "volume", { scale: "percent" }, [10, 50, 80], { volumePercent: 79 }],
    ["muted", "volume", { action: "mute" }, [true, false, true], { muted: true }],
    ["on", "power-up", {}, [false, true, false], { state: "off" }],
    ["state", "power-up", {}, [false, true, false], { state: "off" }],
    ["playing", "power-up", {}, [false, true], { state: "on" }],
    ["band", "power-up", {}, ["FM2", "FM3", "off"], { band: "FM3", state: "off" }],
    ["bandIndex", "power-up", {}, ["FM2", { band: 0 }], { bandIndex: 0, state: "on" }],
    ["range", "power-up", {}, [{ top: 100 }, "FM1"], { band: "FM1" }],
    ["sleepMinutes", "power-up", { action: "sleep" }, [30, 0, 5], { sleepMinutes: 5 }],
    ["frequency", "tune", {}, [90, 91, "wheel"], { tunedBy: "wheel" }],
    ["preset", "preset", {}, ["Jazz", "News", "Jazz"], { preset: "Jazz" }],
  ]) {
    it(`rests at the user's last ${field} in ${kind}`, async () => {
      const loop = await loadLoop(field, kind, dialog);
      for (const value of values) await loop.ask(kind, value);
      assertHas(await loop.rest(), expected);
    });
  }

  it("changes nothing, and raises no error, as the whole status", async () => {
    const kinds = ["power-up", "tune", "preset", "volume", "property-set"];
    const flow = await loadFlow(RADIO, { status: { wires: [["statuses", ...kinds]] } });
    const { radio, simulator } = await flow.node("radio").device;
    await radio.set({ mute: "left" });
    await radio.powerUp({ band: "FM2", topKHz: 100_000 });
    await flow.shows({ band: "FM2", state: "on" });
    await eventually(() => flow.replies.length === flow.statuses.length * kinds.length);
    assertHas(await radio.settled(), { band: "FM2", tunedBy: "wheel" });
    assert.deepEqual([simulator.state.properties.mute, flow.errors], [2, []]);
  });

  it("lets a fade run on", async () => {
    const loop = await loadLoop("volume", "volume");
    loop.node("watcher-out").on("input", (msg) => loop.node("volume").receive(msg));
    assertHas(await loop.send("volume", { volume: 36, seconds: 0.2 }), { payload: 36, stopped: false });
  });

  it("forces no mono when stereo is lost", async () => {
    const loop = await loadLoop("stereo", "audio-mode");
    await loop.ask("simulator", 0);
    const id = await loop.idOf((stereo) => stereo === false);
    assertHas(await loop.ask("audio-mode", { stereo: false }, id), { mono: false });
    assertHas(await loop.ask("audio-mode", "mono", id), { mono: true });
  });

  it("is paused, with one warning, where it comes back with a new id", async () => {
    const loop = await loadLoop("volume", "volume", { name: "Set it" });
    const onTheWay = [];
    loop.node("watcher-out").on("input", ({ payload }) => onTheWay.push(payload));
    // After a stall the loop can rest with no proof that it was one, so it gets another try.
    await eventually(async () => {
      for (const volume of [10, 20]) await loop.ask("volume", volume);
      return eventually(async () => {
        for (const payload of onTheWay.splice(0)) await loop.ask("volume", payload);
        return loop.logged("watcher").length > 0;
      }, 15_000);
    });
    // The report that ends the pause may still be on its way. Its echo must be the last.
    await loop.ask("status");
    for (const payload of onTheWay.splice(0)) await loop.ask("volume", payload);
    const [warning, ...others] = loop.logged("watcher");
    assert.match(warning, /\(id watcher\) sends comes back to "Set it" \(id volume\).*turn off pass-through/);
    assert.deepEqual([(await loop.ask("status")).volume, onTheWay, others], [20, [], []]);
  });
});

describe("a rule behind a status node", () => {
  afterEach(unloadFlow);

  it("turns the radio on again after a fault", async () => {
    const flow = await loadLoop("state", "power-up");
    await flow.ask("simulator", { fault: "unplugged" });
    await flow.refuses("property-get", "", /No answer/, { topic: "volume" });
    const id = await flow.idOf((state) => state === "fault");
    await flow.ask("power-up", "off");
    await flow.ask("simulator", { fault: "none" });
    assertHas(await flow.ask("power-up", "on", id), { state: "on" });
  });

  for (const [what, first, second, expected] of [
    ["fades in from 0", 0, { volume: 30, seconds: 0.01 }, { volume: 30 }],
    ["goes back to the volume that it was told", 0, 30, { volume: 30 }],
    ["mutes and unmutes", "mute", { muted: false }, { muted: false }],
  ]) {
    it(what, async () => {
      const flow = await loadLoop("", "volume");
      await flow.ask("power-up", "FM2");
      const id = await flow.idOf(({ band }) => band === "FM2");
      for (const payload of [first, second]) await flow.ask("volume", payload, id);
      assertHas(flow.radio.status, expected);
    });
  }

  it("sets a value that it was told, after any node of the radio has obeyed it", async () => {
    const flow = await loadLoop("volume", "volume");
    await flow.ask("volume", 10);
    const id = await flow.idOf((volume) => volume === 10);
    await flow.ask("tune", 91.3, id);
    await flow.ask("volume", 40);
    assert.equal(await flow.ask("volume", 10, id), 10);
  });

  /** Few values, so that commands often meet an earlier report of the same thing. */
  const SUBJECTS = [
    { kind: "power-up", fields: ["", "state", "on", "playing"], payloads: ["on", "off", true, 0] },
    {
      kind: "volume",
      fields: ["", "volume", "volumePercent"],
      payloads: [30, 10, "16%", { volume: 30, seconds: 0 }],
    },
    { kind: "volume", fields: ["", "muted"], payloads: ["mute", "unmute", "toggle"] },
    { kind: "tune", fields: ["", "frequency", "preset"], payloads: [98.1, "91.3 MHz", "Jazz"] },
  ];
  const flows = fc.constantFrom(...SUBJECTS).chain(({ kind, fields, payloads }) =>
    fc.record({
      kind: fc.constant(kind),
      fields: fc.subarray(fields, { minLength: 1 }),
      commands: fc.array(
        // The cause is the report that set off the command's rule, counted from the newest. A user has none.
        fc.record({ payload: fc.constantFrom(...payloads), cause: fc.option(fc.nat(3), { freq: 3 }) }),
        { minLength: 8, maxLength: 12 },
      ),
    }),
  );

  /** A rule that sends what it was told is a loop. */
  const says = (told, payload) =>
    (told instanceof Object ? [...Object.values(told), told.state !== "off"] : [told]).includes(payload);

  it("has the effect that it has with no status node, in any flow with no loop", () =>
    holds(
      fc.asyncProperty(flows, async ({ kind, fields, commands }) => {
        const flow = await loadFlow(RADIO, {}, [
          { id: "second", type: "si48xx-config", ...RADIO },
          { id: "alone", z: "tab", type: `si48xx-${kind}`, radio: "second", wires: [["replies"]] },
          ...fields.flatMap((field) => watcher(`watch-${field}`, field, [kind])),
        ]);
        try {
          const reports = [];
          for (const field of fields)
            flow.node(`watch-${field}-out`).on("input", (msg) => reports.unshift(msg));
          const radios = await Promise.all(
            ["radio", "second"].map(async (id) => (await flow.node(id).device).radio),
          );
          await Promise.all(radios.map((radio) => radio.settled()));
          for (const { payload, cause } of commands) {
            const report = cause === null ? undefined : reports[cause];
            const id = report && !says(report.payload, payload) ? { _msgid: report._msgid } : {};
            const [watched, alone] = await Promise.all([
              flow.ask(kind, payload, id),
              flow.ask("alone", payload),
            ]);
            assert.deepEqual([watched, radios[0].status], [alone, radios[1].status]);
          }
        } finally {
          await unloadFlow();
        }
      }),
      12,
    ));
});
