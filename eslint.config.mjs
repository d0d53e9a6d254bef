import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import { oldBrowsers } from "./scripts/lint-browsers.mjs";

/** Imports run one way: each layer may use only the layers that it lists. */
const LAYERS = {
  protocol: [],
  link: [],
  chip: ["protocol", "link"],
  wanted: ["protocol"],
  radio: ["protocol", "link", "chip", "wanted"],
  simulator: ["protocol", "link"],
};
const CODECS = ["**/protocol/commands", "**/protocol/replies"];
const QUEUE = ["**/queue", "**/state", "**/reconciler"];

const outside = (layer) => [
  ...Object.keys(LAYERS)
    .filter((other) => other !== layer && !LAYERS[layer].includes(other))
    .map((other) => `**/${other}/**`),
  ...(layer === "link" ? [] : ["**/link/linux/**"]),
  "**/nodes/**",
  "node-red",
];

/** What the files of each folder may not import. A later row replaces an earlier one. */
const FORBIDDEN_IMPORTS = {
  ...Object.fromEntries(Object.keys(LAYERS).map((layer) => [`src/${layer}`, outside(layer)])),
  "src/protocol": [...outside("protocol"), "node:*"],
  "src/wanted": [...outside("wanted"), "node:*"],
  "src/link/linux/addons": [...outside("link"), "**/direct/**", "**/pin-bus/**"],
  "src/link/linux/direct": [...outside("link"), "**/addons/**", "**/pin-bus/**"],
  "src/link/linux/faults": [...outside("link"), "**/addons/**", "**/direct/**", "**/pin-bus/**"],
  "src/link/{link,wiring,claims}.ts": [...outside("link"), "**/linux/**", "node:*"],
  "src/radio/tuning": [...outside("radio"), ...QUEUE, "**/loop", "**/jobs/**"],
  "src/radio/jobs": [...outside("radio"), ...QUEUE],
  "src/simulator": [...outside("simulator"), ...CODECS],
  nodes: [...CODECS, ...QUEUE.map((file) => file.replace("**", "**/radio")), "**/radio/loop"],
};

export default defineConfig(
  { ignores: ["dist", ".node-red", ".cache"] },
  { ...js.configs.recommended, ignores: ["node_modules/**"] },
  oldBrowsers,
  { files: ["**/*.{js,mjs}"], languageOptions: { globals: globals.node } },
  { files: ["test/**"], languageOptions: { globals: globals.mocha } },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { project: ["tsconfig.json", "tsconfig.editor.json"] } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  Object.entries(FORBIDDEN_IMPORTS).map(([folder, group]) => ({
    files: [folder.endsWith(".ts") ? folder : `${folder}/**/*.ts`],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ group, message: "Imports run one way. See docs/architecture.md." }] },
      ],
    },
  })),
);
