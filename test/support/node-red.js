// A real Node-RED in a process of its own, on loopback, with this package installed in a fresh user folder.
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const net = require("node:net");
const os = require("node:os");
const path = require("node:path");
const { name: PACKAGE } = require("../../package.json");
const { eventually, WITHIN_MS } = require("./eventually");

const ROOT = path.resolve(__dirname, "../..");

/** Most tests use none of these, which take much of the time that Node-RED and its editor need to start. */
// prettier-ignore
const OPTIONAL_NODES = [
  "node-red-dashboard", "05-tls.js", "06-httpproxy.js", "10-mqtt.js", "21-httprequest.js", "22-websocket.js",
  "31-tcpin.js", "32-udp.js", "70-CSV.js", "70-HTML.js", "70-JSON.js", "70-XML.js", "70-YAML.js", "10-file.js",
  "23-watch.js", "90-exec.js",
];

/** With it, Node-RED starts with less garbage collection. */
const LARGE_YOUNG_HEAP = "--min-semi-space-size=32";

function linkPackage(userDir) {
  const link = path.join(userDir, "node_modules", PACKAGE);
  if (fs.existsSync(link)) return;
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.symlinkSync(ROOT, link, "junction");
}

/**
 * @param flows    written to the flow file unless left out
 * @param settings JSON for settings.js
 * @param userDir  one to keep; otherwise a temporary one, which `stop()` removes
 * @param code     settings that JSON cannot hold, as the source of an object
 * @param allNodes whether to load OPTIONAL_NODES too, such as MQTT and the dashboard
 * @param nodeArguments for Node.js itself
 */
async function startNodeRed({
  flows,
  settings = {},
  code = "{}",
  userDir,
  allNodes = false,
  nodeArguments = [],
} = {}) {
  const folder = userDir ?? fs.mkdtempSync(path.join(os.tmpdir(), "si48xx-"));
  linkPackage(folder);
  if (flows) fs.writeFileSync(path.join(folder, "flows.json"), JSON.stringify(flows));
  const allSettings = {
    uiHost: "127.0.0.1",
    uiPort: 0,
    flowFile: "flows.json",
    credentialSecret: false,
    telemetry: { enabled: false, updateNotification: false },
    externalModules: { palette: { allowInstall: false } },
    nodesExcludes: allNodes ? [] : OPTIONAL_NODES,
    ...settings,
    editorTheme: { tours: false, palette: { catalogues: [] }, codeEditor: { lib: "ace" } },
  };
  fs.writeFileSync(
    path.join(folder, "settings.js"),
    `module.exports = { ...${JSON.stringify(allSettings)}, ...${code} };`,
  );

  const child = spawn(
    process.execPath,
    [LARGE_YOUNG_HEAP, ...nodeArguments, require.resolve("node-red/red.js"), "--userDir", folder],
    {
      stdio: ["ignore", "pipe", "pipe"],
    },
  );
  const exited = once(child, "exit");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));

  async function stop(signal = "SIGINT") {
    const killer = setTimeout(() => child.kill("SIGKILL"), WITHIN_MS);
    child.kill(signal);
    await exited;
    clearTimeout(killer);
    if (!userDir) fs.rmSync(folder, { recursive: true, force: true });
  }

  try {
    const url = await eventually(() => /Started flows/.test(output) && /running at (\S+)/.exec(output)?.[1]);
    const deploy = async (newFlows, type = "full") => {
      const headers = { "content-type": "application/json", "node-red-deployment-type": type };
      const response = await fetch(new URL("flows", url), {
        method: "POST",
        headers,
        body: JSON.stringify(newFlows),
      });
      if (!response.ok) throw new Error(`Deploy failed: ${await response.text()}`);
    };
    /** Node-RED answers a deploy before it has started the flows. */
    const deployAndWait = async (newFlows, type) => {
      const logStart = output.length;
      await deploy(newFlows, type);
      await eventually(() => /Started (modified )?(flows|nodes)/.test(output.slice(logStart)));
    };
    return {
      url,
      userDir: folder,
      log: () => output,
      deploy,
      deployAndWait,
      stop: () => stop(),
      kill: () => stop("SIGKILL"),
    };
  } catch (error) {
    await stop();
    throw new Error(`Node-RED did not start:\n${output}`, { cause: error });
  }
}

/** For a Node-RED that has to know its port before it starts. */
async function freePort() {
  const server = net.createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

module.exports = { freePort, ROOT, startNodeRed };
