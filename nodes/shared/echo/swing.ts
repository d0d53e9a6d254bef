// An echo that cannot be known is obeyed. Two of them on their way then set the radio back and forth for ever.
// A pause in the reports lets the loop run empty. Commands are never delayed or dropped for this.
import type { Cancel, Clock } from "../../../src/clock";

/** A swing brings each value back this often, with no new value and no more than `LONGEST_ROUND_MS` in between. */
const ROUNDS = 5;
const LONGEST_ROUND_MS = 3000;
const SHORTEST_PAUSE_MS = 500;

/** The status node whose reports are watched. */
export interface Sender {
  mayLoop(): boolean;
  /** Sends the value as it is now. */
  report(): void;
  warn(setter: string): void;
}

interface Sighting {
  readonly time: number;
  readonly rounds: number;
  readonly longestRoundMs: number;
}

export class SwingDamper {
  private readonly seen = new Map<string, Sighting>();
  /** The last value that was new. It came from the user, so the loop should stop there. */
  private newest = { text: "", time: -Infinity };
  private rounds = ROUNDS;
  private commandTime = -Infinity;
  private cancelPause: Cancel | undefined;
  /** Commands stopped with the reports. If one follows the next report before this time, it is a loop. */
  private provesLoopUntil = -Infinity;
  private hasWarned = false;

  constructor(
    private readonly clock: Clock,
    private readonly sender: Sender,
  ) {}

  get isPaused(): boolean {
    return this.cancelPause !== undefined;
  }

  noteCommand(setter: string): void {
    this.commandTime = this.clock.now();
    if (this.hasWarned || this.commandTime > this.provesLoopUntil) return;
    this.hasWarned = true;
    this.sender.warn(setter);
  }

  noteReport(text: string): void {
    const time = this.clock.now();
    for (const [old, sighting] of this.seen) {
      if (time - sighting.time <= LONGEST_ROUND_MS) break;
      this.seen.delete(old);
    }
    const before = this.seen.get(text);
    const isRound = before !== undefined && this.commandTime >= before.time;
    const rounds = isRound && before.time >= this.newest.time ? before.rounds + 1 : 0;
    const longestRoundMs = isRound ? Math.max(before.longestRoundMs, time - before.time) : 0;
    this.seen.delete(text);
    this.seen.set(text, { time, rounds, longestRoundMs });
    if (!isRound) this.newest = { text, time };
    if (rounds < (text === this.newest.text ? this.rounds : this.rounds + 2)) return;
    this.seen.clear();
    if (this.sender.mayLoop()) this.pause(Math.max(2 * longestRoundMs, SHORTEST_PAUSE_MS));
  }

  close(): void {
    this.cancelPause?.();
  }

  /** A loop is empty after half of it. Commands that go on are a user's, who is then paused less often. */
  private pause(ms: number): void {
    this.cancelPause = this.clock.after(ms, () => {
      this.cancelPause = undefined;
      const now = this.clock.now();
      if (now - this.commandTime > ms / 3) this.provesLoopUntil = now + ms;
      else this.rounds *= 2;
      this.sender.report();
    });
  }
}
