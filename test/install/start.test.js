const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const net = require("node:net");
const path = require("node:path");
const { name: PACKAGE } = require("../../package.json");
const { eventually, WITHIN_MS } = require("../support/eventually");
const { USER_ENV, makeRepository, run, scratchFolder } = require("./tools");

async function takePort() {
  const server = net.createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { port: server.address().port, release: () => once(server.close(), "close") };
}

describe("npm start in a bare clone", () => {
  const started = [];
  after(() => started.filter(({ ended }) => !ended).forEach(({ pid }) => process.kill(-pid, "SIGKILL")));

  const scratch = scratchFolder();
  const clone = path.join(scratch, "clone");
  let port, running;

  /** In a process group of its own, as in a terminal. It has `ended` once no process holds its output open. */
  function start(portText, ...options) {
    const env = { ...USER_ENV, PORT: String(portText) };
    const child = spawn("npm", ["start", ...options], { cwd: clone, env, detached: true });
    const job = { pid: child.pid, output: "", ended: false };
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (job.output += text));
    child.on("close", (code) => Object.assign(job, { ended: true, code }));
    started.push(job);
    return job;
  }

  async function startAndWait() {
    running = start(port);
    await eventually(() => running.ended || running.output.includes("Dashboard: "), 300_000);
    assert.ok(!running.ended, running.output);
  }

  async function stopWith(signal, pid) {
    process.kill(pid, signal);
    await eventually(() => running.ended);
    assert.match(running.output, /Stopped flows/);
  }

  const request = (route, options) =>
    fetch(`http://127.0.0.1:${port}/${route}`, {
      headers: { accept: "application/json", "content-type": "application/json" },
      signal: AbortSignal.timeout(WITHIN_MS),
      ...options,
    });
  const get = async (route) => (await request(route)).json();
  const dashboardShows = (label) =>
    eventually(async () => {
      assert.equal((await get("dashboard/_debug/datastore/si48xx-phone-label-text")).payload, label);
      return true;
    });

  before(async () => {
    await run(scratch, "git", "clone", "--quiet", await makeRepository(path.join(scratch, "origin")), clone);
    const taken = await takePort();
    await taken.release();
    port = taken.port;
    await startAndWait();
  });

  it("installs, builds, and prints where the editor and the dashboard are", async () => {
    const addresses = [...running.output.matchAll(/(?:Editor|Dashboard): +(\S+)/g)].map(([, url]) => url);
    assert.deepEqual(addresses, [`http://127.0.0.1:${port}/`, `http://127.0.0.1:${port}/dashboard/radio`]);
    for (const url of addresses) assert.equal((await fetch(url)).status, 200);
    assert.doesNotMatch(running.output, /\[error\]|\[warn\].*si48xx-/);
    assert.equal(await run(clone, "git", "status", "--porcelain"), "");
  });

  it("says how to hear the simulator", () => assert.match(running.output, /To hear it, press Listen/));

  it("offers the examples, with no tour or telemetry question in the way", async () => {
    const { editorTheme, telemetryEnabled, context } = await get("settings");
    assert.deepEqual([editorTheme.tours, telemetryEnabled, context.default], [false, false, "default"]);
    assert.deepEqual((await get(`library/examples/flows/${PACKAGE}`))[0], { fn: "01 First steps" });
  });

  it("has one radio playing, which the first steps and the dashboard share", async () => {
    assert.equal((await get("flows")).filter(({ type }) => type === "si48xx-config").length, 1);
    await dashboardShows("98.1 MHz");
    await request("inject/si48xx-first-high", { method: "POST" });
    await dashboardShows("Music");
  });

  it("shows the alarms' rows, switched off", async () => {
    const { radios } = await get("si48xx/radios");
    assert.deepEqual(
      radios[0].alarms.map(({ name, enabled }) => [name, enabled]),
      [
        ["Weekdays", false],
        ["Weekend", false],
      ],
    );
  });

  it("keeps edited flows and the radio's state through Ctrl-C and another start", async () => {
    const edited = [...(await get("flows")), { id: "mine", type: "tab", label: "Mine" }];
    await request("flows", { method: "POST", body: JSON.stringify(edited) });
    await dashboardShows("Music");
    await stopWith("SIGINT", -running.pid);
    await startAndWait();
    assert.deepEqual(await get("flows"), edited);
    await dashboardShows("Music");
  });

  it("starts after a power cut has filled files with NUL bytes, and sets them aside", async () => {
    await stopWith("SIGINT", -running.pid);
    const userDir = path.join(clone, ".node-red");
    const damaged = ["context/mine/flow.json", "settings.js"];
    fs.mkdirSync(path.join(userDir, "context/mine"), { recursive: true });
    for (const name of [...damaged, ".config.nodes.json", ".config.runtime.json"])
      fs.writeFileSync(path.join(userDir, name), Buffer.alloc(300));
    await startAndWait();
    assert.equal(running.output.match(/It is set aside as /g).length, damaged.length);
    await dashboardShows("Music");
  });

  it("stops cleanly when npm alone gets SIGTERM", () => stopWith("SIGTERM", running.pid));

  it("says what to do about a port that is busy or invalid", async () => {
    fs.rmSync(path.join(clone, ".node-red"), { recursive: true });
    const taken = await takePort();
    try {
      for (const [portText, problem] of [
        [taken.port, /Port \d+ is in use/],
        ["radio", /from 1 to 65535, not "radio"/],
        ["70000", /from 1 to 65535, not "70000"/],
      ]) {
        const job = start(portText, "--ignore-scripts");
        await eventually(() => job.ended);
        assert.equal(job.code, 1);
        assert.match(job.output, problem);
        assert.match(job.output, /Choose another port: PORT=\d+ npm start/);
      }
    } finally {
      await taken.release();
    }
    assert.ok(!fs.existsSync(path.join(clone, ".node-red")));
  });
});
