// The Node-RED user folder of `npm start`. A file that is already there is the user's, and is left alone
// unless it is so damaged that Node-RED would not start.
import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const FIRST_EXAMPLES = ["01 First steps.json", "06 Alarm clock.json", "08 Phone dashboard.json"];

function settings(host) {
  return `// Written by the first \`npm start\`, and yours to edit.
module.exports = {
  // Only this computer can connect. Set adminAuth before you change that: the editor can run any code.
  uiHost: "${host}",
  flowFile: "flows.json",
  flowFilePretty: true,
  credentialSecret: "${randomBytes(24).toString("hex")}",
  nodesDir: require("node:path").join(__dirname, ".."),
  contextStorage: { default: { module: "localfilesystem" } },
  telemetry: { enabled: false, updateNotification: false },
  editorTheme: {
    tours: false,
    palette: { categories: ["radio", "subflows", "common", "function", "network", "sequence", "parser", "storage"] },
    page: { scripts: require("node:path").join(__dirname, "../scripts/first-visit.js") },
  },
};
`;
}

/** The examples on one radio and one Dashboard, those of the last example. No alarm rings until it is switched on. */
function firstFlows() {
  const nodes = FIRST_EXAMPLES.flatMap((file) =>
    JSON.parse(readFileSync(join(root, "examples", file), "utf8")),
  );
  const isRadio = ({ type }) => type === "si48xx-config";
  const radio = {
    ...nodes.findLast(isRadio),
    id: "si48xx-radio",
    name: "Radio",
    resume: "always",
    z: undefined,
  };
  const isBase = ({ type }) => type === "ui-base";
  const base = nodes.findLast(isBase);
  const others = nodes
    .filter((node) => !isRadio(node) && !isBase(node))
    .map((node) => ({
      ...node,
      ...(node.radio && { radio: radio.id }),
      ...(node.ui && { ui: base.id }),
      ...(node.at && { enabled: false }),
    }));
  return JSON.stringify([...others, base, radio], null, 4);
}

function isJson(text) {
  try {
    return JSON.parse(text || "{}") !== null;
  } catch {
    return false;
  }
}

/** A power cut can leave a file empty, cut short or filled with NUL bytes. */
function damagedFiles(folder) {
  const read = (path) => readFileSync(path, "utf8");
  const context = join(folder, "context");
  const contextFiles = (existsSync(context) ? readdirSync(context, { recursive: true }) : [])
    .filter((name) => name.endsWith(".json"))
    .map((name) => join(context, name));
  // Node-RED looks after flows.json by itself, and keeps a backup of it.
  const ownFiles = ["settings.js", "package.json"].map((name) => join(folder, name)).filter(existsSync);
  return [
    ...contextFiles.filter((path) => !isJson(read(path))),
    ...ownFiles.filter((path) => /^$|\0/.test(read(path))),
  ];
}

function setAside(path) {
  const newPath = `${path}.${Date.now()}.damaged`;
  renameSync(path, newPath);
  console.warn(`${path} is damaged, perhaps by a power cut. It is set aside as ${basename(newPath)}.`);
}

export function prepareUserFolder(host) {
  const folder = join(root, ".node-red");
  mkdirSync(folder, { recursive: true });
  damagedFiles(folder).forEach(setAside);
  for (const [name, text] of Object.entries({ "settings.js": settings(host), "flows.json": firstFlows() })) {
    if (!existsSync(join(folder, name)))
      writeFileSync(join(folder, name), text, { mode: 0o600, flush: true });
  }
  return folder;
}
