/* global document, RED, window */
const assert = require("node:assert/strict");
const { isDeepStrictEqual } = require("node:util");
const {
  axeFindings,
  becomes,
  editorLoaded,
  focused,
  launchBrowser,
  openPage,
} = require("../support/browser");
const { startNodeRed } = require("../support/node-red");
const { adminClient, GUARDED, HOSTILE, PASSWORD, simulatedRadio } = require("../support/sidebar");

const FLOWS = [
  { id: "tab", type: "tab", label: "Flow" },
  { id: "dot", z: "tab", type: "si48xx-status", radio: "kitchen", x: 200, y: 100, wires: [[]] },
  simulatedRadio("kitchen", {
    // Or it could find a simulated fault before the test has pressed its button, and disable that.
    idleCheck: "0",
    presets: [{ name: "News", frequency: "91.3" }],
    customBands: [
      { name: "Narrow", bottom: "97", top: "102" },
      { name: "Empty", bottom: "92", top: "97" },
    ],
  }),
];

describe("the Radio sidebar", () => {
  let browser, red, admin, page;

  const sidebar = () => page.locator("si48xx-sidebar");
  /** By a class; or by a tag, which has our prefix. */
  const part = (name) => sidebar().locator(name.startsWith("si48xx-") ? name : `.${name}, .si48xx-${name}`);
  const control = (role, name) => sidebar().getByRole(role, { name, exact: true });
  const press = (name) => control("button", name).click();
  const order = async (name, payload) =>
    assert.ifError((await admin("POST", `si48xx/radios/kitchen/${name}`, { payload })).body.error);
  const view = async () => (await admin("GET", "si48xx/radios")).body.radios[0];
  const status = async () => (await view()).status;
  /** The page has the reply to each of its requests. */
  const answered = () => page.waitForFunction(() => window.jQuery.active === 0);

  /** Node-RED answers a deploy before it has started the flows. */
  async function deploy(flows) {
    const logStart = red.log().length;
    assert.equal((await admin("POST", "flows", flows)).status, 204);
    await becomes(() => red.log().slice(logStart), /Started flows/);
  }

  const shows = (name, expected) =>
    becomes(async () => (await part(name).filter({ visible: true }).allInnerTexts()).join().trim(), expected);
  const plays = (display) => shows("frequency", display);
  const isPressed = (name, pressed) =>
    becomes(() => control("button", name).getAttribute("aria-pressed"), String(pressed));

  async function pointAt(name, share) {
    await part(name).scrollIntoViewIfNeeded();
    const { x, y, width, height } = await part(name).boundingBox();
    return [x + width * share, y + height / 2];
  }

  async function grab(name, from, to) {
    await page.mouse.move(...(await pointAt(name, from)));
    await page.mouse.down();
    await page.mouse.move(...(await pointAt(name, to)), { steps: 25 });
  }

  /** The radio obeys these orders, but the page gets no reply until the function that this gives is called. */
  async function holdReplies(name, sent = () => {}) {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    await page.route(`**/kitchen/${name}`, async (route) => {
      sent(route.request().postDataJSON().payload);
      const response = await route.fetch();
      await released;
      await route.fulfill({ response });
    });
    return release;
  }

  /** The browser logs each HTTP error, also those that a test asks for. */
  function forgive(pattern) {
    page.errors = page.errors.filter((error) => !pattern.test(error));
  }

  async function showSidebar(id = "si48xx-sidebar") {
    await page.evaluate((tab) => RED.sidebar.show(tab), id);
  }

  async function logIn(username) {
    await page?.close();
    page = await openPage(browser, red.url, { viewport: { width: 1440, height: 1100 } });
    await page.fill("#node-dialog-login-username", username);
    await page.fill("#node-dialog-login-password", PASSWORD);
    await page.click("#node-dialog-login-submit");
    await editorLoaded(page);
    forgive(/401.*\/(settings|theme)/);
    await page.addStyleTag({
      content: "#red-ui-notifications, #red-ui-full-shade { display: none !important }",
    });
    await page.evaluate(() => {
      window.heard = {};
      for (const topic of ["status/dot", "si48xx/traffic"])
        RED.comms.subscribe(topic, (_, data) => (window.heard[topic] ??= []).push(data));
    });
    await showSidebar();
  }
  const heard = (topic) => page.evaluate((name) => window.heard[name] ?? [], topic);

  /** Waits until the runtime knows whose bus traffic the page wants. With no `traffic`, the lease is given up. */
  async function leaseAfter(traffic, act) {
    const isLease = (reply) =>
      reply.url().includes("/viewers/") &&
      isDeepStrictEqual(reply.request().postDataJSON()?.traffic, traffic);
    await Promise.all([page.waitForResponse(isLease), act()]);
  }
  const toggleTraffic = () => part("si48xx-traffic summary").click();

  before(async () => {
    [browser, red] = [await launchBrowser(), await startNodeRed({ flows: FLOWS, settings: GUARDED })];
    admin = await adminClient(red.url, "admin");
    await logIn("admin");
  });
  afterEach(async () => {
    await answered();
    assert.deepEqual(page.errors.splice(0), []);
  });
  after(() => Promise.all([browser?.close(), red?.stop()]));

  it("shows the radio after a login, away from the root", async () => {
    await plays("98.1 MHz");
    await becomes(() => part("scale text").allTextContents(), ["88", "92", "96", "100", "104", "108"]);
    assert.equal(await part("mark-simulated").count(), 5);
    for (const light of ["Station: yes", "Stereo: yes", "Muted: no"]) await control("img", light).waitFor();
    assert.equal(await control("combobox", "Band switch").isVisible(), false);
    assert.equal(await part("unfold").isVisible(), false);
    await shows("chip", "Simulated Si4844B");
  });

  it("follows a dragged wheel, as a node's status dot does, with one request at a time", async () => {
    const wheels = [];
    const release = await holdReplies("simulator", (payload) => wheels.push(payload.wheel));
    await grab("si48xx-wheel input", 0.53, 1.02);
    await page.mouse.up();
    await becomes(() => wheels.length, 1);
    release();
    await plays("108.0 MHz");
    await page.unrouteAll({ behavior: "wait" });
    await becomes(async () => (await heard("status/dot")).at(-1).text, "108.0 MHz · simulated");
    await control("img", "Station: no").waitFor();
    assert.deepEqual(wheels.slice(1), [1]);
  });

  it("leaves a held slider to the hand, and follows the radio when it is let go", async () => {
    await grab("si48xx-volume input", 0.48, 1);
    await becomes(async () => (await status()).volume, 63);
    await order("set", { volume: 10, mute: true });
    await isPressed("Mute", true);
    assert.equal(await control("slider", "Volume").inputValue(), "63");
    await page.mouse.up();
    await shows("level", "10");
    await press("Mute");
    await becomes(async () => (await status()).muted, false);
  });

  it("tunes by a click on the dial, to the grid or a station's mark, and hands back", async () => {
    await page.mouse.click(...(await pointAt("scale", (95 - 87) / 21)));
    await plays(/^(94\.9|95\.0|95\.1) MHz$/);
    await shows("tuned-by", "Tuned by message");
    await page.mouse.click(...(await pointAt("scale", (101.9 - 87) / 21)));
    await plays("101.7 MHz");
    await press("Use the wheel");
    await plays("108.0 MHz");
    await shows("tuned-by", "Tuned by wheel");
  });

  it("steps, seeks, and changes preset, band and power", async () => {
    for (const [name, display] of [
      ["News", "91.3 MHz"],
      ["Step up", "91.4 MHz"],
      ["Seek down", "91.3 MHz"],
      ["Step down", "91.2 MHz"],
      ["Seek up", "91.3 MHz"],
      ["AM", "1710 kHz"],
      ["Power", "Off"],
      ["Power", "1710 kHz"],
    ]) {
      await press(name);
      await becomes(async () => (await status()).display ?? "Off", display);
      await becomes(async () => (await view()).progress, null);
      await (display === "Off" ? shows("band-name", display) : plays(display));
    }
    await control("combobox", "Band").selectOption("SW5");
    await plays("10.000 MHz");
    await isPressed("SW", true);
    await order("power", "FM1");
    await becomes(() => control("combobox", "Band").inputValue(), "FM1");
    await plays("108.0 MHz");
  });

  it("tunes to what is typed, and keeps a slip to be corrected", async () => {
    const field = control("textbox", "Frequency");
    await field.fill("91.3q");
    await field.press("Enter");
    await shows("refusal", /"91\.3q"/);
    await becomes(() => field.getAttribute("aria-invalid"), "true");
    await field.press("Backspace");
    await field.press("Enter");
    await plays("91.3 MHz");
    await becomes(() => field.inputValue(), "");
    await field.fill("106,9");
    await press("Tune");
    await plays("106.9 MHz");
    forgive(/409/);
  });

  it("saves, renames and removes presets by keyboard, and keeps their names as text", async () => {
    const names = async () => (await view()).presets.map(({ number, name }) => `${number} ${name}`);
    const type = async (words) => {
      await page.keyboard.insertText(words);
      await page.keyboard.press("Enter");
    };

    await control("button", "Save as a preset").press("Enter");
    await shows("name-limit", "A name has up to 40 characters.");
    await type(HOSTILE);
    await becomes(() => focused(page), "Save as a preset");
    await isPressed(HOSTILE, true);
    await shows("playing", HOSTILE);
    await order("tune", 98.1);
    await plays("98.1 MHz");
    await page.keyboard.press("Enter");
    await control("textbox", "Name for 98.1 MHz").press("Enter");
    await becomes(names, ["1 News", `2 ${HOSTILE}`, "3 98.1 MHz"]);
    await isPressed("98.1 MHz", true);
    await shows("playing", "");
    await answered();

    await press("Edit");
    assert.equal(await part("save").isVisible(), false);
    const third = control("textbox", "Name of preset 3");
    for (const name of ["{1}", '"7"', "x".repeat(50)]) {
      await third.selectText();
      await type(name);
      await becomes(async () => (await names())[2], `3 ${name.slice(0, 40)}`);
      await answered();
    }
    await third.selectText();
    await type("News");
    await shows("refusal", /"News"/);
    await page.keyboard.press("Escape");
    await becomes(() => third.inputValue(), "x".repeat(40));

    await control("button", "Remove preset 2").press("Enter");
    await shows("removed", "Preset 2 is removed.");
    assert.equal((await names()).length, 2);
    await page.keyboard.press("Enter");
    await becomes(async () => (await view()).presets[1], {
      number: 2,
      name: HOSTILE,
      frequencyKHz: 106900,
      display: "106.9 MHz",
    });
    await answered();
    assert.equal(await sidebar().locator("img").count(), 0);
    for (const number of [2, 3]) {
      await press(`Remove preset ${number}`);
      await shows("removed", `Preset ${number} is removed.`);
    }
    await becomes(names, ["1 News"]);
    await press("Done");
    assert.equal(await part("save").isVisible(), true);
    forgive(/409/);
  });

  it("keeps a name that is being typed, and the reason for a refusal, when an earlier reply is slow", async () => {
    await order("preset", { store: 2, name: "Old", frequency: 98.1 });
    await press("Edit");
    const name = control("textbox", "Name of preset 2");
    await name.fill("Half typ");
    await order("preset", { store: 2, name: "From elsewhere", frequency: 98.1 });
    await shows("playing", "From elsewhere");
    assert.equal(await name.inputValue(), "Half typ");
    await name.press("Escape");
    assert.equal(await name.inputValue(), "From elsewhere");
    await press("Done");

    const release = await holdReplies("tune");
    const field = control("textbox", "Frequency");
    await field.fill("98.1");
    await field.press("Enter");
    await press("Save as a preset");
    await page.keyboard.insertText("scan");
    await page.keyboard.press("Enter");
    await shows("refusal", /cannot be named "scan"/);
    release();
    await becomes(() => field.inputValue(), "");
    await shows("refusal", /cannot be named "scan"/);
    await page.keyboard.press("Escape");
    await page.unrouteAll({ behavior: "wait" });
    await order("preset", { remove: 2 });
    forgive(/409/);
  });

  it("keeps a pressed key's colour under the pointer", async () => {
    const colour = () =>
      control("button", "FM").evaluate(async (key) => {
        await Promise.all(key.getAnimations().map(({ finished }) => finished));
        return window.getComputedStyle(key).backgroundColor;
      });
    await isPressed("FM", true);
    const pressed = await colour();
    await control("button", "FM").hover();
    assert.equal(await colour(), pressed);
  });

  it("sets, follows and cancels the sleep timer", async () => {
    const timer = control("combobox", "Sleep timer");
    await timer.selectOption("Sleep in 30 min");
    await becomes(async () => (await status()).sleepMinutes, 30);
    await order("power", { sleep: 22 });
    await becomes(() => timer.locator(":checked").innerText(), "Sleep in 22 min");
    await timer.press("ArrowUp");
    await becomes(async () => (await status()).sleepMinutes, 15);
    await timer.selectOption("No sleep timer");
    await becomes(async () => (await status()).sleepMinutes, null);
  });

  it("shows a duck, and ends it", async () => {
    await order("volume", { duck: 2 });
    await shows("ducked", /^A flow has turned the volume down/);
    await press("Restore");
    await shows("ducked", "");
    assert.equal((await status()).ducked, false);
  });

  it("warns of noise before a self-test, shows its progress, and stops it", async () => {
    await press("Test this radio");
    await shows("test-warning", /noise/);
    assert.equal((await view()).selfTest.progress, null);
    await press("Cancel");
    await shows("test-warning", "");

    await page.keyboard.press("Enter");
    await page.keyboard.press("Enter");
    await control("progressbar", "Self-test progress").waitFor();
    await shows("tuned-by", /^Testing \d+%/);
    assert.equal(await focused(page), "Stop the test");
    await page.keyboard.press("Enter");
    await shows("tested .verdict", "stopped");
    await shows("test-summary", /was stopped/);
    await plays("98.1 MHz");
    assert.equal(await focused(page), "Test this radio");
  });

  it("keeps the editor's shortcuts out of its text fields", async () => {
    const flow = () =>
      page.evaluate(() => ({
        nodes: RED.nodes.filterNodes({}).map(({ id, x, y }) => [id, x, y]),
        selected: RED.view.selection().nodes?.map(({ id }) => id),
        history: RED.history.depth(),
      }));
    await page.click("#dot");
    await page.keyboard.press("Shift+ArrowRight");
    await becomes(async () => (await flow()).history, 1);
    const before = await flow();
    assert.deepEqual(before.selected, ["dot"]);

    const field = control("textbox", "Frequency");
    await field.click();
    await page.keyboard.type("wasd f?12");
    for (const key of ["Backspace", "ArrowLeft", "ArrowLeft", "Delete", "ArrowUp", "ArrowDown"])
      await page.keyboard.press(key);
    assert.equal(await field.inputValue(), "wasd f1");
    await page.keyboard.press("ControlOrMeta+Z");
    assert.equal(await field.inputValue(), "wasd f?1");
    await page.keyboard.press("ControlOrMeta+A");
    await page.keyboard.press("Delete");
    assert.equal(await field.inputValue(), "");
    assert.deepEqual(await flow(), before);
    await page.evaluate(() => RED.history.pop());
  });

  it("gives axe-core nothing to find, with its folds and panels open", async () => {
    const folds = await sidebar().locator("details:not([open]) > summary").elementHandles();
    for (const fold of folds) await fold.click();
    await press("Copy report");
    await shows("report-outcome", /^Copied/);
    for (const name of ["Test this radio", "Edit"]) await press(name);
    await becomes(async () => {
      await order("tune", 98.1);
      await order("set", { volume: "+1" });
      await order("set", { volume: "-1" });
      return (await part("line").count()) > 0;
    }, true);
    assert.deepEqual(await axeFindings(page, "si48xx-sidebar"), []);
    for (const name of ["Done", "Cancel", "Close the report", "Clear"]) await press(name);
    for (const fold of folds) await fold.click();
  });

  it("goes on following the radio behind another tab, while Listen is on", async () => {
    const heardVolume = () => part("si48xx-listen").evaluate(({ view }) => view.status.volume);
    await press("Listen");
    await showSidebar("info");
    await sidebar().waitFor({ state: "hidden" });
    await order("set", { volume: 12 });
    await becomes(heardVolume, 12);
    await order("set", { volume: 10 });
    await becomes(heardVolume, 10);
    await showSidebar();
    await press("Listen");
  });

  it("opens the radio's settings, but not on top of another dialog", async () => {
    await press("The radio's settings");
    await becomes(() => page.inputValue("#node-config-input-name"), "KITCHEN");
    await page.locator(".red-ui-tray:focus-within").waitFor();
    await becomes(() => part("settings").isDisabled(), true);
    await page.click("#node-config-dialog-cancel");
    await becomes(() => part("settings").isDisabled(), false);
  });

  it("works by keyboard, with a focus ring", async () => {
    await control("button", "Power").focus();
    await page.keyboard.press("Tab");
    assert.equal(await focused(page), "Tuning dial");
    assert.equal(await part("dial").evaluate((dial) => window.getComputedStyle(dial).outlineStyle), "solid");
    for (const key of ["Home", "PageUp", "ArrowLeft", "ArrowRight", "ArrowRight"])
      await page.keyboard.press(key);
    await plays("88.1 MHz");
    assert.equal(await part("dial").getAttribute("aria-valuetext"), "88.1 MHz");

    await control("button", "Step up").press("Enter");
    await plays("88.2 MHz");
    assert.equal(await focused(page), "Step up");
    await control("slider", "Volume").press("ArrowRight");
    await becomes(async () => (await status()).volume, 11);
    await control("slider", "Wheel").press("Home");
    await plays("87.0 MHz");
  });

  it("scans with progress, stops, and offers what it found", async () => {
    await press("Scan");
    await shows("tuned-by", /^Scanning \d+%/);
    await control("progressbar", "Search progress").waitFor();
    await press("Stop");
    await shows("scan-remarks", /was stopped/);

    await control("combobox", "Band").selectOption("Narrow");
    await plays("97.0 MHz");
    await press("Scan");
    await becomes(() => part("si48xx-found button").allInnerTexts(), ["98.1 MHz", "101.7 MHz"]);
    assert.equal(await part("mark-found").count(), 2);
    await press("101.7 MHz");
    await plays("101.7 MHz");
    await isPressed("101.7 MHz", true);
  });

  it("tells of a seek that finds nothing", async () => {
    await order("power", "Empty");
    await press("Seek up");
    await shows("refusal", /found no station in band "Empty"/);
    await press("Dismiss");
    assert.equal(await part("refusal").isVisible(), false);
    forgive(/409/);
  });

  it("puts the radios of the open flow first, folds the others, and names those that do not run", async () => {
    const attic = [
      { id: "upstairs", type: "tab", label: "Upstairs" },
      { id: "attic-dot", z: "upstairs", type: "si48xx-status", radio: "attic", x: 200, y: 100, wires: [[]] },
      simulatedRadio("attic", { name: "Attic", band: "AM1" }),
    ];
    const at = { x: 200, y: 100, wires: [] };
    const subflows = [
      { id: "room", type: "subflow", name: "Room", in: [], out: [] },
      simulatedRadio("own", { z: "room" }),
      { id: "floor", type: "subflow", name: "Floor", in: [], out: [] },
      { id: "nested", z: "floor", type: "subflow:room", name: "Study", ...at },
      { id: "rooms", type: "tab", label: "Rooms" },
      { id: "first", z: "rooms", type: "subflow:room", name: "Bedroom", ...at },
      { id: "second", z: "rooms", type: "subflow:floor", ...at },
      { id: "knob", type: "subflow", name: "Knob", in: [], out: [] },
      { id: "knobs", type: "tab", label: "Knobs" },
      {
        id: "lent",
        z: "knobs",
        type: "subflow:knob",
        env: [{ name: "R", type: "conf-type", value: "zoo" }],
        ...at,
      },
      simulatedRadio("zoo"),
    ];
    const resting = [
      { id: "old", type: "tab", label: "Old", disabled: true },
      simulatedRadio("shed", { z: "old", name: HOSTILE }),
    ];
    const names = () => part("name").allTextContents();
    const open = () => part("card:has(.display:visible) .name").allTextContents();
    const showTab = (id) => page.evaluate((tab) => RED.workspaces.show(tab), id);

    await deploy([...FLOWS, ...attic, ...subflows, ...resting]);
    await logIn("admin");
    await becomes(names, ["KITCHEN", "Attic", "OWN", "OWN", "ZOO"]);
    assert.deepEqual(await open(), ["KITCHEN"]);
    await shows("glance", "1150 kHz,98.1 MHz,98.1 MHz,98.1 MHz");
    await shows("place", "Rooms › Bedroom,Rooms › Floor › Study");
    await shows("not-running", `${HOSTILE} is on a disabled tab. Enable the tab, and deploy.`);
    for (const [tab, first] of Object.entries({ upstairs: "Attic", knobs: "ZOO", rooms: "OWN" })) {
      await showTab(tab);
      await becomes(open, [first]);
    }

    await control("button", "ZOO").press("Enter");
    await part("card").nth(1).getByRole("button", { name: "Power" }).click();
    await shows("glance", /^Off,1150 kHz,[\d.]+ MHz$/);
    assert.deepEqual(await open(), ["OWN", "ZOO"]);
    assert.equal(await control("button", "ZOO").getAttribute("aria-expanded"), "true");
    await part("settings").first().click();
    await becomes(() => page.inputValue("#node-config-input-name"), "OWN");
    await deploy(FLOWS);
    await logIn("admin");
  });

  it("keeps the radio that the flow uses most on top, and warns of a lost preset that a node plays", async () => {
    const node = (id, type, fields) => ({
      id,
      z: "tab",
      type,
      radio: "kitchen",
      x: 200,
      y: 200,
      wires: [[]],
      ...fields,
    });
    const lost = async () => (await part("si48xx-flow-tools .warning p").allInnerTexts()).join();
    await order("preset", { store: 2, name: "Jazz", frequency: 101.7 });
    await deploy([
      ...FLOWS,
      simulatedRadio("attic"),
      node("other", "si48xx-status", { radio: "attic" }),
      node("alarm", "si48xx-tune", { frequency: "news" }),
      node("button", "si48xx-preset", { preset: "Jazz" }),
    ]);
    await logIn("admin");
    await becomes(() => part("name").allTextContents(), ["KITCHEN", "ATTIC"]);
    await answered();
    assert.equal(await lost(), "");

    await order("preset", { store: 2, name: "Blues", frequency: 106.9 });
    await becomes(lost, /^The node .* plays the preset "Jazz", which this radio does not have/);
    await order("preset", { store: 1, name: "Talk", frequency: 98.1 });
    await becomes(lost, /"news".*"Jazz"/);
    await logIn("admin");
    await becomes(lost, /"news"/);
    await order("preset", { store: 1, name: "News", frequency: 91.3 });
    await order("preset", { store: 2, name: "Jazz", frequency: 101.7 });
    await becomes(lost, "");
    await order("preset", { remove: 2 });
    await deploy(FLOWS);
    await logIn("admin");
  });

  it("shows a fault with its remedy and the failed step, and recovers", async () => {
    await order("power", "FM1");
    await order("tune", 91.3);
    await plays("91.3 MHz");
    await part("si48xx-checks summary").press("Enter");
    await shows("si48xx-checks .verdict", "7 of 7 passed");
    assert.equal(await control("button", "Unplugged").isVisible(), false);
    await part("si48xx-faults summary").click();
    await press("Unplugged");
    await isPressed("Unplugged", true);
    await shows("effect", /does not answer, until fixed/);
    await press("Step up");
    await plays("Fault");
    await shows("cause", (await status()).error);
    await shows("si48xx-checks li[data-result=failed]", /^Answer\s+failed\s+No answer.*Check its 3\.3 V/);
    await shows(
      "si48xx-checks li[data-result=unknown]",
      /^Reset\s+not tested,IRQ\s+not tested,Chip identity\s+not tested$/,
    );
    await control("combobox", "Band").selectOption("AM1");
    await shows("refusal", /until its fault is fixed/);
    await becomes(() => control("combobox", "Band").inputValue(), "FM1");

    await press("Fix all");
    await plays("91.3 MHz");
    assert.deepEqual([await part("fault").isVisible(), await part("refusal").isVisible()], [false, false]);
    await part("si48xx-checks summary").click();
    forgive(/503/);
  });

  it("gets bus traffic only while its fold is open and can be seen", async () => {
    async function setVolume(volume) {
      await order("set", { volume });
      await becomes(async () => (await status()).volume, volume);
    }
    async function logsAt(volume) {
      await setVolume(volume);
      await shows("log", new RegExp(`Set RX_VOLUME to ${volume}\\s+12 00 40 00`));
    }

    assert.deepEqual(await heard("si48xx/traffic"), []);
    await leaseAfter(["kitchen"], toggleTraffic);
    await logsAt(21);
    await leaseAfter(undefined, () => showSidebar("info"));
    await setVolume(22);
    await leaseAfter(["kitchen"], () => showSidebar());
    await logsAt(23);
    await press("Clear");
    assert.doesNotMatch(await part("log").innerText(), /RX_VOLUME/);
    await leaseAfter([], toggleTraffic);
    await setVolume(24);
    await leaseAfter(["kitchen"], toggleTraffic);
    await logsAt(25);
    await leaseAfter([], toggleTraffic);
    // Lines come in order, so those of 22 and 24 would have come before that of 25.
    assert.doesNotMatch(JSON.stringify(await heard("si48xx/traffic")), /RX_VOLUME to (22|24)/);
  });

  it("does not pass the wiring of a radio that is off", async () => {
    await shows("si48xx-checks .verdict", "7 of 7 passed");
    await press("Power");
    await shows("si48xx-checks .verdict", "radio is off");
    assert.equal(await part("si48xx-checks .verdict").getAttribute("data-result"), "unknown");
    await press("Power");
    await shows("si48xx-checks .verdict", "7 of 7 passed");
  });

  it("keeps nothing of a radio that a deploy has replaced, but the open folds", async () => {
    await leaseAfter(["kitchen"], toggleTraffic);
    await order("power", "Narrow");
    await shows("band-name", "Narrow");
    await press("Scan");
    await becomes(() => part("si48xx-found button").count(), 2);
    await shows("log", /Power up/);
    await press("Copy report");
    await part("report").waitFor();
    await order("self-test", "start");
    await order("self-test", "stop");
    await part("tested").waitFor();

    await deploy([simulatedRadio("kitchen", { connection: "hardware", i2cBus: "9999" })]);
    await plays("Fault");
    await shows("chip", "Si4844B");
    assert.equal(await part("log").isVisible(), true);
    assert.equal(await part("line").count(), 0);
    for (const name of ["si48xx-found", "report", "tested", "si48xx-faults"])
      assert.equal(await part(name).isVisible(), false, name);
    await toggleTraffic();
  });

  it("copies a report in a fault, also without navigator.clipboard, or else selects it", async () => {
    async function pasted() {
      await page.evaluate(() => {
        document.querySelector("#forum")?.remove();
        document.body.appendChild(Object.assign(document.createElement("textarea"), { id: "forum" })).focus();
      });
      await page.keyboard.press("ControlOrMeta+V");
      return page.inputValue("#forum");
    }
    async function copy(outcome) {
      await press("Copy report");
      await shows("report-outcome", outcome);
      return control("textbox", "Report").inputValue();
    }

    await page.setViewportSize({ width: 1440, height: 700 });
    await copy(/^Copied/);
    await press("Test this radio");
    await press("Start the test");
    await shows("tested .verdict", "failed");
    assert.equal(await part("report").isVisible(), false);
    await becomes(async () => {
      const [result, whole] = [await part("tested").boundingBox(), await sidebar().boundingBox()];
      return result.y + result.height <= whole.y + whole.height + 1;
    }, true);
    await page.setViewportSize({ width: 1440, height: 1100 });
    await shows("tested li[data-result=failed]", /i2c-9999/);
    const inFault = await copy(/^Copied/);
    assert.match(inFault, /^Radio: FAULT$/m);
    assert.equal(await pasted(), inFault);

    await deploy(FLOWS);
    await plays(/MHz$/);
    await page.evaluate(() => Object.defineProperty(navigator, "clipboard", { value: undefined }));
    const playing = await copy(/^Copied/);
    assert.match(playing, /^Radio: on$/m);
    assert.equal(await pasted(), playing);

    await page.evaluate(() => (document.execCommand = () => false));
    const selected = await copy(/press Ctrl\+C/);
    assert.equal(await part("report :focus").evaluate((box) => box.selectionEnd), selected.length);
    await press("Close the report");
  });

  it("gives the runtime's reason when the report is refused", async () => {
    const json = { error: "The radio has just been deleted." };
    await page.route("**/kitchen/report*", (route) => route.fulfill({ status: 404, json }), { times: 1 });
    await press("Copy report");
    await shows("report-outcome", json.error);
    await press("Close the report");
    forgive(/404/);
  });

  it("follows deploys, keeps hostile names as text, and fits a narrow sidebar", async () => {
    const hostile = simulatedRadio("hostile", {
      name: HOSTILE,
      band: HOSTILE,
      customBands: [{ name: HOSTILE, bottom: "90", top: "100" }],
      presets: [{ name: HOSTILE, frequency: "91.3" }],
    });
    await deploy([...FLOWS, hostile]);
    await becomes(() => part("name").allTextContents(), ["KITCHEN", HOSTILE]);
    await deploy([hostile]);
    await becomes(() => part("band-name").allTextContents(), [HOSTILE]);
    await press(HOSTILE);
    await plays("91.3 MHz");
    assert.equal(await control("combobox", "Band").inputValue(), HOSTILE);
    assert.equal(await sidebar().locator("img").count(), 0);

    const overflow = await sidebar().evaluate((sidebar) => {
      sidebar.style.width = "180px";
      const pixels = sidebar.scrollWidth - sidebar.clientWidth;
      sidebar.style.width = "";
      return pixels;
    });
    assert.equal(overflow, 0);

    await deploy([]);
    await shows("empty", /No radio is deployed/);
    assert.equal(await part("card").count(), 0);
  });

  it("shows a refusal and puts the needle back", async () => {
    await deploy([simulatedRadio("fixed", { simDefaultsOnly: true })]);
    await plays("98.1 MHz");
    await part("dial").press("End");
    await shows("refusal", /wired for its defaults only/);
    await becomes(() => part("dial").getAttribute("aria-valuenow"), "98100");
    await press("Mute");
    await part("refusal").waitFor({ state: "hidden" });
    forgive(/409/);
  });

  it("keeps to the loudest volume allowed, and speaks of no wheel where there is none", async () => {
    await deploy([simulatedRadio("plain", { wheel: "none", frequency: "91.3", maxVolume: "40" })]);
    await plays("91.3 MHz");
    await control("slider", "Volume").press("End");
    await becomes(async () => (await status()).volume, 40);
    assert.equal(await control("slider", "Volume").getAttribute("max"), "40");
    await shows("level", "40/40");

    await press("Step up");
    await plays("91.4 MHz");
    await part("si48xx-checks summary").click();
    await press("Test this radio");
    assert.doesNotMatch(await sidebar().ariaSnapshot(), /wheel/i);
  });

  it("leaves the band to a band switch", async () => {
    await deploy([simulatedRadio("switched", { simBandSelect: "switch" })]);
    await shows("name", "SWITCHED");
    await plays("98.1 MHz");
    await control("combobox", "Band switch").selectOption("AM2");
    await shows("band-name", "AM2");
    assert.deepEqual(
      [await control("combobox", "Band").isDisabled(), await control("button", "FM").isDisabled()],
      [true, true],
    );
  });

  it("lets a read-only user watch, with the controls disabled", async () => {
    await deploy(FLOWS);
    await logIn("reader");
    await shows("notice", /watch the radio but not operate it/);
    await order("tune", 106.9);
    await plays("106.9 MHz");
    const enabled = sidebar().locator("button:enabled:visible, :is(input, select):enabled");
    assert.deepEqual(
      (await enabled.allInnerTexts()).map((label) => label.trim()),
      ["Listen", "Copy report"],
    );
    await part("dial").press("Home");
    assert.equal(await part("dial").getAttribute("aria-valuenow"), "106900");
  });

  it("says when Node-RED is gone, and finds the radios again after a restart", async () => {
    await Promise.all([page.close(), red.stop()]);
    red = await startNodeRed({ flows: [simulatedRadio("before")] });
    page = await openPage(browser, red.url);
    await editorLoaded(page);
    await showSidebar();
    await shows("name", "BEFORE");

    // A Node-RED that stops in order may still have time to say that its radios are gone.
    await red.kill();
    await shows("trouble", /does not answer/);
    assert.equal(await part("power").isDisabled(), true);
    const settings = { uiPort: Number(new URL(red.url).port) };
    red = await startNodeRed({ flows: [simulatedRadio("after")], settings });
    await shows("name", "AFTER");
    await plays("98.1 MHz");
    await shows("trouble", "");
    forgive(/ERR_CONNECTION|ERR_EMPTY_RESPONSE|ERR_CONTENT_LENGTH|WebSocket|404.*\/viewers\//);
  });
});
