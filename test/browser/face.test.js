/* global document, window */
// The face on a bare page, with a simulated radio behind it. The hosts have tests of their own.
const assert = require("node:assert/strict");
const { liveViewOf } = require("../../dist/nodes/remote/live-view");
const { readOrder } = require("../../dist/nodes/remote/orders");
const { Radio, Simulator } = require("../../dist/src");
const { axeFindings, becomes, focused, launchBrowser, openPage } = require("../support/browser");
const { loadFace, mountFace, paint } = require("../support/face");
const { HOSTILE } = require("../support/sidebar");

const PRESETS = [
  { name: "Morning", frequencyKHz: 91300 },
  { name: "Music", frequencyKHz: 101700 },
];
const THEMES = {
  light: { background: "#fff", text: "#000", accent: "#0094ce" },
  dark: { background: "#1e1e1e", text: "#fff", accent: "#bb86fc" },
  "white on white": { background: "#fff", text: "#555", accent: "#fff" },
  "black on black": { background: "#000", text: "#ccc", accent: "#000" },
  "yellow on grey": { background: "#333", text: "#eee", accent: "#ff0" },
};
const CONTROLS_BY_PART = {
  dial: ["Tuning dial", "Wheel"],
  tuning: ["Seek down", "Step down", "Step up", "Seek up", "Frequency", "Tune"],
  bands: ["FM", "AM", "SW", "Band"],
  presets: ["Save as a preset", "Edit", "Morning", "Music"],
  editing: ["Save as a preset", "Edit"],
  scan: ["Scan"],
  sleep: ["Sleep timer"],
  tone: ["Tone"],
};
// prettier-ignore
const TAB_ORDER = [
  "Listen", "Power", "Tuning dial", "Wheel", "Seek down", "Step down", "Scan", "Step up", "Seek up", "FM", "AM", "SW",
  "Band", "Frequency", "Tune", "Sleep timer", "Mute", "Volume", "Tone", "Save as a preset", "Edit", "Morning", "Music",
];

