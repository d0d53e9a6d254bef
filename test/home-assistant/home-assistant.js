// A real Home Assistant in a process of its own, and a client of its websocket API.
const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { eventually } = require("../support/eventually");

const URL = "http://127.0.0.1:8123";

/** As `hass`, but with only the integrations that are configured. The usual ones need many more packages. */
const START = `
from homeassistant import __main__, bootstrap
bootstrap.DEFAULT_INTEGRATIONS.clear()
bootstrap.CRITICAL_INTEGRATIONS.clear()
__main__.main()`;

/** Any password is right. */
const CONFIGURATION = `
homeassistant:
  auth_providers: [{ type: command_line, command: /bin/true }]
auth:
config:
scene:
websocket_api:
`;

/** What "Add integration" stores, in a form that each release can read. */
const entriesFor = (port) => ({
  version: 1,
  key: "core.config_entries",
  data: {
    entries: [
      {
        entry_id: "mqtt",
        version: 1,
        domain: "mqtt",
        title: "MQTT",
        source: "user",
        data: { broker: "127.0.0.1", port },
      },
    ],
  },
});

async function logIn() {
  const post = async (route, body) => (await fetch(`${URL}/auth/${route}`, { method: "POST", body })).json();
  const client = { client_id: `${URL}/` };
  const start = { ...client, handler: ["command_line", null], redirect_uri: `${URL}/` };
  const { flow_id } = await post("login_flow", JSON.stringify(start));
  const login = { ...client, username: "maker", password: "any" };
  const { result: code } = await post(`login_flow/${flow_id}`, JSON.stringify(login));
  return (await post("token", new URLSearchParams({ ...client, grant_type: "authorization_code", code })))
    .access_token;
}

/** Gives what sends a command, and resolves with its result. */
async function connect(token, onEvent) {
  const socket = new WebSocket(`${URL.replace("http", "ws")}/api/websocket`);
  const waiting = new Map();
  let lastId = 0;
  await new Promise((resolve, reject) => {
    socket.onerror = reject;
    socket.onmessage = ({ data }) => {
      const message = JSON.parse(data);
      if (message.type === "auth_required")
        socket.send(JSON.stringify({ type: "auth", access_token: token }));
      else if (message.type === "auth_ok") resolve();
      else if (message.type === "event") onEvent(message.event);
      else waiting.get(message.id)(message);
    };
  });
  return async (type, fields) => {
    socket.send(JSON.stringify({ id: ++lastId, type, ...fields }));
    const { success, result, error } = await new Promise((resolve) => waiting.set(lastId, resolve));
    assert.ok(success, `${type}: ${error?.message}`);
    return result;
  };
}

/** @param yaml more for configuration.yaml */
async function startHomeAssistant(brokerPort, yaml) {
  assert.deepEqual(
    Object.keys(os.networkInterfaces()),
    ["lo"],
    "Start these tests with test/home-assistant/run.",
  );
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "si48xx-home-assistant-"));
  fs.mkdirSync(path.join(folder, ".storage"));
  fs.writeFileSync(path.join(folder, ".storage/core.config_entries"), JSON.stringify(entriesFor(brokerPort)));
  fs.writeFileSync(path.join(folder, "configuration.yaml"), CONFIGURATION + yaml);

  let child, exited;
  let log = "";
  const hass = {
    /** Each change of a state or of the list of entities. */
    events: [],
    log: () => log,

    async start() {
      const options = ["--config", folder, "--skip-pip", "--log-no-color"];
      child = spawn(process.env.HOME_ASSISTANT_PYTHON, ["-c", START, ...options]);
      exited = once(child, "exit");
      for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (log += text));
      const token = await eventually(logIn, 120_000).catch((cause) => {
        throw new Error(`Home Assistant did not start:\n${log}`, { cause });
      });
      hass.send = await connect(token, (event) => hass.events.push(event));
      for (const event_type of ["state_changed", "entity_registry_updated"])
        await hass.send("subscribe_events", { event_type });
      hass.version = (await hass.send("get_config")).version;
      await eventually(async () => (await hass.send("get_config")).state === "RUNNING");
    },
    async stop(signal = "SIGTERM") {
      child.kill(signal);
      await exited;
    },
    async remove() {
      await hass.stop("SIGKILL");
      fs.rmSync(folder, { recursive: true, force: true });
    },

    /** As an automation's action does. */
    act(action, data) {
      const [domain, service] = action.split(".");
      return hass.send("call_service", { domain, service, service_data: data });
    },
    states: async () =>
      Object.fromEntries((await hass.send("get_states")).map((each) => [each.entity_id, each])),
  };
  await hass.start().catch(async (error) => {
    await hass.remove();
    throw error;
  });
  return hass;
}

module.exports = { startHomeAssistant };
