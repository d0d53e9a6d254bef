// Finds unused files, exports and dependencies. Build first: the tests load dist/, which knip traces back to the source.
const { nodes, plugins } = require("./package.json")["node-red"];
const sourceOf = (file) => file.replace(/^dist\/(.+)\.js$/, "$1.ts");

module.exports = {
  // Knip finds the library, the scripts of package.json and the tools' settings by itself.
  entry: [
    ...Object.values({ ...nodes, ...plugins }).map(sourceOf),
    // scripts/build.mjs names these.
    "nodes/*/editor.ts",
    "nodes/*/editor/old-browser.ts",
    "nodes/config/old-node-js.ts",
    "nodes/dashboard/browser/{loader,widget}.ts",
    // These are run by their paths: in a thread, a process or a page.
    "src/link/linux/pin-bus/thread.ts",
    "scripts/first-visit.js",
    "test/kernel/arm.js",
    "test/**/*.test.js",
    // Knip cannot follow how these are used: through a cast, and as one object.
    "src/link/linux/open.ts",
    "test/kernel/rig.js",
  ],
  project: ["{src,nodes}/**/*.ts", "{scripts,bench,test}/**/*.{js,mjs}"],
  // A type in an exported function's signature is exported with it.
  ignoreExportsUsedInFile: { interface: true, type: true },
  ignoreDependencies: [
    // Node-RED finds it in node_modules, for the tests.
    "@flowfuse/node-red-dashboard",
    // scripts/lint-browsers.mjs loads it through createRequire.
    "@mdn/browser-compat-data",
    // Node-RED brings these. Of express, only the types are used.
    "@node-red/registry",
    "express",
  ],
};
