// One of each flow node on one radio, under node-red-node-test-helper, with a Catch and a Complete node watching.
const assert = require("node:assert/strict");
const path = require("node:path");
const helper = require("node-red-node-test-helper");
const manifest = require("../../package.json");
const { eventually } = require("./eventually");

helper.init(require.resolve("node-red"));

const FILES = manifest["node-red"].nodes;
const MODULES = Object.values(FILES).map((file) => require(path.join("../..", file)));
/** Every flow has these. */
const KINDS = [
  "status",
  "power-up",
  "tune",
  "volume",
  "preset",
  "audio-mode",
  "property-set",
  "property-get",
  "simulator",
];

/** A simulator on an external clock starts in milliseconds, having no crystal to wait for. */
const QUICK = { connection: "simulator", clock: "external", clockHz: 32768 };

/** `dialogs` adds fields to the node of that kind, whose id is the kind too. It can add another kind, such as `alarm`. */
function flowOf(config, dialogs = {}, extra = []) {
  const kinds = [...new Set([...KINDS, ...Object.keys(dialogs)])];
  return [
    { id: "tab", type: "tab" },
    { id: "radio", type: "si48xx-config", ...config },
    ...kinds.map((kind) => ({
      id: kind,
      z: "tab",
      type: `si48xx-${kind}`,
      radio: "radio",
      wires: [[kind === "status" ? "statuses" : "replies"]],
      ...dialogs[kind],
    })),
    { id: "catch", z: "tab", type: "catch", wires: [["errors"]] },
    { id: "complete", z: "tab", type: "complete", scope: kinds, wires: [["completed"]] },
    ...["replies", "statuses", "errors", "completed"].map((id) => ({ id, z: "tab", type: "helper" })),
    ...extra,
  ].map((node) => (node.z ? { x: 0, y: 0, wires: [], ...node } : node));
}

async function loadFlow(config, dialogs, extra) {
  const flow = { replies: [], statuses: [], errors: [], completed: [] };
  const listen = () => {
    for (const id of ["replies", "statuses", "errors", "completed"])
      helper.getNode(id).on("input", (msg) => flow[id].push(msg));
  };
  await helper.load(MODULES, flowOf(config, dialogs, extra));
  listen();
  let sent = 0;

  return Object.assign(flow, {
    node: (id) => helper.getNode(id),
    /** The message that left the node, or that the Catch node got. */
    async send(kind, payload, rest) {
      const ticket = ++sent;
      helper.getNode(kind).receive({ payload, ticket, ...rest });
      return eventually(() =>
        [...flow.replies, ...flow.statuses, ...flow.errors].find((msg) => msg.ticket === ticket),
      );
    },
    async ask(...request) {
      const { payload, error } = await flow.send(...request);
      assert.equal(error?.message, undefined);
      return payload;
    },
    async refuses(kind, payload, message, rest) {
      const { error, ticket } = await flow.send(kind, payload, rest);
      assert.match(error?.message ?? "no error", message);
      assert.equal(
        flow.replies.some((msg) => msg.ticket === ticket),
        false,
      );
    },
    /** Waits until the newest status has these fields, and gives it. */
    shows: (expected) =>
      eventually(() => {
        const status = flow.statuses.at(-1)?.payload ?? {};
        assert.deepEqual(
          Object.fromEntries(Object.keys(expected).map((key) => [key, status[key]])),
          expected,
          status.error,
        );
        return status;
      }),
    dot: (id) =>
      helper
        .getNode(id)
        .status.getCalls()
        .findLast((call) => call.thisValue.id === id)?.args[0],
    /** Warnings and errors in Node-RED's log. */
    logged: (id) =>
      helper
        .log()
        .args.map(([entry]) => entry)
        .filter((entry) => entry.id === id && entry.level <= helper.log().WARN)
        .map(({ msg }) => String(msg)),
    async redeploy(...newFlow) {
      await helper.setFlows(flowOf(...newFlow), "full");
      flow.statuses.length = 0;
      listen();
    },
  });
}

/** Fails on any breach of AN610 that a simulated radio has recorded. */
async function unloadFlow() {
  const device = await helper.getNode("radio")?.device;
  await helper.unload();
  assert.deepEqual(device?.simulator?.breaches ?? [], []);
}

module.exports = { loadFlow, QUICK, unloadFlow };
