import type { Finding } from "../../link";
import { choosePins } from "../choose-pins";
import { Cleanup } from "../cleanup";
import { ControlPins } from "../control-pins";
import { loadDirect } from "../direct/direct";
import { loadNative } from "../direct/native";
import { HardwareLink } from "../hardware-link";
import type { Attempt, Opening } from "../opening";
import { pinsFinding } from "../pins-finding";
import { type BusLine, ensureHigh, openBusLine } from "./bus-lines";
import { PinBus } from "./pin-bus";

const SPEED: Finding = {
  step: "speed",
  result: "passed",
  text: "10 kHz until the chip has powered up, then 50 kHz",
};

/** Opens a link whose bus we drive ourselves. Reset comes first, so that the chip ignores the lines' set-up. */
export async function openOnPins(opening: Opening): Promise<Attempt> {
  const { host, wiring } = opening;
  const [undo, lines] = [new Cleanup(), new Cleanup()];
  try {
    const native = loadNative(host);
    const access = loadDirect(host, native);
    const chosen = await choosePins(opening, await access.listControllers());
    const pins = await ControlPins.open(access, chosen, wiring.ampActive);
    undo.add(() => pins.close());
    undo.add(() => lines.run());

    const { controller } = chosen.resetPin;
    const open = (line: number): Promise<BusLine> =>
      openBusLine({ host, native, pin: { controller, line }, cleanup: lines });
    const [scl, sda] = [await open(wiring.sclPin), await open(wiring.sdaPin)];
    await ensureHigh(native, sda, scl);
    const bus = new PinBus(host.busThreadFile, {
      numbers: { sda: sda.line, scl: scl.line },
      descriptors: { sda: sda.fd, scl: scl.fd },
      release: () => lines.run(),
    });
    undo.add(() => bus.close());
    await bus.start();

    const findings = [busFinding(bus.path, [sda, scl]), SPEED, pinsFinding(chosen, pins.isIrqPulledDown)];
    return { findings, link: new HardwareLink(bus.path, bus, pins) };
  } catch (error) {
    await undo.run();
    return { findings: [], error };
  }
}

function busFinding(path: string, lines: readonly BusLine[]): Finding {
  const weak = lines.filter(({ hasResistor }) => !hasResistor).map(({ line }) => `GPIO${line}`);
  const note =
    weak.length > 0
      ? `. There is no pull-up resistor on ${weak.join(" and ")}. The board's own pull-up is weak, ` +
        "so connect 4.7 kΩ from each of these pins to 3.3 V"
      : "";
  return { step: "bus", result: "passed", text: `The radio drives ${path} itself${note}` };
}
