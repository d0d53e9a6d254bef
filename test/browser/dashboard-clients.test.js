/* global window, Element, Document, ShadowRoot, RED -- in the functions that run in the page */
// The dashboard node as real clients meet it: by touch, in old browsers, behind a proxy and under ui-control.
const assert = require("node:assert/strict");
const { ASK } = require("../../dist/nodes/dashboard/contract");
const { becomes, editorLoaded, launchBrowser, openPage } = require("../support/browser");
const {
  dashboardFlow,
  deployTo,
  faceOn,
  openDashboard,
  placed,
  radioWithWidget,
  sendOrder,
} = require("../support/dashboard");
const { startNodeRed } = require("../support/node-red");
const { startProxy } = require("../support/relay");
const { fingerOn } = require("../support/touch");

const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };
const TOO_OLD =
  "This browser is too old for the radio. It needs Safari 15.4, Chrome 97 or Firefox 98, or later.";
const TYPES = Object.keys(require("../../package.json")["node-red"].nodes);

const spacer = (order) => ({
  id: `spacer${order}`,
  type: "ui-spacer",
  group: "group",
  order,
  width: 3,
  height: 9,
});
const flow = (changes) =>
  dashboardFlow(
    [
      ...[spacer(1), ...radioWithWidget("kitchen", "Kitchen", { order: 2 }), spacer(3)],
      { ...placed, id: "alarm", type: "si48xx-alarm", name: "Work", radio: "kitchen", at: farFromNow() },
      { ...placed, id: "ring", type: "inject", payloadType: "date", wires: [["alarm"]] },
      { ...placed, id: "in", type: "http in", url: "/control", method: "post", wires: [["control", "out"]] },
      { ...placed, id: "out", type: "http response" },
      { ...placed, id: "control", type: "ui-control", ui: "base", events: "all" },
    ],
    changes,
  );

function farFromNow() {
  return `${(new Date().getHours() + 12) % 24}:00`;
}

/** Takes out of Chromium what one of the oldest browsers lacks. */
function likeOldest() {
  const lacking = [
    [Array.prototype, "toReversed", "toSorted", "toSpliced", "with", "findLast", "findLastIndex"],
    [Object, "groupBy"],
    [Promise, "withResolvers"],
    [AbortSignal, "timeout", "any"],
    [
      Element.prototype,
      "checkVisibility",
      ...Object.keys(Element.prototype).filter((key) => /^aria/.test(key)),
    ],
    [Document.prototype, "adoptedStyleSheets"],
    [ShadowRoot.prototype, "adoptedStyleSheets"],
  ];
  for (const [owner, ...names] of lacking) for (const name of names) delete owner[name];
}

