// Runs Node-RED with this package, in this process, so that stopping the one stops the other.
import { once } from "node:events";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { prepareUserFolder } from "./user-folder.mjs";

const require = createRequire(import.meta.url);
const HOST = "127.0.0.1";
const DEFAULT_PORT = 1880;

function refuse(problem, port) {
  const other = port === 1881 ? 1882 : 1881;
  const command =
    process.platform === "win32"
      ? `$env:PORT=${other}; npm start (PowerShell), or set PORT=${other} && npm start (cmd)`
      : `PORT=${other} npm start`;
  console.error(`${problem} Choose another port: ${command}`);
  process.exit(1);
}

async function choosePort() {
  const text = process.env.PORT?.trim() || String(DEFAULT_PORT);
  const port = Number(text);
  if (!/^\d+$/.test(text) || port < 1 || port > 65535)
    refuse(`PORT must be a number from 1 to 65535, not "${text}".`);

  const probe = createServer();
  try {
    await once(probe.listen(port, HOST), "listening");
  } catch (error) {
    const cause =
      error.code === "EADDRINUSE"
        ? "is in use, perhaps by another Node-RED"
        : `cannot be opened by this user (${error.code})`;
    refuse(`Port ${port} ${cause}.`, port);
  }
  await once(probe.close(), "close");
  return port;
}

/** npm runs us through a shell, and some shells die of a signal without passing it on. */
function stopWithParent() {
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && process.emit("SIGTERM"), 250).unref();
}

if (process.env.npm_lifecycle_event === "start") stopWithParent();
const port = await choosePort();
const userDir = prepareUserFolder(HOST);

const RED = require("node-red");
const flowsStarted = once(RED.events, "flows:started");
process.argv.splice(2, 0, "--userDir", userDir, "--port", String(port));
require("node-red/red.js");

await nextTurn();
await new Promise((resolve) => RED.server.once("listening", resolve));
// Flows with a missing node type never start, and the editor is where to fix them.
await Promise.race([flowsStarted, sleep(5000)]);
console.log(`
  Editor:    http://${HOST}:${port}/
  Dashboard: http://${HOST}:${port}/dashboard/radio
  Bedside:   http://${HOST}:${port}/dashboard/bedside

  The radio is simulated. To hear it, press Listen on the dashboard or in the editor's Radio sidebar.
  Your flows are kept in ${userDir}. Press Ctrl-C to stop.
`);
