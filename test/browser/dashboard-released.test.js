const assert = require("node:assert/strict");
const { AWKWARD_NAMES } = require("../examples/awkward-names");
const { VERSION_2 } = require("../examples/catalogue");
const { COMMANDS } = require("../examples/dashboard-commands");
const { runExample } = require("../examples/running");
const { launchBrowser, openPage } = require("../support/browser");
const { eventually } = require("../support/eventually");
const { startNodeRed } = require("../support/node-red");

const NAME = "08 Phone dashboard";
const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };
const PRESETS = ["Morning", "Music", "Talk"];
const [MARKUP] = AWKWARD_NAMES;
/** Narrow, so that a scan is short. */
const OWN_BAND = { name: MARKUP, bottom: "87", top: "92" };

const withOwnBand = (node) => (node.type === "si48xx-config" ? { ...node, customBands: [OWN_BAND] } : node);

describe("the released phone dashboard, as users have it in their flows", () => {
  let nodeRed, example, browser, page;

  const widget = (key) => page.locator(`#nrdb-ui-widget-si48xx-phone-${key}`);
  const button = (name) => page.getByRole("button", { name, exact: true });
  const textsOf = async (locator) => (await locator.allTextContents()).map((text) => text.trim());
  const textOf = async (locator) => (await textsOf(locator)).join(" | ");
  const wheel = () => page.getByRole("slider", { name: "Wheel" });
  const READERS = {
    display: () => textOf(page.locator(".radio-frequency")),
    lamps: () => textOf(page.locator('.radio-lamps [data-lit="true"]')),
    caption: () => textOf(page.locator(".radio-caption span").first()),
    note: () => textOf(page.locator(".radio-caption span").nth(1)),
    muted: async () => (await widget("mute-switch").locator(".mdi-volume-off").count()) === 1,
    volume: async () => Number(await widget("volume-slider").getByRole("spinbutton").inputValue()),
    wheel: async () => ((await wheel().count()) ? Math.round((await wheel().inputValue()) * 100) : null),
    mode: () => textOf(widget("mode-buttons").locator(".v-btn--active")),
    band: () => textOf(widget("band-list").locator(".v-select__selection")),
    typed: () => widget("frequency-field").locator("input").inputValue(),
    presets: () => textsOf(widget("preset-list").locator(".radio-tiles b")),
    preset: () => textOf(widget("preset-list").locator('[aria-pressed="true"] b')),
    stations: () => textsOf(widget("stations").locator(".radio-tiles b")),
  };

  const pageShows = (expected) =>
    eventually(async () => {
      const shown = {};
      for (const key of Object.keys(expected)) shown[key] = await READERS[key]();
      assert.deepEqual(shown, expected);
      return true;
    });

  const commandCount = () => COMMANDS.flatMap((key) => example.received(key)).length;

  async function assertCommands(count, act) {
    const before = commandCount();
    await act();
    await eventually(() => commandCount() - before >= count);
    // A command that came back through a widget would be ahead of this one.
    await example.send("volume", "+0");
    assert.equal(commandCount() - before, count);
  }

  async function chooseBand(name) {
    await widget("band-list").locator(".v-field").tap();
    await page.getByRole("option", { name, exact: true }).tap();
    await page.getByRole("listbox").waitFor({ state: "hidden" });
  }

  async function slideVolumeTo(volume) {
    await widget("volume-slider").getByRole("slider").hover();
    const { x, y, width, height } = await widget("volume-slider").locator(".v-slider-track").boundingBox();
    await page.mouse.down();
    await page.mouse.move(x + (width * volume) / 63, y + height / 2, { steps: 8 });
    await page.mouse.up();
  }

  async function enter(field, text) {
    await field.fill(text);
    await field.press("Enter");
  }

  async function noticeSays(text) {
    await page.locator(".radio-notice").getByText(text).waitFor();
    await button("Close").tap();
  }

  before(async () => {
    nodeRed = await startNodeRed({ flows: [], allNodes: true });
    example = await runExample(nodeRed, NAME, withOwnBand, { folder: VERSION_2 });
    browser = await launchBrowser();
    page = await openPage(browser, new URL("dashboard/radio", nodeRed.url).href, PHONE);
  });

  afterEach(async () => {
    assert.deepEqual(page.errors, []);
    example.assertQuiet(/\[si48xx-config:/);
    assert.equal(await page.locator('img[src="x"]').count(), 0);
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), PHONE.viewport.width);
  });

  after(async () => {
    await browser?.close();
    await nodeRed?.stop();
  });

  it("shows the radio", () =>
    pageShows({
      ...{
        display: "98.1 MHz",
        lamps: "Station | Stereo",
        caption: "Tuned by wheel",
        note: "Simulated, so silent",
      },
      ...{
        mode: "FM",
        band: "FM1 · 87–108 MHz",
        muted: false,
        volume: 30,
        wheel: 53,
        presets: PRESETS,
        preset: "",
      },
    }));

  it("follows the radio, also through a fade and a reload, and sends it nothing", () =>
    assertCommands(0, async () => {
      await example.send("simulator", { wheel: 0.4 });
      await pageShows({ display: "95.4 MHz", lamps: "", wheel: 40 });
      await example.send("volume", { volume: 12, seconds: 0.5, muted: true });
      await example.send("tune", "Talk");
      const now = {
        display: "1000 kHz",
        mode: "AM",
        preset: "Talk",
        caption: "Talk",
        volume: 12,
        muted: true,
        wheel: 40,
      };
      await pageShows(now);
      await page.reload();
      await pageShows(now);
    }));

  it("sends one command for each touch", async () => {
    const tap = (name) => () => button(name).tap();
    const steps = [
      [tap("Mute"), { muted: false }],
      [() => slideVolumeTo(40), { volume: 40 }],
      [tap("FM"), { display: "95.4 MHz", band: "FM1 · 87–108 MHz" }],
      [() => chooseBand("FM2 · 86.5–109 MHz"), { display: "95.5 MHz" }],
      [() => page.getByRole("button", { name: /^Music/ }).tap(), { display: "101.7 MHz", preset: "Music" }],
      [tap("Step down"), { display: "101.6 MHz", preset: "" }],
      [tap("Seek up"), { display: "101.7 MHz" }],
      [() => enter(widget("frequency-field").locator("input"), "98,3"), { display: "98.3 MHz", typed: "" }],
      [tap("Step up"), { display: "98.4 MHz" }],
      [tap("Seek down"), { display: "98.1 MHz" }],
      [tap("Sleep +15 min"), { note: "Off in 15 min" }],
      [tap("Sleep +15 min"), { note: "Off in 30 min" }],
      [tap("Cancel sleep"), { note: "Simulated, so silent" }],
      [tap("Power"), { display: "off", lamps: "" }],
    ];
    await assertCommands(steps.length, async () => {
      for (const [act, expected] of steps) {
        await act();
        await pageShows(expected);
      }
    });
    await example.radioIs({ state: "off", volume: 40, muted: false });
  });

  it("says why something is refused, as text", async () => {
    await button("Seek up").tap();
    await noticeSays("The radio is off, so it cannot seek up");
    await button("Power").tap();
    await pageShows({ display: "98.1 MHz" });
    await assertCommands(0, () => enter(widget("frequency-field").locator("input"), ""));
    await enter(widget("frequency-field").locator("input"), MARKUP);
    await noticeSays(`"${MARKUP}" is neither a frequency nor a preset`);
    await pageShows({ display: "98.1 MHz", typed: MARKUP });
  });

  it("turns the wheel, which takes over from a tuned frequency", () =>
    assertCommands(1, async () => {
      await wheel().fill("0.2");
      await pageShows({ display: "91.0 MHz", caption: "Tuned by wheel", wheel: 20 });
    }));

  it("saves, renames and removes a preset, and keeps what is typed while the radio changes", async () => {
    await button("Save station").tap();
    await pageShows({ presets: [...PRESETS, "91.0 MHz"], preset: "91.0 MHz" });
    await button("Edit").tap();
    const name = page.getByRole("textbox", { name: "Name of preset 4" });
    await name.fill("Mine");
    await example.send("tune", "Morning");
    await pageShows({ caption: "Morning" });
    await button("Done").tap();
    await example.presetsAre([
      "1 Morning 91.3 MHz",
      "2 Music 101.7 MHz",
      "3 Talk 1000 kHz",
      "4 Mine 91.0 MHz",
    ]);
    await pageShows({ presets: [...PRESETS, "Mine"] });

    await button("Edit").tap();
    await enter(name, "Music");
    await noticeSays('is called "Music" already');
    await eventually(async () => (await name.inputValue()) === "Mine");
    await assertCommands(0, () => button("Remove preset 4").tap());
    await button("Remove preset 4").tap();
    await button("Done").tap();
    await pageShows({ presets: PRESETS });
  });

  it("scans with progress, keeps the list through a reload, and plays a station from it", async () => {
    await example.send("power-up", MARKUP);
    await pageShows({ band: `${MARKUP} · 87–92 MHz` });
    await button("Scan").tap();
    await page.getByText(/^scanning \d+%$/).waitFor();
    const stations = ["88.5 MHz", "91.3 MHz"];
    await pageShows({ stations });
    await page.reload();
    await pageShows({ stations });
    await widget("stations").getByText("88.5 MHz").tap();
    await pageShows({ display: "88.5 MHz", stations });
  });
});
