const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const { errno } = require("node:os").constants;
const { Fault } = require("../../dist/src/errors");
const { LINE_FLAGS } = require("../../dist/src/link/linux/direct/abi");
const { PI_4, PI_5, UNKNOWN, systemError, useBoards } = require("./board");

describe("opening hardware", () => {
  const newBoard = useBoards();

  it("loads no implementation and no optional package before open()", () => {
    const script = `require(process.argv[1]).hardwareConnector(); console.log(Object.keys(require.cache).join())`;
    const entry = require.resolve("../../dist/src/link/hardware");
    const loaded = execFileSync(process.execPath, ["-e", script, entry], { encoding: "utf8" });
    assert.match(loaded, /hardware\.js/);
    assert.doesNotMatch(loaded, /(open|addons|direct|onoff|i2c-bus)\.js|koffi/);
  });

  describe("says what to fix, and leaves nothing open", () => {
    const ALL = ["i2c-bus", "onoff", "koffi"];
    const failTransfers = (code) => (board) => (board.transfer = () => Promise.reject(systemError(code)));
    const CASES = {
      "not Linux": {
        board: { platform: "darwin", missing: ALL },
        fault: ["bus", /^A real radio needs Linux.*"darwin".*simulator/],
      },
      "no bus, before a missing add-on": {
        board: { missing: ALL },
        options: { i2cBus: 2 },
        fault: ["bus", /^I2C is not enabled: there is no \/dev\/i2c-2\..*\/dev\/i2c-1 or \/dev\/i2c-3/],
      },
      "no permission": {
        arrange: failTransfers("EACCES"),
        fault: ["bus", /^No permission.*-aG i2c.*--device/],
      },
      "a driver at the address": { arrange: failTransfers("EBUSY"), fault: ["bus", /^A kernel driver/] },
      "add-ons not built": {
        board: { missing: ["onoff"] },
        options: { access: "addons" },
        fault: [
          "bus",
          /^The add-ons .* do not load \(Cannot find module 'onoff'\)\. Install build-essential/,
        ],
      },
      "koffi missing": {
        board: { missing: ["koffi"] },
        options: { access: "direct" },
        fault: ["bus", /^Direct access needs the package koffi/],
      },
      "no package at all": {
        board: { missing: ALL },
        fault: ["bus", /^The add-ons .* needs the package koffi/],
      },
      "neither sysfs nor koffi": {
        board: { missing: ["koffi"] },
        arrange: (board) => board.remove("/sys"),
        fault: ["pins", /^The add-ons cannot reach the pins: \/sys\/class\/gpio is missing.*koffi/],
      },
      "no controller": { controllers: [], fault: ["pins", /^No GPIO controller was found/] },
      "a controller's file that is none": {
        controllers: [],
        arrange: (board) => board.write("/dev/gpiochip0"),
        fault: ["pins", /^The GPIO controller \/dev\/gpiochip0 failed \(ENOTTY/],
      },
      "an unknown board": {
        controllers: UNKNOWN,
        fault: ["pins", /^Cannot tell which .* "left" \(gpiochip0\) or "right" \(gpiochip1\)/],
      },
      "an unknown board with one readable controller of two": {
        controllers: UNKNOWN.slice(0, 1),
        arrange: (board) => board.write("/dev/gpiochip1", "1"),
        options: { access: "direct" },
        fault: ["pins", /^The GPIO controller \/dev\/gpiochip1 failed/],
      },
      "a Pi 5's internal controller alone": {
        controllers: PI_5.slice(0, 1),
        fault: ["pins", /^Cannot tell/],
      },
      "a label that two controllers have": {
        controllers: UNKNOWN.map((controller) => ({ ...controller, label: "twin" })),
        options: { gpioChip: "twin" },
        fault: ["pins", /^Cannot tell/],
      },
      "a pin beyond the header": {
        options: { irqPin: 40 },
        fault: ["pins", /^There is no pin GPIO40 .* 0 to 27/],
      },
      "a pin of the bus": { options: { resetPin: 3 }, fault: ["pins", /GPIO3 .* the I2C bus \/dev\/i2c-1/] },
      "one pin for both": {
        options: { resetPin: 27 },
        fault: ["pins", /^Reset and IRQ are both set to GPIO27/],
      },
      "the amplifier on the IRQ pin": {
        options: { ampPin: 27 },
        fault: ["pins", /^IRQ and Amplifier enable are both set to GPIO27/],
      },
      "the amplifier on a pin of the bus": {
        options: { ampPin: 2 },
        fault: ["pins", /GPIO2 .* the I2C bus/],
      },
      "an unknown amplifier level": {
        options: { ampActive: 1 },
        fault: ["pins", /amplifier level called 1\. Use high or low/],
      },
      "one pin for SDA and SCL": {
        options: { bus: "pins", sclPin: 2 },
        fault: ["pins", /^SDA and SCL are both set to GPIO2/],
      },
      "an unknown bus": { options: { bus: "spi" }, fault: ["bus", /auto, device or pins/] },
      "a negative pin": { options: { irqPin: -1 }, fault: ["pins", /^There is no pin -1\./] },
      "a bus that is no number": {
        options: { i2cBus: "../x" },
        fault: ["bus", /^There is no I2C bus "..\/x"/],
      },
      "an unknown access": { options: { access: "magic" }, fault: ["bus", /auto, addons or direct/] },
      "an IRQ pin without interrupts": {
        arrange: (board) => board.remove("/sys/class/gpio/gpio539/edge"),
        fault: ["pins", /^The IRQ pin cannot signal: GPIO27/],
      },
      "a pin that a running program uses": {
        arrange(board) {
          board.write("/proc/42/comm", "python3\n");
          fs.mkdirSync(`${board.root}/proc/42/fd`);
          fs.symlinkSync("/sys/devices/gpio/gpio539/value", `${board.root}/proc/42/fd/3`);
        },
        fault: ["pins", /^The pin is busy: GPIO27 .* "python3" \(process 42\)/],
      },
    };
    for (const [name, { controllers, board: properties, arrange, options, fault }] of Object.entries(CASES)) {
      it(name, async () => {
        const board = newBoard(controllers, properties);
        arrange?.(board);
        const error = await board.open(options).then(assert.fail, (reason) => reason);
        assert.ok(error instanceof Fault, error.stack);
        assert.equal(error.step, fault[0]);
        assert.match(error.message, fault[1]);
        assert.deepEqual([board.openBuses, board.gpios.size], [0, 0]);
      });
    }

    it("with the steps that passed reported once, though both kinds of access were tried", async () => {
      const board = newBoard(UNKNOWN);
      await assert.rejects(board.open(), { step: "pins" });
      assert.deepEqual(
        board.findings.map(({ step }) => step),
        ["bus", "speed"],
      );
    });

    it("a report that throws", async () => {
      const board = newBoard();
      await assert.rejects(
        board.connect().open(() => assert.fail("no report wanted")),
        /no report wanted/,
      );
      assert.deepEqual([board.openBuses, board.gpios.size], [0, 0]);
    });
  });

  describe("finds the kernel's pin numbers", () => {
    const CASES = [
      ["on a Pi 4", PI_4, {}, [529, 539]],
      ["on a Pi 5", PI_5, {}, [588, 598]],
      ["on a board with one controller", UNKNOWN.slice(1), {}, [49, 59]],
      ["by label", UNKNOWN, { gpioChip: "right" }, [49, 59]],
      ["by path", UNKNOWN, { gpioChip: "/dev/gpiochip0" }, [17, 27]],
      ["beyond the header of a named controller", PI_4, { gpioChip: "gpiochip0", irqPin: 40 }, [529, 552]],
    ];
    for (const [name, controllers, options, numbers] of CASES) {
      it(name, async () => {
        const board = newBoard(controllers);
        await board.open(options);
        assert.deepEqual([...board.gpios.keys()], numbers);
        assert.equal(board.read(`/sys/class/gpio/gpio${numbers[0]}/direction`), "low");
        assert.equal(board.read(`/sys/class/gpio/gpio${numbers[1]}/edge`), "both");
      });
    }
  });

  it("takes a Pi 5's two names for one controller", async () => {
    const board = newBoard(PI_5);
    fs.symlinkSync("gpiochip1", `${board.root}/dev/gpiochip4`);
    await board.open({ access: "direct" });
    await board.open({ gpioChip: "gpiochip4", i2cBus: 3, resetPin: 5, irqPin: "none" });
    assert.equal(board.finding("pins").text, "Reset is GPIO5 and IRQ is not wired, on pinctrl-rp1");
  });

  describe("chooses the access", () => {
    const CASES = [
      ["add-ons first", {}, {}, "i2c-bus and onoff", "passed"],
      ["direct without add-ons", { missing: ["i2c-bus"] }, {}, "direct access", "passed"],
      ["direct for a pulled-up IRQ pin", {}, { irqPin: 4 }, "direct access", "warning"],
      [
        "add-ons for that pin without koffi",
        { missing: ["koffi"] },
        { irqPin: 4 },
        "i2c-bus and onoff",
        "warning",
      ],
      [
        "add-ons for that pin off the header",
        {},
        { gpioChip: "gpiochip1", resetPin: 5, irqPin: 4 },
        "i2c-bus and onoff",
        "passed",
      ],
    ];
    for (const [name, properties, options, through, pins] of CASES) {
      it(name, async () => {
        const board = newBoard(PI_4, properties);
        await board.open(options);
        assert.deepEqual(
          board.findings.map(({ step }) => step),
          ["bus", "speed", "pins"],
        );
        assert.equal(board.finding("bus").text, `/dev/i2c-1 is open, through ${through}`);
        assert.equal(board.finding("pins").result, pins);
      });
    }
  });

  it("pulls IRQ down with direct access, and does without where the controller refuses", async () => {
    const { INPUT, EDGE_RISING, BIAS_PULL_DOWN } = LINE_FLAGS;
    const board = newBoard();
    const connector = board.connect({ irqPin: 4 });
    await (await connector.open()).close();
    assert.deepEqual(board.lines.at(-1), { line: 4, flags: INPUT | EDGE_RISING | BIAS_PULL_DOWN });
    board.refuseLine = ({ flags }) => (flags & BIAS_PULL_DOWN ? errno.EINVAL : 0);
    await connector.open();
    assert.deepEqual(board.lines.at(-1), { line: 4, flags: INPUT | EDGE_RISING });
    assert.match(board.finding("pins").text, /could not be pulled down/);
  });

  describe("reports the bus's speed", () => {
    const CASES = [
      ["clock-frequency", "00002710", "passed", /^\/dev\/i2c-1 runs at 10 kHz$/],
      ["clock-frequency", "0000c350", "passed", /50 kHz/],
      [
        "clock-frequency",
        "000186a0",
        "warning",
        /100 kHz.*turn I2C off.*"auto".*"pins".*dtparam=i2c_arm_baudrate=10000/,
      ],
      ["clock-frequency", "01", "unknown", /does not tell/],
      ["i2c-gpio,delay-us", "00000032", "passed", /10 kHz/],
      ["i2c-gpio,delay-us", "00000002", "warning", /i2c_gpio_delay_us=50/],
      ["name", "00000001", "unknown", /does not tell/],
    ];
    for (const [property, hex, result, text] of CASES) {
      it(`as ${result} when ${property} is 0x${hex}`, async () => {
        const board = newBoard();
        board.write(`/sys/bus/i2c/devices/i2c-1/of_node/${property}`, Buffer.from(hex, "hex"));
        await board.open();
        assert.equal(board.finding("speed").result, result);
        assert.match(board.finding("speed").text, text);
      });
    }
  });
});
