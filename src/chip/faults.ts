import { Fault, refusal } from "../errors";
import type { ReferenceClock } from "../protocol/reference-clock";

/** A power-up that never finished. It took long to find out, so it is reported without a second try. */
export class NeverStarted extends Fault {}

export function deadClock(path: string, clock: ReferenceClock): Fault {
  const remedy =
    typeof clock === "string"
      ? "Check the 32.768 kHz crystal and its capacitors, or choose the external clock in the radio's settings."
      : "Check the external clock and its frequency in the radio's settings.";
  return new NeverStarted(
    "answer",
    `The radio chip on ${path} answers but never finishes powering up, so its clock is probably not running. ${remedy}`,
  );
}

export function wrongChip(path: string): Fault {
  return new NeverStarted(
    "identity",
    `The chip at address 0x11 on ${path} is probably not an Si48xx: it answers, but never asks for a power-up. An Si473x (Si4730 to Si4735) does that, and needs another driver. Read the number on the chip.`,
  );
}

/** A running chip has no frequency in the band that it was given. A reset may cure it. */
export class NoFrequency extends Fault {
  constructor(path: string) {
    super(
      "answer",
      `The radio chip on ${path} reports no frequency in its band. Check its supply and the wires at TUNE1 and TUNE2.`,
    );
  }
}

export const refusedByChip = (path: string, what: string): Error =>
  refusal(`The radio chip on ${path} refused ${what}. Check the part in the radio's settings.`);

/** Cause and remedy of what else can go wrong with the chip. */
// prettier-ignore
export const faults = {
  restarted: (path: string) =>
    new Fault("answer", `The radio chip on ${path} restarted by itself, probably because its supply voltage dropped. Check the 3.3 V supply, and add a capacitor close to the chip.`),
  stuck: (path: string) =>
    new Fault("answer", `The radio chip on ${path} stays busy and takes no commands. Check that SDA does not touch ground. Check that the bus runs at 10 kHz. Then turn the chip's power off and on.`),
  garbled: (path: string) =>
    new Fault("answer", `The replies from the radio chip on ${path} make no sense. Shorten the SDA and SCL wires, check their pull-ups, and run the bus at 10 kHz.`),
  hung: (path: string) =>
    new Fault("bus", `The system did not finish a transfer on ${path}. Check that nothing holds SDA or SCL low. If it happens again, restart the computer.`),
  notOpened: () =>
    new Fault("bus", "The system took too long to open the radio's I2C bus and pins. Check the system log. If it happens again, restart the computer."),
  irqHigh: (path: string) =>
    new Fault("irq", `IRQ is stuck high while the radio chip on ${path} is in reset, so the chip cannot start. Remove any pull-up from IRQ, and check the IRQ pin number. On a Pi, do not use GPIO0 to GPIO8.`),
  bandRefused: (path: string, part: string) =>
    new Fault("identity", `The radio chip on ${path} refused the band. Check that it really is an ${part}, as the radio's settings say.`),
  limitsIgnored: (path: string) =>
    new Fault("identity", `The radio chip on ${path} ignores the band limits. Check that its pin 1 is not pulled up. Check the part in the radio's settings.`),
  unsettled: (path: string) =>
    new Fault("answer", `The radio chip on ${path} keeps asking for another band. Check the band switch and its resistors. Without a switch, connect the BAND pin to 3.3 V.`),
  switchOutOfReach: (path: string, part: string, band: string) =>
    new Fault("identity", `The band switch of the radio chip on ${path} is on ${band}, which the ${part} does not have. Move the switch, or correct the part in the radio's settings.`),
} satisfies Record<string, (...facts: string[]) => Fault>;
