// Compiles src/ and nodes/ into dist/, and puts beside each node's .js what Node-RED looks for there:
// the editor page, locales/ and icons/.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build, buildSync } from "esbuild";
import { OLDEST_MAJOR, OLDEST_NODE } from "./node-version.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const read = (path) => (existsSync(path) ? readFileSync(path, "utf8") : "");
const list = (path) => (existsSync(path) ? readdirSync(path) : []);

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function bundle(entry, more = {}) {
  const options = { bundle: true, minify: true, write: false, target: "es2022", outdir: "dist", ...more };
  return existsSync(entry) ? buildSync({ ...options, entryPoints: [entry] }).outputFiles[0].text : "";
}

/** Puts the file that `<!-- include path -->` names in its place. */
function template(path) {
  return read(path).replace(/<!-- include (\S+) -->/g, (_, part) =>
    readFileSync(join(dirname(path), part), "utf8"),
  );
}

function buildEditor(source, target, name, type) {
  const style = bundle(join(source, "editor.css"));
  const script = `<script type="text/javascript">\n${bundle(join(source, "editor.ts"), { define: { NODE_TYPE: JSON.stringify(type) } })}</script>\n`;
  write(
    join(target, `${name}.html`),
    (style && `<style>${style}</style>\n`) + template(join(source, "editor.html")) + script,
  );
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

/**
 * Node.js spends half a millisecond on each file that it loads, and a Raspberry Pi far more. So the nodes' runtime
 * becomes one file, which each node's own file points into. The links stay apart: they load only for hardware.
 */
async function bundleRuntime(names) {
  const keepApart = ({ path, resolveDir }) => {
    const file = relative(".", join(resolveDir, path)).replaceAll(sep, "/");
    return /^src\/(link\/|errors$)/.test(file) ? { path: `../${file}`, external: true } : undefined;
  };
  const entries = names.map((name) => `"${name}": require("./nodes/${name}/${name}")`);
  await build({
    stdin: { contents: `module.exports = { ${entries.join(", ")} };`, resolveDir: "." },
    outfile: "dist/nodes/runtime.js",
    bundle: true,
    platform: "node",
    packages: "external",
    target: "node20",
    minifyWhitespace: true,
    lineLimit: 160,
    plugins: [{ name: "keep-apart", setup: ({ onResolve }) => onResolve({ filter: /^\./ }, keepApart) }],
  });
}

/** What a Dashboard page runs: a few lines inside its template, which load the rest. */
function buildDashboardScripts() {
  const [source, target] = ["nodes/dashboard/browser", "dist/nodes/dashboard/browser"];
  // Dashboard parses a template's script and prints it again, and does not know newer syntax.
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
  ? require("../runtime.js")["${name}"]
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
  buildEditor(source, target, name, id);
  buildLocales(source, target, name);
  const icon = `${id}.svg`;
  if (existsSync(join("icons", icon))) cpSync(join("icons", icon), join(target, "icons", icon));
}
buildDashboardScripts();
// Last, because set-up.mjs takes this file as the sign of a finished build.
await bundleRuntime(files.map((file) => basename(file, ".js")));
