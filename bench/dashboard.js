/* global MutationObserver, window -- in the functions that run in the page */
// npm run bench:dashboard. Times a turn of the wheel until every open page shows it, for the dashboard node and for the
// released example. Exits with 1 when a target is missed; docs/performance.md has the method.
const { once } = require("node:events");
const { setTimeout: sleep } = require("node:timers/promises");
const { readExample, VERSION_2 } = require("../test/examples/catalogue");
const { launchBrowser, openPage } = require("../test/support/browser");
const { eventually, WITHIN_MS } = require("../test/support/eventually");
const { startRuntime } = require("./node-red");
const { quantile, row, verdict } = require("./report");

const EXAMPLE = "08 Phone dashboard";
const isOwnWidget = ({ id, g }) => [id, g].some((key) => key?.startsWith("si48xx-phone-own"));
const CONTENDERS = [
  {
    name: "released example",
    flows: readExample(EXAMPLE, { folder: VERSION_2 }),
    display: ".radio-frequency",
  },
  {
    name: "dashboard node",
    flows: readExample(EXAMPLE).filter((node) => !isOwnWidget(node)),
    display: ".frequency",
  },
];
const BROWSERS = [1, 10];
/** The contenders take turns, so that a busy moment is not one contender's alone. */
const ROUNDS = 2;
const MOVES = { warmUp: 6, timed: 30 };
const POSITIONS = [
  { wheel: 0.2, text: "91.2" },
  { wheel: 0.5, text: "97.5" },
];
/** The pages are asked for their times only after this, so that asking does not slow them. */
const quietMs = (browsers) => 20 + 20 * browsers;
/** Longer than the needle's animation, which would otherwise delay the next move. */
const REST_MS = 300;
const PHONE = { viewport: { width: 390, height: 844 }, serviceWorkers: "block" };

/** Runs in the page. It notes when the display's text changes. */
function noteChanges(display) {
  new MutationObserver(() => {
    const text = display.textContent.trim();
    if (text !== window.shown?.text) window.shown = { text, at: performance.timeOrigin + performance.now() };
  }).observe(display, { subtree: true, childList: true, characterData: true });
}

const shownSince = (text) => window.shown?.text.startsWith(text) && window.shown.at;

async function deploy(RED, flows) {
  const started = once(RED.events, "flows:started", { signal: AbortSignal.timeout(WITHIN_MS) });
  await RED.runtime.flows.setFlows({ flows: { flows }, deploymentType: "full" });
  await started;
  return RED.nodes.getNode("si48xx-phone-radio").device;
}

async function measure({ RED, url, browser, websockets }, { flows, display }, browsers) {
  const { simulator } = await deploy(RED, flows);
  const pages = [];
  while (pages.length < browsers) {
    const page = await openPage(browser, `${url}dashboard/radio`, PHONE);
    await page.locator(display, { hasText: "MHz" }).evaluate(noteChanges);
    pages.push(page);
  }
  await eventually(() => websockets.size === browsers);

  async function timeMoves(count) {
    const times = [];
    while (times.length < count) {
      const { wheel, text } = POSITIONS[times.length % POSITIONS.length];
      const start = performance.timeOrigin + performance.now();
      simulator.operate({ wheel });
      await sleep(quietMs(browsers));
      const ends = await Promise.all(pages.map((page) => eventually(() => page.evaluate(shownSince, text))));
      times.push(Math.max(...ends) - start);
      await sleep(REST_MS);
    }
    return times;
  }
  const bytesSent = () => [...websockets].reduce((sum, { bytesWritten }) => sum + bytesWritten, 0);

  await timeMoves(MOVES.warmUp);
  const bytesBefore = bytesSent();
  const times = await timeMoves(MOVES.timed);
  const bytes = (bytesSent() - bytesBefore) / times.length / browsers;
  for (const page of pages) await page.close();
  await eventually(() => websockets.size === 0);
  return { times, bytes };
}

async function compare(bench, browsers) {
  const runs = CONTENDERS.map(() => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [index, contender] of CONTENDERS.entries())
      runs[index].push(await measure(bench, contender, browsers));

  row(`wheel -> page, ${browsers} open, ms`, "median", "p99", "bytes", "samples");
  const [released, node] = runs.map((rounds, index) => {
    const times = rounds.flatMap((run) => run.times);
    const bytes = rounds.reduce((sum, run) => sum + run.bytes, 0) / ROUNDS;
    const median = quantile(times, 0.5);
    row(
      CONTENDERS[index].name,
      median.toFixed(1),
      quantile(times, 0.99).toFixed(1),
      bytes.toFixed(0),
      times.length,
    );
    return { median, bytes };
  });
  console.log(
    `no slower: ${verdict(node.median <= released.median)}; at most a third of the bytes: ${verdict(node.bytes <= released.bytes / 3)}\n`,
  );
}

async function main() {
  const { RED, server, install, stop } = await startRuntime();
  await install();
  const websockets = new Set();
  server.on("request", RED.httpNode);
  server.on("upgrade", (_, socket) => websockets.add(socket.on("close", () => websockets.delete(socket))));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const browser = await launchBrowser();
  try {
    const bench = { RED, browser, websockets, url: `http://127.0.0.1:${server.address().port}/` };
    for (const browsers of BROWSERS) await compare(bench, browsers);
  } finally {
    await browser.close();
    await stop();
  }
}

main().then(() => process.exit());
