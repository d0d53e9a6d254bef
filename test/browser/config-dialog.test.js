/* global RED -- in the functions that run in the page */
const assert = require("node:assert/strict");
const { MARKUP, useEditor } = require("../support/dialogs");
const { eventually } = require("../support/eventually");

describe("the radio's dialog", () => {
  const editor = useEditor({ timezoneId: "Europe/Oslo" });
  const { addRow, assertShown, close, dialog, fill, imported, input, noteOn, opened } = editor;
  const { optionsOf, page, stateOf, unfold } = editor;

  const note = (key) => noteOn(key).textContent();
  const visibleAmong = async (...keys) => {
    const visible = await Promise.all(keys.map((key) => input(key).isVisible()));
    return keys.filter((_, position) => visible[position]);
  };

  /** The dialog asks the runtime for the radio's stored presets, and is drawn again with the answer. */
  const presetsLoaded = () => dialog().locator('ol[aria-busy="false"]').waitFor({ state: "attached" });

  async function open(id) {
    await editor.open(id);
    await presetsLoaded();
  }

  async function openRadio(fields) {
    const { radio } = await imported(fields);
    await open(radio);
    await unfold();
    return radio;
  }

  async function addRadio() {
    await page().evaluate(() => RED.editor.editConfig("", "si48xx-config", "_ADD_"));
    await opened("node-config-input");
    await presetsLoaded();
  }

  async function saveNewRadio(name) {
    await fill({ name });
    await close();
    return page().evaluate(
      (name) => RED.nodes.createCompleteNodeSet().find((node) => node.name === name),
      name,
    );
  }

  // First, while the editor holds no hardware radio that a deploy would open.
  it("keeps what is entered, through a deploy and a reload", async () => {
    const settings = {
      connection: "simulator",
      part: "Si4827",
      wheel: "none",
      region: "japan",
      frequency: "999",
      maxVolume: "40",
      band: "AM2",
      volume: "50%",
      resume: "never",
      deemphasis: "50",
      simStations: "98.1 999",
      simTraits: '{"lateCts":true}',
      clock: "external",
      clockHz: "12 MHz",
      idleCheck: "0",
    };
    const band = { name: "31 m", bottom: "9400", top: "9900" };
    const preset = { name: "News", frequency: "98.1" };
    await addRadio();
    await unfold();
    await fill(settings);
    await addRow("customBands", band);
    await addRow("presets", preset);
    const { id } = await saveNewRadio("Kitchen");
    await page().evaluate(() => RED.actions.invoke("core:deploy-flows", true));
    await page().waitForFunction(() => !RED.nodes.dirty());
    await eventually(
      () =>
        editor
          .nodeRed()
          .log()
          .match(/Started flows/g).length === 2,
    );
    await page().reload();
    await editor.editorReady();

    await open(id);
    await assertShown(settings);
    await close();
    const { stored, label, reasons } = await stateOf(id);
    assert.deepEqual(
      [stored.customBands, stored.presets, label, reasons],
      [[band], [preset], "Kitchen (simulated)", []],
    );
    assert.equal(await page().evaluate(() => RED.nodes.dirty()), false);
    assert.doesNotMatch(editor.nodeRed().log(), /\[(warn|error)\] \[si48xx/);
  });

  it("has a short first screen, and starts a new radio on the automatic bus, resuming always", async () => {
    await addRadio();
    const labels = await dialog().locator("label:visible").allInnerTexts();
    assert.deepEqual(
      labels.map((text) => text.trim()),
      ["Name", "Connection", "Part", "Tuning wheel", "Region"],
    );
    assert.ok((await dialog().boundingBox()).height < 560);
    const radio = await saveNewRadio("New");
    assert.deepEqual(radio, {
      ...radio,
      bus: "auto",
      resume: "always",
      region: "europe",
      band: undefined,
      deemphasis: undefined,
      frequency: undefined,
      wheel: "fitted",
      maxVolume: 63,
      ampPin: "none",
      ampActive: "high",
    });
  });

  it("says what the region chooses, and when a filled field wins over it", async () => {
    await openRadio({ deemphasis: 75 });
    const chosen = (key) => input(key).locator(":checked").textContent();
    assert.equal(await chosen("band"), "The default · FM1");
    await fill({ region: "japan" });
    assert.equal(await chosen("band"), "The region's · FM4");
    assert.match(await note("region"), /set to 75 µs\. That wins over this region's 50 µs/);
    await fill({ deemphasis: "" });
    assert.equal(await chosen("deemphasis"), "The region's · 50 µs");
    assert.equal(await dialog().locator(".si48xx-warning").count(), 0);
  });

  it("says what each part reaches with no wheel, and never speaks of one", async () => {
    await openRadio({ connection: "simulator", wheel: "none", frequency: 630 });
    assert.match(await note("wheel"), /Si4844B reaches all but the lowest channel/);
    assert.equal(await input("frequency").getAttribute("aria-invalid"), "false");
    await fill({ part: "Si4840" });
    assert.match(await note("wheel"), /lowest 50 channels.*FM 69\.0 MHz, AM 1010 kHz\./);
    assert.match(await note("frequency"), /630 kHz is out of reach/);
    assert.deepEqual(
      (await dialog().innerText()).match(/.*wheel.*/gi).map((line) => line.trim()),
      ["Tuning wheel"],
    );
  });

  it("shows only the fields that matter", async () => {
    await openRadio({});
    const keys = ["i2cBus", "sdaPin", "resetPin", "ampActive", "stereoThreshold", "simStations", "simTraits"];
    assert.deepEqual(await visibleAmong(...keys), ["i2cBus", "resetPin", "stereoThreshold"]);
    await fill({ ampPin: "22", bus: "pins" });
    assert.deepEqual(await visibleAmong(...keys), ["sdaPin", "resetPin", "ampActive", "stereoThreshold"]);
    await fill({ part: "Si4822", connection: "simulator" });
    assert.deepEqual(await visibleAmong(...keys), ["simStations", "simTraits"]);
  });

  it("offers the bands of the part and of its own rows", async () => {
    await openRadio({ band: "SW3" });
    await fill({ part: "Si4822" });
    assert.deepEqual(
      (await optionsOf(input("band"))).filter((band) => band.startsWith("SW")),
      ["SW3"],
    );
    assert.match(await note("band"), /The Si4822 has no SW/);

    const row = await addRow("customBands", { name: "Local", bottom: "90", top: "100" });
    await fill({ band: "Local" });
    assert.equal(await input("band").locator(":checked").textContent(), "Local · 90–100 MHz");
    assert.equal(await input("band").getAttribute("aria-invalid"), "false");

    await row.getByLabel("Remove this band").press("Enter");
    await noteOn("band").filter({ hasText: 'There is no band "Local"' }).waitFor();
    await assertShown({ band: "Local" });
  });

  it("gives a reason beside a field while it is wrong", async () => {
    const radio = await openRadio({});
    await fill({ volume: "64" });
    assert.match(await note("volume"), /cannot be "64". Use 0 to 63/);
    assert.equal(await input("volume").getAttribute("aria-invalid"), "true");
    await fill({ volume: "63" });
    assert.equal(await dialog().locator(".input-error, .si48xx-problem, .si48xx-warning").count(), 0);

    const row = await addRow("presets", { name: "Jazz", frequency: "300" });
    assert.match(await row.textContent(), /preset "Jazz" cannot be "300"/);
    await close();
    assert.match((await stateOf(radio)).reasons.join(), /^Presets: /);
  });

  it("warns of pins that a Raspberry Pi uses for something else, and accepts them", async () => {
    const radio = await openRadio({ bus: "pins" });
    assert.equal(await dialog().locator(".si48xx-warning").count(), 0);
    for (const [key, fields, warning] of [
      ["sdaPin", { sdaPin: "10" }, /GPIO10 belongs to the SPI bus/],
      ["irqPin", { irqPin: "5" }, /pulls GPIO5 up.*IRQ low/],
      ["ampPin", { ampPin: "6" }, /pulls GPIO6 up.*amplifier on/],
      ["ampPin", { ampActive: "low" }, /^Turns your amplifier on/],
      ["ampPin", { ampPin: "18" }, /GPIO18 belongs to I2S/],
      ["resetPin", { resetPin: "GPIO14" }, /GPIO14 belongs to the serial port \(UART\).*GPIO22/],
      ["resetPin", { bus: "auto", resetPin: "3" }, /GPIO3 carries the I2C bus/],
    ]) {
      await fill(fields);
      assert.match(await note(key), warning);
    }
    await close();
    assert.deepEqual((await stateOf(radio)).reasons, []);
  });

  for (const [fields, reason] of [
    [{ resetPin: 27 }, /^IRQ pin: .*GPIO27/],
    [{ ampPin: 17 }, /^Amplifier pin: .*GPIO17/],
    [{ bus: "pins", sclPin: 2 }, /^SCL pin: .*GPIO2\b/],
    [{ bus: "pins", sdaPin: "GPIO17" }, /^Reset pin: .*GPIO17/],
    [{ sdaPin: 17, sclPin: 17 }, /^$/],
    [{ frequency: 102.25 }, /^$/],
    [{ frequency: 1001 }, /^Start station: .*1000 kHz or 1010 kHz/],
    [{ maxVolume: 64 }, /Volume limit cannot be 64/],
    [{ connection: "simulator", simTraits: '{"delay":1}' }, /^Chip traits: There is no field "delay"/],
    [{ bus: "spi" }, /Bus cannot be "spi"/],
    [{ resume: true }, /Resume cannot be true/],
    [{ clock: "external" }, /Clock rate cannot be empty/],
    [{ part: "Si4840", customBands: [{ name: "Narrow", bottom: 98, top: 99 }] }, /needs 50 to 230/],
    [{ presets: "News" }, /Presets cannot be "News"/],
    [{ connection: "simulator", simDeadEnds: 50, i2cBus: "unread" }, /^Dead ends cannot be 50[^,]*$/],
  ]) {
    it(`judges ${JSON.stringify(fields)}`, async () =>
      assert.match((await stateOf((await imported(fields)).radio)).reasons.join(), reason));
  }

  describe("shows what is stored and leaves it as it is", () => {
    const whenMissing = {
      connection: "hardware",
      part: "Si4844B",
      bus: "device",
      irqPin: "27",
      ampPin: "none",
      autoStart: "true",
      volume: "30",
      resume: "context",
      wheel: "fitted",
      region: "",
      band: "",
      frequency: "",
      maxVolume: "63",
    };
    const variables = Object.fromEntries(Object.keys(whenMissing).map((key) => [key, `\${${key}}`]));
    const oddRows = {
      customBands: [{ name: "Mine", bottom: "${LOW}", top: 104, index: 3 }],
      presets: "${PRESETS}",
      simStations: [630, 1000],
    };
    const { id, ...released } = require("../nodes/samples/version-1.json").node;
    const asText = (fields) =>
      Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, String(value)]));

    for (const [what, fields, shown = asText(fields)] of [
      ["no fields", {}, whenMissing],
      ["empty fields", Object.fromEntries(Object.keys(whenMissing).map((key) => [key, ""])), whenMissing],
      [
        `the ${id} of version 1`,
        released,
        { bus: "device", resume: "context", band: "FM2", deemphasis: "50" },
      ],
      ["variables", variables],
      [
        "other spellings",
        { connection: "Simulator", part: "si4827", autoStart: false, band: 21, deemphasis: 50, idleCheck: 0 },
      ],
      ["odd rows", { ...oddRows, band: "mine" }, { band: "mine", simStations: "[630,1000]" }],
    ]) {
      it(`for ${what}`, async () => {
        const { radio } = await imported(fields);
        const before = await stateOf(radio);
        assert.deepEqual(before.reasons, []);
        await open(radio);
        await assertShown(shown);
        await close();
        assert.deepEqual(await stateOf(radio), before);
      });
    }
  });

  it("keeps users' text as text", async () => {
    const row = { name: MARKUP, bottom: 90, top: 100, frequency: 98.1 };
    const radio = await openRadio({ name: MARKUP, volume: MARKUP, customBands: [row], presets: [row, row] });
    assert.ok((await dialog().textContent()).includes(`${MARKUP} · 9`));
    await close();
    await page().evaluate((id) => RED.sidebar.config.show(id), radio);
    const badge = page()
      .locator(".red-ui-palette-node-config-invalid", { hasText: MARKUP })
      .first()
      .locator("svg.red-ui-flow-node-error");
    const popover = page().locator(".red-ui-popover", { hasText: "onerror=alert(1)" });
    // Node-RED scrolls its list a moment later, which can take the badge from under the pointer.
    await eventually(async () => {
      await badge.hover();
      return popover.isVisible();
    });
    assert.equal(await page().locator('img[src="x"]').count(), 0);
    await page().mouse.move(0, 0);
    await popover.waitFor({ state: "hidden" });
  });

  it("names every input for a screen reader", async () => {
    await openRadio({ connection: "${LINK}", customBands: [{}], presets: [{}] });
    const names = await dialog()
      .locator("input, select")
      .evaluateAll((all) => all.map((control) => control.ariaLabel ?? control.labels[0]?.textContent.trim()));
    assert.ok(names.length > 35 && names.every(Boolean), names.join());
  });

  it("offers a free name to a further radio, and leaves a stored one without a name", async () => {
    await openRadio({});
    await assertShown({ name: "" });
    await close();
    await addRadio();
    const offered = await input("name").inputValue();
    const [, number] = /^Radio (\d+)$/.exec(offered);
    await saveNewRadio(`Radio ${Number(number) + 1}`);
    await addRadio();
    await assertShown({ name: `Radio ${Number(number) + 2}` });
  });

  it("warns of simulator nodes when their radio becomes hardware", async () => {
    await open((await imported({ connection: "simulator" }, "simulator")).radio);
    assert.equal(await note("connection"), "");
    await fill({ connection: "hardware" });
    assert.match(await note("connection"), /this radio has 1\. Delete or disable them/);
    await close("cancel");
    await openRadio({ connection: "hardware" });
    assert.equal(await note("connection"), "");
  });
});
