/* global document -- in the functions that run in the page */
// One Node-RED with other roots, no editor and all three of Dashboard's logins.
const assert = require("node:assert/strict");
const { ASK, SCRIPT_PATH, TICKET_PATH } = require("../../dist/nodes/dashboard/contract");
const { launchBrowser } = require("../support/browser");
const { dashboardFlow, faceOn, openDashboard, radioWithWidget } = require("../support/dashboard");
const { startNodeRed } = require("../support/node-red");
const { PASSWORD, GUARDED } = require("../support/sidebar");

const MOST_GZIPPED_BYTES = 40_000;
const SETTINGS = {
  httpNodeRoot: "/my/home",
  httpAdminRoot: "/admin",
  disableEditor: true,
  adminAuth: GUARDED.adminAuth,
  httpNodeAuth: { user: "visitor", pass: GUARDED.adminAuth.users[0].password },
};
const DASHBOARD_LOGIN = `{
  dashboard: {
    middleware: (request, response, next) => (/page=yes/.test(request.headers.cookie) ? next() : response.sendStatus(403)),
    ioMiddleware: ({ handshake }, next) => next(/socket=yes/.test(handshake.headers.cookie) ? undefined : new Error("No")),
  },
}`;
const BASIC = { authorization: `Basic ${btoa(`visitor:${PASSWORD}`)}` };

describe("the radio dashboard node behind a login", () => {
  let nodeRed, browser, page, kitchen;

  const at = (route) => new URL(`/my/home/${route}`, nodeRed.url);
  const cookie = (name) => ({ name, value: "yes", domain: "127.0.0.1", path: "/my/home/dashboard" });

  before(async () => {
    const flows = dashboardFlow(radioWithWidget("kitchen", "Kitchen"));
    [nodeRed, browser] = await Promise.all([
      startNodeRed({ flows, allNodes: true, settings: SETTINGS, code: DASHBOARD_LOGIN }),
      launchBrowser(),
    ]);
    page = await openDashboard(browser, at("dashboard/home"), {
      httpCredentials: { username: "visitor", password: PASSWORD },
      storageState: { cookies: [cookie("page"), cookie("socket")] },
    });
    kitchen = faceOn(page, "Kitchen");
  });

  after(async () => {
    await browser?.close();
    await nodeRed?.stop();
  });

  it("works for a visitor who is logged in", async () => {
    await kitchen.button("Music").click();
    await kitchen.shows("101.7 MHz");
    // Dashboard looks for its icon under the default root.
    assert.deepEqual(
      page.errors.filter((error) => !error.includes("favicon")),
      [],
    );
  });

  it("serves the face in under 40 kB, gzipped and to be cached", async () => {
    const url = await page.locator("#si48xx-face-script").evaluate(({ src }) => src);
    const gzipped = await fetch(url, { headers: BASIC });
    assert.equal(gzipped.headers.get("content-encoding"), "gzip");
    assert.match(gzipped.headers.get("cache-control"), /immutable/);
    assert.ok(Number(gzipped.headers.get("content-length") ?? NaN) < MOST_GZIPPED_BYTES);
    const plain = await fetch(url, { headers: { ...BASIC, "accept-encoding": "identity" } });
    assert.equal(plain.headers.get("content-encoding"), null);
    assert.equal(await plain.text(), await gzipped.text());
  });

  it("gives its ticket only after both HTTP logins", async () => {
    const statusWith = async (headers) =>
      (await fetch(at(`dashboard/${TICKET_PATH}`), { method: "POST", headers })).status;
    assert.equal(await statusWith({ cookie: "page=yes" }), 401);
    assert.equal(await statusWith(BASIC), 403);
    assert.equal(await statusWith({ ...BASIC, cookie: "page=yes" }), 200);
  });

  it("says so when the login has run out, and takes no order over the socket alone", async () => {
    await page.context().clearCookies({ name: "page" });
    await page.evaluate(
      () => void document.querySelector("si48xx-dashboard-radio").placement.socket.io.engine.close(),
    );
    await kitchen.says("You are not logged in");
    const { error } = await page.evaluate((event) => {
      const { socket, id } = document.querySelector("si48xx-dashboard-radio").placement;
      return socket.emitWithAck(event, id, { name: "power", msg: { payload: "off" }, sentAt: 1e12 });
    }, ASK.order);
    assert.match(error, /was not done/);

    await page.context().addCookies([cookie("page")]);
    await kitchen.button("Morning").click();
    await kitchen.shows("91.3 MHz");
  });

  it("names the addresses that the face did not load from, and tries again", async () => {
    await page.route(/si48xx.face/, (route) => route.abort());
    await page.reload();
    const notice = await page.getByText("The radio's controls did not load").innerText();
    for (const url of [at("si48xx/face-"), at(`dashboard/${SCRIPT_PATH}`)])
      assert.ok(notice.includes(url), notice);
    await page.unrouteAll();
    await kitchen.shows("91.3 MHz");
  });
});
