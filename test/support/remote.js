// Works the radios of a real Node-RED over HTTP, wherever they are: on a tab, or deep in subflows.
const assert = require("node:assert/strict");
const { "node-red": manifest } = require("../../package.json");
const { eventually, WITHIN_MS } = require("./eventually");

const KINDS = Object.keys(manifest.nodes)
  .map((type) => type.replace("si48xx-", ""))
  .filter((kind) => !["config", "mqtt", "ui-radio"].includes(kind));

/** Nodes for the tab or subflow `z`. A POST to `url` with `{ kind, payload }` goes to the node of that kind. */
function remoteNodes(z, radio, url) {
  const id = (name) => `${z}.${name}`;
  const replying = [[id("reply")]];
  return [
    { id: id("in"), type: "http in", url, method: "post", wires: [[id("route")]] },
    {
      id: id("route"),
      type: "function",
      func: `const { kind, payload } = msg.payload;
        return ${JSON.stringify(KINDS)}.map((other) => (other === kind ? { ...msg, payload } : null));`,
      outputs: KINDS.length,
      wires: KINDS.map((kind) => [id(kind)]),
    },
    ...KINDS.map((kind) => ({ id: id(kind), type: `si48xx-${kind}`, radio, wires: replying })),
    { id: id("catch"), type: "catch", wires: replying },
    {
      id: id("reply"),
      type: "function",
      func: "return msg.res && { ...msg, payload: { payload: msg.payload, error: msg.error?.message } };",
      outputs: 1,
      wires: [[id("out")]],
    },
    { id: id("out"), type: "http response" },
  ].map((node) => ({ ...node, z, x: 0, y: 0 }));
}

function remote(nodeRed, url) {
  async function ask(kind, sent) {
    const response = await fetch(new URL(url, nodeRed.url), {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ kind, payload: sent }),
      signal: AbortSignal.timeout(WITHIN_MS),
    });
    const { payload, error } = await response.json();
    if (error) throw new Error(error);
    return payload;
  }

  /** Waits until the status has these values, and gives it. */
  const shows = (expected, withinMs) =>
    eventually(async () => {
      const status = await ask("status");
      assert.deepEqual(status, { ...status, ...expected });
      return status;
    }, withinMs);

  return { ask, shows };
}

module.exports = { remote, remoteNodes };
