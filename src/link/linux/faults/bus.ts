import { anyOf, Fault } from "../../../errors";
import { NoAcknowledge } from "../../link";
import { codeOf, isDenied } from "../system";
import { gist, noPermission } from "./words";

/** How the various I2C adapters report a missed acknowledge or a disturbed transfer. */
const WORTH_RETRYING = ["EREMOTEIO", "ENXIO", "EIO", "ETIMEDOUT", "EAGAIN"];

const SEE_DMESG = 'The command "dmesg" may show more.';

export interface MissingBus {
  readonly path: string;
  /** The device files of other buses. */
  readonly existing: readonly string[];
  /** The kernel has the bus, and only its device file is missing. */
  readonly isInKernel: boolean;
}

/** `aboutPins` is a last sentence on the bus on pins, which needs no device. */
export function noSuchBus({ path, existing, isInKernel }: MissingBus, aboutPins = ""): Fault {
  const cause = isInKernel
    ? `I2C is not enabled for programs: the kernel has the bus, but there is no ${path}. ` +
      'Run "sudo modprobe i2c-dev", and add the line "i2c-dev" to /etc/modules.'
    : `I2C is not enabled: there is no ${path}. On a Raspberry Pi, turn it on with "sudo raspi-config" ` +
      "(Interface Options, I2C) and reboot.";
  const others =
    existing.length > 0
      ? `If the radio is on ${anyOf(existing)}, set that bus number.`
      : "Also check the bus number: a Pi's header has bus 1.";
  return new Fault("bus", `${cause} In Docker, add --device ${path}. ${others} ${aboutPins}`.trim());
}

/** What `bus: "auto"` says on a PC, on an unknown board, and in a container without devices. */
export function noHeader({ path, existing }: MissingBus): Fault {
  const buses = existing.length > 0 ? `set the number of its bus (${anyOf(existing)})` : "turn its I2C on";
  return new Fault(
    "bus",
    `No Raspberry Pi header was found, and I2C is not enabled (there is no ${path}). ` +
      "Without a chip, set Connection to simulator in the radio's settings. " +
      `On another board, ${buses}, or set Bus to "pins". In Docker, add --device for each /dev/gpiochip*.`,
  );
}

/** Why `bus: "auto"` does not take the pins of a Raspberry Pi that has no device. `obstacle` is whole sentences. */
export function headerPinsUnusable({ path }: MissingBus, obstacle: string): Fault {
  return new Fault(
    "bus",
    `The radio cannot drive GPIO2 and GPIO3 itself. ${obstacle} Or use the kernel's bus. I2C is not enabled ` +
      `(there is no ${path}), so turn it on with "sudo raspi-config". In Docker, also add --device ${path}.`,
  );
}

export function busOpenFault(path: string, cause: unknown): Fault {
  if (isDenied(cause)) return new Fault("bus", noPermission(path, "i2c", `--device ${path}`), { cause });
  if (codeOf(cause) !== "EBUSY") return busFailed(path, cause);
  return new Fault(
    "bus",
    `A kernel driver is using address 0x11 on ${path}. Remove its dtoverlay line or its module, ` +
      "and reboot. Or wire the radio to another bus.",
    { cause },
  );
}

/** Leaves a `Fault` as it is. */
export function transferFault(path: string, cause: unknown): Fault {
  if (cause instanceof Fault) return cause;
  return WORTH_RETRYING.includes(codeOf(cause)) ? new NoAcknowledge(path, { cause }) : busFailed(path, cause);
}

function busFailed(path: string, cause: unknown): Fault {
  return new Fault(
    "bus",
    `The I2C bus ${path} failed (${gist(cause)}). Check that its adapter is plugged in. ${SEE_DMESG}`,
    { cause },
  );
}

export function linkClosed(path: string): Fault {
  return new Fault("bus", `The link to ${path} is closed. Open a new one.`);
}

export function noPullUp(wire: string, line: number): Fault {
  return new Fault(
    "bus",
    `No pull-up: ${wire} (GPIO${line}) does not go high. Connect a 4.7 kΩ resistor from it to 3.3 V. If it has ` +
      "one, check the pin number and the chip's power. The wire must not touch ground.",
  );
}

export function heldLow(wire: string, line: number): Fault {
  return new Fault(
    "bus",
    `A bus line is held low: ${wire} (GPIO${line}) no longer goes high. Check that the wire does not touch ground. ` +
      "Check that every device on the bus has power. Then turn their power off and on.",
  );
}

export function threadFailed(path: string, cause: unknown): Fault {
  return new Fault(
    "bus",
    `The bus on ${path} failed (${gist(cause)}). Check that the computer has free memory. ${SEE_DMESG}`,
    { cause },
  );
}
