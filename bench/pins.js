// The bus on pins, with its real thread in the path of every transfer, in front of the simulated chip.
const assert = require("node:assert/strict");
const { Simulator } = require(`${process.env.BENCH_BUILD}/dist/src`);
const hardware = require(`${process.env.BENCH_BUILD}/dist/src/link/hardware`);
const { HardwareLink } = require(`${process.env.BENCH_BUILD}/dist/src/link/linux/hardware-link`);
const { PinBus } = require(`${process.env.BENCH_BUILD}/dist/src/link/linux/pin-bus/pin-bus`);

const nothing = async () => {};

async function openLink() {
  const bus = new PinBus(require.resolve("./pins-thread"), { numbers: { sda: 2, scl: 3 }, release: nothing });
  await bus.start();
  return new HardwareLink(bus.path, bus, { close: nothing });
}

/**
 * Makes the simulator's link wait for the thread in place of its modelled bus time. So the chip gets a write only
 * once the thread has answered, which is later than a real one would, and gives a reply after the address byte.
 */
function throughThread(simulated, threaded) {
  const { clockOut, write, read, setSpeed, close } = Object.fromEntries(
    ["clockOut", "write", "read", "setSpeed", "close"].map((name) => [name, simulated[name].bind(simulated)]),
  );
  let waits = [];
  return Object.assign(simulated, {
    clockOut: (bits) => waits.shift()(bits),
    write(bytes) {
      const onWire = threaded.write(bytes);
      waits = [() => onWire];
      return write(bytes);
    },
    async read(length) {
      const onWire = threaded.read(length);
      waits = [clockOut, () => onWire];
      const reply = await read(length);
      assert.equal(waits.length, 0);
      return reply;
    },
    setSpeed: (hz) => [setSpeed(hz), threaded.setSpeed(hz)],
    close: () => Promise.all([close(), threaded.close()]),
  });
}

/** From now on, a radio whose connection is hardware gets the simulator that this returns. */
function simulateChipOnPins() {
  const simulator = new Simulator({ speedControl: true });
  hardware.hardwareConnector = () => ({
    simulated: false,
    open: async (report) => throughThread(await simulator.open(report), await openLink()),
    release: () => simulator.release(),
  });
  return simulator;
}

module.exports = { simulateChipOnPins };
