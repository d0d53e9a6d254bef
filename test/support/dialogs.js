/* global RED -- in the functions that run in the page */
// The editor in Chromium, shared by the tests of one suite, with ways to work its edit dialogs.
const assert = require("node:assert/strict");
const { editorLoaded, launchBrowser, openPage } = require("./browser");
const { eventually } = require("./eventually");
const { startNodeRed } = require("./node-red");

const TAB = { id: "tab", type: "tab", label: "Flow" };
const MARKUP = "<img src=x onerror=alert(1)>";
const CATALOGUE_KEY =
  /\b(fields|label|dialog|bands|properties|values|ports|folds|groups|warnings|part|position|reach|region)\.[a-zA-Z]|__\w+__|paletteLabel/;

/** Call it inside `describe`. `page()` and `nodeRed()` are there once the suite has started. */
function useEditor(pageOptions) {
  let nodeRed, browser, page;
  let serial = 0;

  const dialog = () => page.locator(".si48xx-dialog");
  const input = (key) => dialog().locator(`[id$="-input-${key}"]`);
  const noteOn = (key) => dialog().locator(`.form-row:has([id$="-input-${key}"]) > .si48xx-note`);
  const optionsOf = (select) => select.locator("option").evaluateAll((all) => all.map(({ value }) => value));
  const suggestionsFor = (key) => dialog().locator(`[id$="-input-${key}"] + select`);
  const unfold = () =>
    dialog()
      .locator("details")
      .evaluateAll((all) => all.forEach((fold) => (fold.open = true)));
  const stateOf = (id) =>
    page.evaluate((id) => {
      const node = RED.nodes.node(id);
      const [stored] = RED.nodes.createCompleteNodeSet().filter((other) => other.id === id);
      const label = RED.utils.getNodeLabel(node);
      return { stored: JSON.parse(JSON.stringify(stored)), label, reasons: node.validationErrors };
    }, id);

  /** Into the editor only, so that no test opens a real bus. Returns the ids of the radio and the node. */
  async function imported(settings, name = "status", fields = {}) {
    const [radio, node] = [`radio${++serial}`, `node${serial}`];
    await page.evaluate(
      (flow) => void RED.nodes.import(flow),
      [
        { id: radio, type: "si48xx-config", name: "", ...settings },
        {
          id: node,
          type: `si48xx-${name}`,
          z: TAB.id,
          name: "",
          radio,
          x: 150,
          y: 50,
          wires: [[]],
          ...fields,
        },
      ],
    );
    return { radio, node };
  }

  /** Node-RED moves the focus when a tray has slid in, which would cut typing short. */
  async function opened(prefix) {
    await page.locator(`.red-ui-tray:focus-within #${prefix}-name`).waitFor();
  }

  async function open(id) {
    const prefix = await page.evaluate((id) => {
      const node = RED.nodes.node(id);
      if (node.users) RED.editor.editConfig("", node.type, id);
      else RED.editor.edit(node);
      return node.users ? "node-config-input" : "node-input";
    }, id);
    await opened(prefix);
  }

  async function close(button = "ok") {
    assert.doesNotMatch(await dialog().evaluate(wordingOf), CATALOGUE_KEY);
    const name = page.locator(`#${await input("name").getAttribute("id")}`);
    await page.locator(`.red-ui-tray button[id$="-dialog-${button}"]`).dispatchEvent("click");
    await name.waitFor({ state: "detached" });
  }

  function wordingOf(form) {
    const attributes = [...form.querySelectorAll("*")].flatMap((element) =>
      ["placeholder", "aria-label", "label"].map((name) => element.getAttribute(name)),
    );
    return [form.textContent, ...attributes].join(" ");
  }

  async function enter(control, value) {
    const isSelect = await control.evaluate(({ tagName }) => tagName === "SELECT");
    await (isSelect ? control.selectOption({ value }) : control.fill(value));
  }

  async function fill(values) {
    for (const [key, value] of Object.entries(values)) await enter(input(key), value);
  }

  async function addRow(list, cells) {
    const fold = dialog().locator(`details:has([id$="-input-${list}"])`);
    await fold.locator(".red-ui-editableList-addButton").click();
    const row = fold.locator("li").last();
    await eventually(async () => (await row.locator("[name=name]").inputValue()) === "");
    for (const [name, value] of Object.entries(cells)) await enter(row.locator(`[name=${name}]`), value);
    return row;
  }

  async function assertShown(values) {
    for (const [key, value] of Object.entries(values))
      assert.equal(await input(key).inputValue(), value, key);
  }

  /** Sliding trays are slow to draw without a GPU. */
  async function editorReady() {
    await editorLoaded(page);
    await page.addStyleTag({ content: "* { transition: none !important }" });
  }

  async function drop(type, y) {
    const entry = page.locator(`.red-ui-palette-node[data-palette-type="${type}"]`);
    await entry.hover();
    await page.mouse.down();
    await page.mouse.move(600, y, { steps: 4 });
    await page.mouse.up();
    return eventually(() => page.evaluate((type) => RED.nodes.filterNodes({ type })[0]?.id, type));
  }

  before(async () => {
    nodeRed = await startNodeRed({ flows: [TAB] });
    browser = await launchBrowser();
    page = await openPage(browser, nodeRed.url, pageOptions);
    page.on("dialog", (prompt) => {
      if (prompt.type() === "alert") page.errors.push("A user's text ran as a script");
      return prompt.accept();
    });
    await editorReady();
  });

  afterEach(async () => {
    while (await dialog().count()) await close("cancel");
    assert.deepEqual(page.errors.splice(0), []);
  });

  after(() => Promise.all([browser?.close(), nodeRed?.stop()]));

  return {
    page: () => page,
    nodeRed: () => nodeRed,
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
  };
}

module.exports = { CATALOGUE_KEY, MARKUP, TAB, useEditor };
