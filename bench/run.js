// npm run bench. Exits with 1 when a target is missed; docs/performance.md has the method.
const assert = require("node:assert/strict");
const { execFileSync, spawnSync } = require("node:child_process");
const os = require("node:os");
const { setTimeout: sleep } = require("node:timers/promises");
const { startFlows } = require("./flow");
const { OPERATIONS } = require("./operations");
const { measureTransfers } = require("./pins");
const { quantile, row, verdict } = require("./report");

const BUSES = { device: "I2C device at 10 kHz", pins: "bus on pins, 10 then 50 kHz" };
/** Each window holds one idle check. */
const IDLE = { windows: 12, windowMs: 5000 };
const LOAD_SAMPLES = 7;
const BATCH = 500;
const TARGETS = { idlePercent: 0.5, loadMs: 50, heapGrowthMB: 1 };

async function measureOperations(flow, bus) {
  const ratios = [];
  row(`${BUSES[bus]}, ms`, "limit", "median", "p99", "target", "ratio", "samples");
  for (const {
    name,
    [bus]: { limit, target },
    samples,
    run,
  } of OPERATIONS) {
    const times = [];
    for (let round = 0; round < samples; round++) times.push(await run(flow, round));
    const [median, p99] = [quantile(times, 0.5), quantile(times, 0.99)];
    if (limit > 0) ratios.push({ name: `${name}, ${BUSES[bus]}`, ratio: median / limit });
    row(
      name,
      limit,
      median.toFixed(2),
      p99.toFixed(2),
      target,
      limit > 0 ? (median / limit).toFixed(2) : "-",
      samples,
      verdict(median <= target),
    );
  }
  return ratios;
}

async function showTransfers() {
  row("one transfer on pins, ms", "wire", "median", "CPU", "main");
  for (const { name, wireMs, times, cpuMs, mainThreadMs } of await measureTransfers()) {
    row(name, ...[wireMs, quantile(times, 0.5), cpuMs, mainThreadMs].map((ms) => ms.toFixed(3)));
  }
}

/** The median counts, because V8 collects the garbage of the rows before at some moment of its own choosing. */
async function measureIdle() {
  const percents = [];
  while (percents.length < IDLE.windows) {
    const before = process.cpuUsage();
    await sleep(IDLE.windowMs);
    const { user, system } = process.cpuUsage(before);
    percents.push((user + system) / 10 / IDLE.windowMs);
  }
  const [median, most] = [quantile(percents, 0.5), quantile(percents, 1)];
  console.log(
    `idle CPU, all of Node-RED: ${median.toFixed(2)}%, at most ${most.toFixed(2)}% (median under ${TARGETS.idlePercent}%: ${verdict(median < TARGETS.idlePercent)})`,
  );
}

async function measureHeap({ post, send, simulator }) {
  let sent = 0;
  async function heapAfter(messages) {
    for (; sent < messages; sent += BATCH) {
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
  const [early, late] = [await heapAfter(10_000), await heapAfter(100_000)];
  console.log(
    `heap after 10,000 messages: ${early.toFixed(1)} MB, after 100,000: ${late.toFixed(1)} MB (flat: ${verdict(late - early < TARGETS.heapGrowthMB)})`,
  );
}

function measureLoad() {
  const sample = () =>
    Number(
      execFileSync(process.execPath, ["--expose-gc", require.resolve("./load-time")], { timeout: 60_000 }),
    );
  const ms = quantile(Array.from({ length: LOAD_SAMPLES }, sample), 0.5);
  console.log(
    `load time added to Node-RED: ${ms.toFixed(0)} ms (under ${TARGETS.loadMs} ms: ${verdict(ms < TARGETS.loadMs)})`,
  );
}

async function main() {
  console.log(
    `Node.js ${process.versions.node}, Node-RED ${require("node-red/package.json").version}, ${os.cpus().length} × ${os.cpus()[0].model}`,
  );
  console.log("Simulated chip in real time\n");
  const flows = await startFlows();
  const ratios = [];
  // The bus on pins calls Linux through koffi.
  for (const bus of process.platform === "linux" ? ["device", "pins"] : ["device"]) {
    const flow = await flows.deploy(bus);
    ratios.push(...(await measureOperations(flow, bus)));
    await measureIdle();
    await (bus === "pins" ? showTransfers() : measureHeap(flow));
    assert.deepEqual(flow.simulator.breaches, []);
    console.log();
  }
  await flows.stop();
  measureLoad();
  console.log();
  // In a process of its own, with a Node-RED that serves pages.
  verdict(spawnSync(process.execPath, [require.resolve("./dashboard")], { stdio: "inherit" }).status === 0);
  const worst = ratios.reduce((one, other) => (other.ratio > one.ratio ? other : one));
  console.log(`worst ratio of a median to its limit: ${worst.ratio.toFixed(2)} (${worst.name})`);
}

main().then(() => process.exit());
