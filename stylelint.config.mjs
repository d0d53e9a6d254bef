/** A browser that lacks one of these has no need of it. */
const HARMLESS = [
  "at-rules.media.forced-colors",
  "properties.resize",
  "selectors.-moz-progress-bar",
  "selectors.-moz-range-thumb",
  "selectors.-webkit-progress-bar",
  "selectors.-webkit-progress-value",
  "selectors.-webkit-slider-thumb",
];

// No CSS that the oldest browsers in package.json lack, in style sheets and in Lit's css templates.
export default {
  plugins: ["stylelint-browser-compat"],
  rules: {
    "plugin/browser-compat": [true, { allow: { partialImplementation: true, features: HARMLESS } }],
    // The plugin misses these.
    "function-disallowed-list": ["/^(ok)?l(ab|ch)$/", "color", "light-dark"],
    "unit-disallowed-list": ["cqw", "cqh", "cqi", "cqb", "cqmin", "cqmax", "lh", "rlh"],
    "declaration-property-value-disallowed-list": { "/^overflow/": ["clip"], "/^grid/": ["/subgrid/"] },
  },
  overrides: [
    {
      files: ["**/*.ts"],
      customSyntax: "postcss-lit",
      // The build undoes nesting only in style sheets.
      rules: { "max-nesting-depth": [0, { ignoreAtRules: ["media", "supports"] }] },
    },
  ],
};
