// The hardware pages and their pictures, checked against the driver.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { BANDS } = require("../..");
const { faults } = require("../../dist/src/chip/faults");
const { closeAll, startRadio } = require("../support/virtual-radio");

const read = (file) => fs.readFileSync(path.join(__dirname, "../../docs", file), "utf8");
const rowsOf = (page) =>
  [...read(page).matchAll(/^\|(.*)\|/gm)].map(([, row]) => row.split("|").map((cell) => cell.trim()));

const indexAt = (kiloOhms) => (kiloOhms - 47) / 10;
const bandAtTap = (kiloOhms) => {
  const { name, deemphasis } = BANDS.find(({ index }) => index === indexAt(kiloOhms));
  return deemphasis ? `${name} ${deemphasis}` : name;
};

describe("the band switch's ladder", () => {
  const rows = rowsOf("circuit.md");
  const rowOf = (first) => rows.findLast(([cell]) => cell === first).slice(1);

  afterEach(closeAll);

  it("has the tap of each band, and in FM of each de-emphasis", () => {
    for (const name of ["FM1", "FM4", "FM5"])
      assert.deepEqual(rowOf(name).map(bandAtTap), [`${name} 75`, `${name} 50`]);
    assert.deepEqual(rowOf("kΩ").map(bandAtTap), rowOf("band"));
  });

  it("is drawn with 500 kΩ and the right taps, for each de-emphasis", () => {
    const picture = read("images/circuit-options.svg");
    const fromGround = (pattern) => [...picture.matchAll(pattern)].map(([, value]) => +value).toReversed();
    const at50 = fromGround(/R\d (\d+) kΩ/g);
    const at75 = at50.toSpliced(0, 2, ...fromGround(/75 µs: (\d+) kΩ/g));
    const ladder = ([r4, r5, r6, r7]) => [...[r4, r4 + r5, r4 + r5 + r6].map(bandAtTap), r4 + r5 + r6 + r7];
    assert.deepEqual(ladder(at50), ["FM1 50", "AM1", "SW1", 500]);
    assert.deepEqual(ladder(at75), ["FM1 75", "AM1", "SW1", 500]);
  });

  it("sets the de-emphasis, whatever the region", async () => {
    const [tap75, tap50] = rowOf("FM1");
    for (const [tap, region, expected] of [
      [tap75, "europe", 75],
      [tap50, "americas", 50],
    ]) {
      const { simulator } = await startRadio({
        region,
        sim: { bandSelect: "switch", bandSwitch: indexAt(tap) },
      });
      assert.equal({ 1: 50, 2: 75 }[simulator.state.properties.deemphasis], expected);
    }
  });
});

describe("the amplifier pin of our circuit", () => {
  for (const file of ["circuit.md", "images/circuit.svg", "images/wiring.svg", "guide/real-chip.md"]) {
    it(`is a step in ${file}`, () => {
      const [, line] = /GPIO(\d+)<\/text>\s*<text[^>]*>5 V/.exec(read("images/circuit.svg"));
      assert.match(read(file), new RegExp(`set \\**Amplifier pin\\** to ${line}\\b`, "i"));
    });
  }
});

describe("the troubleshooting page", () => {
  it("has words of each of the chip's faults", () => {
    const entries = rowsOf("troubleshooting.md")
      .flatMap(([cell]) => cell.split(", or "))
      .map((entry) => entry.replace("… ", ""))
      .filter((entry) => entry !== "message");
    const messages = Object.values(faults).map((fault) => fault("/dev/i2c-1", "Si4822", "SW1").message);
    assert.deepEqual(
      messages.filter((message) => !entries.some((entry) => message.includes(entry))),
      [],
    );
  });
});
