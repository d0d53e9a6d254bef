/* global document, getComputedStyle -- in the function that runs in the page */
// A short run of the face on a real dashboard. With SCREENSHOTS set to a folder, it leaves pictures there.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { becomes } = require("../support/browser");
const { dashboardFlow, placed, radioWithWidget } = require("../support/dashboard");
const { eventually } = require("../support/eventually");
const { startNodeRed } = require("../support/node-red");
const drivers = require("./drivers");

/** The first shown element that matches and has that text, in any shadow DOM. */
function describeElement(selector, text) {
  const below = (root) =>
    [...root.querySelectorAll("*")].flatMap((element) => [
      element,
      ...(element.shadowRoot ? below(element.shadowRoot) : []),
    ]);
  const found = below(document).find(
    (element) =>
      element.matches(selector) && element.textContent.includes(text) && element.getClientRects().length,
  );
  if (!found) return null;
  found.scrollIntoView({ block: "nearest" });
  const { x, y, width, height } = found.getBoundingClientRect();
  const { borderTopWidth: border, backgroundImage: background } = getComputedStyle(found);
  const { clientWidth } = document.documentElement;
  return {
    x,
    y,
    width,
    height,
    border,
    background,
    text: found.textContent.trim(),
    fillsWidth: width >= clientWidth,
  };
}

for (const [name, start] of Object.entries(drivers)) {
  describe(`the face in ${name}`, () => {
    let nodeRed, browser;

    const look = (selector, text = "") =>
      browser.ask("ExecuteScript", {
        script: `return (${describeElement})(...arguments)`,
        args: [selector, text],
      });
    const find = (selector, text) => eventually(() => look(selector, text));
    const reads = (selector, expected) => becomes(async () => (await find(selector)).text, expected);
    const run = (script) => browser.ask("ExecuteScript", { script, args: [] });

    /** WebDriver aims at a point, and the page may move meanwhile. So it aims again until the button has had the click. */
    async function press(text) {
      await run(`addEventListener("click", (event) => {
        window.pressed = event.composedPath().find(({ tagName }) => tagName === "BUTTON")?.textContent;
      }, true)`);
      await eventually(async () => {
        await drag(await find("button:enabled", text), 0.5, 0.5);
        return (await run("return window.pressed"))?.includes(text);
      });
    }

    /** With the mouse, between two shares of the box's width. */
    function drag({ x, y, width, height }, from, to) {
      const move = (share) => ({
        type: "pointerMove",
        x: Math.round(x + width * share),
        y: Math.round(y + height / 2),
      });
      const [down, up] = ["pointerDown", "pointerUp"].map((type) => ({ type, button: 0 }));
      const mouse = { type: "pointer", id: "mouse", actions: [move(from), down, move(to), up] };
      return browser.ask("PerformActions", { actions: [mouse] });
    }

    async function keepPicture(title) {
      const folder = process.env.SCREENSHOTS;
      if (folder)
        fs.writeFileSync(
          path.join(folder, `${name}-${title}.png`),
          await browser.ask("TakeScreenshot"),
          "base64",
        );
    }

    before(async () => {
      const flows = dashboardFlow(
        [
          ...radioWithWidget("kitchen", "Kitchen", { bedside: true }),
          { ...placed, id: "ring", type: "inject", payloadType: "date", wires: [["alarm"]] },
          { ...placed, id: "alarm", type: "si48xx-alarm", radio: "kitchen" },
        ],
        { group: { width: 12 } },
      );
      nodeRed = await startNodeRed({ flows, allNodes: true });
      browser = await start();
      await browser.ask("Navigate", { url: new URL("dashboard/home", nodeRed.url).href });
    });

    after(async () => {
      await nodeRed?.stop();
      await browser?.stop();
    });

    it("shows the radio, with borders and tracks", async () => {
      await reads(".frequency", /^98.1\sMHz$/);
      assert.equal((await find("button", "AM")).border, "1px");
      assert.match((await find('[aria-label="Volume"]')).background, /gradient/);
    });

    it("plays a preset", async () => {
      await press("Music");
      await eventually(async () => {
        assert.match((await find(".frequency")).text, /^101.7\sMHz$/, (await look(".refusal"))?.text);
        return true;
      });
      await keepPicture("playing");
    });

    it("follows a drag of the volume, and of the dial", async () => {
      await drag(await find('[aria-label="Volume"]'), 0.5, 0.2);
      await reads(".level", /^(9|1[0-3])$/);
      await drag(await find(".scale"), 0.7, 0.1);
      await reads(".frequency", /^8[89].\d\sMHz$/);
    });

    it("covers the screen when the alarm rings, and snoozes", async () => {
      await fetch(new URL("inject/ring", nodeRed.url), { method: "POST" });
      assert.ok((await find("dialog[open]")).fillsWidth);
      await keepPicture("ringing");
      await press("Snooze");
      await find("dialog[open]", "Snoozed");
    });
  });
}
