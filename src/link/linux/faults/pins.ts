import { Fault } from "../../../errors";
import type { Pin } from "../pin";
import { FREE_PINS, sharedWith } from "../raspberry-pi/header";
import { codeOf } from "../system";
import { gist } from "./words";

export function noSuchPin(pin: Pin, count: number): Fault {
  return new Fault(
    "pins",
    `There is no pin ${placeOf(pin)}: its pins are 0 to ${count - 1}. ` +
      "Give the GPIO number from the pinout, not the pin's position on the header.",
  );
}

export function pinCarriesBus(pin: Pin, path: string): Fault {
  return pinBusy(pin, `the I2C bus ${path}`, "Wire the radio to another pin, such as GPIO17 or GPIO27.");
}

export function pinLeftExported(pin: Pin): Fault {
  return pinBusy(
    pin,
    '"sysfs". A program left it exported, and the radio cannot free it',
    "Reboot. Or, as root outside any container, write the N of /sys/class/gpio/gpioN to /sys/class/gpio/unexport.",
  );
}

export function pinBusy(
  pin: Pin,
  user = 'another program or a driver ("gpioinfo" shows which)',
  remedy = "Stop that program, or remove that driver's dtoverlay line. Or wire the radio to another pin.",
): Fault {
  return new Fault("pins", `The pin is busy: ${placeOf(pin)} is used by ${user}. ${remedy}`);
}

export function noInterrupts(pin: Pin, cause: unknown): Fault {
  return new Fault(
    "pins",
    `The IRQ pin cannot signal: ${placeOf(pin)} gives no interrupts (${gist(cause)}). ` +
      'Remove dtoverlay=gpio-no-irq from config.txt, use another pin, or set the IRQ pin to "none".',
    { cause },
  );
}

/** `user` is such as "the SPI bus". */
export function pinUsedByKernel(pin: Pin, user: string): Fault {
  const orDevice =
    user === "the I2C bus" ? ' To use that bus, set Bus to "auto" in the radio\'s settings.' : "";
  return pinBusy(
    pin,
    user,
    `Turn that off in "sudo raspi-config" or config.txt, and reboot. Or move the wire to ${FREE_PINS}.${orDevice}`,
  );
}

/** Leaves a `Fault` as it is. */
export function pinFault(pin: Pin, cause: unknown): Fault {
  if (cause instanceof Fault) return cause;
  const code = codeOf(cause);
  // Newer kernels refuse a pin that has another function with EINVAL. EBUSY may as well be a program's doing.
  const user = pin.kernelUser ?? (code === "EINVAL" ? sharedWith(pin) : undefined);
  if (user && ["EINVAL", "EBUSY"].includes(code)) return pinUsedByKernel(pin, user);
  if (code === "EBUSY") return pinBusy(pin);
  return new Fault(
    "pins",
    `The pin failed: ${placeOf(pin)} (${gist(cause)}). Check that no other program or driver uses it.`,
    { cause },
  );
}

function placeOf({ line, controller }: Pin): string {
  return `GPIO${line} of ${controller.path}`;
}
