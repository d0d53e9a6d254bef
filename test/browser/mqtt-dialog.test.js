/* global RED -- in the functions that run in the page */
const assert = require("node:assert/strict");
const { startBroker } = require("../examples/broker");
const { homeAssistant } = require("../examples/home-assistant");
const { editorLoaded, launchBrowser, openPage } = require("../support/browser");
const { CATALOGUE_KEY, TAB } = require("../support/dialogs");
const { eventually } = require("../support/eventually");
const { startNodeRed } = require("../support/node-red");

const RADIOS = { kitchen: "Kitchen", study: `Mum's "#2" / {{ x }}` };

describe("the mqtt node in the editor", () => {
  let broker, client, nodeRed, browser, page, first;

  const input = (key) => page.locator(`#node-input-${key}`);
  const noteOn = (key) => page.locator(`.form-row:has(#node-input-${key}) > .si48xx-note`);
  const found = () => page.locator("#red-ui-palette-container .red-ui-palette-node:visible");

  async function open(id) {
    await page.evaluate((id) => RED.editor.edit(RED.nodes.node(id)), id);
    await page.locator(".red-ui-tray:focus-within #node-input-name").waitFor();
  }

  async function close() {
    assert.doesNotMatch(await page.locator(".si48xx-dialog").textContent(), CATALOGUE_KEY);
    await page.locator("#node-dialog-ok").dispatchEvent("click");
    await input("name").waitFor({ state: "detached" });
  }

  async function added(id, fields) {
    const node = {
      id,
      type: "si48xx-mqtt",
      z: TAB.id,
      x: 200,
      y: 300,
      wires: [],
      broker: "",
      topic: "",
      ...fields,
    };
    await page.evaluate((node) => void RED.nodes.import([node]), node);
    await open(id);
  }

  before(async () => {
    broker = await startBroker();
    client = await broker.watch();
    const radios = Object.entries(RADIOS).map(([id, name]) => ({
      id,
      type: "si48xx-config",
      name,
      connection: "simulator",
    }));
    const brokerNode = broker.adapt({
      id: "broker",
      type: "mqtt-broker",
      name: "Home",
      keepalive: 60,
      cleansession: true,
    });
    nodeRed = await startNodeRed({ flows: [TAB, ...radios, brokerNode], allNodes: true });
    browser = await launchBrowser();
    page = await openPage(browser, nodeRed.url);
    await editorLoaded(page);
    await page.addStyleTag({ content: "* { transition: none !important }" });
  });

  afterEach(() => assert.deepEqual(page.errors.splice(0), []));

  after(async () => {
    await Promise.all([browser?.close(), nodeRed?.stop(), client?.end()]);
    await broker?.stop();
  });

  it('is found in the palette by "home assistant", and has no ports', async () => {
    await page.locator("#red-ui-palette-search input").pressSequentially("home assistant");
    await eventually(async () => (await found().count()) === 1);
    assert.equal((await found().innerText()).replace(/\s+/g, " "), "radio mqtt");
    assert.equal(await found().locator(".red-ui-palette-port").count(), 0);
  });

  it("fills the topic from the chosen radio's name, and is online after a deploy", async () => {
    await found().hover();
    await page.mouse.down();
    await page.mouse.move(420, 200, { steps: 4 });
    await page.mouse.up();
    first = await eventually(() =>
      page.evaluate(() => RED.nodes.filterNodes({ type: "si48xx-mqtt" })[0]?.id),
    );
    await open(first);
    await input("radio").selectOption("study");
    assert.equal(await input("topic").inputValue(), "si48xx/mum-s-2-x");
    await input("radio").selectOption("kitchen");
    assert.equal(await input("topic").inputValue(), "si48xx/kitchen");
    assert.equal(await input("broker").inputValue(), "broker");
    await close();
    await page.locator("#red-ui-header-button-deploy").click();
    await homeAssistant(client, "si48xx/kitchen").isOnline();
    await page.locator(".red-ui-flow-node-status-label", { hasText: "connected · 98.1 MHz" }).waitFor();
  });

  it("fills it only once, and never over what was typed or left blank", async () => {
    await open(first);
    await input("radio").selectOption("study");
    assert.equal(await input("topic").inputValue(), "si48xx/kitchen");
    await close();

    await added("second", { radio: "kitchen" });
    assert.equal(await input("topic").inputValue(), "si48xx/kitchen-2");
    await input("topic").fill("mine");
    await input("radio").selectOption("study");
    assert.equal(await input("topic").inputValue(), "mine");
    await close();

    await added("blank", { radio: "study", broker: "broker" });
    assert.equal(await input("topic").inputValue(), "");
    assert.equal(await noteOn("topic").textContent(), "Left blank, it is si48xx/study");
    await close();
  });

  it("warns of a taken topic, refuses a wildcard, and hides the prefix with discovery off", async () => {
    await added("copy", { radio: "kitchen", broker: "broker", topic: "si48xx/kitchen/" });
    assert.match(await noteOn("topic").textContent(), /^Another node has this topic/);
    await input("topic").fill("home/#");
    assert.match(
      await noteOn("topic").textContent(),
      /^Topic cannot be "home\/#". Use plain text with no # or \+/,
    );
    assert.equal(await input("discoveryPrefix").inputValue(), "homeassistant");
    await input("discovery").selectOption("false");
    await input("discoveryPrefix").waitFor({ state: "hidden" });
    await close();
    assert.equal(await page.evaluate(() => RED.nodes.node("copy").valid), false);
  });
});
