// The checks that keep our code to the oldest browsers. Each one has to be able to fail.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { buildSync } = require("esbuild");
const { ESLint } = require("eslint");
const { ROOT } = require("../support/node-red");

describe("the oldest browsers", () => {
  it("are those that the docs name", async () => {
    const { BUNDLE_OPTIONS } = await import("../../scripts/browsers.mjs");
    const docs = fs.readFileSync(path.join(ROOT, "docs/dashboard.md"), "utf8");
    assert.ok(docs.includes(JSON.parse(BUNDLE_OPTIONS.define.OLDEST_BROWSERS)));
  });

  describe("the build", () => {
    async function build(contents, loader) {
      const { BUNDLE_OPTIONS } = await import("../../scripts/browsers.mjs");
      return buildSync({ ...BUNDLE_OPTIONS, stdin: { contents, loader }, logLevel: "silent" }).outputFiles[0]
        .text;
    }

    it("refuses a regular expression that they cannot read", async () => {
      for (const code of ["/(?<!a)b/", "/(?<=a)b/", "/[a--b]/v"])
        await assert.rejects(build(`alert(${code})`), /not available in the configured target/);
    });

    it("rewrites newer syntax", async () => {
      assert.doesNotMatch(await build("class A { static { alert(1) } }"), /static/);
      assert.match(await build("a { & b { color: red } }", "css"), /a b/);
    });
  });

  describe("ESLint", () => {
    const eslint = new ESLint({
      cwd: ROOT,
      // Under CI, typescript-eslint would otherwise read the file in place of the text.
      overrideConfig: { languageOptions: { parserOptions: { disallowAutomaticSingleRunInference: true } } },
      ruleFilter: ({ ruleId }) => /^(es-x|compat)\/|restricted-prop/.test(ruleId),
    });
    const TOO_NEW = [
      "[1].toReversed();",
      "([1, 2] as const).toSorted();",
      "[1].findLast(Boolean);",
      "Object.groupBy([], String);",
      'new RegExp("(?<!a)b");',
      "AbortSignal.timeout(1);",
      'URL.canParse("a");',
      "structuredClone(1);",
      "new CompressionStream('gzip');",
      'document.createElement("div").ariaLabel = "a";',
      'document.querySelector("input")?.showPicker();',
    ];

    /** The lines that pass, as if they were that file. */
    async function accepted(lines, filePath) {
      const [{ messages }] = await eslint.lintText(lines.join("\n"), { filePath });
      assert.deepEqual(
        messages.filter(({ ruleId }) => !ruleId),
        [],
      );
      return lines.filter((_, index) => !messages.some(({ line }) => line === index + 1));
    }

    for (const file of [
      "nodes/face/index.ts",
      "nodes/tune/editor.ts",
      "nodes/shared/values.ts",
      "src/protocol/names.ts",
    ])
      it(`refuses newer built-ins in ${file}`, async () =>
        assert.deepEqual(await accepted([...TOO_NEW, "[1].at(0);"], file), ["[1].at(0);"]));

    it("refuses them in a bundled library", async () => {
      const lines = [...TOO_NEW.filter((line) => !line.includes("as const")), "unknown.toSorted();"];
      assert.deepEqual(await accepted(lines, "node_modules/lit-html/lit-html.js"), []);
    });

    it("allows them in code that only Node.js runs", async () =>
      assert.deepEqual(await accepted(TOO_NEW, "src/radio/loop.ts"), TOO_NEW));
  });

  describe("Stylelint", () => {
    const TOO_NEW = [
      "a { color: color-mix(in srgb, red, blue) }",
      "@media (hover: hover) { a { --mine: color-mix(in srgb, red, blue) } }",
      "a { color: oklch(0.5 0.1 1) }",
      "a { width: 1cqi }",
      "a { height: 1dvh }",
      "a { rotate: 1deg }",
      "a:has(b) { color: red }",
      "@container (min-width: 1px) { a { color: red } }",
    ];

    async function isRefused(code, file) {
      const { default: stylelint } = await import("stylelint");
      return (await stylelint.lint({ code, codeFilename: path.join(ROOT, file) })).errored;
    }

    it("refuses newer CSS in a style sheet", async () => {
      for (const rule of TOO_NEW) assert.ok(await isRefused(rule, "nodes/a.css"), rule);
      assert.equal(await isRefused("a { inset: 0 }", "nodes/a.css"), false);
    });

    it("refuses it in a css template of Lit, and nesting too", async () => {
      const inTemplate = (rule) =>
        isRefused(`const style = css\`b { top: \${1}px } ${rule}\`;`, "nodes/a.ts");
      for (const rule of [...TOO_NEW, "a { & b { color: red } }"]) assert.ok(await inTemplate(rule), rule);
      assert.equal(await inTemplate("a { inset: 0 }"), false);
    });
  });
});
