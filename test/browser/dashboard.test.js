/* global document, window, AudioNode, AudioDestinationNode, AnalyserNode -- in the functions that run in the page */
// The dashboard node on a user's own page, with two radios and two browsers. Each test starts where the last one ended.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { axeFindings, launchBrowser } = require("../support/browser");
const {
  COLOURS,
  dashboardFlow,
  deployTo,
  faceOn,
  openDashboard,
  placed,
  radioWithWidget,
  sendOrder,
} = require("../support/dashboard");
const { eventually } = require("../support/eventually");
const { startNodeRed } = require("../support/node-red");
const { startRelay } = require("../support/relay");
const { adminClient } = require("../support/sidebar");

const HALL = "<img src=x onerror=alert(1)> {{ 1 + 1 }}";
const HIDDEN = ["tuning", "bands", "editing", "scan", "sleep", "tone"];
const RADIOS = [
  ...radioWithWidget("kitchen", "Kitchen"),
  ...radioWithWidget("hall", HALL, { order: 2, hide: HIDDEN }),
];
const ALARM = [
  { ...placed, id: "ring", type: "inject", payloadType: "date", wires: [["alarm"]] },
  { ...placed, id: "alarm", type: "si48xx-alarm", radio: "hall" },
];
const flow = (changes) => dashboardFlow([...RADIOS, ...ALARM], changes);

