import { Fault, quote } from "../../../errors";
import type { Host } from "../host";
import { gist } from "./words";

/** A fault of one kind of access, which the other kind may not have. */
export class Unavailable extends Fault {}

/** An optional package is not installed, was not compiled, or cannot run here. */
export class NotLoaded extends Unavailable {}

const BUILD_ADDONS =
  'Install build-essential (on Alpine: "build-base", "linux-headers" and "python3"). Then install this ' +
  "package again with install scripts allowed";
const INSTEAD_OF_ADDONS: Readonly<Record<Host["processor"], string>> = {
  armv6: ". They are the only way on an ARMv6 processor (Pi Zero, Zero W or Pi 1)",
  arm32: '. Or try Access "direct" in the radio\'s settings, which needs no compiler',
  other: '. Or set Access to "direct" in the radio\'s settings, which needs no compiler',
};

export function notLinux(platform: string): Fault {
  return new Fault(
    "bus",
    `A real radio needs Linux, as on a Raspberry Pi, and this computer runs ${quote(platform)}. ` +
      "To try the radio here, set Connection to simulator in its settings.",
  );
}

export function homeAssistantAddon(): Fault {
  return new Fault(
    "bus",
    "Home Assistant's Node-RED add-on has no I2C bus and no pins, so it cannot reach a real radio. " +
      "Run the radio in another Node-RED, on a Raspberry Pi. Connect that to Home Assistant by MQTT, " +
      'as the example "Home Assistant" does. The simulator works here.',
  );
}

export function addonsNotBuilt({ processor }: Host, cause: unknown): Fault {
  return new NotLoaded(
    "bus",
    `The add-ons i2c-bus and onoff do not load (${gist(cause)}). ${BUILD_ADDONS}${INSTEAD_OF_ADDONS[processor]}.`,
    { cause },
  );
}

export function koffiCannotRun(): Fault {
  return new NotLoaded(
    "bus",
    "Direct access and the bus on pins do not run on an ARMv6 processor (Pi Zero, Zero W or Pi 1). " +
      `Use the kernel's bus and the add-ons. ${BUILD_ADDONS}.`,
  );
}

export function koffiMissing({ processor }: Host, cause: unknown): Fault {
  const limits =
    processor === "arm32"
      ? " On a 32-bit system koffi also needs glibc 2.34, so it cannot load on Bullseye or on Alpine, as in " +
        "Node-RED's Docker image. Change to a 64-bit system. Or use the kernel's bus and the add-ons, " +
        "outside a container."
      : "";
  return new NotLoaded(
    "bus",
    `Direct access needs the package koffi, which does not load (${gist(cause)}). ` +
      `Install this package again with its optional dependencies (npm install --include=optional).${limits}`,
    { cause },
  );
}
