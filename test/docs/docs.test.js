const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const settings = require("../../dist/nodes/config/settings");
const { POWER_ACTIONS } = require("../../dist/nodes/power-up/request");
const { PRESET_ACTIONS, PRESET_WORDS } = require("../../dist/nodes/preset/request");
const { SENDS, STATUS_FIELDS } = require("../../dist/nodes/status/fields");
const { VOLUME_ACTIONS } = require("../../dist/nodes/volume/request");
const { SIMULATED_FAULTS } = require("../../dist/src/simulator/options");
const { TUNE_ACTIONS } = require("../../dist/src/wanted/presets");
const manifest = require("../../package.json");
const TABLES = require("./tables");

const ROOT = path.join(__dirname, "../..");
const read = (file) => fs.readFileSync(path.join(ROOT, file), "utf8").replaceAll("\r\n", "\n");
const PAGES = fs
  .readdirSync(path.join(ROOT, "docs"), { recursive: true })
  .filter((file) => file.endsWith(".md"))
  .map((file) => `docs/${file.replaceAll(path.sep, "/")}`);

function tableUnder(heading, page) {
  const [table] = /(^\|.*\n)+/m.exec(page.slice(page.indexOf(`## ${heading}\n`)));
  const rows = table
    .trim()
    .split("\n")
    .map((line) =>
      line
        .split("|")
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
  return rows.toSpliced(1, 1);
}

const anchorsOf = (file) =>
  [...read(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

describe("the docs", () => {
  for (const [heading, rows] of Object.entries(TABLES)) {
    it(`have the driver's table of ${heading.toLowerCase()}`, () =>
      assert.deepEqual(tableUnder(heading, read("docs/bands-and-parts.md")), rows));
  }

  const unnamed = (file, names) =>
    names.filter((name) => !new RegExp(`\`"?${name}"?\`|^ +${name}:|^## ${name}$`, "m").test(read(file)));

  it("name every node, status field, action, word and simulated fault", () => {
    const lists = [
      STATUS_FIELDS,
      SENDS,
      POWER_ACTIONS,
      TUNE_ACTIONS,
      VOLUME_ACTIONS,
      PRESET_ACTIONS,
      PRESET_WORDS,
      SIMULATED_FAULTS,
    ];
    assert.deepEqual(
      unnamed("docs/messages.md", [Object.keys(manifest["node-red"].nodes), ...lists].flat()),
      [],
    );
  });

  it("name every field of the radio's settings", () => {
    const tables = Object.entries(settings).filter(([name]) => name.endsWith("_READERS"));
    const fields = tables.flatMap(([, readers]) => Object.keys(readers));
    assert.ok(fields.includes("irqPin") && fields.includes("simStations"));
    assert.deepEqual(unnamed("docs/settings.md", fields), []);
  });

  it("link only to what exists, and the README links to every page", () => {
    for (const page of ["README.md", ...PAGES]) {
      for (const [link, file, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
        const target = file ? path.join(path.dirname(page), file) : page;
        assert.ok(
          fs.existsSync(path.join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor)),
          `${page}: ${link}`,
        );
      }
    }
    assert.deepEqual(
      PAGES.filter((page) => !read("README.md").includes(`(${page})`)),
      [],
    );
  });

  it("have library samples that print what their comments say", () => {
    const samples = [...read("docs/library.md").matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);
    assert.equal(samples.length, 2);
    for (const code of samples) {
      const printed = execFileSync(process.execPath, ["-e", code.replace(manifest.name, "./")], {
        cwd: ROOT,
        encoding: "utf8",
        timeout: 8000,
      });
      assert.deepEqual(
        printed.trim().split("\n"),
        [...code.matchAll(/; \/\/ (.*)/g)].map(([, line]) => line),
      );
    }
  });
});
