// The built node's start, with a stand-in for Node-RED.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { isDisabled } = require("../../dist/nodes/dashboard/contract");
const { "node-red": manifest } = require("../../package.json");

const DIST = path.resolve(__dirname, "../../dist/nodes");
const bundles = () => fs.readdirSync(DIST).filter((file) => file.endsWith(".js"));

describe("the dashboard node's code", () => {
  it("is not loaded along with the package", () => {
    const files = Object.values({ ...manifest.nodes, ...manifest.plugins }).map((file) => `./${file}`);
    const script = `${JSON.stringify(files)}.forEach(require); Object.keys(require.cache).join()`;
    const loaded = execFileSync(process.execPath, ["-p", script], {
      cwd: path.join(DIST, "../.."),
    }).toString();
    assert.deepEqual(
      bundles().filter((file) => loaded.includes(path.join(DIST, file))),
      ["runtime.js"],
    );
    assert.doesNotMatch(fs.readFileSync(path.join(DIST, "runtime.js"), "utf8"), /ui-template/);
  });

  it("has no copy of a module that others use, which would double its state", () => {
    const hasLiveViews = (file) => /new\s+LiveView\(/.test(fs.readFileSync(path.join(DIST, file), "utf8"));
    assert.deepEqual(bundles().filter(hasLiveViews), ["runtime.js"]);
  });
});

describe("the dashboard node on an old Dashboard", () => {
  function warningsOn(version) {
    const warnings = [];
    const ignore = () => undefined;
    require("../../dist/nodes/dashboard/dashboard")({
      _: (key, values) => [key, ...Object.values(values ?? {})].join(" "),
      settings: { get: () => ({ "@flowfuse/node-red-dashboard": { version } }) },
      nodes: {
        createNode: ignore,
        getNode: ignore,
        registerType: (_, start) =>
          start.call({ warn: (text) => warnings.push(text), status: ignore, error: ignore }, {}),
      },
    });
    return warnings;
  }

  it("names the version that it needs", () => {
    for (const version of ["0.11.6", "1.3.0", "1.14.0", "1.26.9"])
      assert.deepEqual(warningsOn(version), [`group.tooOld ${version} 1.27`]);
    for (const version of ["1.27.0", "1.100.0", "2.0.0", undefined])
      assert.deepEqual(warningsOn(version), []);
  });
});

describe("a widget's state", () => {
  it("is read as Dashboard 1.27 stores it, and as 1.31 does", () => {
    for (const state of [{ enabled: true, disabled: true }, { enabled: false }])
      assert.equal(isDisabled(state), true);
    for (const state of [undefined, { enabled: true }, { disabled: false }])
      assert.equal(isDisabled(state), false);
  });
});
