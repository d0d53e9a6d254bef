// npm run bench. This build and an earlier release take turns, so that a busy machine slows both alike.
// Exits with 1 when a target is missed; docs/performance.md has the method.
const { fork } = require("node:child_process");
const { once } = require("node:events");
const os = require("node:os");
const path = require("node:path");
const { parseArgs } = require("node:util");
const { version: NODE_RED_VERSION } = require("node-red/package.json");
const { buildBaseline, ROOT } = require("./baseline");
const { PARTS } = require("./parts");
const { summarize, table } = require("./report");

const OPTIONS = { row: { type: "string" }, samples: { type: "string" }, build: { type: "string" } };
const USAGE = `Usage: npm run bench -- [${Object.keys(PARTS).join("] [")}] [--row TEXT] [--samples NUMBER] [--build FOLDER]`;

async function startWorker(part, build) {
  const env = { ...process.env, BENCH_BUILD: build };
  const child = fork(require.resolve("./worker"), [part], { env, execArgv: ["--expose-gc"] });
  const exited = once(child, "exit");
  async function answer() {
    const [value] = await Promise.race([once(child, "message"), exited.then(() => [])]);
    if (value === undefined) throw new Error(`The part "${part}" failed on the build in ${build}.`);
    return value;
  }
  await answer();
  return {
    sample: (name, round) => (child.send({ name, round }), answer()),
    stop: () => (child.disconnect(), exited),
  };
}

/** One sample from each worker. They take turns at being first. */
async function samplePair(workers, { name, atOnce }, round) {
  if (atOnce) return Promise.all(workers.map((worker) => worker.sample(name, round)));
  const pair = [];
  for (const index of round % 2 ? [1, 0] : [0, 1]) pair[index] = await workers[index].sample(name, round);
  return pair;
}

async function measure(part, rows, builds) {
  const start = () => Promise.all(builds.map((build) => startWorker(part, build)));
  const stop = () => Promise.all(workers.map((worker) => worker.stop()));
  let workers = await start();
  const results = [];
  for (const row of rows) {
    const pairs = [];
    for (let round = 0; round < row.samples; round++) {
      if (row.newProcess && round > 0) workers = await stop().then(start);
      pairs.push(await samplePair(workers, row, round));
    }
    const [now, before] = [pairs.map(([first]) => first), pairs.map(([, second]) => second)];
    results.push({ [PARTS[part].title]: row.name, ...summarize(row, now, before) });
  }
  await stop();
  return results;
}

async function main() {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  const rowsOf = (part) =>
    PARTS[part].rows
      .filter(({ name }) => name.includes(values.row ?? ""))
      .map((row) => ({ ...row, samples: Number(values.samples ?? row.samples) }));
  const named = positionals.length > 0 ? positionals : Object.keys(PARTS);
  if (!named.every((part) => Object.hasOwn(PARTS, part)) || Number(values.samples ?? 1) < 1)
    throw new Error(USAGE);
  const parts = named.filter((part) => rowsOf(part).some(({ samples }) => samples > 0));
  if (parts.length === 0) throw new Error(`That leaves nothing to measure. ${USAGE}`);

  const builds = [path.resolve(values.build ?? ROOT), buildBaseline()];
  const machine = `${os.cpus().length} × ${os.cpus()[0].model}`;
  console.log(`Node.js ${process.versions.node}, Node-RED ${NODE_RED_VERSION}, ${machine}\n`);
  const results = [];
  for (const part of parts) {
    const rows = await measure(part, rowsOf(part), builds);
    console.log(`${table(rows)}\n`);
    results.push(...rows.map(({ result }) => result));
  }
  const count = (word) => `${results.filter((result) => result === word).length} ${word}`;
  console.log(`${["met", "unsure", "MISSED"].map(count).join(", ")}, in ${process.uptime().toFixed(0)} s.`);
  process.exit(results.includes("MISSED") ? 1 : 0);
}

main().catch((error) => {
  console.error(error.message);
  process.exit(2);
});
