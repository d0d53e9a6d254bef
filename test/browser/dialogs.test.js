/* global RED -- in the functions that run in the page */
const assert = require("node:assert/strict");
const { "node-red": registered } = require("../../package.json");
const { CATALOGUE_KEY, MARKUP, useEditor } = require("../support/dialogs");
const { adminClient } = require("../support/sidebar");

const TYPES = Object.keys(registered.nodes);
const WITHOUT_WIRES = ["si48xx-config", "si48xx-mqtt", "ui-si48xx-radio"];

describe("the flow nodes' dialogs", () => {
  const editor = useEditor();
  const {
    addRow,
    assertShown,
    close,
    dialog,
    drop,
    editorReady,
    fill,
    imported,
    input,
    noteOn,
    open,
    opened,
    optionsOf,
    stateOf,
    suggestionsFor,
    unfold,
    wordingOf,
  } = editor;
  let page;
  before(() => (page = editor.page()));

  it("keep what is entered into nodes from the palette, through a deploy and a reload", async () => {
    const settings = { name: "Kitchen", connection: "simulator", part: "Si4827", band: "AM2" };
    const band = { name: "31 m", bottom: "9400", top: "9900" };
    const preset = { name: "News", frequency: "98.1" };
    const entries = [
      ["status", { field: "display", sends: "asked" }, "get display"],
      ["power-up", { action: "on", band: "31 m" }, "turn on: 31 m"],
      ["tune", { frequency: "News" }, "tune News"],
      ["volume", { action: "duck", value: "10", seconds: "8" }, "duck to 10 for 8 s"],
      ["preset", { action: "store", preset: "3" }, "store preset 3"],
      ["audio-mode", { mode: "mixed1", adjacentAttenuation: "false" }, "audio: mixed1, loud off-tune"],
      ["property-set", { property: "volume", value: "20" }, "set volume to 20"],
      ["property-get", { property: "actualVolume" }, "get actualVolume"],
      ["simulator", { wheel: "0.25", fault: "nack" }, "simulate wheel 0.25, fault nack"],
    ];

    const ids = [];
    for (const [name, values] of entries) {
      ids.push(await drop(`si48xx-${name}`, 150 + 70 * ids.length));
      await open(ids.at(-1));
      if (ids.length === 1) {
        await page.click("#node-input-btn-radio-add");
        await opened("node-config-input");
        await unfold();
        await fill(settings);
        await addRow("customBands", band);
        await addRow("presets", preset);
        await close();
        await input("radio").waitFor();
      }
      await fill(values);
      await close();
    }
    await page.click("#red-ui-header-button-deploy");
    await page.waitForFunction(() => !RED.nodes.dirty());
    await page.reload();
    await editorReady();
    await page.locator(".red-ui-flow-node-status-label", { hasText: "kHz · simulated" }).first().waitFor();

    const { radio } = (await stateOf(ids[0])).stored;
    for (const [position, [, values, label]] of entries.entries()) {
      const state = await stateOf(ids[position]);
      assert.deepEqual([state.label, state.reasons], [label, []]);
      await open(ids[position]);
      await assertShown({ ...values, radio });
      await close();
    }
    assert.equal(await page.evaluate(() => RED.nodes.dirty()), false);

    const admin = await adminClient(editor.nodeRed().url);
    const store = async (payload) =>
      assert.equal((await admin("POST", `si48xx/radios/${radio}/preset`, { payload })).status, 200);
    await store({ store: "Blues", frequency: 91.3 });
    await open(ids[2]);
    await suggestionsFor("frequency").selectOption({ label: "Blues · 91.3 MHz" });
    assert.equal(await dialog().locator(".si48xx-warning").count(), 0);
    await close("cancel");

    await store({ store: 1, name: "Talk", frequency: 1000 });
    for (const [id, key] of [
      [ids[2], "frequency"],
      [ids[4], "preset"],
    ]) {
      await open(id);
      await fill({ ...(key === "preset" && { action: "play" }), [key]: "News" });
      await noteOn(key)
        .getByText(/"News" .* was later replaced/)
        .waitFor();
      const offered = await optionsOf(suggestionsFor(key));
      assert.deepEqual([offered.includes("Talk"), offered.includes("News")], [true, false]);
      await close("cancel");
    }

    await open(radio);
    await unfold();
    await addRow("presets", { name: "Not deployed", frequency: "101.7" });
    await close();
    await open(ids[2]);
    await suggestionsFor("frequency").selectOption({ label: "Not deployed · 101.7 MHz" });
  });

  describe("follow the radio", () => {
    for (const [name, key, lacking] of [
      ["power-up", "band", "SW1"],
      ["simulator", "bandSwitch", "SW1"],
      ["property-get", "property", "fmBlendRssiMonoThreshold"],
    ]) {
      it(`in ${name}, which offers ${lacking} only on a part that has it`, async () => {
        const { radio } = await imported({ part: "Si4822" });
        await open((await imported({ part: "Si4844A" }, name)).node);
        assert.ok((await optionsOf(input(key))).includes(lacking));
        await fill({ radio });
        assert.ok(!(await optionsOf(input(key))).includes(lacking));
      });
    }

    it("in tune, which suggests its presets", async () => {
      await open((await imported({ presets: [{ name: "Jazz", frequency: 91.3 }] }, "tune")).node);
      await suggestionsFor("frequency").selectOption({ label: "Jazz · 91.3 MHz" });
      await assertShown({ frequency: "Jazz" });
    });

    it("in property-set, which gives each property's range and unit", async () => {
      await open((await imported({}, "property-set")).node);
      for (const property of await optionsOf(input("property"))) {
        await fill({ property });
        assert.doesNotMatch(await dialog().evaluate(wordingOf), CATALOGUE_KEY);
      }
      await fill({ property: "fmSoftMuteMaxAttenuation" });
      assert.match(await noteOn("value").textContent(), /0 to 31 \(dB\)/);
      assert.ok(!(await optionsOf(input("property"))).includes("actualVolume"));
    });
  });

  describe("give a reason", () => {
    for (const [settings, name, fields, reason] of [
      [{}, "status", { field: "colour" }, /cannot be "colour"/],
      [{}, "status", { radio: "" }, /Radio/],
      [{}, "power-up", { band: "LW" }, /no band "LW"/],
      [{}, "tune", { frequency: "1001" }, /1000 kHz/],
      [{}, "tune", { action: "step", frequency: "98.1" }, /whole number of channels/],
      [{}, "volume", { scale: "percent", value: 101 }, /0 to 100/],
      [{}, "preset", { action: "button" }, /button has no preset/],
      [{}, "preset", { action: "button", preset: 1, pressed: 2 }, /cannot be 2/],
      [{}, "tune", { frequency: "+1.5" }, /whole number of channels/],
      [{}, "status", { sends: "never" }, /Sends cannot be "never"/],
      [{}, "power-up", { action: "sleep", minutes: "soon" }, /Minutes cannot be "soon"/],
      [{}, "volume", { value: 64 }, /cannot be 64/],
      [{}, "volume", { action: "duck", seconds: "-1" }, /Seconds cannot be "-1"/],
      [{}, "preset", { preset: 100 }, /1 to 99/],
      [{}, "preset", { action: "store", preset: "x".repeat(41) }, /up to 40 characters/],
      [{ part: "Si4840" }, "tune", { frequency: 9410 }, /Si4840 cannot receive/],
      [{}, "audio-mode", { mode: 4 }, /no audio mode 4/],
      [{}, "property-set", { property: "tone", value: 9 }, /tone cannot be 9/],
      [{}, "property-set", { property: "actualVolume" }, /can only be read/],
      [{}, "property-get", { property: "bass" }, /no property "bass"/],
      [{ connection: "simulator" }, "simulator", { bandSwitch: "AM1" }, /has no band switch/],
    ]) {
      it(`against ${name} with ${JSON.stringify({ ...settings, ...fields })}`, async () => {
        const { node } = await imported(settings, name, fields);
        assert.match((await stateOf(node)).reasons.join(), reason);
      });
    }
  });

  describe("show what is stored and leave it as it is", () => {
    const oddRows = {
      customBands: [{ name: "Mine", bottom: "${LOW}", top: 104, index: 3 }],
      presets: "${PRESETS}",
      simStations: [630, 1000],
    };
    const asText = (fields) =>
      Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, String(value)]));

    for (const [name, fields, shown = asText(fields), settings = {}] of [
      ["status", {}, { field: "", sends: "changes" }],
      ["power-up", {}, { action: "", band: "" }],
      ["volume", {}, { action: "set", scale: "chip", value: "", seconds: "" }],
      ["volume", { scale: "percent", value: 100 }],
      ["tune", {}, { action: "tune", frequency: "" }],
      ["tune", { frequency: 102.25 }],
      ["preset", {}, { action: "play", preset: "" }],
      ["preset", { action: "button", preset: 2, pressed: true }],
      ["volume", { action: "${ACTION}", value: "toggle", seconds: 0 }],
      ["preset", { action: "Remove", preset: 3 }],
      ["status", { field: "DISPLAY" }],
      ["power-up", { band: 0 }],
      ["tune", { frequency: "Later" }, undefined, oddRows],
      ["audio-mode", { mode: 0, mono: false, adjacentStereo: "${STEREO}" }],
      ["audio-mode", {}, { mode: "", mono: "", adjacentAttenuation: "", adjacentStereo: "" }],
      ["property-set", { property: "RX_VOLUME", value: 0 }],
      ["property-set", { value: { volume: 20 } }, { property: "", value: '{"volume":20}' }],
      ["property-get", { property: 0x4000 }],
      ["simulator", { wheel: 0, fault: false }],
    ]) {
      it(`for ${name} with ${JSON.stringify(fields)}`, async () => {
        const { node: id } = await imported(settings, name, fields);
        const before = await stateOf(id);
        assert.deepEqual(before.reasons, []);
        await open(id);
        await assertShown(shown);
        await close();
        assert.deepEqual(await stateOf(id), before);
      });
    }

    it("for a band of another part, which is flagged", async () => {
      const { node } = await imported({ part: "Si4822" }, "power-up", { band: "SW3" });
      await open(node);
      await assertShown({ band: "SW3" });
      await close();
      const { stored, reasons } = await stateOf(node);
      assert.equal(stored.band, "SW3");
      assert.match(reasons.join(), /has no SW/);
    });

    it("until it is cleared, even if it is 0 or false, which can be undone", async () => {
      const { node } = await imported({}, "audio-mode", { mode: 0, mono: false });
      await open(node);
      await fill({ mode: "", mono: "" });
      await close();
      assert.equal((await stateOf(node)).label, "audio mode");
      await page.evaluate(() => RED.history.pop());
      assert.equal((await stateOf(node)).label, "audio: 0, stereo");
    });
  });

  describe("warn, and stay valid,", () => {
    for (const [settings, name, fields, warning] of [
      [{}, "tune", { frequency: "Jazz" }, /fine if you store it later/],
      [{}, "preset", { preset: "Jazz" }, /fine if you store it later/],
      [
        { presets: [{ name: "News", frequency: 1000 }] },
        "preset",
        { action: "store", preset: 1 },
        /replaces "News"/,
      ],
      [{ maxVolume: 40 }, "volume", { value: 50, seconds: 5 }, /limit the volume to 40/],
      [{ wheel: "none" }, "tune", { frequency: "wheel" }, /has no wheel/],
    ]) {
      it(`for ${name} with ${JSON.stringify({ ...settings, ...fields })}`, async () => {
        const { node } = await imported(settings, name, fields);
        assert.deepEqual((await stateOf(node)).reasons, []);
        await open(node);
        assert.match(await dialog().locator(".si48xx-warning").textContent(), warning);
      });
    }
  });

  it("say in a label what a node will do", async () => {
    for (const [name, fields, label] of [
      ["power-up", { band: "AM2" }, "power up: AM2"],
      ["power-up", { action: "off", band: "AM2" }, "turn off"],
      ["power-up", { action: "sleep", minutes: 30 }, "sleep 30 min"],
      ["power-up", { action: "sleep", minutes: 0 }, "cancel sleep"],
      ["volume", { value: 30, seconds: 60 }, "fade to 30 in 60 s"],
      ["volume", { action: "change" }, "change volume"],
      ["volume", { action: "change", value: 2 }, "volume +2"],
      ["volume", { action: "mute", value: "off" }, "unmute"],
      ["volume", { value: "restore" }, "restore volume"],
      ["volume", { scale: "percent", value: 80 }, "volume 80%"],
      ["tune", { action: "step" }, "tune by steps"],
      ["preset", { action: "button", preset: 2 }, "preset button 2"],
      ["preset", { preset: "next" }, "next preset"],
      ["preset", { preset: "Jazz" }, "play Jazz"],
      ["tune", { frequency: "seek_up" }, "seek up"],
    ])
      assert.equal((await stateOf((await imported({}, name, fields)).node)).label, label);
  });

  it("word every action, and show only the fields that it reads", async () => {
    for (const [name, key, shownUnder] of [
      ["power-up", "minutes", ["sleep"]],
      ["volume", "seconds", ["set", "change", "duck"]],
      ["preset", "preset", ["play", "store", "remove", "button"]],
      ["preset", "pressed", ["button"]],
      ["tune", "frequency", ["tune", "step"]],
    ]) {
      await open((await imported({}, name)).node);
      for (const action of await optionsOf(input("action"))) {
        await fill({ action });
        assert.equal(await input(key).isVisible(), shownUnder.includes(action), `${name} ${action}`);
        assert.doesNotMatch(await dialog().evaluate(wordingOf), /\b(actions|hints|presets)\.\w/);
      }
      await close();
    }
  });

  it("call a step's size by its name", async () => {
    await open((await imported({}, "tune", { action: "step" })).node);
    await dialog().getByRole("textbox", { name: "Channels" }).waitFor();
    await fill({ action: "tune" });
    await dialog().getByRole("textbox", { name: "Tune to" }).waitFor();
  });

  it("name no wheel for a radio that has none", async () => {
    for (const type of TYPES.filter((other) => !WITHOUT_WIRES.includes(other))) {
      await open(
        (await imported({ connection: "simulator", wheel: "none" }, type.replace("si48xx-", ""))).node,
      );
      const offered = await dialog().locator(".si48xx-combo option[value=wheel]").count();
      const shown = await dialog().locator("label:visible, .si48xx-note:visible").allTextContents();
      assert.deepEqual([offered, shown.filter((text) => /wheel/i.test(text))], [0, []], type);
      await close();
    }
  });

  it("keep users' text as text", async () => {
    const row = { name: MARKUP, bottom: 90, top: 100, frequency: 98.1 };
    for (const [name, key] of [
      ["power-up", "band"],
      ["tune", "frequency"],
      ["preset", "preset"],
    ]) {
      await open((await imported({ customBands: [row], presets: [row] }, name, { [key]: MARKUP })).node);
      assert.ok((await dialog().textContent()).includes(`${MARKUP} · 9`));
      await close();
    }
    assert.equal(await page.locator('img[src="x"]').count(), 0);
  });

  it("are found in the palette by what they set", async () => {
    const search = page.locator("#red-ui-palette-search input");
    for (const word of ["volume", "preset"]) {
      await search.selectText();
      await search.pressSequentially(word);
      await page
        .locator('.red-ui-palette-node[data-palette-type="si48xx-tune"]')
        .waitFor({ state: "hidden" });
      await page.locator(`.red-ui-palette-node[data-palette-type="si48xx-${word}"]`).waitFor();
    }
    await search.press("Escape");
  });

  it("have help that fits the sidebar", async () => {
    for (const type of TYPES) {
      await page.evaluate((type) => RED.sidebar.help.show(type), type);
      const help = page.locator(".red-ui-help:visible").last();
      await help.getByRole("link", { name: "Details" }).waitFor();
      const tooWide = await help.evaluate((text) =>
        [...text.querySelectorAll("code")]
          .filter((code) => code.getBoundingClientRect().right > text.getBoundingClientRect().right)
          .map((code) => code.textContent),
      );
      assert.deepEqual(tooWide, [], type);
    }
  });

  for (const type of TYPES) {
    it(`come with help, an icon and labels for ${type}`, async () => {
      const { help, icon, labels } = await page.evaluate((type) => {
        const definition = RED.nodes.getType(type);
        const { paletteLabel, inputLabels, outputLabels, label } = definition;
        return {
          help: RED.nodes.getNodeHelp(type),
          icon: `icons/${definition.set.module}/${definition.icon}`,
          labels: [paletteLabel, inputLabels, outputLabels, label].flatMap((text) => text?.call({}) ?? []),
        };
      }, type);
      assert.match(help, WITHOUT_WIRES.includes(type) ? /Details/ : /Inputs[^]*Outputs[^]*Details/);
      assert.match(await (await fetch(new URL(icon, editor.nodeRed().url))).text(), /viewBox="0 0 40 60"/);
      assert.doesNotMatch(labels.join(" "), CATALOGUE_KEY);
    });
  }
});
