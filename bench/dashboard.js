/* global MutationObserver, window -- in the functions that run in the page */
// Times a turn of the wheel until every open page shows it. Each build runs its own dashboard example: today's has
// the dashboard node, and the baseline's is made of Dashboard's widgets.
const assert = require("node:assert/strict");
const { setTimeout: sleep } = require("node:timers/promises");
const { eventually } = require("../test/support/eventually");
const { next, startRuntime } = require("./node-red");

const isOwnWidget = ({ id, g }) => [id, g].some((key) => key?.startsWith("si48xx-phone-own"));
const DISPLAY = ".frequency, .radio-frequency";
/** The wheel's positions, by the frequency that they show. */
const POSITIONS = Object.entries({ 91.2: 0.2, 97.5: 0.5 });
const WARM_UP_MOVES = 4;
/** Longer than the needle's animation, which would otherwise delay the next move. */
const REST_MS = 300;
const PHONE = { viewport: { width: 390, height: 844 }, serviceWorkers: "block" };

/** Runs in the page. It notes when the display's text changes, by the one clock that all processes share. */
function noteChanges(display) {
  new MutationObserver(() => {
    const text = display.textContent.trim();
    if (text !== window.shown?.text) window.shown = { text, at: Date.now() };
  }).observe(display, { subtree: true, childList: true, characterData: true });
}

const shownSince = (text) => window.shown?.text.startsWith(text) && window.shown.at;

async function start() {
  const { launchBrowser, openPage } = require("../test/support/browser");
  const { RED, server, install, deploy } = await startRuntime();
  await install();
  const sockets = [];
  server.on("request", RED.httpNode).on("upgrade", (_, socket) => sockets.push(socket));
  await next(server.listen(0, "127.0.0.1"), "listening");
  const example = require(`${process.env.BENCH_BUILD}/examples/08 Phone dashboard.json`);
  await deploy(example.filter((node) => !isOwnWidget(node)));
  const { simulator } = await RED.nodes.getNode("si48xx-phone-radio").device;
  const browser = await launchBrowser();
  const url = `http://127.0.0.1:${server.address().port}/dashboard/radio`;
  const pages = [];
  let moves = 0;

  async function openPages(count) {
    while (pages.length < count) {
      const page = await openPage(browser, url, PHONE);
      await page.locator(DISPLAY, { hasText: "MHz" }).evaluate(noteChanges);
      pages.push(page);
    }
    await eventually(() => sockets.length >= count);
    for (let round = 0; round < WARM_UP_MOVES; round++) await move(count);
  }

  async function move(pageCount) {
    if (pages.length < pageCount) await openPages(pageCount);
    const [text, wheel] = POSITIONS[moves++ % POSITIONS.length];
    const bytesSent = () => sockets.reduce((sum, { bytesWritten }) => sum + bytesWritten, 0);
    const [bytesBefore, start] = [bytesSent(), Date.now()];
    simulator.operate({ wheel });
    // The pages are asked for their times only after this, so that asking does not slow them.
    await sleep(REST_MS);
    const ends = await Promise.all(pages.map((page) => eventually(() => page.evaluate(shownSince, text))));
    assert(Math.min(...ends) >= start, "A page showed the frequency before the wheel moved.");
    await sleep(REST_MS / 3);
    return { ms: Math.max(...ends) - start, bytes: (bytesSent() - bytesBefore) / pages.length };
  }
  return move;
}

exports.wheelToPage = {
  title: "wheel → page",
  start,
  rows: [
    { name: "bytes for each move", samples: 7, allowed: 1 / 3, run: async (move) => (await move(1)).bytes },
    { name: "1 browser, ms", samples: 21, allowed: 1, run: async (move) => (await move(1)).ms },
    { name: "10 browsers, ms", samples: 21, allowed: 1, run: async (move) => (await move(10)).ms },
  ],
};
