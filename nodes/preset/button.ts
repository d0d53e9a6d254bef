import type { Cancel, Clock } from "../../src/clock";

/** A contact that closes again this soon after it opened has bounced. */
const BOUNCE_MS = 50;
export const HOLD_SECONDS = { shortest: 1, longest: 10 } as const;

export type Gesture = "tap" | "hold" | "too long";

function gestureOf(seconds: number): Gesture {
  if (seconds < HOLD_SECONDS.shortest) return "tap";
  return seconds <= HOLD_SECONDS.longest ? "hold" : "too long";
}

/** Turns a button's raw edges into taps and holds. Only a release completes one, so a missed release does nothing. */
export class Button {
  private pressedAt: number | undefined;
  /** Set while a release may still turn out to be bounce. */
  private cancelRelease: Cancel | undefined;

  constructor(private readonly clock: Clock) {}

  /** A press that follows a press starts again, since the release between them was missed. */
  press(): void {
    if (this.cancelRelease) this.cancelRelease();
    else this.pressedAt = this.clock.now();
  }

  /** Resolves with nothing for bounce, and for a release with no press, such as the level that a pin sends at start. */
  release(): Promise<Gesture | undefined> {
    if (this.pressedAt === undefined || this.cancelRelease) return Promise.resolve(undefined);
    const gesture = gestureOf((this.clock.now() - this.pressedAt) / 1000);
    return new Promise((resolve) => {
      const cancelTimer = this.clock.after(BOUNCE_MS, () => {
        this.pressedAt = this.cancelRelease = undefined;
        resolve(gesture);
      });
      this.cancelRelease = () => {
        cancelTimer();
        this.cancelRelease = undefined;
        resolve(undefined);
      };
    });
  }

  close(): void {
    this.cancelRelease?.();
    this.pressedAt = undefined;
  }
}
