// The example files, as Import > Examples offers them.
const { createHash } = require("node:crypto");
const fs = require("node:fs");
const path = require("node:path");
const { ROOT } = require("../support/node-red");

const FOLDER = path.join(ROOT, "examples");
const EXAMPLES = fs.readdirSync(FOLDER).map((file) => path.basename(file, ".json"));

/** The examples of the first release, as users have them in their flow files. */
const VERSION_1 = path.join(__dirname, "samples", "version-1");
/** Those that the second release had, and that have been rewritten since. */
const VERSION_2 = path.join(__dirname, "samples", "version-2");
/** The same for the third release, which added optional keys to that format. */
const VERSION_2_STAMPED = path.join(__dirname, "samples", "version-2-stamped");

function readExample(name, { folder = FOLDER } = {}) {
  return JSON.parse(fs.readFileSync(path.join(folder, `${name}.json`), "utf8"));
}

function hashOf(folder) {
  const hash = createHash("sha256");
  for (const file of fs.readdirSync(folder).toSorted())
    hash.update(fs.readFileSync(path.join(folder, file), "utf8").replaceAll("\r\n", "\n"));
  return hash.digest("hex");
}

module.exports = { EXAMPLES, hashOf, readExample, VERSION_1, VERSION_2, VERSION_2_STAMPED };
