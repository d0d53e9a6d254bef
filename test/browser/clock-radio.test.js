/* global document, window */
// The face as a clock radio: by touch, on a fake clock, with views that the tests write. bedside.test.js has a real one.
const assert = require("node:assert/strict");
const { liveViewOf } = require("../../dist/nodes/remote/live-view");
const { Radio, Simulator } = require("../../dist/src");
const { axeFindings, becomes, focused, launchBrowser, openPage } = require("../support/browser");
const { loadFace, mountFace, paint } = require("../support/face");
const { HOSTILE } = require("../support/sidebar");

/** A Monday, 22:41 in Berlin. */
const NOW = Date.parse("2027-01-04T21:41:00Z");
const TOMORROW = "2027-01-05T06:00:00.000Z";
const WORK = {
  id: "work",
  name: "Work",
  at: "07:00",
  days: ["mon", "tue", "wed", "thu", "fri"],
  enabled: true,
  skip: false,
  skipped: null,
  once: null,
  next: TOMORROW,
};
const WEEKEND = {
  ...WORK,
  id: "rest",
  name: "",
  at: "09:30",
  days: ["sat", "sun"],
  enabled: false,
  next: null,
};
const FAULT = "Pass /dev/gpiochip0 to the container.";
const THEMES = [
  { background: "#1e1e1e", text: "#fff", accent: "#bb86fc" },
  { background: "#fff", text: "#000", accent: "#0094ce" },
];
const SCREENS = [
  { width: 800, height: 480 },
  { width: 360, height: 640 },
  { width: 640, height: 360 },
  { width: 240, height: 640 },
];