describe("the radio dashboard node", () => {
  const userDir = fs.mkdtempSync(path.join(os.tmpdir(), "si48xx-"));
  let nodeRed, relay, browser, wall, phone, kitchen, hall, onPhone;

  const order = (name, payload, page = wall) => sendOrder(page, "kitchen-widget", name, payload);
  /** It is refused until the page is back. As a step, it shows if any order is obeyed twice or in spite of a refusal. */
  const stepVolumeUp = () => eventually(async () => (await order("volume", "+1")) === undefined);
  const deploy = (changes, type) =>
    deployTo([wall, phone], "kitchen-widget", () => nodeRed.deployAndWait(flow(changes), type));
  const isFocused = (locator) => locator.evaluate((element) => element.matches(":focus"));
  const volumeIs = (face, volume) =>
    eventually(async () => (await face.volume.inputValue()) === String(volume));

  const assertAccessible = async () => assert.deepEqual(await axeFindings(wall, ".nrdb-ui-widget"), []);

  /** Copies what the page plays from now on to an analyser, which `level` reads. */
  async function tapSound() {
    await wall.evaluate(() => {
      const { connect } = AudioNode.prototype;
      AudioNode.prototype.connect = function (target, ...rest) {
        if (target instanceof AudioDestinationNode)
          connect.call(this, (window.tap = new AnalyserNode(this.context)));
        return connect.call(this, target, ...rest);
      };
    });
  }
  const level = () =>
    wall.evaluate(() => {
      const samples = new Float32Array(window.tap.fftSize);
      window.tap.getFloatTimeDomainData(samples);
      return Math.max(...samples.map(Math.abs));
    });
  const isHeard = () => eventually(async () => (await level()) > 0.01);
  const isSilent = () => eventually(async () => (await level()) < 1e-5);

  before(async () => {
    [nodeRed, browser] = await Promise.all([
      startNodeRed({ flows: flow(), allNodes: true, userDir }),
      launchBrowser(),
    ]);
    relay = await startRelay(nodeRed.url);
    const url = new URL("dashboard/home", relay.url);
    wall = await openDashboard(browser, url, { viewport: { width: 800, height: 480 } });
    phone = await openDashboard(browser, url, { viewport: { width: 360, height: 740 }, hasTouch: true });
    [kitchen, hall, onPhone] = [faceOn(wall, "Kitchen"), faceOn(wall, HALL), faceOn(phone, "Kitchen")];
  });

  after(async () => {
    await browser?.close();
    await relay?.stop();
    await nodeRed?.stop();
    fs.rmSync(userDir, { recursive: true, force: true });
  });

  it("shows each radio under its own name, as text, and operates only that one", async () => {
    await kitchen.shows("98.1 MHz");
    await hall.button("Music").click();
    await hall.shows("101.7 MHz");
    await kitchen.button("Morning").click();
    await kitchen.shows("91.3 MHz");
    await onPhone.shows("91.3 MHz");
    await hall.shows("101.7 MHz");
    assert.equal(await wall.locator('img[src="x"]').count(), 0);
    assert.deepEqual([wall.errors, phone.errors], [[], []]);
  });

  it("needs no scrolling at 800 x 480 for the main controls, and none sideways on a phone", async () => {
    await wall.evaluate(() => window.scrollTo(0, 0));
    const buttons = ["Power", "Mute", "FM", "AM", "SW", "Morning", "Talk"].map(kitchen.button);
    const lists = ["Band", "Sleep timer"].map((name) => kitchen.region.getByRole("combobox", { name }));
    for (const control of [kitchen.region.locator(".frequency"), kitchen.volume, ...buttons, ...lists]) {
      const { y, height } = await control.boundingBox();
      assert.ok(y >= 0 && y + height <= 480, `${control} ends at ${y + height}`);
    }
    assert.equal(await phone.evaluate(() => document.documentElement.scrollWidth), 360);
  });

  it("works by keyboard, and the radio does what the page says", async () => {
    await kitchen.volume.focus();
    for (let press = 0; press < 9; press++) await wall.keyboard.press("ArrowRight");
    await volumeIs(onPhone, 39);
    await volumeIs(kitchen, 39);
    await wall.keyboard.press("Shift+Tab");
    for (const pressed of [true, false]) {
      await wall.keyboard.press("Enter");
      for (const { region } of [onPhone, kitchen])
        await region.getByRole("button", { name: "Mute", pressed }).waitFor();
      assert.ok(await isFocused(kitchen.button("Mute")));
    }
  });

  it("keeps typing and refusals in their own browser", async () => {
    await onPhone.field.fill("10");
    await kitchen.tune("Nothing");
    await kitchen.says("neither a frequency nor a preset");
    await kitchen.tune("98.1");
    await onPhone.shows("98.1 MHz");
    assert.equal(await onPhone.field.inputValue(), "10");
    assert.doesNotMatch(phone.received.join(), /Nothing/);
  });

  it("sends only what has changed", async () => {
    phone.received.length = 0;
    await order("set", { volume: 38 });
    await volumeIs(onPhone, 38);
    assert.match(phone.received.join(), /"volume":\[38\]/);
    assert.doesNotMatch(phone.received.join(), /Morning|FM1|frequency/);
  });

  it("gives a late refusal only to the browser that caused it", async () => {
    const simulate = async (fault) =>
      (await adminClient(nodeRed.url))("POST", "si48xx/radios/kitchen/simulator", { payload: { fault } });
    // It resolves when the scan has run for a second.
    assert.equal(await order("tune", "scan"), undefined);
    await simulate("unplugged");
    await kitchen.region.locator(".refusal").waitFor();
    await onPhone.says("The radio is not working");
    await simulate("none");
    await onPhone.shows("98.1 MHz");
    assert.match(wall.received.join(), /"refusal"/);
    assert.doesNotMatch(phone.received.join(), /"refusal"/);
  });

  it("leaves hidden parts out, and refuses their orders and those of the editor", async () => {
    for (const control of [hall.field, ...["AM", "Scan", "Edit", "Seek up"].map(hall.button)])
      assert.equal(await control.count(), 0, String(control));
    assert.match(await sendOrder(wall, "hall-widget", "power", " am "), /"bands" part is hidden/);
    assert.match(await order("self-test", "start"), /page cannot do that/);
    assert.match(await order("simulator", { fault: "unplugged" }), /page cannot do that/);
    await hall.shows("101.7 MHz");
  });

  it("snoozes and stops an alarm, whatever is hidden", async () => {
    await fetch(new URL("inject/ring", nodeRed.url), { method: "POST" });
    await hall.button("Snooze").click();
    await faceOn(phone, HALL).says("Snoozed");
    await hall.button("Stop").click();
    await hall.region.locator(".overlay").waitFor({ state: "detached" });
    await hall.says(/^Off/);
  });

  it("takes the page's theme, and axe-core finds nothing in a light or a dark one", async () => {
    const colours = () =>
      kitchen.button("Mute").evaluate((button) => {
        const { color, backgroundColor } = window.getComputedStyle(button);
        return `${color} on ${backgroundColor}`;
      });
    await wall.mouse.move(0, 0);
    assert.equal(await colours(), "rgb(0, 0, 0) on rgb(255, 255, 255)");
    await assertAccessible();
    await deploy({ theme: { colors: COLOURS.dark } });
    await eventually(async () => (await colours()) === "rgb(255, 255, 255) on rgb(30, 30, 30)");
    await kitchen.shows("98.1 MHz");
    await assertAccessible();
  });

  it("plays the simulated chip once Listen is pressed", async () => {
    await tapSound();
    await kitchen.region.getByRole("button", { name: "Listen", pressed: false }).click();
    await isHeard();
    await order("set", { mute: true });
    await isSilent();
    await order("set", { mute: false });
    await isHeard();
  });

  const DEPLOYS = [
    ["full", {}],
    ["flows", { "kitchen-widget": { className: "mine" } }],
    ["nodes", { kitchen: { maxVolume: 60 } }],
    ["nodes", { base: { name: "Renamed" } }],
    ["reload", {}],
  ];
  for (const [index, [type, changes]] of DEPLOYS.entries()) {
    it(`goes on through a "${type}" deploy of ${Object.keys(changes)[0] ?? "everything"}, with typing and sound`, async () => {
      await onPhone.field.fill(`9${index}`);
      const volume = Number(await kitchen.volume.inputValue());
      await deploy(changes, type);
      await stepVolumeUp();
      await volumeIs(onPhone, volume + 1);
      assert.equal(await onPhone.field.inputValue(), `9${index}`);
      await isHeard();
    });
  }

  it("scrolls inside a fixed height, and takes its class", async () => {
    await deploy({ "kitchen-widget": { height: 3, className: "mine" } }, "nodes");
    const cell = phone.locator(".nrdb-ui-widget.mine");
    await eventually(async () => (await cell.boundingBox()).height === 3 * 48 + 2 * 12);
    await onPhone.button("Morning").tap();
    await kitchen.shows("91.3 MHz");
    assert.ok(await cell.locator("si48xx-dashboard-radio").evaluate(({ scrollTop }) => scrollTop > 0));
  });

  it("says when its radio is gone, and takes it back", async () => {
    await nodeRed.deployAndWait(flow({ kitchen: { d: true } }), "nodes");
    await wall.getByText("No radio is chosen").waitFor();
    await deploy({}, "nodes");
    await kitchen.button("Music").click();
    await onPhone.shows("101.7 MHz");
  });

  it("shows that it is cut off, is silent, and keeps no order for later", async () => {
    relay.cut();
    await kitchen.says("No connection to Node-RED");
    assert.ok(await kitchen.button("Power").isDisabled());
    await isSilent();
    assert.match(await order("power", "off"), /was not done/);
    relay.restore();
    await kitchen.button("Morning").click();
    await onPhone.shows("91.3 MHz");
    await isHeard();
  });

  it("notices a connection that has gone silent, and never obeys the order that was held up in it", async () => {
    await eventually(() => onPhone.volume.isEnabled());
    const volume = Number(await kitchen.volume.inputValue());
    relay.stall();
    assert.match(await order("volume", "+10"), /did not answer/);
    await kitchen.says("No connection to Node-RED");
    relay.restore();
    await stepVolumeUp();
    await volumeIs(onPhone, volume + 1);
  });

  it("recovers from a restart of Node-RED", async () => {
    await nodeRed.stop();
    await kitchen.says("No connection to Node-RED");
    nodeRed = await startNodeRed({ allNodes: true, userDir });
    relay.restore(nodeRed.url);
    await kitchen.button("Music").click();
    await onPhone.shows("101.7 MHz");
  });

  it("hears nothing of the radio on another page, and is up to date on its return", async () => {
    const goTo = (name) => phone.locator(".v-list-item", { hasText: name }).dispatchEvent("click");
    await goTo("Other");
    await onPhone.region.waitFor({ state: "detached" });
    await kitchen.button("Morning").click();
    await kitchen.shows("91.3 MHz");
    phone.received.length = 0;
    await order("tune", 88.5);
    await goTo("Home");
    await onPhone.shows("88.5 MHz");
    assert.doesNotMatch(phone.received.join(), /"frequency":\[/);
    assert.doesNotMatch(nodeRed.log(), /\[(error|warn)\] \[ui-/);
  });
});
