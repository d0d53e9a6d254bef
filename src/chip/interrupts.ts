import type { Finding, Link } from "../link/link";
import type { Waits } from "./waits";

type Health = "unknown" | "working" | "missing";

/** How late an interrupt may be, after a status read has already shown its change. */
const GRACE_MS = 100;
const RECENT_KEPT = 32;

/** Counts IRQ pulses, and notices when they do not come. */
export class Interrupts {
  count = 0;
  /** The chip has signalled a change that no status read has fetched. */
  pending = false;
  /** When the last few came. */
  readonly recent: number[] = [];
  private health: Health = "unknown";

  constructor(
    private readonly link: Link,
    private readonly waits: Waits,
    private readonly report: (finding: Finding) => void,
  ) {
    link.onIrq(() => {
      this.count += 1;
      this.pending = true;
      if (this.recent.push(waits.clock.now()) > RECENT_KEPT) this.recent.shift();
      if (this.health !== "working") this.setHealth("working");
      waits.wake();
    });
  }

  get polling(): boolean {
    return !this.link.hasIrq || this.health === "missing";
  }

  /** The chip did something that it announces, at some time after `count` was `since`. */
  expect(since: number): void {
    if (this.polling || this.count !== since) return;
    this.waits
      .until(() => this.count !== since, GRACE_MS)
      .then(
        (arrived) => arrived || this.setHealth("missing"),
        () => undefined,
      );
  }

  /** At a start, pulses that came earlier prove nothing. Missing ones stay missing until one comes. */
  restartCheck(): void {
    this.setHealth(this.health === "missing" ? "missing" : "unknown");
  }

  private setHealth(health: Health): void {
    this.health = health;
    const { hasIrq, path } = this.link;
    const findings: Readonly<Record<Health, Omit<Finding, "step">>> = {
      unknown: hasIrq
        ? { result: "unknown", text: "No interrupt yet" }
        : { result: "passed", text: "Not wired, so the radio polls the chip" },
      working: { result: "passed", text: "Interrupts arrive" },
      missing: {
        result: "warning",
        text: `No interrupts come from the radio chip on ${path}, so the radio polls it instead. Check the IRQ wire and its pin number, or set the IRQ pin to "none".`,
      },
    };
    this.report({ step: "irq", ...findings[health] });
    this.waits.wake();
  }
}
