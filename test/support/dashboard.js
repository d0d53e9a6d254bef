// What the dashboard node's browser tests share: a small flow, and ways to read and operate a page.
const assert = require("node:assert/strict");
const { openPage } = require("./browser");
const { eventually } = require("./eventually");

const PRESETS = [
  { name: "Morning", frequency: "91.3" },
  { name: "Music", frequency: "101.7" },
  { name: "Talk", frequency: "1000" },
];
const SIZES = { pagePadding: "12px", groupGap: "12px", groupBorderRadius: "4px", widgetGap: "12px" };
// prettier-ignore
const COLOURS = {
  light: { surface: "#ffffff", primary: "#0094ce", bgPage: "#eeeeee", groupBg: "#ffffff", groupOutline: "#cccccc" },
  dark: { surface: "#1e1e1e", primary: "#bb86fc", bgPage: "#121212", groupBg: "#1e1e1e", groupOutline: "#333333" },
};

const placed = { z: "tab", x: 100, y: 100, wires: [] };

/** A simulated radio and its widget, whose id ends in "-widget". */
function radioWithWidget(id, name, widget = {}) {
  return [
    { id, type: "si48xx-config", name, connection: "simulator", resume: "always", presets: PRESETS },
    {
      ...placed,
      id: `${id}-widget`,
      type: "ui-si48xx-radio",
      radio: id,
      group: "group",
      order: 1,
      ...widget,
    },
  ];
}

/** A user's own dashboard, with the pages /home and /other. `changes` holds fields to set, by the node's id. */
function dashboardFlow(nodes, changes = {}) {
  const page = { type: "ui-page", ui: "base", layout: "grid", theme: "theme" };
  return [
    { id: "tab", type: "tab", label: "Flow" },
    { id: "base", type: "ui-base", name: "Dashboard", path: "/dashboard", showReconnectNotification: false },
    { id: "theme", type: "ui-theme", name: "Theme", colors: COLOURS.light, sizes: SIZES },
    { ...page, id: "page", name: "Home", path: "/home", order: 1 },
    { ...page, id: "other-page", name: "Other", path: "/other", order: 2 },
    { id: "group", type: "ui-group", name: "Group", page: "page", width: 9, order: 1, showTitle: false },
    ...nodes,
  ].map((node) => ({ ...node, ...changes[node.id] }));
}

/** `page.received` collects what the server pushes on the page's websockets. */
async function openDashboard(browser, url, options) {
  const page = await openPage(browser, "about:blank", { serviceWorkers: "block", ...options });
  page.received = [];
  page.on("websocket", (socket) => socket.on("framereceived", ({ payload }) => page.received.push(payload)));
  await page.goto(String(url));
  return page;
}

function faceOn(page, name) {
  const region = page.getByRole("region", { name, exact: true });
  const button = (label) => region.getByRole("button", { name: label, exact: true });
  const field = region.getByRole("textbox", { name: "Frequency" });
  return {
    region,
    button,
    field,
    volume: region.getByRole("slider", { name: "Volume" }),
    says: (text) => region.getByText(text).first().waitFor(),
    shows: (display) =>
      eventually(async () => {
        assert.equal((await region.locator(".frequency").innerText()).trim(), display);
        return true;
      }),
    async tune(text) {
      await field.fill(text);
      await field.press("Enter");
    },
  };
}

/** Sends an order as the face would, whether or not it has a control for it. Gives the refusal, if any. */
const sendOrder = (page, widgetId, name, payload) =>
  page
    .locator(`#nrdb-ui-widget-${widgetId} si48xx-face`)
    .evaluate(
      (face, [name, payload]) => face.send(name, { payload }).catch(({ message }) => message),
      [name, payload],
    );

/** Waits until each page has the new layout, and its widget takes orders again. A tap before that can be lost. */
async function deployTo(pages, widgetId, deploy) {
  for (const page of pages) page.received.length = 0;
  await deploy();
  for (const page of pages) {
    await eventually(() =>
      page.received.some((frame) => /"ui-config"/.test(frame) && frame.includes(widgetId)),
    );
    await eventually(async () => (await sendOrder(page, widgetId, "volume", "restore")) === undefined);
  }
}

module.exports = {
  COLOURS,
  dashboardFlow,
  deployTo,
  faceOn,
  openDashboard,
  placed,
  radioWithWidget,
  sendOrder,
};
