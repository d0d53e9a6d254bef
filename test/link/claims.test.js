const assert = require("node:assert/strict");
const { useBoards } = require("./board");

describe("two radios in one process", () => {
  const newBoard = useBoards();

  it("claims the bus at once, keeps it while opening fails, and gives it up on release", async () => {
    const board = newBoard();
    board.remove("/dev/i2c-1");
    const second = board.connect({ name: "Shed", resetPin: 5, irqPin: 6 });
    const first = board.connect({ name: "Kitchen\n" });
    const refusal = { step: "bus", message: /^Another radio, "Kitchen\\n", already uses \/dev\/i2c-1\./ };
    await Promise.all([
      assert.rejects(first.open(), /I2C is not enabled/),
      assert.rejects(second.open(), refusal),
    ]);
    board.write("/dev/i2c-1");
    await assert.rejects(second.open(), refusal);
    first.release();
    assert.equal((await second.open()).path, "/dev/i2c-1");
  });

  it("keeps the claim between a close and the next open", async () => {
    const board = newBoard();
    const first = board.connect();
    await (await first.open()).close();
    await assert.rejects(board.open(), { message: /^Another radio already uses \/dev\/i2c-1/ });
    assert.equal((await first.open()).hasIrq, true);
  });

  const SPELLINGS = ["", "pinctrl-bcm2711", "gpiochip0", " /dev/gpiochip0 "];
  for (const access of ["addons", "direct"]) {
    it(`refuses a shared pin however the controller is spelled, with ${access}`, async () => {
      const board = newBoard();
      for (const [older, newer] of SPELLINGS.flatMap((a) => SPELLINGS.map((b) => [a, b]))) {
        const first = board.connect({ name: "Kitchen", gpioChip: older, i2cBus: 9 });
        await assert.rejects(first.open(), /I2C is not enabled/);
        const second = board.connect({ access, gpioChip: newer, resetPin: 27, irqPin: "none" });
        await assert.rejects(second.open(), { step: "pins", message: /"Kitchen", already uses GPIO27/ });
        first.release();
        await (await second.open()).close();
        second.release();
      }
    });
  }

  it("lets radios on pins leave the device to another, but not share a pin", async () => {
    const board = newBoard();
    await board.open({ name: "Kitchen", bus: "pins", sdaPin: 23, sclPin: 24, ampPin: 22 });
    const free = { resetPin: 5, irqPin: "none" };
    for (const clash of [{ ampPin: 22 }, { ampPin: 23 }, { bus: "pins", sdaPin: 25, sclPin: 17 }]) {
      await assert.rejects(board.open({ ...free, ...clash }), /"Kitchen", already uses GPIO(22|23|17)\./);
    }
    assert.equal((await board.open(free)).path, "/dev/i2c-1");
  });

  it("holds GPIO2 and GPIO3 once an automatic bus has come to them", async () => {
    const board = newBoard().turnI2cOff();
    await (await board.open({ name: "Kitchen", bus: "auto" })).close();
    await assert.rejects(
      board.open({ bus: "pins", resetPin: 5, irqPin: 6 }),
      /"Kitchen", already uses GPIO2/,
    );
  });

  it("lets radios share pin numbers on different controllers", async () => {
    const board = newBoard();
    await board.open({ resetPin: 5, irqPin: "none" });
    await board.open({ resetPin: 5, irqPin: "none", i2cBus: 3, gpioChip: "gpiochip1" });
    assert.deepEqual([...board.gpios.keys()], [517, 575]);
  });

  it("closes what a radio released in mid-open had opened, before its successor starts", async () => {
    const board = newBoard();
    const first = board.connect();
    let successor;
    board.transfer = async (length) => {
      first.release();
      successor ??= board.open();
      return length;
    };
    await assert.rejects(first.open(), /has released its bus/);
    await successor;
    assert.deepEqual([board.openBuses, [...board.gpios.keys()]], [1, [529, 539]]);
  });

  it("closes a link that is released just as it has opened", async () => {
    const board = newBoard();
    const first = board.connect();
    await assert.rejects(first.open(first.release), /has released its bus/);
    assert.deepEqual([board.openBuses, board.gpios.size], [0, 0]);
  });

  it("claims nothing once released", async () => {
    const board = newBoard();
    const first = board.connect();
    first.release();
    await assert.rejects(first.open(), /has released its bus/);
    assert.equal((await board.open()).hasIrq, true);
  });
});
