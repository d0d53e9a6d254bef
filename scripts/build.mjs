// Compiles src/ and nodes/ into dist/, and puts beside each node's .js what Node-RED looks for there:
// the editor page, locales/ and icons/.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { BUNDLE_OPTIONS } from "./browsers.mjs";
import { bundleRuntime } from "./bundle-runtime.mjs";
import { OLDEST_MAJOR, OLDEST_NODE } from "./node-version.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const read = (path) => (existsSync(path) ? readFileSync(path, "utf8") : "");
const list = (path) => (existsSync(path) ? readdirSync(path) : []);

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function bundle(entry, more = {}) {
  const options = {
    ...BUNDLE_OPTIONS,
    minify: true,
    ...more,
    define: { ...BUNDLE_OPTIONS.define, ...more.define },
  };
  return existsSync(entry) ? buildSync({ ...options, entryPoints: [entry] }).outputFiles[0].text : "";
}

/** Puts the file that `<!-- include path -->` names in its place. */
function template(path) {
  return read(path).replace(/<!-- include (\S+) -->/g, (_, part) =>
    readFileSync(join(dirname(path), part), "utf8"),
  );
}

function buildEditor(source, target, name, type, isPlugin) {
  const script = (text) => `<script type="text/javascript">\n${text}</script>\n`;
  const style = bundle(join(source, "editor.css"));
  const parts = [
    // The editor loads plugins before nodes.
    isPlugin ? script(bundle("nodes/sidebar/editor/old-browser.ts", { target: "es2015" })) : "",
    style && `<style>${style}</style>\n`,
    template(join(source, "editor.html")),
    script(bundle(join(source, "editor.ts"), { define: { NODE_TYPE: JSON.stringify(type) } })),
  ];
  write(join(target, `${name}.html`), parts.join(""));
}

/** Each node has a message catalogue of its own, so the shared strings go into all of them. */
function buildLocales(source, target, name) {
  const strings = (path) => JSON.parse(read(path) || "{}");
  for (const language of list("nodes/shared/locales")) {
    const [from, to] = [source, target].map((folder) => join(folder, "locales", language, name));
    const shared = strings(join("nodes/shared/locales", language, "shared.json"));
    const own = strings(`${from}.json`);
    write(`${to}.json`, JSON.stringify({ ...shared, ...own, status: { ...shared.status, ...own.status } }));
    if (existsSync(`${from}.html`)) cpSync(`${from}.html`, `${to}.html`);
  }
}

/** What a Dashboard page runs: a few lines inside its template, which load the rest. */
function buildDashboardScripts() {
  const [source, target] = ["nodes/dashboard/browser", "dist/nodes/dashboard/browser"];
  // Dashboard parses a template's script and prints it again, and does not know newer syntax.
  // Nor does a browser that has to be told that it is too old.
  write(
    join(target, "loader.js"),
    bundle(join(source, "loader.ts"), { globalName: "loader", target: "es2017" }),
  );
  write(join(target, "widget.js.gz"), gzipSync(bundle(join(source, "widget.ts")), { level: 9 }));
}

/** The file that Node-RED loads. A plugin has no type. */
function buildEntry(target, name, type) {
  write(
    join(target, `${name}.js`),
    `module.exports = parseInt(process.versions.node) >= ${OLDEST_MAJOR}
  ? require("../runtime.js")["nodes/${name}/${name}"]()
  : require("../config/old-node-js.js").standIn(${JSON.stringify(type)}, "${OLDEST_NODE}");
`,
  );
}

rmSync("dist", { recursive: true, force: true });
const compiler = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
if (compiler.status !== 0) process.exit(1);

const { nodes, plugins } = JSON.parse(read("package.json"))["node-red"];
const files = Object.values({ ...nodes, ...plugins });
for (const [id, file] of Object.entries({ ...nodes, ...plugins })) {
  const name = basename(file, ".js");
  const [source, target] = [join("nodes", name), dirname(file)];
  buildEntry(target, name, id in nodes ? id : null);
  buildEditor(source, target, name, id, id in plugins);
  buildLocales(source, target, name);
  const icon = `${id}.svg`;
  if (existsSync(join("icons", icon))) cpSync(join("icons", icon), join(target, "icons", icon));
}
buildDashboardScripts();
await bundleRuntime(files.map((file) => file.replace(/^dist\/|\.js$/g, "")));
