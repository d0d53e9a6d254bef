const assert = require("node:assert/strict");
const { startFlow } = require("./flow");

const change = (from, to) => async (flow) => {
  await flow.send("power-up", from);
  const { ms, payload } = await flow.send("power-up", to);
  assert.deepEqual([payload.state, payload.band], ["on", to]);
  return ms;
};

/** `limits` are the bus time and chip waits that no driver can avoid, in ms; docs/performance.md derives them. */
const OPERATIONS = [
  {
    name: "wheel → reading",
    limits: { kernel: 6.7, pins: 1.44 },
    samples: 200,
    async run({ time, simulator }, round) {
      const { ms, payload } = await time("status", () => simulator.operate({ wheel: round % 2 ? 0.5 : 0.2 }));
      assert.equal(payload.frequency, round % 2 ? 97.5 : 91.2);
      return ms;
    },
  },
  {
    name: "set volume",
    limits: { kernel: 8.5, pins: 1.8 },
    samples: 200,
    async run({ send, simulator }, round) {
      const { ms } = await send("property-set", { volume: 10 + (round % 20) });
      assert.equal(simulator.state.properties.volume, 10 + (round % 20));
      return ms;
    },
  },
  { name: "FM → FM", limits: { kernel: 30, pins: 22 }, samples: 30, run: change("FM1", "FM2") },
  { name: "AM → SW", limits: { kernel: 30, pins: 22 }, samples: 30, run: change("AM1", "SW5") },
  { name: "FM → AM", limits: { kernel: 632, pins: 632 }, samples: 7, run: change("FM1", "AM1") },
  { name: "cold start", limits: { kernel: 636, pins: 636 }, samples: 7, run: change("off", "FM1") },
  {
    name: "tune within a mode",
    limits: { kernel: 42.6, pins: 24.7 },
    samples: 50,
    async run({ send, simulator }, round) {
      const kHz = 88000 + ((round * 37) % 170) * 100;
      const { ms } = await send("tune", kHz);
      assert.equal(simulator.state.kHz, kHz);
      return ms;
    },
  },
  {
    name: "at volume 63 after a band change",
    atMost: 0,
    samples: 20,
    async run({ send, simulator }, round) {
      const before = simulator.state.loudMs;
      await send("power-up", round % 2 ? "FM1" : "FM2");
      return simulator.state.loudMs - before;
    },
  },
  {
    name: "off behind 4,000 requests",
    samples: 15,
    async run({ post, send }) {
      await send("power-up", "FM1");
      for (let count = 0; count < 4000; count++) post("tune", count % 2 ? "up" : 88000 + (count % 170) * 100);
      const { ms, payload } = await send("power-up", "off");
      assert.equal(payload.state, "off");
      return ms;
    },
  },
];

exports.operationsOn = (bus, title) => ({
  title: `${title}, ms`,
  start: () => startFlow(bus),
  check: ({ simulator }) => assert.deepEqual(simulator.breaches, []),
  rows: OPERATIONS.map((row) => ({ ...row, limit: row.limits?.[bus] })),
});
