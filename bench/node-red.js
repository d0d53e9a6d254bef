// Node-RED's real runtime in this process, so that messages can be timed from node to node.
const fs = require("node:fs");
const http = require("node:http");
const os = require("node:os");
const path = require("node:path");
const RED = require("node-red");
const { name: PACKAGE } = require("../package.json");

/** Starts it without this package; `install()` then loads the package as the palette would. */
async function startRuntime() {
  const userDir = fs.mkdtempSync(path.join(os.tmpdir(), "si48xx-bench-"));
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
  return {
    RED,
    server,
    install() {
      const link = path.join(userDir, "node_modules", PACKAGE);
      fs.mkdirSync(path.dirname(link), { recursive: true });
      fs.symlinkSync(path.join(__dirname, ".."), link, "junction");
      return require("@node-red/registry").addModule(PACKAGE);
    },
    async stop() {
      await RED.stop();
      fs.rmSync(userDir, { recursive: true, force: true });
    },
  };
}

module.exports = { startRuntime };
