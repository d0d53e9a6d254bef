const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { nodes: NODE_TYPES } = require("../../package.json")["node-red"];
const { EXAMPLES, readExample } = require("./catalogue");

const REFERENCES = ["z", "g", "radio", "nodes", "wires", "links", "scope", "group", "page", "ui", "theme"];

/** A job, its trigger, and every node that follows that. */
const SHORT_FLOWS = [
  ["a doorbell", "si48xx-sound-doorbell", ["volume"]],
  ["a volume knob", "si48xx-knobs-louder", ["volume"]],
  ["a tuning knob", "si48xx-knobs-up", ["tune"]],
  ["a preset button", "si48xx-knobs-contact-1", ["preset"]],
  ["a button for the next preset", "si48xx-tuning-press-next", ["preset"]],
];

describe("the example files", () => {
  const everyNode = EXAMPLES.flatMap((name) => readExample(name));
  const tests = fs
    .readdirSync(__dirname)
    .filter((file) => file.endsWith(".test.js") && !file.startsWith("version-"))
    .map((file) => fs.readFileSync(path.join(__dirname, file), "utf8"))
    .join("");
  const tested = [...tests.matchAll(/describeExample\(\s*"(.+?)"/g)].map(([, name]) => name);

  it("each have a test", () => assert.deepEqual([...new Set(tested)].toSorted(), EXAMPLES));

  it("are each in the docs", () => {
    const page = fs.readFileSync(path.join(__dirname, "../../docs/examples.md"), "utf8");
    assert.deepEqual(
      EXAMPLES.filter((name) => !page.includes(name)),
      [],
    );
  });

  it("show every node type", () => {
    assert.deepEqual(
      Object.keys(NODE_TYPES).filter((type) => !everyNode.some((node) => node.type === type)),
      [],
    );
  });

  it("can be imported side by side: no id comes twice", () => {
    const ids = everyNode.map(({ id }) => id);
    assert.deepEqual(
      ids.filter((id, index) => ids.indexOf(id) !== index),
      [],
    );
  });

  it("say at the top of the first one how to hear the simulator", () => {
    const [topmost] = readExample(EXAMPLES[0])
      .filter(({ wires }) => wires)
      .toSorted((one, other) => one.y - other.y);
    assert.match(topmost.name, /press Listen/);
  });

  for (const [job, trigger, expected] of SHORT_FLOWS) {
    it(`make ${job} from ${expected.join(", ")}`, () => {
      const after = (id) =>
        everyNode
          .find((node) => node.id === id)
          .wires.flat()
          .flatMap((next) => [next, ...after(next)]);
      const types = after(trigger).map((id) => everyNode.find((node) => node.id === id).type);
      assert.deepEqual(
        types,
        expected.map((kind) => `si48xx-${kind}`),
      );
    });
  }

  it("have widgets that pass nothing through, so that none can echo", () => {
    const widgets = everyNode.filter((node) => "passthru" in node);
    assert.ok(widgets.some(({ type }) => type === "ui-slider"));
    assert.deepEqual(
      widgets.filter(({ passthru }) => passthru),
      [],
    );
  });

  for (const name of EXAMPLES) {
    describe(name, () => {
      const nodes = readExample(name);
      const ofType = (...types) => nodes.filter(({ type }) => types.includes(type));

      it("is one tab with a simulated radio of its own", () => {
        assert.deepEqual(ofType("tab"), [nodes[0]]);
        assert.deepEqual(
          ofType("si48xx-config").map(({ z, connection }) => ({ z, connection })),
          [{ z: nodes[0].id, connection: "simulator" }],
        );
      });

      it("has no function node and no JSONata", () => {
        assert.deepEqual(ofType("function", "exec"), []);
        assert.doesNotMatch(JSON.stringify(nodes), /jsonata/i);
      });

      it("has no dangling wire or reference", () => {
        const named = nodes.flatMap((node) => [
          ...REFERENCES.flatMap((field) => [node[field] ?? []].flat(2)).filter(Boolean),
          ...(node.type === "si48xx-mqtt" ? [node.broker] : []),
        ]);
        assert.deepEqual(
          named.filter((id) => !nodes.some((node) => node.id === id)),
          [],
        );
      });

      it("has no node that is wired to nothing, or off the grid, or outside a group", () => {
        const targets = nodes.flatMap(({ wires = [] }) => wires.flat());
        for (const { id, type, wires, y, g } of nodes.filter((node) => node.wires)) {
          const standsAlone = ["comment", "ui-si48xx-radio", "si48xx-mqtt", "si48xx-alarm"].includes(type);
          assert.ok(standsAlone || wires.flat().length > 0 || targets.includes(id), `${id} is loose`);
          assert.equal(y % 20, 0, `${id} is off the grid`);
          assert.ok(nodes.find((group) => group.id === g)?.nodes.includes(id), `${id} is in no group`);
        }
      });
    });
  }
});
