// The rules of the flow library's scorecard that an unpublished package can meet. The examples' are tested with them.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const manifest = require("../../package.json");

describe("the package", () => {
  it("has a scope, a licence, the keyword, its lowest versions and few dependencies", () => {
    assert.match(manifest.name, /^@[\w-]+\//);
    assert.deepEqual(
      [manifest.license, manifest.engines.node, manifest["node-red"].version],
      ["MIT", ">=20.19", ">=4.0.0"],
    );
    assert.ok(manifest.keywords.includes("node-red"));
    assert.deepEqual(
      [Object.keys(manifest.dependencies), Object.keys(manifest.optionalDependencies)],
      [["mqtt"], ["i2c-bus", "koffi", "onoff"]],
    );
  });

  it("registers each type in a way that the flow library can parse", () => {
    for (const [type, file] of Object.entries(manifest["node-red"].nodes)) {
      const page = fs.readFileSync(require.resolve(`../../${file}`).replace(/js$/, "html"), "utf8");
      const [call] = new RegExp(`\\.registerType\\("${type}",\\{category:.*?oneditprepare`).exec(page);
      assert.doesNotMatch(call, /\.\.\./);
    }
  });
});
