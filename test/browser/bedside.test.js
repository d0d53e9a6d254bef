/* global document, window */
// A bedside radio on a real Dashboard, by touch alone. Each test starts where the last one ended.
const assert = require("node:assert/strict");
const { becomes, launchBrowser } = require("../support/browser");
const {
  dashboardFlow,
  deployTo,
  faceOn,
  openDashboard,
  placed,
  radioWithWidget,
} = require("../support/dashboard");
const { startNodeRed } = require("../support/node-red");
const { adminClient } = require("../support/sidebar");

/** Node-RED's clock starts on a Monday evening, far from the browser's. */
const CLOCK = `const [Real, ahead] = [Date, new Date("2037-01-05T22:00") - Date.now()];
  globalThis.Date = class extends Real {
    constructor(...parts) { super(...(parts.length ? parts : [Real.now() + ahead])); }
    static now() { return Real.now() + ahead; }
  };`;
const SCREEN = { width: 800, height: 480 };
const WORK = { at: "07:00", days: ["mon", "tue", "wed", "thu", "fri"], seconds: 0 };
const FLOW = dashboardFlow([
  ...radioWithWidget("bedroom", "Bedroom", { bedside: true }),
  ...radioWithWidget("kitchen", "Kitchen", { order: 2 }),
  { ...placed, id: "ring", type: "inject", payloadType: "date", wires: [["work"]] },
  { ...placed, id: "work", type: "si48xx-alarm", radio: "bedroom", name: "Work", ...WORK },
]);

describe("a bedside radio on a dashboard", () => {
  let nodeRed, browser, admin, page, face;

  const view = async () =>
    (await admin("GET", "si48xx/radios")).body.radios.find(({ id }) => id === "bedroom");
  const statusBecomes = (alarm, state) =>
    becomes(() => view().then(({ status }) => [status.alarm, status.state]), [alarm, state]);
  const shows = (selector, expected) =>
    becomes(
      async () => (await face.region.locator(selector).allInnerTexts()).join().replace(/\s+/g, " "),
      expected,
    );
  const tap = async (...names) => {
    for (const name of names) await face.button(name).tap();
  };
  const ring = () => fetch(new URL("inject/ring", nodeRed.url), { method: "POST" });
  const coversScreen = () =>
    becomes(() => page.locator("dialog:modal.open").boundingBox(), { x: 0, y: 0, ...SCREEN });

  before(async () => {
    const nodeArguments = ["--import", `data:text/javascript,${encodeURIComponent(CLOCK)}`];
    [nodeRed, browser] = await Promise.all([
      startNodeRed({ flows: FLOW, allNodes: true, nodeArguments }),
      launchBrowser(),
    ]);
    admin = await adminClient(nodeRed.url);
    const options = { viewport: SCREEN, hasTouch: true, locale: "en-GB" };
    page = await openDashboard(browser, new URL("dashboard/home", nodeRed.url), options);
    face = faceOn(page, "Bedroom");
  });
  after(async () => {
    await browser?.close();
    await nodeRed?.stop();
  });
  // On a slow machine, the night clock may have come since the last touch.
  beforeEach(() => page.keyboard.press("Shift"));
  afterEach(() => assert.deepEqual(page.errors.splice(0), []));

  it("shows the computer's date and tonight's alarm when it is turned off", async () => {
    await face.shows("98.1 MHz");
    await tap("Power");
    await shows(".playing", "Mon 5 Jan");
    await shows(".display .next-alarm b", "Tomorrow 07:00");
  });

  it("wakes earlier once, skips a holiday, and takes another time and days", async () => {
    await tap("Once", "An hour earlier", "5 minutes later", "Save");
    await shows(".display .next-alarm b", "Tomorrow 06:05");
    await tap("Once");
    await shows(".next", "Next: Tomorrow 07:00");
    await tap("Skip");
    await shows(".next", "Next: Wednesday 07:00 Skipped: Tomorrow");
    await tap("Skip");
    await face.region.getByRole("switch", { name: "Work" }).tap();
    await shows(".display .next-alarm", "No alarm is on");
    await tap(/^07:00 Work/, "5 minutes earlier", "Tue", "Wed", "Save");
    await shows(".display .next-alarm b", "Thursday 06:55");
  });

  it("rings over the whole screen, wherever the page is scrolled to, and through a deploy", async () => {
    await page.evaluate(() => window.scrollTo(0, document.documentElement.scrollHeight));
    await ring();
    await coversScreen();
    await tap("Snooze");
    await statusBecomes("snoozed", "off");
    await shows(".snooze", /Snoozed until 22:\d\d/);
    await deployTo([page], "bedroom-widget", () => nodeRed.deployAndWait(FLOW));
    await tap("Keep listening");
    await statusBecomes(null, "on");
    await page.locator("dialog").waitFor({ state: "detached" });
  });

  it("stops by a button that lies above Dashboard's own menu", async () => {
    await ring();
    await coversScreen();
    await page.touchscreen.tap(30, 32);
    await statusBecomes(null, "off");
    await page.locator("dialog").waitFor({ state: "detached" });
  });

  it("keeps a fault on show while it is off, until it has worked again", async () => {
    const simulate = (fault) => admin("POST", "si48xx/radios/bedroom/simulator", { payload: { fault } });
    await simulate("unplugged");
    await tap("Power");
    await shows(".fault", "The radio is not working. The alarm may not sound. Details");
    await tap("Power");
    await shows(".fault", /^The radio did not work when it was last on/);
    await simulate("none");
    await tap("Power");
    await statusBecomes(null, "on");
    await shows(".fault", "");
  });
});
