/* global RED, $ -- in the functions that run in the page */
const assert = require("node:assert/strict");
const { editorLoaded, launchBrowser, openPage } = require("../support/browser");
const { dashboardFlow, faceOn, openDashboard, placed, radioWithWidget } = require("../support/dashboard");
const { eventually } = require("../support/eventually");
const { freePort, startNodeRed } = require("../support/node-red");

describe("the radio dashboard node in the editor", () => {
  let browser, nodeRed, editor;

  const deployed = async (id) =>
    (await (await fetch(new URL("flows", nodeRed.url))).json()).find((node) => node.id === id);
  const dotOf = (id) => editor.locator(`[id="${id}"] .red-ui-flow-node-status-label`).textContent();

  async function start(options) {
    nodeRed = await startNodeRed(options);
    editor = await openPage(browser, nodeRed.url, { serviceWorkers: "block" });
    await editorLoaded(editor);
  }

  async function open(id) {
    await editor.evaluate((id) => RED.editor.edit(RED.nodes.node(id)), id);
    await editor.locator(".red-ui-tray:focus-within #node-input-name").waitFor();
  }

  async function close() {
    await editor.locator("#node-dialog-ok").click();
    await editor.locator(".si48xx-dialog").waitFor({ state: "detached" });
  }

  async function stop() {
    await editor?.close();
    await nodeRed?.stop();
  }

  before(async () => (browser = await launchBrowser()));
  after(() => browser?.close());

  describe("with Dashboard", () => {
    const text = {
      ...placed,
      y: 200,
      id: "text",
      type: "ui-text",
      group: "group",
      order: 2,
      width: 3,
      height: 1,
      label: "Mine",
    };

    before(async () => {
      const flows = dashboardFlow([
        ...radioWithWidget("kitchen", "Kitchen", { name: "", width: 0, height: 0, hide: [], className: "" }),
        text,
      ]);
      // The in-page editor deploys through the port in the settings.
      await start({ flows, allNodes: true, settings: { uiPort: await freePort() } });
    });
    after(stop);

    it("shows what is playing under the node", () =>
      eventually(async () => (await dotOf("kitchen-widget")) === "98.1 MHz · simulated"));

    it("is not changed by a look at its dialog", async () => {
      await open("kitchen-widget");
      assert.equal(await editor.locator("#node-input-size").innerText(), "auto");
      await close();
      assert.equal(await editor.evaluate(() => RED.nodes.dirty()), false);
    });

    it("stores the parts to hide, bedside and the size", async () => {
      await open("kitchen-widget");
      for (const name of ["Tone", "Scan", "Alarms"])
        await editor.getByRole("checkbox", { name, exact: true }).check();
      await editor.getByLabel("Bedside").selectOption("true");
      await editor.evaluate(() => void $("#node-input-width").val(6));
      await close();
      const logStart = nodeRed.log().length;
      await editor.evaluate(() => RED.actions.invoke("core:deploy-flows", true));
      await eventually(() => nodeRed.log().includes("Started flows", logStart));
      const { hide, bedside, width } = await deployed("kitchen-widget");
      assert.deepEqual([hide, bedside, Number(width)], [["scan", "tone", "alarms"], "true", 6]);
    });

    it("is in Dashboard's layout sidebar", async () => {
      await editor.evaluate(() => RED.sidebar.show("dashboard-2.0"));
      await editor.locator(".nrdb2-sb-title", { hasText: "radio dashboard" }).waitFor({ state: "attached" });
      assert.deepEqual(editor.errors, []);
    });

    it("is moved and sized by Dashboard's in-page editor", async () => {
      const response = await fetch(new URL("dashboard/api/v1/base/edit/page", nodeRed.url), {
        method: "PATCH",
      });
      const page = await openDashboard(
        browser,
        new URL(`dashboard/home?edit-key=${(await response.json()).editKey}`, nodeRed.url),
      );
      const [kitchen, cell] = [faceOn(page, "Kitchen"), page.locator("#nrdb-ui-widget-kitchen-widget")];
      await kitchen.shows("98.1 MHz");

      const before = await cell.boundingBox();
      const drag = async (from, x, y) => {
        await from.hover();
        await page.mouse.down();
        await page.mouse.move(x, y, { steps: 5 });
        await page.mouse.move(x + 1, y);
        await page.mouse.up();
      };
      await drag(page.locator("#nrdb-ui-widget-text"), before.x + 20, before.y + 20);
      await eventually(async () => (await cell.boundingBox()).x > before.x);
      const moved = await cell.boundingBox();
      await cell.hover();
      await drag(
        cell.locator(".nrdb-resizable--right").first(),
        moved.x + moved.width / 2,
        moved.y + moved.height / 2,
      );
      await eventually(async () => (await cell.boundingBox()).width < before.width);
      await page.locator(".nrdb-ui-editor-tray button:has(.mdi-content-save-outline)").click();
      await page.getByRole("button", { name: "Yes" }).click();
      await eventually(async () => (await deployed("kitchen-widget")).order === 2);
      const { type, width } = await deployed("kitchen-widget");
      assert.deepEqual([type, width], ["ui-si48xx-radio", 3]);
      await kitchen.shows("98.1 MHz");
      await page.close();
    });
  });

  describe("without Dashboard", () => {
    before(() =>
      start({
        flows: [
          { id: "tab", type: "tab", label: "Flow" },
          ...radioWithWidget("kitchen", "Kitchen", { group: "" }),
        ],
      }),
    );
    after(stop);

    it("says what to install, in the log and in its dialog", async () => {
      assert.match(nodeRed.log(), /\[error\] \[ui-si48xx-radio.*install @flowfuse\/node-red-dashboard/);
      await eventually(async () => (await dotOf("kitchen-widget")) === "No Dashboard group");
      await open("kitchen-widget");
      await editor.locator(".si48xx-dialog").getByText("Install @flowfuse/node-red-dashboard").waitFor();
      await close();
      assert.deepEqual(editor.errors, []);
    });
  });
});
