// Debian's own Firefox and WebKit, which Playwright cannot drive. Each takes WebDriver's commands in its own way.
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const net = require("node:net");
const os = require("node:os");
const path = require("node:path");
const { findProgram } = require("../support/browser");
const { eventually, WITHIN_MS } = require("../support/eventually");
const { freePort } = require("../support/node-red");

/** Each command's name in Firefox's Marionette, and its request in WebDriver. */
const COMMANDS = {
  Navigate: ["POST", "url"],
  ExecuteScript: ["POST", "execute/sync"],
  PerformActions: ["POST", "actions"],
  TakeScreenshot: ["GET", "screenshot"],
};

/** Gives what `connect` gives, with a `stop` that also ends the program. */
async function run(program, args, connect) {
  const child = spawn(program, args, { stdio: "ignore" });
  const exited = once(child, "exit");
  const end = () => (child.kill(), exited);
  try {
    const { ask, quit } = await connect();
    return { ask, stop: () => quit().finally(end) };
  } catch (error) {
    await end();
    throw error;
  }
}

async function startFirefox() {
  const port = await freePort();
  const profile = fs.mkdtempSync(path.join(os.tmpdir(), "si48xx-firefox-"));
  process.once("exit", () => fs.rmSync(profile, { recursive: true, force: true }));
  const settings = `user_pref("marionette.port", ${port}); user_pref("network.dns.disabled", true);`;
  fs.writeFileSync(path.join(profile, "user.js"), settings);

  const args = ["--headless", "--marionette", "--no-remote", "--profile", profile];
  return run(findProgram(["firefox-esr", "firefox"]), args, async () => {
    const socket = await eventually(async () => {
      const attempt = net.connect(port, "127.0.0.1");
      await once(attempt, "connect");
      return attempt;
    });
    // A message is its length in bytes, a colon and JSON. Only one is under way at a time.
    let received = Buffer.alloc(0);
    socket.on("data", (data) => (received = Buffer.concat([received, data]))).on("error", () => undefined);
    async function nextMessage() {
      const start = () => received.indexOf(":") + 1;
      await eventually(
        () => start() > 0 && received.length - start() === parseInt(received.subarray(0, start())),
      );
      const message = JSON.parse(received.subarray(start()));
      received = Buffer.alloc(0);
      return message;
    }
    async function ask(command, body = {}) {
      const text = JSON.stringify([0, 1, `WebDriver:${command}`, body]);
      socket.write(`${Buffer.byteLength(text)}:${text}`);
      const [, , error, result] = await nextMessage();
      if (error) throw new Error(`${command}: ${error.message}`);
      return result.value;
    }
    await nextMessage();
    await ask("NewSession");
    return { ask, quit: async () => socket.destroy() };
  });
}

/** It needs a display. */
async function startWebKit() {
  const port = await freePort();
  async function request(method, route, body) {
    const options = { method, body: JSON.stringify(body), signal: AbortSignal.timeout(WITHIN_MS) };
    const response = await fetch(`http://127.0.0.1:${port}/${route}`, options);
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${route}: ${value.error}: ${value.message}`);
    return value;
  }

  return run(findProgram(["WebKitWebDriver"], "webkit2gtk-driver"), [`--port=${port}`], async () => {
    await eventually(() => request("GET", "status"));
    const session = `session/${(await request("POST", "session", { capabilities: {} })).sessionId}`;
    return {
      ask: (command, body) => request(COMMANDS[command][0], `${session}/${COMMANDS[command][1]}`, body),
      quit: () => request("DELETE", session),
    };
  });
}

module.exports = { Firefox: startFirefox, WebKit: startWebKit };
