const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { name: PACKAGE, "node-red": MANIFEST } = require("../../package.json");
const { EXAMPLES, readExample } = require("../examples/catalogue");
const { runExample } = require("../examples/running");
const { WITHIN_MS } = require("../support/eventually");
const { ROOT, startNodeRed } = require("../support/node-red");
const { makeRepository, run, scratchFolder } = require("./tools");

const TYPES = Object.keys(MANIFEST.nodes);
const AS_THE_PALETTE = ["--save", "--save-prefix=~", "--omit=dev", "--engine-strict"];

const LIBRARY_USER = `import { Radio, Simulator, type Status } from "${PACKAGE}";

const radio = new Radio(new Simulator());
const status: Status = await radio.tune(101_700);
// @ts-expect-error: this line fails the build if the types are missing or loose.
void status.noSuchField;
console.log(status.display);
await radio.close();
`;

describe("the package, installed in a fresh Node-RED user folder", () => {
  const scratch = scratchFolder();
  let tarball;

  before(async () => {
    // Packing builds, so it is done in a copy: other tests may be using this dist/.
    const copy = await makeRepository(path.join(scratch, "packed"));
    fs.symlinkSync(path.join(ROOT, "node_modules"), path.join(copy, "node_modules"));
    await run(copy, "npm", "pack", "--pack-destination", scratch);
    tarball = path.join(
      scratch,
      fs.readdirSync(scratch).find((file) => file.endsWith(".tgz")),
    );
  });

  async function install(...args) {
    const userDir = fs.mkdtempSync(path.join(scratch, "user-"));
    fs.writeFileSync(path.join(userDir, "package.json"), '{ "name": "node-red-project", "private": true }');
    await run(userDir, "npm", "install", ...args);
    return userDir;
  }

  const WAYS = {
    "from a tarball": () => [tarball],
    "from a tarball as the palette does it, with no install scripts": () => [
      ...AS_THE_PALETTE,
      "--ignore-scripts",
      tarball,
    ],
    "from a git URL": async () => [
      "--allow-git=root",
      `git+${pathToFileURL(await makeRepository(path.join(scratch, "repository")))}`,
    ],
  };

  for (const [way, installArguments] of Object.entries(WAYS)) {
    describe(way, () => {
      let userDir, nodeRed;

      async function get(route, type = "application/json") {
        const response = await fetch(new URL(route, nodeRed.url), {
          headers: { accept: type, "accept-language": "en-US" },
          signal: AbortSignal.timeout(WITHIN_MS),
        });
        assert.equal(response.status, 200, route);
        return type === "application/json" ? response.json() : response.text();
      }

      before(async () => {
        userDir = await install(...(await installArguments()));
        nodeRed = await startNodeRed({ userDir, flows: [] });
      });

      after(() => nodeRed?.stop());

      it("is a built copy, with no sources, tests or tools", () => {
        const installed = path.join(userDir, "node_modules", PACKAGE);
        assert.ok(!fs.lstatSync(installed).isSymbolicLink());
        const folders = fs
          .readdirSync(installed, { withFileTypes: true })
          .filter((entry) => entry.isDirectory());
        assert.deepEqual(
          folders.map(({ name }) => name),
          ["dist", "docs", "examples"],
        );
        assert.ok(!fs.existsSync(path.join(userDir, "node_modules", "typescript")));
      });

      it("has the MQTT client and the dashboard's script, and needs no Lit", () => {
        const has = (file) => fs.existsSync(path.join(userDir, "node_modules", file));
        const script = `${PACKAGE}/dist/nodes/dashboard/browser/widget.js.gz`;
        assert.deepEqual(["mqtt", script, "lit"].map(has), [true, true, false]);
      });

      it("loads every node and plugin", async () => {
        const { nodes } = await get(`nodes/${PACKAGE}`);
        assert.deepEqual(
          nodes.map(({ types, enabled, err }) => ({ types, enabled, err })),
          TYPES.map((type) => ({ types: [type], enabled: true, err: undefined })),
        );
        const plugins = (await get("plugins")).filter(({ module }) => module === PACKAGE);
        assert.deepEqual(
          plugins.map(({ name, err }) => ({ name, err })),
          Object.keys(MANIFEST.plugins ?? {}).map((name) => ({ name, err: undefined })),
        );
        assert.doesNotMatch(nodeRed.log(), /\[(warn|error)\].*si48xx-/);
      });

      it("serves each node's dialog, help and strings", async () => {
        for (const type of TYPES) {
          const page = await get(`nodes/${PACKAGE}/${type}`, "text/html");
          assert.ok(page.includes(`data-template-name="${type}"`), `${type} has no dialog`);
          assert.ok(page.includes(`data-help-name="${type}"`), `${type} has no help`);
          const strings = await get(`nodes/${PACKAGE}/${type}/messages?lng=en-US`);
          assert.equal(strings.status.simulated, "simulated");
        }
      });

      it("serves each flow node's icon", async () => {
        const listed = (await get("icons"))[PACKAGE] ?? [];
        for (const icon of TYPES.filter((type) => type !== "si48xx-config").map((type) => `${type}.svg`)) {
          assert.ok(listed.includes(icon), `${icon} is not listed`);
          assert.equal(
            await get(`icons/${PACKAGE}/${icon}`, "image/svg+xml"),
            fs.readFileSync(path.join(ROOT, "icons", icon), "utf8"),
          );
        }
      });

      it("offers the examples", async () => {
        const library = `library/examples/flows/${PACKAGE}`;
        assert.deepEqual((await get(library)).map(({ fn }) => fn).sort(), EXAMPLES);
        for (const name of EXAMPLES) assert.deepEqual(await get(`${library}/${name}`), readExample(name));
      });

      it("runs a simulated radio", async () => {
        const example = await runExample(nodeRed, "01 First steps");
        await example.shows("show-frequency", "98.1 MHz");
        await example.press("high");
        await example.shows("show-frequency", "101.7 MHz");
        example.assertQuiet();
      });
    });
  }

  it("is a typed library", async () => {
    const userDir = await install("--ignore-scripts", tarball);
    fs.writeFileSync(path.join(userDir, "tune.mts"), LIBRARY_USER);
    const options = ["--strict", "--module", "nodenext", "--target", "es2022", "--lib", "es2022"];
    const nodeTypes = ["--typeRoots", path.join(ROOT, "node_modules", "@types"), "--types", "node"];
    await run(
      userDir,
      process.execPath,
      require.resolve("typescript/bin/tsc"),
      ...options,
      ...nodeTypes,
      "tune.mts",
    );
    assert.equal(await run(userDir, process.execPath, "tune.mjs"), "101.7 MHz\n");
  });
});