describe("the face as a clock radio", () => {
  let browser, page, touch, base;

  const button = (name, within = page) => within.getByRole("button", { name, exact: true });
  const row = (name) => page.getByRole("group", { name, exact: true });
  const set = (properties) => page.evaluate((all) => void Object.assign(window.face, all), properties);
  const viewWith = (changes, status) => ({ ...base, ...changes, status: { ...base.status, ...status } });
  const show = (changes, status) => set({ view: viewWith(changes, status) });
  const ring = () => show({}, { state: "on", alarm: "ringing", label: "News" });
  const snooze = () => show({ snoozedUntil: "2027-01-04T21:50:00.000Z" }, { alarm: "snoozed" });
  const sent = () => page.evaluate(() => window.sent.splice(0));
  const pass = (ms) => page.clock.runFor(ms);
  const texts = async (selector) => (await page.locator(selector).allInnerTexts()).join("|");
  const shows = (selector, expected) =>
    becomes(async () => (await texts(selector)).replace(/\s+/g, " ").trim(), expected);
  const dialogs = (count) => becomes(() => page.locator("dialog[open]").count(), count);
  const middleOf = async (locator) => {
    const { x, y, width, height } = await locator.boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  };
  /** The browser makes the click some time after the finger is lifted. */
  async function untilClicked(act) {
    const clicks = () => page.evaluate(() => window.clicks);
    const before = await clicks();
    await act();
    await becomes(clicks, before + 1);
  }
  /** Lands on whatever is there, as a finger does. */
  const tapAt = ({ x, y }) => untilClicked(() => page.touchscreen.tap(x, y));
  const tapOn = (control) => untilClicked(() => control.tap());
  const tap = async (...names) => {
    for (const name of names) await tapOn(button(name));
  };

  /** The finger rests before it is lifted. Otherwise the page would glide on, and lose the next tap. */
  async function slide({ x, y }, down) {
    for (const [type, touchPoints, secondsAgo] of [
      ["touchStart", [{ x, y }], 0.5],
      ["touchMove", [{ x, y: y + down / 2 }], 0.5],
      ["touchMove", [{ x, y: y + down }], 0.5],
      ["touchEnd", [], 0],
    ]) {
      const timestamp = Date.now() / 1000 - secondsAgo;
      await touch.send("Input.dispatchTouchEvent", { type, touchPoints, timestamp });
    }
  }

  async function resize(size) {
    await page.setViewportSize(size);
    await becomes(async () => {
      await pass(20);
      return page.locator("section").getAttribute("style");
    }, `--face-width: ${size.width}px`);
  }

  async function open(options) {
    const opened = await openPage(browser, "about:blank", { hasTouch: true, ...options });
    await opened.clock.install({ time: NOW - 60_000 });
    await opened.clock.pauseAt(NOW);
    await loadFace(opened);
    await opened.evaluate(() => {
      window.sent = [];
      window.clicks = 0;
      window.addEventListener("click", () => window.clicks++, true);
      window.send = async (name, { payload }) => void window.sent.push([name, payload]);
    });
    return opened;
  }

  before(async () => {
    const simulator = new Simulator();
    const radio = new Radio(simulator, { presets: [{ name: "News", frequencyKHz: 91300 }] });
    await radio.powerDown();
    const alarms = { alarms: [WORK, WEEKEND], nextAlarm: TOMORROW, timeZone: "Europe/Berlin" };
    base = { ...liveViewOf({ radio, simulator }).current, ...alarms };
    await radio.close();
    browser = await launchBrowser();
    page = await open({ locale: "de-DE", timezoneId: "Europe/Paris" });
    touch = await page.context().newCDPSession(page);
  });
  after(() => browser?.close());

  beforeEach(async () => {
    await page.clock.setSystemTime(NOW);
    await paint(page, THEMES[1]);
    await mountFace(page, { name: "Bedroom", view: base });
    await resize(SCREENS[0]);
  });
  afterEach(async () => {
    assert.deepEqual(await sent(), []);
    assert.deepEqual(page.errors.splice(0), []);
  });

  describe("the display", () => {
    it("shows the computer's time and the next alarm while the radio is off", async () => {
      await shows(".legend, .frequency, .next-alarm", "OffMon 4 Jan|22:41|Tomorrow 07:00, in 8 h 19 min");
      await pass(61_000);
      await shows(".frequency, .next-alarm", "22:42|Tomorrow 07:00, in 8 h 18 min");
      await page.evaluate(() => void (window.face.now = () => Date.now() + 78 * 60_000));
      await shows(".frequency, .next-alarm", "00:00|Today 07:00, in 7 h");
    });

    it("names the day of the next alarm, and its date where the day could mean two", async () => {
      for (const [nextAlarm, text] of [
        ["2027-01-04T21:42:00Z", "Today 22:42, in 1 min"],
        ["2027-01-04T23:00:00Z", "Tomorrow 00:00, in 1 h 19 min"],
        ["2027-01-10T08:30:00Z", "Sunday 09:30"],
        ["2027-01-11T06:00:00Z", "Mon 11 Jan 07:00"],
        ["2027-03-29T05:00:00Z", "Mon 29 Mar 07:00"],
        [null, "No alarm is on"],
      ]) {
        await show({ nextAlarm });
        await shows(".next-alarm", text);
      }
      await show({ nextAlarm: null, alarms: [] });
      await shows(".next-alarm", "");
    });

    it("names the computer's zone only where the browser's clock differs", async () => {
      await shows(".zone", "");
      for (const hide of [[], ["alarms"]]) {
        await set({ hide, view: viewWith({ timeZone: "America/New_York" }) });
        await shows(".frequency, .zone", "16:41|Times are in the radio's zone, America/New York.");
      }
      await show({ timeZone: "Europe/Too_New" });
      await shows(".frequency, .zone", "22:41");
    });

    it("keeps a fault while off, in plain words, with the details on request or in the editor", async () => {
      await show({ fault: FAULT, nextAlarm: null }, { state: "fault", error: FAULT });
      await shows(".fault", "The radio is not working. Details");
      await show({ fault: FAULT });
      const plain = "The radio did not work when it was last on. The alarm may not sound.";
      await shows(".fault", `${plain} Details`);
      await page.getByText("Details").tap();
      await shows(".fault", `${plain} Details ${FAULT}`);
      await set({ dense: true });
      await shows(".fault", `${plain} ${FAULT}`);
      await set({ folded: true });
      await shows(".glance", "Fault");
    });
  });

  describe("the alarms", () => {
    it("has a row for each, unless the part is hidden", async () => {
      await shows(".usual, .next", "07:00 Work Mon–Fri|Next: Tomorrow 07:00|09:30 Alarm Sat, Sun|Off");
      for (const [days, text] of [
        [["sun", "mon", "wed"], "Mon, Wed, Sun"],
        [[...WORK.days, "sat", "sun"], "Every day"],
      ]) {
        await show({ alarms: [{ ...WORK, days }] });
        await shows(".days", text);
      }
      await set({ hide: ["alarms"] });
      await shows(".usual", "");
    });

    it("switches, skips, and takes back a skip and a time for once", async () => {
      for (const name of ["Work", "Alarm"]) await tapOn(page.getByRole("switch", { name }));
      await tapOn(button("Skip", row("Work")));
      await show({ alarms: [{ ...WORK, skip: true, once: "06:15" }] });
      await tap("Skip", "Once");
      assert.deepEqual(await sent(), [
        ["alarm", { id: "work", enabled: false }],
        ["alarm", { id: "rest", enabled: true }],
        ["alarm", { id: "work", skip: true }],
        ["alarm", { id: "work", skip: false }],
        ["alarm", { id: "work", once: null }],
      ]);
    });

    it("sets a time for once, and sends none of the times on the way", async () => {
      await tapOn(button("Once", row("Work")));
      await tap("An hour earlier", "5 minutes later", "5 minutes later", "5 minutes later");
      await shows("form [role=status]", "Tomorrow 06:15");
      await show({ nextAlarm: null });
      await tap("Save");
      assert.deepEqual(await sent(), [["alarm", { id: "work", once: "06:15" }]]);
    });

    it("sets any minute and the days, switches the alarm on, and ignores a second tap on Save", async () => {
      await resize(SCREENS[1]);
      await tap("09:30 Alarm Sat, Sun Change", "Sat", "Sun");
      assert.ok(await button("Save").isDisabled());
      await tap("Fri", "Mon");
      await page.getByLabel("Hour", { exact: true }).selectOption("00:30");
      await page.getByLabel("Minute", { exact: true }).selectOption("00:02");
      await tap("5 minutes earlier", "5 minutes earlier");
      await button("Save").scrollIntoViewIfNeeded();
      await tapAt(await middleOf(button("Save")));
      await page.locator(".guard").evaluate((guard) => {
        for (const animation of guard.getAnimations()) Object.assign(animation, { currentTime: 300 }).pause();
      });
      await tapAt(await middleOf(page.getByRole("switch", { name: "Work" })));
      const changes = { at: "23:55", days: ["mon", "fri"], enabled: true };
      assert.deepEqual(await sent(), [["alarm", { id: "rest", ...changes }]]);
    });

    it("keeps the form after a refusal, and drops it on Escape", async () => {
      await page.evaluate(() => void (window.face.send = () => Promise.reject(new Error("Not now."))));
      await button("Once", row("Work")).press("Enter");
      for (const key of ["Tab", "Enter", "Tab", "ArrowDown"]) await page.keyboard.press(key);
      await button("Save").press("Enter");
      await shows("form [role=status]", "Tomorrow 09:00");
      await shows(".refusal", "Not now.");
      await page.keyboard.press("Escape");
      await becomes(() => focused(page), "Once");
    });

    it("uses am and pm where the browser's language does", async () => {
      const other = await open({ locale: "en-US", timezoneId: "Europe/Berlin" });
      await mountFace(other, { view: viewWith({ alarms: [{ ...WORK, at: "00:05" }] }) });
      assert.equal(await other.locator(".frequency").innerText(), "10:41 pm");
      for (const name of [/^12:05 am/, "am", "Save"]) await button(name, other).tap();
      await becomes(() => other.evaluate(() => window.sent[0][1].at), "12:05");
      await other.close();
    });

    it("changes nothing when a scroll starts on a control", async () => {
      async function scrollFrom(controls) {
        assert.ok((await controls.count()) >= 3);
        for (const control of await controls.all()) {
          await control.scrollIntoViewIfNeeded();
          await slide(await middleOf(control), 40);
        }
      }
      await scrollFrom(row("Work").locator("button"));
      await button(/^07:00/).press("Enter");
      await scrollFrom(row("Work").locator("button, select"));
      await button("Save").press("Enter");
      assert.deepEqual(await sent(), [
        ["alarm", { id: "work", at: "07:00", days: WORK.days, enabled: true }],
      ]);
      await ring();
      await scrollFrom(page.locator(".alarm > button"));
    });
  });

  for (const bedside of [false, true]) {
    describe(bedside ? "the cover at the bedside" : "the cover", () => {
      beforeEach(() => set({ bedside }));

      it("has one large Snooze, far from all other controls, on every screen", async () => {
        await show({}, { state: "on", alarm: "ringing", label: HOSTILE + "W".repeat(200) });
        for (const screen of SCREENS) {
          await resize(screen);
          await page.evaluate(() => window.scrollTo(0, 0));
          const large = await button("Snooze").boundingBox();
          const where = JSON.stringify({ screen, large });
          assert.ok(large.height >= 100 && large.width >= screen.width * 0.85, where);
          assert.ok(large.y + large.height <= screen.height, where);
          for (const other of await page.locator(".alarm :is(.stop, .keep, input)").all()) {
            const { y, height } = await other.boundingBox();
            assert.ok(large.y - (y + height) >= 75, where);
          }
        }
        assert.equal(await button("News").count(), 0);
        assert.equal(await page.locator("img").count(), 0);
      });

      it("snoozes on a near miss, and no stray tap changes the volume or mutes", async () => {
        await ring();
        await page.locator(".alarm").getByRole("slider").tap();
        assert.deepEqual([await sent(), await button("Mute").count()], [[], 0]);
        const { x, y } = await button("Snooze").boundingBox();
        for (const miss of [await middleOf(page.locator(".middle")), { x: x - 4, y: y + 20 }]) {
          await tapAt(miss);
          await becomes(sent, [["alarm", "snooze"]]);
        }
      });

      it("snoozes once under two fingers, whichever is lifted first", async () => {
        await ring();
        const { x, y } = await middleOf(button("Snooze"));
        const fingers = [-100, 100].map((right, id) => ({ id, x: x + right, y }));
        for (const first of fingers) {
          for (const [type, touchPoints] of [
            ["touchStart", fingers],
            ["touchEnd", [first]],
            ["touchEnd", []],
          ])
            await touch.send("Input.dispatchTouchEvent", { type, touchPoints });
          await becomes(sent, [["alarm", "snooze"]]);
        }
      });

      it("says until when it is snoozed, and a second tap on Snooze does nothing", async () => {
        await ring();
        const spot = await middleOf(button("Snooze"));
        await tapAt(spot);
        await snooze();
        await shows(".snooze", "Snoozed until 22:50");
        await tapAt(spot);
        await pass(60_000);
        await tap("Keep listening");
        assert.deepEqual(await sent(), [
          ["alarm", "snooze"],
          ["alarm", "keep"],
        ]);
      });

      it("takes no tap just after it closes", async () => {
        const below = await middleOf(button("FM"));
        await ring();
        await tap("Stop");
        await show();
        await shows(".alarm", "");
        await pass(1400);
        await tapAt(below);
        assert.deepEqual(await sent(), [["alarm", "stop"]]);
        await pass(200);
        await tapAt(below);
        assert.deepEqual(await sent(), [["power", "FM"]]);
      });

      it("puts the focus on Snooze, and shows a refusal without moving it", async () => {
        await button("FM").focus();
        await ring();
        await becomes(() => focused(page), "Snooze");
        const before = await button("Snooze").boundingBox();
        await page.evaluate(() => window.face.showRefusal("Not now."));
        await shows(".alarm .refusal", "Not now.");
        assert.deepEqual(await button("Snooze").boundingBox(), before);
      });
    });
  }

  describe("at the bedside", () => {
    beforeEach(() => set({ bedside: true }));

    it("keeps the whole screen through Escape and a move, but never blocks a page that cannot answer", async () => {
      await ring();
      await page.keyboard.press("Escape");
      await dialogs(1);
      await page.evaluate(() => document.querySelector("main").append(window.face));
      await becomes(() => page.locator("dialog:modal").boundingBox(), { x: 0, y: 0, ...SCREENS[0] });
      for (const [blocked, free] of [
        [{ trouble: "No connection." }, { trouble: undefined }],
        [{ readOnly: true }, { readOnly: false }],
        [{ style: "display: none" }, { style: "" }],
      ]) {
        for (const [properties, count] of [
          [blocked, 0],
          [free, 1],
        ]) {
          await set(properties);
          await becomes(() => pass(20).then(() => page.locator("dialog[open]").count()), count);
          const overflow = await page
            .locator("html")
            .evaluate((html) => window.getComputedStyle(html).overflow);
          assert.equal(overflow, count ? "hidden" : "visible");
        }
      }
    });

    it("goes dark 30 s after the last touch, and the first touch only wakes it", async () => {
      const power = await middleOf(button("Power"));
      await pass(20_000);
      await tapOn(page.locator("h2"));
      await pass(29_000);
      await dialogs(0);
      await pass(1000);
      await shows(".night", "22:41 Tomorrow 07:00, in 8 h 19 min");
      await tapAt(power);
      await shows(".night", "");
      await pass(500);
      assert.deepEqual(await sent(), []);
      await tapAt(power);
      assert.deepEqual(await sent(), [["power", "on"]]);
    });

    it("is lit while it plays, shows what is wrong, and wakes for a key", async () => {
      await show({}, { state: "on" });
      await pass(30_000);
      await dialogs(0);
      await show({ fault: FAULT });
      await shows(".night .problem", "The radio did not work when it was last on. The alarm may not sound.");
      await set({ trouble: "No connection.", view: undefined });
      await shows(".night .problem", "No connection.");
      await page.keyboard.press("Enter");
      await pass(500);
      await dialogs(0);
    });

    it("snoozes on a key, and on a finger that slides", async () => {
      await ring();
      await button("Snooze").press("Enter");
      await slide(await middleOf(button("Snooze")), -45);
      await becomes(() => page.evaluate(() => window.sent.length), 2);
      assert.deepEqual(await sent(), Array(2).fill(["alarm", "snooze"]));
    });

    it("opens no menu of the browser under a finger that rests", async () => {
      const opensMenu = (control) =>
        control.evaluate((element) =>
          element.dispatchEvent(new Event("contextmenu", { bubbles: true, cancelable: true })),
        );
      await pass(30_000);
      assert.equal(await opensMenu(page.locator(".night")), false);
      await ring();
      assert.equal(await opensMenu(button("Snooze")), false);
    });

    it("is dark while a sleep timer runs", async () => {
      await show({}, { state: "on", sleepMinutes: 20 });
      await pass(30_000);
      await dialogs(1);
    });

    it("never lies over an alarm, even another radio's", async () => {
      await pass(30_000);
      await ring();
      await tap("Snooze");
      await page.evaluate((view) => {
        const other = Object.assign(document.createElement("si48xx-face"), { view, bedside: true });
        document.querySelector("main").append(other);
      }, base);
      await becomes(() => pass(20).then(() => page.locator("section[style*='800px']").count()), 2);
      await pass(31_000);
      await tap("Stop");
      assert.deepEqual(await sent(), [
        ["alarm", "snooze"],
        ["alarm", "stop"],
      ]);
    });
  });

  it("fits every screen, with names that stay text", async () => {
    const name = HOSTILE + "W".repeat(60);
    await show({
      alarms: [WORK, { ...WEEKEND, name }, { ...WORK, id: "long", name, skip: true, once: "06:15" }],
    });
    await tap(/^09:30/);
    for (const screen of SCREENS) {
      await resize(screen);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), screen.width);
    }
    assert.equal(await page.locator("img").count(), 0);
  });

  // Last, because axe-core needs a clock that runs.
  describe("on a running clock", () => {
    it("gives axe-core nothing to find", async () => {
      const check = async (what) => assert.deepEqual(await axeFindings(page, "si48xx-face"), [], what);
      await page.clock.resume();
      await show({
        fault: FAULT,
        alarms: [WORK, WEEKEND, { ...WORK, id: "form", name: "Form", at: "05:00" }],
      });
      await tap(/^05:00/);
      for (const theme of THEMES) await paint(page, theme).then(() => check(theme.background));
      await set({ bedside: true });
      await pass(30_000);
      await shows(".night .problem", /did not work/);
      await check("night");
      await ring().then(() => check("ringing"));
      await snooze().then(() => check("snoozed"));
    });
  });
});
