// What the benchmark measures. Each build runs a part's `start` in a process of its own, and a row's `run` gets the
// result and gives one sample. A row's median may be `allowed` times the baseline's, or else has an `atMost`.
const { setTimeout: sleep } = require("node:timers/promises");
const { wheelToPage } = require("./dashboard");
const { startFlow } = require("./flow");
const { startRuntime } = require("./node-red");
const { operationsOn } = require("./operations");

/** The bus on pins calls Linux through koffi. */
const HAS_PINS = process.platform === "linux";
/** Each window holds one idle check. */
const IDLE_WINDOW_MS = 5000;
const BATCH = 500;

async function idlePercent() {
  const before = process.cpuUsage();
  await sleep(IDLE_WINDOW_MS);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 10 / IDLE_WINDOW_MS;
}

async function heapAfter({ post, send, simulator }, messages) {
  for (let sent = 0; sent < messages; sent += BATCH) {
    simulator.operate({ wheel: (sent % 7000) / 7000 });
    for (let count = 2; count < BATCH; count += 2) {
      post("property-set", { volume: count % 60 });
      post("status");
    }
    post("property-set", { mute: "toggle" });
    await send("power-up", "on");
  }
  await sleep(100);
  global.gc();
  return process.memoryUsage().heapUsed / 1e6;
}

async function heapGrowth(flow) {
  const early = await heapAfter(flow, 10_000);
  return (await heapAfter(flow, 90_000)) - early;
}

async function startAndSettle() {
  const runtime = await startRuntime();
  // Otherwise the garbage of Node-RED's own start is collected on our time in some samples.
  global.gc();
  await sleep(300);
  return runtime;
}

async function loadMs({ install }) {
  const start = performance.now();
  await install();
  return performance.now() - start;
}

exports.PARTS = {
  ...(HAS_PINS && { pins: operationsOn("pins", "bus on pins") }),
  kernel: operationsOn("kernel", "kernel's bus"),
  page: wheelToPage,
  costs: {
    title: "cost",
    start: () => startFlow(HAS_PINS ? "pins" : "kernel"),
    rows: [
      { name: "CPU of Node-RED with an idle radio, %", samples: 7, atOnce: true, run: idlePercent },
      { name: "heap growth in 90,000 messages, MB", samples: 1, atOnce: true, atMost: 1, run: heapGrowth },
    ],
  },
  load: {
    title: "load time, ms",
    start: startAndSettle,
    rows: [{ name: "adding the package", samples: 21, allowed: 1, newProcess: true, run: loadMs }],
  },
};
