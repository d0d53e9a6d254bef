// The examples in the editor, in a window of 1440 px with the palette and the Radio sidebar open.
const assert = require("node:assert/strict");
const { startBroker } = require("../examples/broker");
const { EXAMPLES, readExample } = require("../examples/catalogue");
const { editorLoaded, launchBrowser, openPage } = require("../support/browser");
const { eventually } = require("../support/eventually");
const { startNodeRed } = require("../support/node-red");

/** As long as the text under a radio node gets: 30 characters. */
const LONGEST_STATUS = "No answer from the radio chip…";

/** Runs in the page. Every radio node, and every debug node that has a status, is measured with its longest status. */
function measure({ nodes, longestStatus }) {
  const { document, RED } = globalThis;
  const boxOf = (element) => element.getBoundingClientRect().toJSON();
  const parts = nodes.flatMap(({ id, type, tostatus }) => {
    const element = document.getElementById(id);
    if (type === "group")
      return [{ id, kind: "group", ...boxOf(element.querySelector(".red-ui-flow-group-body")) }];
    const status = element.querySelector(".red-ui-flow-node-status-group");
    if (tostatus) status.style.display = "inline";
    if (tostatus || type.startsWith("si48xx-")) status.querySelector("text").textContent = longestStatus;
    const body = [...element.querySelectorAll(".red-ui-flow-node, .red-ui-flow-node-button-background")];
    return [
      ...body.map((part) => ({ id, kind: "node", ...boxOf(part) })),
      { id, kind: "status", ...boxOf(status) },
    ];
  });
  const chart = document.getElementById("red-ui-workspace-chart");
  return {
    parts: parts.filter(({ width }) => width > 0),
    // In Node-RED 5 the sidebar lies over the chart.
    right: Math.min(
      boxOf(chart).left + chart.clientWidth,
      boxOf(document.querySelector(".si48xx-sidebar")).left,
    ),
    invalid: nodes.filter(({ id }) => RED.nodes.node(id)?.valid === false).map(({ id }) => id),
  };
}

/** As Dashboard does at an import. */
function onOneDashboard(nodes) {
  const [base, ...others] = nodes.filter(({ type }) => type === "ui-base");
  return nodes
    .filter((node) => !others.includes(node))
    .map((node) => (node.ui ? { ...node, ui: base.id } : node));
}

const overlap = (one, other) =>
  one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;

describe("the examples in the editor", () => {
  let broker, nodeRed, browser, page;

  before(async () => {
    broker = await startBroker();
    nodeRed = await startNodeRed({
      flows: onOneDashboard(EXAMPLES.flatMap((name) => readExample(name))).map(broker.adapt),
      allNodes: true,
    });
    browser = await launchBrowser();
    page = await openPage(browser, nodeRed.url, { viewport: { width: 1440, height: 900 } });
    await editorLoaded(page);
    await page.evaluate('RED.sidebar.show("si48xx-sidebar")');
    await page.locator(".si48xx-sidebar").waitFor();
  });

  after(async () => {
    await browser?.close();
    await nodeRed?.stop();
    await broker?.stop();
  });

  it("run side by side with no error", () => {
    assert.doesNotMatch(nodeRed.log(), /\[error\]/);
    assert.deepEqual(page.errors, []);
  });

  for (const name of EXAMPLES) {
    it(`${name} fits the window, is valid, and has nothing that covers a neighbour`, async () => {
      const [tab, ...rest] = readExample(name);
      const nodes = rest.filter((node) => "x" in node && node.type !== "junction");
      const radioNodes = nodes.filter(({ type }) => type.startsWith("si48xx-"));
      await page.evaluate(`RED.workspaces.show("${tab.id}")`);
      const { parts, right, invalid } = await eventually(async () => {
        const layout = await page.evaluate(measure, { nodes, longestStatus: LONGEST_STATUS });
        const hasStatus = ({ id }) => layout.parts.some((part) => part.id === id && part.kind === "status");
        return radioNodes.every(hasStatus) && layout;
      });

      assert.deepEqual(invalid, []);
      assert.deepEqual(
        parts.filter((part) => part.right > right).map(({ id, kind }) => `${kind} ${id}`),
        [],
      );
      const collides = (one, other) =>
        one.id < other.id && (one.kind === "group") === (other.kind === "group") && overlap(one, other);
      const collisions = parts.flatMap((one) =>
        parts
          .filter((other) => collides(one, other))
          .map((other) => `${one.kind} ${one.id}, ${other.kind} ${other.id}`),
      );
      assert.deepEqual(collisions, []);
    });
  }
});
