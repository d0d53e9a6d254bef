const { EventEmitter } = require("node:events");
const { next, startRuntime } = require("./node-red");

const KINDS = ["status", "power-up", "property-set", "tune"];

/** A playing radio with one node of each kind, each wired to a sink. `bus` is "kernel" or "pins". */
async function startFlow(bus) {
  const { RED, install, deploy } = await startRuntime();
  await install();
  const arrivals = new EventEmitter();
  RED.nodes.registerType("bench-sink", function (config) {
    RED.nodes.createNode(this, config);
    this.on("input", (msg) => arrivals.emit(config.kind, msg, performance.now()));
  });

  const onPins = bus === "pins" ? require("./pins").simulateChipOnPins() : undefined;
  const config = onPins ? { connection: "hardware", bus } : { connection: "simulator" };
  const placed = { z: "tab", x: 0, y: 0 };
  await deploy([
    { id: "tab", type: "tab" },
    { id: "radio", type: "si48xx-config", ...config },
    ...KINDS.flatMap((kind) => [
      { ...placed, id: kind, type: `si48xx-${kind}`, radio: "radio", wires: [[`${kind}-sink`]] },
      { ...placed, id: `${kind}-sink`, type: "bench-sink", kind, wires: [] },
    ]),
  ]);
  const simulator = onPins ?? (await RED.nodes.getNode("radio").device).simulator;

  const post = (kind, payload) => RED.nodes.getNode(kind).receive({ payload });
  /** The ms from `act` until the next message leaves the node of that kind, and its payload. */
  async function time(kind, act) {
    const arrival = next(arrivals, kind);
    const start = performance.now();
    act();
    const [{ payload }, end] = await arrival;
    return { ms: end - start, payload };
  }
  const send = (kind, payload) => time(kind, () => post(kind, payload));

  await send("power-up", "on");
  return { simulator, post, send, time };
}

module.exports = { startFlow };
