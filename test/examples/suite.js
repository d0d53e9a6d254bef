// One Node-RED for all the examples of a test file, since starting it takes longer than most tests.
const { afterFile } = require("../support/hooks");
const { startNodeRed } = require("../support/node-red");
const { runExample } = require("./running");

/** By folder: the samples have the ids of today's examples, and must not find their stored presets. */
const nodeReds = new Map();

function nodeRedFor(folder) {
  if (!nodeReds.has(folder)) {
    const starting = startNodeRed({ flows: [], allNodes: true, settings: { mqttReconnectTime: 200 } });
    nodeReds.set(folder, starting);
    afterFile(async () => {
      nodeReds.delete(folder);
      await (await starting).stop();
    });
  }
  return nodeReds.get(folder);
}

/**
 * Deploys the example once, and runs the tests that `define` declares in order, each from where the last left off.
 * An error or warning in the log fails them, unless it matches one of `complaints`.
 */
function describeExample(name, define, { adapt, complaints = [], setUp, folder } = {}) {
  describe(`example ${name}`, () => {
    const example = {};
    let nodeRed;
    before(async () => {
      nodeRed = await nodeRedFor(folder);
      await setUp?.();
      example.redeploy = async (change = adapt) =>
        Object.assign(example, await runExample(nodeRed, name, change, { folder }));
      await example.redeploy();
      example.url = nodeRed.url;
    });
    afterEach(() => example.assertQuiet(...complaints));
    after(() => example.remove?.());
    define(example);
  });
}

module.exports = { describeExample };
