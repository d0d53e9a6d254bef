import type { Finding, Link } from "../link/link";

/** AN610 section 4: 10 kHz from a reset until the power-up has succeeded, then up to 50 kHz. */
const SLOW_HZ = 10_000;
const FAST_HZ = 50_000;
const MOST_STRIKES = 3;
/** So many good commands at 50 kHz show that the failures before them were chance. */
const GOOD_RUN = 200;

/** Chooses the clock of a bus that can change speed. */
export class BusSpeed {
  private hz: number | undefined;
  private isPoweredUp = false;
  /** A fast transfer has failed, and no slow one has worked since. */
  private isRetrying = false;
  private failsSlowToo = false;
  /** Failures that going slow has cured. An absent chip fails at either speed, and so gets none. */
  private strikes = 0;
  private goodRun = 0;

  constructor(
    private readonly link: Link,
    private readonly report: (finding: Finding) => void,
  ) {}

  /** Neither is true of a bus whose speed we do not set. */
  get isSlow(): boolean {
    return this.hz === SLOW_HZ;
  }

  get isFast(): boolean {
    return this.hz === FAST_HZ;
  }

  setPoweredUp(isPoweredUp: boolean): void {
    this.isPoweredUp = isPoweredUp;
    if (!isPoweredUp && this.failsSlowToo) this.isRetrying = false;
    this.apply();
  }

  failed(): void {
    this.failsSlowToo = this.hz === SLOW_HZ;
    this.isRetrying ||= this.hz === FAST_HZ;
    this.goodRun = 0;
    this.apply();
  }

  succeeded(): void {
    if (this.hz === FAST_HZ && ++this.goodRun >= GOOD_RUN) this.strikes = 0;
    if (!this.isRetrying) return;
    this.isRetrying = false;
    this.strikes += 1;
    this.apply();
    if (this.strikes < MOST_STRIKES) return;
    const text = `Transfers on ${this.link.path} keep failing at 50 kHz, so the bus stays at 10 kHz. The radio works, a little more slowly. Shorten the SDA and SCL wires, and connect 4.7 kΩ from each to 3.3 V.`;
    this.report({ step: "speed", result: "warning", text });
  }

  private apply(): void {
    const hz = this.isPoweredUp && !this.isRetrying && this.strikes < MOST_STRIKES ? FAST_HZ : SLOW_HZ;
    if (hz === this.hz || !this.link.setSpeed) return;
    this.hz = hz;
    this.link.setSpeed(hz);
  }
}