describe("the radio dashboard node's clients", () => {
  let nodeRed, browser, page, face;

  const home = () => new URL("dashboard/home", nodeRed.url).href;
  const post = (route, body = {}) =>
    fetch(new URL(route, nodeRed.url), {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(body),
    });
  const order = (name, payload) => sendOrder(page, "kitchen-widget", name, payload);

  async function open(url, prepare, options = PHONE) {
    await page?.close();
    page = await openDashboard(browser, "about:blank", options);
    await prepare?.();
    await page.goto(url);
    face = faceOn(page, "Kitchen");
  }

  async function assertOperable() {
    await face.button("Morning").tap();
    await face.shows("91.3 MHz");
    await face.button("Music").tap();
    await face.shows("101.7 MHz");
  }

  before(async () => {
    [nodeRed, browser] = await Promise.all([
      startNodeRed({ flows: flow(), allNodes: true }),
      launchBrowser(),
    ]);
  });

  after(async () => {
    await browser?.close();
    await nodeRed?.stop();
  });

  describe("a finger", () => {
    const orders = [];
    let touch;

    const slider = (name) => face.region.getByRole("slider", { name, exact: true });
    const controlsOf = (part) =>
      part.locator("button, select, input, summary, [role=slider]").filter({ visible: true });
    /** Orders go out in turn, so whatever a touch has sent comes before this one. */
    async function ordersSoFar() {
      await order("volume", "restore");
      await becomes(() => orders.at(-1), ["volume", "restore"]);
      return orders.splice(0).slice(0, -1);
    }

    async function assertScrollsChangeNothing(fewest, part = face.region) {
      const look = async () => (await face.region.ariaSnapshot()).replace(/\d+:\d\d|in\s\d+\s(h|min).*/g, "");
      const scrollY = () => page.evaluate(() => window.scrollY);
      await ordersSoFar();
      const [before, all] = [await look(), await controlsOf(part).all()];
      const scrolled = [];
      for (const [index, control] of all.entries()) {
        await control.evaluate((element) => element.scrollIntoView({ block: "center" }));
        const from = await scrollY();
        await touch(control, 0.85, { right: -12, down: index % 2 ? 60 : -60 });
        if ((await scrollY()) !== from) scrolled.push(control);
      }
      assert.deepEqual(await ordersSoFar(), []);
      assert.equal(await look(), before);
      assert.equal(scrolled.length, all.length, "each touch scrolled the page");
      assert.ok(all.length >= fewest);
    }

    before(async () => {
      await open(home());
      await face.shows("98.1 MHz");
      await face.button("Skip").waitFor();
      await page.exposeFunction("sent", (sent) => void orders.push(sent));
      await page.locator("si48xx-dashboard-radio").evaluate(({ placement }, event) => {
        placement.socket.onAnyOutgoing(
          (name, _, body) => name === event && window.sent([body.name, body.msg.payload]),
        );
      }, ASK.order);
      touch = await fingerOn(page);
    });

    it("changes nothing when it scrolls, whichever control it lands on", () =>
      assertScrollsChangeNothing(24));

    const SLIDERS = [
      ["Volume", ({ volume }) => volume / 63],
      ["Tone", ({ tone }) => tone / 8],
      ["Tuning dial", ({ frequencyKHz }) => (frequencyKHz - 87_000) / 21_000],
      ["Wheel", ({ wheel }) => wheel],
    ];
    for (const [name, shareOf] of SLIDERS) {
      it(`sets ${name} by a tap, and by a drag that starts anywhere`, async () => {
        const isNear = (share) =>
          becomes(() => Math.abs(shareOf(orders.at(-1)?.[1] ?? {}) - share) < 0.09, true);
        await ordersSoFar();
        await touch(slider(name), 0.75);
        await isNear(0.75);
        assert.equal((await ordersSoFar()).length, 1);
        const { width } = await slider(name).boundingBox();
        await touch(slider(name), 0.6, { right: -0.35 * width, down: 20 });
        await isNear(0.25);
        // A slider may still hold back the drag's last value. Once this tap is sent, nothing is left.
        await touch(slider(name), 0.5);
        await isNear(0.5);
      });
    }

    it("changes nothing when it stops a page that glides on", async () => {
      await ordersSoFar();
      // The times of real touches cannot be held on a busy machine, so the glide is imitated.
      await page.evaluate(() => {
        window.addEventListener(
          "pointerdown",
          (window.glide = ({ timeStamp }) => {
            for (const type of ["touchend", "scroll"])
              window.dispatchEvent(
                Object.defineProperty(new Event(type), "timeStamp", { value: timeStamp - 16 }),
              );
          }),
          true,
        );
      });
      for (const [name] of SLIDERS) await touch(slider(name), 0.9);
      await page.evaluate(() => window.removeEventListener("pointerdown", window.glide, true));
      assert.deepEqual(await ordersSoFar(), []);
    });

    it("leaves a slider to the keyboard afterwards", async () => {
      await touch(face.volume, 0.9, { down: -60 });
      const volume = Number(await face.volume.inputValue());
      await ordersSoFar();
      await face.volume.press("ArrowRight");
      await becomes(() => orders, [["set", { volume: volume + 1 }]]);
    });

    it("sends one order for a tap on a button", async () => {
      const TAPS = [
        ["Music", "preset", { play: 2 }],
        ["Step up", "tune", "up"],
        ["Step down", "tune", "down"],
        ["Seek down", "tune", "seek down"],
        ["Seek up", "tune", "seek up"],
        ["Use the wheel", "tune", "wheel"],
        ["SW", "power", "SW"],
        ["AM", "power", "AM"],
        ["FM", "power", "FM"],
        ["Mute", "set", { mute: "toggle" }],
        ["Mute", "set", { mute: "toggle" }],
        ["Skip", "alarm", { id: "alarm", skip: true }],
        ["Power", "power", "off"],
        ["Power", "power", "on"],
      ];
      await ordersSoFar();
      for (const [label, ...sent] of TAPS) {
        await becomes(() => face.button(label).isEnabled(), true);
        // What Power sends depends on what the page shows.
        if (label === "Power")
          await face.region.getByRole("button", { name: label, pressed: sent[1] === "off" }).waitFor();
        await touch(face.button(label));
        await becomes(() => orders.length > 0, true);
        assert.deepEqual(await ordersSoFar(), [sent]);
      }
    });

    it("changes nothing when it scrolls over the presets' editor", async () => {
      await assertOperable();
      await touch(face.button("Edit"));
      await face.button("Done").waitFor();
      await assertScrollsChangeNothing(7, page.locator("si48xx-presets"));
      await touch(face.button("Done"));
      await face.button("Edit").waitFor();
    });

    it("changes nothing when it scrolls over an alarm's time and days", async () => {
      await touch(face.region.getByTitle("Work"));
      await face.button("Cancel").waitFor();
      await assertScrollsChangeNothing(13, page.locator("si48xx-alarm-form"));
      await touch(face.button("Cancel"));
      await face.region.locator(".guard").waitFor({ state: "attached" });
      await face.region.locator(".guard").waitFor({ state: "hidden" });
    });

    it("changes nothing when it scrolls over a ringing alarm, and stops it by a tap", async () => {
      await post("inject/ring");
      await touch(face.button("Snooze"));
      await face.says("Snoozed");
      await assertScrollsChangeNothing(4, page.locator("si48xx-cover"));
      await touch(face.button("Stop"));
      await face.button("Keep listening").waitFor({ state: "detached" });
      await order("power", "on");
    });
  });

  describe("an old browser", () => {
    const withoutDialog = () => page.addInitScript(() => delete window.HTMLDialogElement);

    it("shows the radio with its borders and tracks, and operates it", async () => {
      await open(home(), async () => {
        await page.addInitScript(likeOldest);
        await page.route("**/si48xx/face-*", async (route) => {
          const script = await (await route.fetch()).text();
          await route.fulfill({ body: script.replace(/color-mix|oklch|@container/g, "$&-unknown") });
        });
      });
      await assertOperable();
      const style = (control, name) =>
        control.evaluate((element, key) => window.getComputedStyle(element)[key], name);
      assert.equal(await style(face.button("Mute"), "borderTopWidth"), "1px");
      for (const control of [face.volume, face.button("Music")])
        assert.match(await style(control, "backgroundImage"), /gradient/);
      assert.deepEqual(page.errors, []);
    });

    it("knows every node in the editor, opens their dialogs, and shows the sidebar", async () => {
      const editor = await openPage(browser, "about:blank");
      await editor.addInitScript(likeOldest);
      await editor.goto(nodeRed.url);
      await editorLoaded(editor);
      assert.deepEqual(
        await editor.evaluate((all) => all.filter((type) => !RED.nodes.getType(type)), TYPES),
        [],
      );
      await editor.evaluate(() => RED.actions.invoke("si48xx:show-radio-tab"));
      await editor.locator("si48xx-face .frequency").waitFor();
      await editor.evaluate(() => RED.editor.editConfig("", "si48xx-config", "kitchen"));
      await editor.locator(".si48xx-dialog .red-ui-editableList li").first().waitFor({ state: "attached" });
      assert.equal(await editor.getByText(TOO_OLD).count(), 0);
      assert.deepEqual(editor.errors, []);
      await editor.close();
    });

    it("that is too old is told so, on the dashboard", async () => {
      await open(home(), withoutDialog);
      await page.getByText(TOO_OLD).waitFor();
    });

    it("that cannot run the face's script is told so too", async () => {
      const body = "a syntax error";
      await open(home(), () =>
        page.route(/si48xx.face/, (route) => route.fulfill({ contentType: "text/javascript", body })),
      );
      await page.getByText(TOO_OLD).waitFor();
    });

    it("that is too old is told so, in the editor", async () => {
      await open(nodeRed.url, withoutDialog, {});
      await page.getByText(TOO_OLD).waitFor();
    });
  });

  describe("a proxy that passes only Dashboard's path", () => {
    let proxy;
    afterEach(async () => {
      await page.close();
      await proxy.stop();
    });

    for (const path of ["/home/panel/", "/dashboard/"]) {
      it(`works as ${path}`, async () => {
        proxy = await startProxy(path, new URL("dashboard/", nodeRed.url));
        await open(`${proxy.url}home`);
        await assertOperable();
      });
    }

    it("is named when it refuses the ticket", async () => {
      proxy = await startProxy("/panel/", new URL("dashboard/", nodeRed.url));
      await open(`${proxy.url}home`, () =>
        page.route("**/si48xx-ticket", (route) => route.fulfill({ status: 405 })),
      );
      await page.getByText(`A POST request to ${proxy.url}si48xx-ticket failed with 405`).waitFor();
    });
  });

  describe("ui-control", () => {
    before(() => open(home()));

    for (const [kind, id] of [
      ["widgets", "kitchen-widget"],
      ["groups", "group"],
    ]) {
      it(`locks the radio by disabling ${kind}, on the server too`, async () => {
        const assertLocked = async () => {
          await face.shows("101.7 MHz");
          await becomes(() => face.volume.isDisabled(), true);
          assert.ok(await face.button("Power").isDisabled());
          assert.match(await order("preset", "Morning"), /locked. A ui-control node/);
        };
        await assertOperable();
        await post("control", { [kind]: { disable: [id] } });
        await assertLocked();
        await page.reload();
        await assertLocked();
        await post("control", { [kind]: { enable: [id] } });
        await assertOperable();
      });
    }
  });

  describe("a bedside screen", () => {
    it("shows the computer's time, whatever the browser's clock says", async () => {
      await open(home(), () => page.clock.install({ time: Date.now() - 5.5 * 3_600_000 }));
      await assertOperable();
      const now = await page.locator("si48xx-face").evaluate((element) => element.now());
      assert.ok(Math.abs(now - Date.now()) < 60_000);
    });

    it("is covered by a ringing alarm, once the node says so", async () => {
      const bedside = () => page.locator("si48xx-face").evaluate((element) => element.bedside);
      assert.equal(await bedside(), false);
      const changed = flow({ "kitchen-widget": { bedside: "true", hide: ["alarms"] } });
      await deployTo([page], "kitchen-widget", () => nodeRed.deployAndWait(changed, "nodes"));
      await becomes(bedside, true);
      await post("inject/ring");
      await becomes(() => page.locator("dialog:modal").boundingBox(), { x: 0, y: 0, ...PHONE.viewport });
      await face.button("Stop").tap();
      await page.locator("dialog:modal").waitFor({ state: "detached" });
    });
  });
});
