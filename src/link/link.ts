import { type CheckStep, Fault } from "../errors";

/** The chip's I2C address, which cannot be changed. */
export const CHIP_ADDRESS = 0x11;

/**
 * The wires to the chip. The radio makes one call at a time and puts its own deadline on each.
 * A call fails with `NoAcknowledge` when trying again may help, and with another `Fault` when the link
 * has to be opened anew.
 */
export interface Link {
  /** Where the chip is, for messages: "/dev/i2c-1", or "GPIO2 (SDA) and GPIO3 (SCL)". */
  readonly path: string;
  /** False when no IRQ wire is connected. */
  readonly hasIrq: boolean;
  /** One plain I2C write. */
  write(bytes: Uint8Array): Promise<void>;
  /** One plain I2C read. */
  read(length: number): Promise<Uint8Array>;
  /** `true` pulls RSTb low, which holds the chip in reset. A link opens that way. */
  setReset(held: boolean): Promise<void>;
  /** The level of IRQ now; false without an IRQ wire. */
  isIrqHigh(): Promise<boolean>;
  /** Sets the one listener. It hears of each pulse once; pulses that pile up may come as one. */
  onIrq(listener: () => void): void;
  /** Sets the clock of the transfers that follow. Only a bus that can change speed has it. */
  setSpeed?(hz: number): void;
  /** Only a link with an amplifier pin has it. A link opens and closes with the amplifier disabled. */
  setAmplifier?(enabled: boolean): Promise<void>;
  /** Holds the chip in reset and releases everything, even during a transfer. Never rejects. */
  close(): Promise<void>;
}

/** What one step of the wiring check came to. A `warning` or `failed` text gives cause and remedy. */
export interface Finding {
  readonly step: CheckStep;
  readonly result: "passed" | "warning" | "failed" | "unknown";
  readonly text: string;
}

/** Opens links to one chip, as often as recovery needs. */
export interface Connector {
  readonly simulated: boolean;
  /** Reports on the steps `bus`, `speed` and `pins` as it goes. Fails with a `Fault`, leaving nothing open. */
  open(report: (finding: Finding) => void): Promise<Link>;
  /** Gives up the bus and pins for good, so that another radio may have them. */
  release(): void;
}

/** The chip did not acknowledge a transfer. */
export class NoAcknowledge extends Fault {
  constructor(path: string, options?: ErrorOptions) {
    super(
      "answer",
      `No answer from the radio chip at address 0x11 on ${path}. Check its 3.3 V supply, ground, ` +
        "SDA and SCL wires. Check that RST goes to the reset pin in the radio's settings. " +
        "Also read the number on the chip: an Si4825, Si483x or Si4703 looks similar, but never answers.",
      options,
    );
  }
}
