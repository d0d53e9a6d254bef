// The Chromium on PATH, with pages that note every console error.
/* global axe, document */
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { chromium } = require("playwright-core");
const { eventually, WITHIN_MS } = require("./eventually");

/** The first of these programs that is on PATH. */
function findProgram(names, debianPackage = names[0]) {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const found = candidates.find((candidate) => fs.existsSync(candidate));
  if (!found)
    throw new Error(`These tests need ${names[0]} on PATH. On Debian: apt-get install ${debianPackage}`);
  return found;
}

function launchBrowser() {
  const executablePath = findProgram(["chromium", "chromium-browser", "google-chrome"]);
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** `page.errors` collects console errors and uncaught exceptions. */
async function openPage(browser, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
  page.errors = [];
  page.on(
    "console",
    (message) =>
      message.type() === "error" && page.errors.push(`${message.text()} (${message.location().url})`),
  );
  page.on("pageerror", (error) => page.errors.push(error.message));
  page.setDefaultTimeout(WITHIN_MS);
  await page.goto(url);
  return page;
}

/** For pages that are the editor. */
async function editorLoaded(page) {
  await page.waitForSelector("#red-ui-palette-container .red-ui-palette-node");
  await page.waitForSelector("#red-ui-loading-progress", { state: "hidden" });
}

/** Waits until `read` gives that value, or a text that matches that pattern. */
function becomes(read, expected) {
  return eventually(async () => {
    const actual = await read();
    if (expected instanceof RegExp) assert.match(actual, expected);
    else assert.deepEqual(actual, expected);
    return true;
  });
}

/** The label or text of what has the focus, also inside shadow DOM. Null when the focus was dropped. */
function focused(page) {
  return page.evaluate(() => {
    let element = document.activeElement;
    while (element.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
    return element === document.body ? null : (element.ariaLabel ?? element.textContent.trim());
  });
}

/** A line for each element under `selector` that breaks a rule of axe-core. */
async function axeFindings(page, selector) {
  await page.evaluate(require("axe-core").source);
  const { violations } = await page.evaluate((root) => axe.run(root), selector);
  return violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.target}: ${node.failureSummary}`),
  );
}

module.exports = { axeFindings, becomes, findProgram, focused, editorLoaded, launchBrowser, openPage };
