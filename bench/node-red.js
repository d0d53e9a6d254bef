// Node-RED's real runtime in this process, so that messages can be timed from node to node.
const { once } = require("node:events");
const fs = require("node:fs");
const http = require("node:http");
const os = require("node:os");
const path = require("node:path");
const { name: PACKAGE } = require("../package.json");
const { WITHIN_MS } = require("../test/support/eventually");

const next = (emitter, event) => once(emitter, event, { signal: AbortSignal.timeout(WITHIN_MS) });

/** Starts it without this package; `install()` then loads the build under test as the palette would. */
async function startRuntime() {
  const RED = require("node-red");
  const userDir = fs.mkdtempSync(path.join(os.tmpdir(), "si48xx-bench-"));
  process.on("exit", () => fs.rmSync(userDir, { recursive: true, force: true }));
  const link = path.join(userDir, "node_modules", PACKAGE);
  const server = http.createServer();
  RED.init(server, {
    httpNodeRoot: "/",
    userDir,
    flowFile: "flows.json",
    credentialSecret: false,
    logging: { console: { level: "error" } },
    telemetry: { enabled: false },
  });
  await RED.start();
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.symlinkSync(process.env.BENCH_BUILD, link, "junction");

  async function install() {
    const { nodes } = await require("@node-red/registry").addModule(PACKAGE);
    if (nodes.length === 0 || nodes.some(({ err }) => err)) throw new Error("The package did not load.");
  }
  async function deploy(flows) {
    const started = next(RED.events, "flows:started");
    await RED.runtime.flows.setFlows({ flows: { flows }, deploymentType: "full" });
    await started;
  }
  return { RED, server, install, deploy };
}

module.exports = { next, startRuntime };
