import { Fault, quote } from "../errors";
import { busPath, pinsOf, type Wiring } from "./wiring";

/** Every radio of this process that holds a bus and pins, oldest first. */
const claims = new Set<Claim>();

/** One radio's hold on its bus and pins. It survives the link, so that no other radio gets in during a fault. */
export class Claim {
  private lines: readonly number[] = [];

  constructor(private readonly wiring: Wiring) {}

  /** Reserves the bus and pins, as far as can be told without looking at the board. */
  take(): void {
    if (claims.has(this)) return;
    const holder = [...claims].find((other) => this.device && other.device === this.device);
    if (holder) {
      throw new Fault(
        "bus",
        `${holder.title} already uses ${this.device}. The chip's address is fixed, ` +
          "so a bus can have only one radio. Use that radio in all your nodes, or wire this one to another bus.",
      );
    }
    claims.add(this);
    this.confirm(this.wiring, (gpioChip) => gpioChip === this.wiring.gpioChip);
  }

  /**
   * Withdraws the claim if an older one has one of its pins. This is asked again once the board is known:
   * a controller has several spellings (blank, its label, its name), and `bus: "auto"` may have come to pins.
   */
  confirm(wiring: Wiring, isSameController: (gpioChip: string) => boolean): void {
    if (!claims.has(this)) throw givenUp();
    this.lines = pinsOf(wiring).map(({ line }) => line);
    for (const older of claims) {
      if (older === this) return;
      const shared = this.lines.find((line) => older.lines.includes(line));
      if (shared !== undefined && isSameController(older.wiring.gpioChip)) {
        this.withdraw();
        throw new Fault("pins", `${older.title} already uses GPIO${shared}. Give each radio its own pins.`);
      }
    }
  }

  withdraw(): void {
    claims.delete(this);
  }

  /** Blank for a bus on pins. */
  private get device(): string {
    return this.wiring.bus === "pins" ? "" : busPath(this.wiring.i2cBus);
  }

  private get title(): string {
    return this.wiring.name ? `Another radio, ${quote(this.wiring.name)},` : "Another radio";
  }
}

export function givenUp(): Fault {
  return new Fault("bus", "This radio has released its bus and pins. Create a new one to use them again.");
}
