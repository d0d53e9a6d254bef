// The earlier release that the benchmark compares with. It is built from git, once, with today's build tools.
const { execFileSync, spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");

const ROOT = path.join(__dirname, "..");
/** Release 1.0. */
const BASELINE = "8979ed1";

/** Gives the folder of the built release. */
function buildBaseline() {
  const folder = path.join(ROOT, ".cache", "bench", BASELINE);
  // The build writes this file last.
  if (fs.existsSync(path.join(folder, "dist/nodes/runtime.js"))) return folder;

  const archive = spawnSync("git", ["archive", BASELINE], { cwd: ROOT, maxBuffer: Infinity });
  if (archive.status !== 0)
    throw new Error(
      `The benchmark compares with commit ${BASELINE}, and git cannot find it. In a shallow clone, run "git fetch --unshallow". If this is no clone, make one with "git clone".`,
    );
  console.error(`Building ${BASELINE}…`);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  execFileSync("tar", ["-xf", "-"], { cwd: folder, input: archive.stdout });
  fs.symlinkSync(path.join(ROOT, "node_modules"), path.join(folder, "node_modules"), "junction");
  execFileSync(process.execPath, ["scripts/build.mjs"], { cwd: folder, stdio: "inherit" });
  return folder;
}

module.exports = { BASELINE, buildBaseline, ROOT };
