// The bus's real thread code, on a computer without pins: each edge and each sample costs a real ioctl through
// koffi, which goes to /dev/null, and a modelled device acknowledges the bytes.
const fs = require("node:fs");
const koffi = require("koffi");
const { getLevel, setLevel } = require(`${process.env.BENCH_BUILD}/dist/src/link/linux/direct/gpiochip`);
const { loadNative } = require(`${process.env.BENCH_BUILD}/dist/src/link/linux/direct/native`);
const { serve } = require(`${process.env.BENCH_BUILD}/dist/src/link/linux/pin-bus/serve`);
const { I2cDevice } = require("../test/link/i2c-device");

function ignoringErrors(library) {
  return {
    func(prototype) {
      const call = library.func(prototype);
      return (...values) => Math.max(0, call(...values));
    },
  };
}

const native = loadNative({ load: () => ({ load: (name) => ignoringErrors(koffi.load(name)) }) });
const nowhere = fs.openSync("/dev/null");
const device = new I2cDevice();

serve({
  set(wire, high) {
    setLevel(native, nowhere, high);
    device.set(wire, high);
    device.written.length = 0;
  },
  isHigh(wire) {
    getLevel(native, nowhere);
    return device.isHigh(wire);
  },
});
