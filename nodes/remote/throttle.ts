import type { Cancel, Clock } from "../../src/clock";

/** Gathers requests into one action, `ms` after the first of them. It has no timer in between. */
export class Throttle {
  private cancelTimer: Cancel | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly ms: number,
    private readonly action: () => void,
  ) {}

  request(): void {
    this.cancelTimer ??= this.clock.after(this.ms, () => {
      this.cancelTimer = undefined;
      this.action();
    });
  }

  cancel(): void {
    this.cancelTimer?.();
    this.cancelTimer = undefined;
  }
}