describe("the face", () => {
  let browser, page, touch, device, radio, stopWatching, sent, replies;

  const control = (role, name) =>
    page.getByRole("region", { name: "Kitchen", exact: true }).getByRole(role, { name, exact: true });
  const button = (name) => control("button", name);
  const set = (properties) => page.evaluate((all) => void Object.assign(window.face, all), properties);
  const showView = () => set({ view: liveViewOf(device).current });
  const shows = (name, expected) =>
    becomes(async () => (await page.locator(`.${name}`).allInnerTexts()).join().trim(), expected);
  const hasFocus = (name) => becomes(() => focused(page), name);
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name);
  };
  const presetNames = () => radio.presets.map(({ number, name }) => `${number} ${name}`);

  async function resize(width, height) {
    await page.setViewportSize({ width, height });
    await page.locator(`section[style*=" ${width}px"]`).waitFor();
  }

  /** The radio obeys, but the face gets no reply until the function that this gives is called. */
  function holdReplies() {
    let release;
    replies = new Promise((resolve) => (release = resolve));
    return release;
  }

  async function tabStops() {
    await page.locator("#before").focus();
    const stops = [];
    for (await keys("Tab"); (await focused(page)) !== "After"; await keys("Tab"))
      stops.push(await focused(page));
    return stops;
  }

  /** Each point is a share of the dial's width, and pixels below its middle. */
  async function swipe(...points) {
    const { x, y, width, height } = await page.locator(".scale").boundingBox();
    for (const [index, [share, down = 0]] of points.entries())
      await touch.send("Input.dispatchTouchEvent", {
        type: index === 0 ? "touchStart" : "touchMove",
        touchPoints: [{ x: x + width * share, y: y + height / 2 + down }],
      });
    await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  }

  before(async () => {
    browser = await launchBrowser();
    page = await openPage(browser, "about:blank", { hasTouch: true });
    touch = await page.context().newCDPSession(page);
    await loadFace(page);
    await page.exposeFunction("send", async (name, msg) => {
      const held = replies;
      sent.push([name, msg.payload]);
      try {
        await readOrder(name, msg, device)();
      } finally {
        await showView();
        await held;
      }
    });
  });
  after(() => browser?.close());

  beforeEach(async () => {
    const simulator = new Simulator();
    radio = new Radio(simulator, { presets: PRESETS });
    device = { radio, simulator };
    [sent, replies] = [[], undefined];
    await radio.settled();
    await paint(page, THEMES.light);
    await mountFace(page, { name: "Kitchen" });
    await resize(400, 900);
    stopWatching = liveViewOf(device).watch(showView);
    await showView();
    await shows("frequency", "98.1 MHz");
  });
  afterEach(async () => {
    stopWatching();
    await radio.close();
    assert.deepEqual(page.errors.splice(0), []);
  });

  it("reaches every control by Tab, in the order in which they are shown", async () => {
    assert.deepEqual(await tabStops(), TAB_ORDER);
  });

  for (const [part, names] of Object.entries(CONTROLS_BY_PART)) {
    it(`hides "${part}", and nothing else`, async () => {
      await set({ hide: [part] });
      assert.deepEqual(
        await tabStops(),
        TAB_ORDER.filter((name) => !names.includes(name)),
      );
    });
  }

  it("writes Power on its button where Listen could be taken for it", async () => {
    await shows("power", "Power");
    await set({ view: { ...liveViewOf(device).current, simulator: null } });
    await shows("power", "");
  });

  it("keeps power and volume when every part is hidden", async () => {
    await radio.tune(91300);
    await set({ hide: Object.keys(CONTROLS_BY_PART) });
    assert.deepEqual(await tabStops(), ["Listen", "Power", "Mute", "Volume"]);
  });

  it("sets the volume by arrow keys, and loses no press while a reply is slow", async () => {
    const release = holdReplies();
    await control("slider", "Volume").focus();
    await keys(...Array(9).fill("ArrowRight"));
    await becomes(() => radio.status.volume, 31);
    await shows("level", "39");
    release();
    await becomes(() => radio.status.volume, 39);
    assert.deepEqual(sent, [
      ["set", { volume: 31 }],
      ["set", { volume: 39 }],
    ]);
  });

  it("puts a slider back when its order is refused", async () => {
    await page.evaluate(() => void (window.face.send = () => Promise.reject(new Error("Not now."))));
    for (const [name, value] of [
      ["Volume", "30"],
      ["Tone", "4"],
    ]) {
      await control("slider", name).press("End");
      await shows("refusal", "Not now.");
      await becomes(() => control("slider", name).inputValue(), value);
      await button("Dismiss").press("Enter");
      await hasFocus("Kitchen");
    }
  });

  it("sets the tone, on the scale of the mode", async () => {
    const tone = control("slider", "Tone");
    await shows("tone", "Flat");
    await tone.press("ArrowRight");
    await becomes(() => radio.tone.value, 5);
    await shows("tone", "Treble +1");
    await tone.press("Home");
    await becomes(() => radio.tone.value, 0);
    assert.equal(await tone.getAttribute("aria-valuetext"), "Bass +4");

    await button("AM").click();
    await shows("tone", "2.0 kHz");
    await tone.press("End");
    await becomes(() => radio.tone.value, 7);
    await shows("tone", "6.0 kHz");
  });

  it("adds to a running sleep timer", async () => {
    await control("combobox", "Sleep timer").selectOption("Sleep in 5 min");
    await button("Sleep +15 min").click();
    await becomes(() => radio.status.sleepMinutes, 20);
  });

  it("offers Snooze and Stop only while an alarm is on", async () => {
    await shows("alarm", "");
    await radio.alarm({ seconds: 0 });
    await shows("alarm", /is ringing/);
    await button("Snooze").press("Enter");
    await shows("alarm", /Snoozed/);
    await becomes(() => [radio.status.alarm, radio.status.state], ["snoozed", "off"]);
    await hasFocus(/^Snooze/);
    await button("Stop").press("Enter");
    await shows("alarm", "");
    await becomes(() => [radio.status.alarm, radio.status.state], [null, "off"]);
    await hasFocus("Kitchen");
  });

  it("tunes by a tap and by a drag on the dial, but not by a finger that scrolls the page", async () => {
    const shareOf = (MHz) => (MHz - 87) / 21;
    await swipe([shareOf(104)], [shareOf(104.1), -8], [shareOf(104.2), -40], [shareOf(104.2), -90]);
    await swipe([shareOf(91.7)]);
    await shows("frequency", "91.3 MHz");
    assert.deepEqual(sent, [["tune", { frequencyKHz: 91300 }]]);
    await swipe([shareOf(91.3)], [shareOf(93)], [shareOf(94)], [shareOf(95)]);
    await shows("frequency", "95.0 MHz");
  });

  it("keeps the focus on a button that is pressed", async () => {
    for (const name of ["Mute", "Music", "AM", "Power"]) {
      const before = await button(name).getAttribute("aria-pressed");
      await button(name).press("Enter");
      await becomes(() => button(name).getAttribute("aria-pressed"), String(before === "false"));
      assert.equal(await focused(page), name);
    }
  });

  it("keeps the focus when its control is disabled or removed from elsewhere", async () => {
    await button("Step up").focus();
    await radio.powerDown();
    await hasFocus("Kitchen");
    await radio.powerUp();
    await hasFocus("Step up");

    await button("Music").focus();
    await radio.removePreset(1);
    await button("Morning").waitFor({ state: "detached" });
    assert.equal(await focused(page), "Music");
    await radio.removePreset(2);
    await hasFocus("Kitchen");
  });

  it("shows that it is cut off, takes no orders, and comes back with the typing and the focus", async () => {
    const field = control("textbox", "Frequency");
    await field.fill("10");
    await set({ trouble: "No connection.", view: undefined });
    await shows("trouble", "No connection.");
    await shows("tuned-by", "Not up to date");
    const enabled = page.locator("si48xx-face").locator(":is(button, input, select):enabled");
    assert.deepEqual(await enabled.allInnerTexts(), ["Listen"]);
    await swipe([0.1]);
    await control("slider", "Tuning dial").press("Home");
    assert.deepEqual(sent, []);

    await set({ trouble: undefined, view: liveViewOf(device).current });
    await field.focus();
    await set({ trouble: "No connection." });
    await hasFocus("Kitchen");
    await set({ trouble: undefined });
    await hasFocus("Frequency");
    await page.keyboard.type("6.9\n");
    await shows("frequency", "106.9 MHz");
  });

  it("keeps typing through updates and late replies", async () => {
    const field = control("textbox", "Frequency");
    const release = holdReplies();
    await field.fill("91.3");
    await keys("Enter", "Enter");
    await shows("frequency", "91.3 MHz");
    await field.fill("10");
    await radio.tune(95000);
    await shows("frequency", "95.0 MHz");
    release();
    await page.keyboard.type("6.9\n");
    await shows("frequency", "106.9 MHz");
    await becomes(() => field.inputValue(), "");
    assert.deepEqual(sent, [
      ["tune", "91.3"],
      ["tune", "106.9"],
    ]);
  });

  it("makes no second preset of a station that is one already", async () => {
    await button("Music").click();
    await shows("playing", "Music");
    await button("Save as a preset").press("Enter");
    await shows("exists", /is preset 2 already/);
    await keys("Enter");
    await hasFocus("Save as a preset");
    assert.deepEqual(presetNames(), ["1 Morning", "2 Music"]);
    await keys("Enter");
    await page.keyboard.type("Jazz\n");
    await becomes(presetNames, ["1 Morning", "2 Jazz"]);
  });

  it("renames a preset when its field is left, but never brings back one that was removed", async () => {
    await button("Edit").click();
    await control("textbox", "Name of preset 1").fill("Early");
    await keys("Tab");
    await becomes(presetNames, ["1 Early", "2 Music"]);

    await control("textbox", "Name of preset 2").fill("Half typ");
    await radio.removePreset(2);
    await hasFocus("Kitchen");
    await control("textbox", "Name of preset 1").fill("Late");
    await button("Remove preset 1").click();
    await shows("removed", "Preset 1 is removed.");
    assert.deepEqual(presetNames(), []);
    await button("Undo").click();
    await becomes(presetNames, ["1 Early"]);
    await hasFocus("Done");
  });

  it("puts removed presets back, also into an empty list, and tells namesakes apart", async () => {
    await radio.storePreset({ number: 2, name: HOSTILE, frequencyKHz: 95000 });
    await radio.storePreset({ number: 2, name: HOSTILE, frequencyKHz: 96000 });
    for (const number of [1, 2]) await radio.removePreset(number);
    await button("Edit").tap();
    const listed = () => page.locator(".removed-presets .grow").allInnerTexts();
    const [newer, older] = [`${HOSTILE} 96.0 MHz`, `${HOSTILE} 95.0 MHz`];
    await becomes(listed, [newer, "Morning 91.3 MHz", older, "Music 101.7 MHz"]);
    await button(`Put back ${HOSTILE}, 95.0 MHz`).tap();
    await becomes(listed, [newer, "Morning 91.3 MHz", "Music 101.7 MHz"]);
    assert.deepEqual([presetNames(), radio.presets[0].frequencyKHz], [[`2 ${HOSTILE}`], 95000]);
    assert.deepEqual(await axeFindings(page, "si48xx-face"), []);
  });

  it("fits every width, with long names that stay text", async () => {
    await radio.storePreset({ name: "W".repeat(40), frequencyKHz: 95000 });
    await radio.storePreset({ name: HOSTILE });
    await radio.sleep(120);
    await set({ name: HOSTILE + "W".repeat(40) });
    for (const width of [240, 300, 360, 579, 580, 1400]) {
      await resize(width, 900);
      const outside = () =>
        page
          .locator("si48xx-face :is(button, input, select, h2, .number, .lights)")
          .evaluateAll((all) =>
            all
              .filter((one) => one.getBoundingClientRect().right > window.innerWidth)
              .map((one) => one.outerHTML),
          );
      await becomes(outside, []);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
      const [display, mute] = [
        await page.locator(".display").boundingBox(),
        await page.getByRole("button", { name: "Mute" }).boundingBox(),
      ];
      assert.equal(mute.x > display.x + display.width, width >= 580, `two columns at ${width}`);
    }
    assert.equal(await page.locator("img").count(), 0);
  });

  it("has its main controls within 340 px on a low screen, however wide it is", async () => {
    for (const width of [300, 480, 740]) {
      await resize(width, 480);
      for (const main of [
        page.locator(".display"),
        control("slider", "Volume"),
        ...["Power", "FM", "Morning"].map(button),
      ]) {
        const { y, height } = await main.boundingBox();
        assert.ok(y + height <= 340, `${main} ends at ${y + height}, at a width of ${width}`);
      }
    }
  });

  it("gives axe-core nothing to find, whatever the host's colours", async () => {
    await radio.tune("Music");
    await radio.duck(5);
    await radio.sleep(30);
    await button("Save as a preset").click();
    await page.evaluate(() => window.face.showRefusal("Not now."));
    for (const [name, theme] of Object.entries(THEMES)) {
      await paint(page, theme);
      assert.deepEqual(await axeFindings(page, "si48xx-face"), [], name);
    }
    device.simulator.operate({ fault: "unplugged" });
    await assert.rejects(radio.tune(91300));
    await shows("fault", /not working/);
    assert.deepEqual(await axeFindings(page, "si48xx-face"), []);
  });
});
