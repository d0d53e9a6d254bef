// The oldest browsers, from package.json, and the code that reaches them. The build and lint share this.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import browserslist from "browserslist";
import { buildSync } from "esbuild";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Such as { chrome: "97" }. */
export const OLDEST = Object.fromEntries(browserslist(null, { path: ROOT }).map((entry) => entry.split(" ")));

/** esbuild rewrites newer syntax, also that of libraries, or fails. */
export const BUNDLE_OPTIONS = {
  absWorkingDir: ROOT,
  bundle: true,
  write: false,
  outdir: "dist",
  target: Object.entries(OLDEST).map(([name, version]) => name.replace("_saf", "") + version),
  // esbuild counts \p{…} as missing wherever a script of the newest Unicode is.
  supported: { "regexp-unicode-property-escapes": true },
  // Otherwise it leaves these to fail in the browser.
  logOverride: { "unsupported-regexp": "error", bigint: "error", "unsupported-css-nesting": "error" },
  define: {
    OLDEST_BROWSERS: `"Safari ${OLDEST.safari}, Chrome ${OLDEST.chrome} or Firefox ${OLDEST.firefox}"`,
  },
};

/** Every script file that goes into a bundle for a browser, with those of src/ and of libraries. */
export function browserFiles() {
  const entryPoints = readdirSync(join(ROOT, "nodes"), { recursive: true })
    .filter((file) => /(^|[\\/])(editor|(editor|browser)[\\/].*)\.ts$/.test(file))
    .map((file) => join("nodes", file));
  const options = { entryPoints, metafile: true, format: "esm", splitting: true, logOverride: {} };
  return Object.keys(buildSync({ ...BUNDLE_OPTIONS, ...options }).metafile.inputs).filter((file) =>
    /\.[jt]s$/.test(file),
  );
}
