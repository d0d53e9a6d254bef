const assert = require("node:assert/strict");
const { eventually } = require("../support/eventually");
const { loadFlow, QUICK, unloadFlow } = require("../support/flow");
const { assertHas } = require("../support/virtual-radio");

describe("the flow nodes", () => {
  afterEach(unloadFlow);

  describe("all", () => {
    it("send the same message on, and complete it once", async () => {
      const flow = await loadFlow(QUICK);
      const payloads = {
        status: 1,
        "power-up": "on",
        tune: 98.1,
        volume: 20,
        preset: "list",
        "audio-mode": "get",
        "property-set": 5,
        "property-get": "",
        simulator: 0.5,
      };
      for (const [kind, payload] of Object.entries(payloads)) {
        assertHas(await flow.send(kind, payload, { topic: "volume", mine: { kind } }), {
          topic: "volume",
          mine: { kind },
          error: undefined,
        });
      }
      await eventually(() => flow.completed.length === 9);
      assert.deepEqual(
        flow.completed.map(({ mine }) => mine.kind),
        Object.keys(payloads),
      );
    });

    it("obey messages that arrive together as if one came after the other", async () => {
      const flow = await loadFlow({ ...QUICK, presets: [{ name: "Jazz", frequency: 91.3 }] });
      const together = (kind, ...payloads) => Promise.all(payloads.map((each) => flow.send(kind, each)));
      for (const [expected, ...payloads] of [
        [50, { sleep: 30 }, { sleep: "+10" }, { sleep: "+10" }],
        [null, { state: "on", sleep: 30 }, { sleep: 0 }],
        [40, { band: "FM2", sleep: 30 }, { sleep: "+10" }],
      ]) {
        await together("power-up", ...payloads);
        assert.equal((await flow.ask("status")).sleepMinutes, expected);
      }
      const [, { error }] = await together("preset", { store: 1, name: "News" }, { remove: "Jazz" });
      assert.match(error?.message ?? "removed", /no preset "Jazz"/);
      await together("preset", { store: 1, name: "Talk" }, { store: "News" });
      assert.deepEqual(
        (await flow.ask("preset", "list")).map(({ name }) => name),
        ["Talk", "News"],
      );
    });

    it("give a bad message to the Catch node, and change nothing", async () => {
      const flow = await loadFlow(QUICK);
      const before = await flow.shows({ state: "on" });
      await flow.refuses("power-up", 7, /send \{ band: 7 \}/);
      await flow.refuses("power-up", { band: "FM1", botom: 88 }, /no field "botom".*bottom/);
      await flow.refuses("tune", 1001, /999 kHz|1000 kHz/);
      await flow.refuses("audio-mode", { mono: true, mode: "loud" }, /"loud".*mixed2/);
      await flow.refuses("property-set", { volume: 5, mute: "maybe" }, /mute cannot be "maybe"/);
      await flow.refuses("property-set", 64, /volume cannot be 64.*0 to 63/, { topic: "volume" });
      await flow.refuses("property-set", "x".repeat(20000), /too large/, { topic: "volume" });
      await flow.refuses("property-get", "", /No property is named/);
      await flow.refuses("simulator", 1.5, /wheel cannot be 1\.5.*0 to 1/);
      assert.deepEqual(await flow.ask("status"), before);
      assert.deepEqual([flow.errors.length, flow.completed.length <= 1], [9, true]);
    });

    it("show a live dot", async () => {
      const flow = await loadFlow(QUICK);
      await flow.shows({ state: "on" });
      assert.deepEqual(flow.dot("tune"), {
        fill: "green",
        shape: "dot",
        text: "98.1 MHz · status.simulated",
      });
      await flow.ask("power-up", "off");
      assert.deepEqual(flow.dot("status"), {
        fill: "grey",
        shape: "ring",
        text: "status.off · status.simulated",
      });
    });

    it("show why they refused a message, until the radio has news", async () => {
      const flow = await loadFlow(QUICK);
      await flow.shows({ state: "on" });
      await flow.refuses("tune", Date.now(), /only a timestamp.*Fill in this node's settings/);
      assertHas(flow.dot("tune"), { fill: "yellow" });
      assert.match(flow.dot("tune").text, /^The payload is only a time.*…$/);
      await flow.ask("simulator", 0);
      assertHas(flow.dot("tune"), { fill: "green", text: "87.0 MHz · status.simulated" });
    });

    it("show each its own subject, in a few words", async () => {
      const name = "A preset with a name that runs on and on";
      const flow = await loadFlow(
        { ...QUICK, presets: [{ name, frequency: 98.1 }] },
        { status: { field: "band" } },
      );
      await flow.ask("property-set", 5, { topic: "tone" });
      await flow.ask("property-get", "", { topic: "fmBlendRssiStereoThreshold" });
      const subjects = {
        status: "FM1",
        tune: "98.1 MHz",
        volume: "status.volume 30",
        preset: "A preset with a name that run…",
        "power-up": "status.on",
        "audio-mode": "status.stereo",
        "property-set": "tone 5",
        "property-get": "49",
      };
      for (const [kind, subject] of Object.entries(subjects)) {
        const { text } = flow.dot(kind);
        assert.deepEqual([text.split(" · ")[0], text.length <= 30], [subject, true], kind);
      }
    });

    it("take what hubs send, and our own status, as commands", async () => {
      const flow = await loadFlow(QUICK);
      await flow.ask("power-up", { band: "AM 1", top: 1500 });
      await flow.ask("tune", { Frequency: "1000 MW" });
      await flow.ask("property-set", { volume: 12.4, muted: true });
      const saved = await flow.ask("status");
      await flow.ask("power-up", "fm 2");
      await flow.ask("volume", { volume: 40, mute: "unmute" });
      assertHas(await flow.ask("power-up", { POWER: "OFF" }), { state: "off", band: "FM2" });
      for (const kind of ["power-up", "tune", "volume"]) await flow.ask(kind, JSON.stringify(saved));
      assertHas(saved, { band: "AM1", frequency: 1000, volume: 12, muted: true });
      assert.deepEqual(await flow.ask("status"), saved);
    });

    it("pass on a status that was saved while off, and change nothing", async () => {
      const flow = await loadFlow({ ...QUICK, autoStart: false });
      const saved = await flow.ask("status");
      const playing = await flow.ask("tune", 91.3);
      for (const kind of ["tune", "preset"]) assert.deepEqual(await flow.ask(kind, saved), playing);
    });

    it("go back to a status that was saved outside its band", async () => {
      const flow = await loadFlow({ ...QUICK, part: "Si4844A" });
      const saved = await flow.ask("tune", 3955);
      await flow.ask("power-up", "FM1");
      await flow.ask("power-up", saved);
      assert.deepEqual(await flow.ask("tune", saved), saved);
    });

    it("warn while the preset that their dialog names is gone", async () => {
      const flow = await loadFlow(
        { ...QUICK, presets: [{ name: "Jazz", frequency: 91.3 }] },
        { tune: { frequency: "jazz" }, preset: { preset: "1" } },
      );
      const { radio } = await flow.node("radio").device;
      const dots = () => ["tune", "preset"].map((kind) => flow.dot(kind).fill);
      await flow.shows({ state: "on" });
      await radio.removePreset(1);
      assert.deepEqual([dots(), flow.dot("tune").text], [["yellow", "yellow"], "jazz: status.noPreset"]);
      await radio.storePreset({ name: "Jazz" });
      assert.deepEqual(dots(), ["green", "green"]);
    });

    it("let a user's own name win over a new word", async () => {
      const names = ["prev", "MW", "49m", "FM 1", "A-M", "standby", "play", "stop", "fault", "１２", "[1]"];
      const customBands = names.map((name) => ({ name, bottom: 90, top: 100 }));
      const flow = await loadFlow({ ...QUICK, customBands });
      for (const name of [...names, "FM1"])
        assert.equal((await flow.ask("power-up", name.toLowerCase())).band, name);
    });

    it("say so when they have no radio", async () => {
      const flow = await loadFlow(QUICK, { tune: { radio: "" } });
      await flow.refuses("tune", 98.1, /errors\.noRadio/);
      assert.equal(flow.dot("tune").fill, "red");
    });
  });

  describe("status", () => {
    it("sends after a deploy, on each change and in reply", async () => {
      const flow = await loadFlow(QUICK);
      await flow.shows({ state: "on" });
      assert.equal(flow.statuses[0].payload.state, "starting");
      flow.statuses.length = 0;
      await flow.ask("simulator", 0);
      await flow.ask("property-set", { mute: true });
      await flow.ask("status", "anything");
      assert.deepEqual(
        flow.statuses.map(({ payload }) => `${payload.display} ${payload.muted}`),
        ["87.0 MHz false", "87.0 MHz true", "87.0 MHz true"],
      );
    });

    it("narrows to one field, and sends only when that changes", async () => {
      const flow = await loadFlow(QUICK, { status: { field: "volume" } });
      for (const [kind, payload] of [
        ["simulator", 0],
        ["property-set", { volume: 8 }],
        ["power-up", "FM2"],
      ])
        await flow.ask(kind, payload);
      assert.deepEqual(
        flow.statuses.map(({ payload }) => payload),
        [30, 8],
      );
    });

    it("counts a radio in a fault as on, so that a switch can turn it off", async () => {
      const flow = await loadFlow({ i2cBus: 9999 }, { status: { field: "on" } });
      await flow.refuses("property-get", "", /./, { topic: "volume" });
      assert.equal(await flow.ask("status"), true);
      await flow.ask("power-up", false);
      assert.equal(await flow.ask("status"), false);
    });

    it("sends only replies when told so", async () => {
      const flow = await loadFlow(QUICK, { status: { field: "volume", sends: "asked" } });
      await flow.ask("volume", 8);
      await flow.ask("status");
      assert.deepEqual(
        flow.statuses.map(({ payload }) => payload),
        [8],
      );
    });

    it("lists the bands with their ranges", async () => {
      const flow = await loadFlow(QUICK, { status: { field: "bandList" } });
      assert.deepEqual((await flow.ask("status"))[6], {
        name: "AM2",
        mode: "AM",
        bottomKHz: 522,
        topKHz: 1620,
        spacingKHz: 9,
        label: "AM2 · 522–1620 kHz",
        value: "AM2",
      });
    });

    it("sends the preset list whenever one is stored or removed", async () => {
      const flow = await loadFlow(QUICK, { status: { field: "presetList" } });
      await flow.ask("preset", { store: 3, name: "News", frequency: 1000 });
      await flow.ask("preset", { remove: "news" });
      const news = {
        number: 3,
        name: "News",
        frequencyKHz: 1000,
        display: "1000 kHz",
        label: "3 · News",
        value: "News",
      };
      assert.deepEqual(flow.statuses.map(({ payload }) => payload).slice(-2), [[news], []]);
    });

    it("lists the presets for a drop-down", async () => {
      const flow = await loadFlow(
        { ...QUICK, presets: [{ name: "News", frequency: "91,3" }] },
        { status: { field: "presets" } },
      );
      assert.deepEqual(await flow.ask("status"), ["News"]);
    });
  });

  describe("power-up", () => {
    it("takes the dialog's band as what on means, and no more", async () => {
      const flow = await loadFlow({ ...QUICK, autoStart: "false" }, { "power-up": { band: "AM2" } });
      const seen = [];
      for (const payload of [
        Date.now(),
        "sw",
        "toggle",
        "toggle",
        Buffer.from('{"band":"4","top":"100 MHz"}'),
        0,
      ]) {
        const { state, band, range } = await flow.ask("power-up", payload);
        seen.push(`${state} ${band} ${range.topKHz}`);
      }
      assert.deepEqual(seen, [
        "on AM2 1620",
        "on SW1 6400",
        "off SW1 6400",
        "on AM2 1620",
        "on FM2 100000",
        "off FM2 100000",
      ]);
    });
  });

  describe("power-up's sleep timer", () => {
    it("is set, extended and cancelled, and turns the radio off at its volume", async () => {
      const flow = await loadFlow(QUICK, { "power-up": { action: "sleep" } });
      const left = [];
      for (const payload of [30, "+10", 0]) left.push((await flow.ask("power-up", payload)).sleepMinutes);
      assert.deepEqual(left, [30, 40, null]);
      await flow.ask("power-up", "0.2 s");
      await flow.shows({ state: "off", volume: 30, sleepMinutes: null });
      await flow.refuses("power-up", 30, /off/);
    });

    it("can come with the order to play", async () => {
      const flow = await loadFlow({ ...QUICK, autoStart: false });
      assertHas(await flow.ask("power-up", { band: "AM1", sleep: 20 }), {
        state: "on",
        band: "AM1",
        sleepMinutes: 20,
      });
    });
  });

  describe("volume", () => {
    it("replies at the end of a fade, and says whether it was stopped", async () => {
      const flow = await loadFlow(QUICK);
      assertHas(await flow.send("volume", { volume: 35, seconds: 0.1 }), { payload: 35, stopped: false });
      const fading = flow.send("volume", { volume: 0, seconds: 600 });
      assert.equal(await flow.ask("volume", "+5"), 40);
      assert.equal((await fading).stopped, true);
    });

    it("is a doorbell that may ring twice, in one node", async () => {
      const flow = await loadFlow(QUICK, { volume: { action: "duck", value: "10", seconds: "600" } });
      const { simulator } = await flow.node("radio").device;
      assert.deepEqual([await flow.ask("volume", true), await flow.ask("volume", true)], [30, 30]);
      assert.equal(simulator.state.properties.volume, 10);
      await flow.ask("volume", "restore");
      await flow.shows({ ducked: false });
      assert.equal(simulator.state.properties.volume, 30);
    });

    it("ends its duck when a deploy takes it away", async () => {
      const flow = await loadFlow(QUICK);
      await flow.ask("volume", { duck: 5 });
      await flow.shows({ ducked: true });
      await flow.node("volume").close();
      await flow.shows({ ducked: false });
    });

    it("follows an encoder, in one node, up to the radio's maximum", async () => {
      const flow = await loadFlow({ ...QUICK, maxVolume: 32 }, { volume: { action: "change" } });
      const volumes = [];
      for (const detent of [1, 1, 1, -1]) volumes.push(await flow.ask("volume", detent));
      assert.deepEqual(volumes, [31, 32, 32, 31]);
    });

    it("makes an alarm that fades in, with one tune node", async () => {
      const fade = {
        id: "fade",
        z: "tab",
        type: "si48xx-volume",
        radio: "radio",
        value: "20",
        seconds: "0.2",
        wires: [["replies"]],
      };
      const dialogs = {
        volume: { value: "0", wires: [["tune"]] },
        tune: { frequency: "91.3", wires: [["fade"]] },
      };
      const flow = await loadFlow({ ...QUICK, autoStart: false }, dialogs, [fade]);
      assert.equal(await flow.ask("volume", Date.now()), 20);
      const heard = flow.statuses
        .filter(({ payload }) => payload.playing)
        .map(({ payload }) => payload.volume);
      assert.deepEqual([heard[0], heard.at(-1), heard], [0, 20, heard.toSorted((one, other) => one - other)]);
    });
  });

  describe("preset", () => {
    it("keeps a name as text where it looks like JSON", async () => {
      const flow = await loadFlow(QUICK);
      for (const name of ["{{ x }}", "[1]", '"Hi"']) {
        await flow.ask("preset", { store: 1, name, frequency: 91.3 });
        for (const kind of ["tune", "preset"]) assert.equal((await flow.ask(kind, name)).preset, name);
      }
    });

    it("shows the preset that its dialog names, or that it has stored", async () => {
      const fixed = (id, preset) => ({ id, z: "tab", type: "si48xx-preset", radio: "radio", preset });
      const flow = await loadFlow(
        { ...QUICK, presets: [{ name: "News", frequency: 1000 }] },
        { preset: { action: "store" } },
        [fixed("first", "1"), fixed("named", "jazz"), fixed("third", "3")],
      );
      const shown = () =>
        ["first", "named", "third", "preset"].map((id) => flow.dot(id).text.split(" · ")[0]);
      await flow.shows({ state: "on" });
      assert.deepEqual(shown(), ["1: News", "jazz: status.noPreset", "3: status.noPreset", "status.ready"]);
      await flow.ask("preset", "");
      assert.equal(shown().at(-1), "2: 98.1 MHz");
      await flow.ask("preset", "Jazz");
      assert.deepEqual(shown(), ["1: News", "3: Jazz", "3: Jazz", "3: Jazz"]);
    });

    it("says when an autostore was stopped", async () => {
      const flow = await loadFlow(QUICK);
      const storing = flow.send("preset", "autostore");
      await flow.ask("tune", "stop");
      const { payload, stopped } = await storing;
      assert.deepEqual([payload.display, stopped], ["98.1 MHz", true]);
    });

    it("stores, plays, lists and removes, and the tune node knows the names", async () => {
      const flow = await loadFlow({ ...QUICK, presets: [{ name: "News", frequency: 1000 }] });
      assertHas(await flow.ask("preset", { store: "Café" }), { preset: "Café", label: "Café" });
      assertHas(await flow.ask("preset", "CAFE\u0301"), { preset: "Café" });
      await flow.ask("preset", { store: 5, name: "next", frequency: 91.3 });
      const played = [];
      for (const [kind, payload] of [
        ["preset", 1],
        ["preset", "+1"],
        ["preset", "prev"],
        ["preset", "next"],
        ["tune", "cafe\u0301"],
        ["preset", "+2"],
      ])
        played.push((await flow.ask(kind, payload)).label);
      assert.deepEqual(played, ["News", "Café", "News", "next", "Café", "News"]);
      assert.equal((await flow.ask("preset", { remove: 2 })).preset, "News");
      assert.deepEqual(await flow.ask("preset", "list"), [
        { number: 1, name: "News", frequencyKHz: 1000, display: "1000 kHz" },
        { number: 5, name: "next", frequencyKHz: 91300, display: "91.3 MHz" },
      ]);
      await flow.refuses("preset", 2, /2/);
    });
  });

  describe("audio-mode", () => {
    it("replies with all four, and lets a filled dialog field win", async () => {
      const flow = await loadFlow(QUICK, { "audio-mode": { mode: "mixed1", mono: "" } });
      const defaults = { mode: "mixed2", mono: false, adjacentAttenuation: true, adjacentStereo: true };
      assert.deepEqual(await flow.ask("audio-mode", "get"), defaults);
      assertHas(await flow.send("audio-mode", { mode: 0, mono: "true" }), {
        payload: { ...defaults, mode: "mixed1", mono: true },
        applied: true,
      });
      await flow.shows({ stereo: false });
      await flow.ask("power-up", "am");
      assert.equal((await flow.send("audio-mode", "stereo")).applied, false);
    });
  });

  describe("property-set and property-get", () => {
    it("take the property from the topic, plain or raw", async () => {
      const flow = await loadFlow(QUICK);
      assertHas(await flow.send("property-set", "50", { topic: "Deemphasis" }), {
        payload: 50,
        applied: true,
      });
      assert.deepEqual(
        await Promise.all(
          ["deemphasis", "FM_DEEMPHASIS", 0x1100].map((topic) => flow.ask("property-get", "", { topic })),
        ),
        [50, 1, 1],
      );
      assert.deepEqual(
        await flow.ask("property-set", '{"volume":"50%","mute":"left"}', { topic: "home/radio" }),
        { volume: 32, mute: "left" },
      );
    });

    it("step any ranged setting, and stop at its ends", async () => {
      const flow = await loadFlow(QUICK);
      const values = [];
      for (const [topic, payload] of [
        ["tone", "+1"],
        ["tone", "+9"],
        ["RX_BASS_TREBLE", "down"],
        ["fm-soft-mute-rate", -4],
        ["de-emphasis", 50],
      ])
        values.push(await flow.ask("property-set", payload, { topic }));
      assert.deepEqual(values, [5, 8, 7, 60, 50]);
    });

    it("let the dialog win", async () => {
      const flow = await loadFlow(QUICK, {
        "property-set": { property: "volume", value: "-5" },
        "property-get": { property: "volume" },
      });
      assert.equal(await flow.ask("property-set", 60, { topic: "tone" }), 25);
      assert.equal(await flow.ask("property-get", "", { topic: "tone" }), 25);
    });

    it("complete all of 500 slider messages with a handful of writes", async () => {
      const flow = await loadFlow(QUICK, { "property-set": { property: "volume" } });
      await flow.shows({ state: "on" });
      const { simulator } = await flow.node("radio").device;
      let writes = 0;
      simulator.on("write", () => writes++);
      for (let value = 0; value < 500; value++) flow.node("property-set").receive({ payload: value % 64 });
      await eventually(() => flow.completed.length === 500);
      assert.deepEqual(
        [flow.replies.length, flow.replies.at(-1).payload, simulator.state.properties.volume],
        [500, 51, 51],
      );
      assert.ok(writes <= 3, `${writes} writes`);
    });
  });

  describe("tune", () => {
    it("takes frequencies, presets and words", async () => {
      const flow = await loadFlow({ ...QUICK, presets: [{ name: "News", frequency: "1000" }] });
      const displays = [];
      for (const payload of ["91,3 MHz", "UP", "+5", -6, "news", "9410 kHz", "wheel"])
        displays.push((await flow.ask("tune", payload)).display);
      assert.deepEqual(displays, [
        "91.3 MHz",
        "91.4 MHz",
        "91.9 MHz",
        "91.3 MHz",
        "1000 kHz",
        "9.410 MHz",
        "9.625 MHz",
      ]);
    });

    it("replies to a scan with the stations, and shows its progress", async () => {
      const flow = await loadFlow({
        ...QUICK,
        band: "Narrow",
        customBands: [{ name: "Narrow", bottom: "97.5", top: "98.5" }],
      });
      assertHas(await flow.send("tune", "scan"), {
        payload: [{ frequencyKHz: 98100, display: "98.1 MHz", stereo: true }],
        stopped: false,
        skipped: 0,
      });
      assert.ok(flow.node("tune").status.args.some(([{ text }]) => text.startsWith("status.scan 45%")));
    });
  });

  describe("simulator", () => {
    it("moves the band switch and causes faults", async () => {
      const flow = await loadFlow({ ...QUICK, simBandSelect: "switch" });
      await flow.ask("simulator", { bandSwitch: "am1", wheel: "0,4034" });
      await flow.shows({ band: "AM1", frequency: 1000, station: true, bandSelect: "switch" });
      await flow.ask("simulator", { fault: "unplugged" });
      await flow.refuses("property-get", "", /No answer/, { topic: "volume" });
      assertHas(flow.dot("status"), { fill: "red", text: "No answer from the radio chip" });
      await flow.ask("simulator", { fault: "none" });
      await flow.shows({ state: "on", frequency: 1000 });
      assert.equal(flow.logged("radio").length, 1);
    });
  });
});
