// ESLint's part in keeping to the oldest browsers: no built-in that they lack, in any file that reaches a browser.
import { createRequire } from "node:module";
import compat from "eslint-plugin-compat";
import esX from "eslint-plugin-es-x";
import { browserFiles, OLDEST } from "./browsers.mjs";

const { api } = createRequire(import.meta.url)("@mdn/browser-compat-data");

const ELEMENTS = /^(Node|Element|HTML(Input|Select|Dialog|Form)?Element)$/;
const COMMON_WORDS = ["alpha", "capture", "role"];
const ITERATOR_RULES = Object.keys(esX.rules).filter((name) => name.startsWith("no-iterator-prototype"));

const files = browserFiles();
const libraries = files.filter((file) => file.startsWith("node_modules/"));
const withFolders = (file) => file.split("/").map((_, last, parts) => parts.slice(0, last + 1).join("/"));

const works = ({ support }) =>
  Object.entries(OLDEST).every(([browser, oldest]) =>
    [support[browser.replace("ios_saf", "safari_ios")]]
      .flat()
      .some(({ version_added: since }) => parseFloat(String(since).replace("≤", "")) <= parseFloat(oldest)),
  );

/** eslint-plugin-compat sees only globals. So an element's member is refused by name, if no type has a usable one. */
function newMembers() {
  const members = Object.entries(api).flatMap(([type, features]) =>
    Object.entries(features).flatMap(([name, { __compat }]) =>
      __compat ? [{ type, name, isNew: __compat.status.standard_track && !works(__compat) }] : [],
    ),
  );
  const usable = new Set([...COMMON_WORDS, ...members.filter(({ isNew }) => !isNew).map(({ name }) => name)]);
  const message = "The oldest browsers in package.json do not have it.";
  const ofElements = members.filter(({ type, name }) => ELEMENTS.test(type) && !usable.has(name));
  const statics = members.filter(({ name, isNew }) => isNew && name.endsWith("_static"));
  return [
    ...[...new Set(ofElements.map(({ name }) => name))].map((property) => ({ property, message })),
    ...statics.map(({ type, name }) => ({ object: type, property: name.replace("_static", ""), message })),
  ];
}

export const oldBrowsers = [
  {
    ignores: [
      "!node_modules/",
      "node_modules/**/*",
      ...libraries.flatMap(withFolders).map((path) => `!${path}`),
    ],
  },
  {
    files,
    // All of ES2022 is in these browsers, or is syntax that the build rewrites, but for the last two rules.
    extends: [compat.configs["flat/recommended"], esX.configs["flat/restrict-to-es2022"]],
    rules: {
      "no-restricted-properties": ["error", ...newMembers()],
      "es-x/no-regexp-lookbehind-assertions": "error",
      "es-x/no-intl-segmenter": "error",
    },
  },
  {
    files: libraries,
    linterOptions: { reportUnusedDisableDirectives: "off" },
    // With no types to go by, a method's name is enough. But an iterator's methods are named like an array's.
    settings: { "es-x": { aggressive: true } },
    rules: Object.fromEntries(ITERATOR_RULES.map((name) => [`es-x/${name}`, "off"])),
  },
];
