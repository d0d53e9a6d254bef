// Node.js spends half a millisecond on each file that it loads, and a Raspberry Pi far more. So the nodes' runtime
// becomes one file, dist/nodes/runtime.js, which each node's own file points into. Two things stay out of it:
// - The links, which load only for hardware.
// - A module that is loaded by a call, `require("./x")` or `import("./x")`. It gets a bundle of its own.
// No module is in two bundles, since it may have state. One that two bundles need goes into runtime.js.
import { existsSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { build } from "esbuild";

const OPTIONS = {
  bundle: true,
  platform: "node",
  packages: "external",
  target: "node20",
  supported: { "dynamic-import": false },
  minifyWhitespace: true,
  lineLimit: 160,
};

/** A module's name is its path with no ending, such as "nodes/mqtt/broker". */
const fileOf = (name) => [`${name}.ts`, `${name}/index.ts`].find(existsSync);
const bundleOf = (name) => `${name.split("/").slice(1).join("-")}.js`;
const tableOf = (names) => `{ ${names.map((name) => `"${name}": () => require("./${name}")`).join(", ")} }`;

/** Gives the files that went in, the modules that it loads by a call, and those that it takes from runtime.js. */
async function bundle(options, inRuntime = new Set()) {
  const [lazy, taken] = [new Set(), new Set()];
  function resolve({ path, resolveDir, importer, kind }) {
    if (path === "./runtime.js") return { path, external: true };
    const name = relative(".", join(resolveDir, path)).replaceAll(sep, "/");
    if (/^src\/(link\/|errors$)/.test(name)) return { path: `../${name}`, external: true };
    if (kind !== "import-statement" && importer.endsWith(".ts") && fileOf(name)) {
      lazy.add(name);
      return { path: `./${bundleOf(name)}`, external: true };
    }
    if (!inRuntime.has(fileOf(name))) return undefined;
    taken.add(name);
    return { path: name, namespace: "runtime" };
  }
  function setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, resolve);
    onLoad({ filter: /./, namespace: "runtime" }, ({ path }) => ({
      contents: `module.exports = require("./runtime.js")["${path}"]();`,
    }));
  }
  const { metafile } = await build({
    ...OPTIONS,
    ...options,
    metafile: true,
    plugins: [{ name: "split", setup }],
  });
  return { files: Object.keys(metafile.inputs), lazy, taken };
}

/** runtime.js exports a function for each of these modules, by name, which loads it. */
export async function bundleRuntime(names) {
  const runtimeOf = (exported) => ({
    stdin: { contents: `module.exports = ${tableOf(exported)};`, resolveDir: "." },
    outfile: "dist/nodes/runtime.js",
  });
  const lazyOf = (name) => ({ entryPoints: [fileOf(name)], outfile: `dist/nodes/${bundleOf(name)}` });

  const { files, lazy } = await bundle({ ...runtimeOf(names), write: false });
  const [inRuntime, seen] = [new Set(files), new Set()];
  for (const name of lazy) {
    const trial = await bundle({ ...lazyOf(name), write: false });
    for (const file of trial.files) (seen.has(file) ? inRuntime : seen).add(file);
    for (const further of trial.lazy) lazy.add(further);
  }

  const exported = new Set(names);
  for (const name of lazy) {
    if (inRuntime.has(fileOf(name)))
      throw new Error(`${name} is loaded by a call, but also imported. Use "import type" there.`);
    for (const taken of (await bundle(lazyOf(name), inRuntime)).taken) exported.add(taken);
  }
  // Last, because set-up.mjs takes this file as the sign of a finished build.
  await bundle(runtimeOf([...exported]));
}
