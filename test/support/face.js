/* global document, window */
// The face on a bare page, and a finger.
const fs = require("node:fs");
const { gunzipSync } = require("node:zlib");

/** The face as it is shipped. The dashboard's own element is in it too, and is not used here. */
const BUNDLE = require.resolve("../../dist/nodes/dashboard/browser/widget.js.gz");

/** The page has a `main` for faces, between two buttons. */
async function loadFace(page) {
  await page.setContent(`<!doctype html><meta name="viewport" content="width=device-width">
    <body style="margin: 0; font-family: sans-serif; background: var(--si48xx-background)">
    <button id="before" style="position: fixed; opacity: 0">Before</button><main></main><button>After</button>`);
  await page.addScriptTag({ content: gunzipSync(fs.readFileSync(BUNDLE)).toString() });
}

/** Puts a new `window.face` in the place of the old one. Its orders go to `window.send`. */
function mountFace(page, properties) {
  return page.evaluate((all) => {
    window.face = Object.assign(document.createElement("si48xx-face"), { send: window.send }, all);
    document.querySelector("main").replaceChildren(window.face);
  }, properties);
}

function paint(page, theme) {
  return page.evaluate((colours) => {
    for (const [name, colour] of Object.entries(colours))
      document.body.style.setProperty(`--si48xx-${name}`, colour);
  }, theme);
}

module.exports = { loadFace, mountFace, paint };
