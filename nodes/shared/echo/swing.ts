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
  /** The value as it is now. */
  text(): string;
  /** Sends that value. */
  report(): void;
  warn(setter: string): void;
}

/** A value's last report. A round is the time until it is reported again, with a command in between. */
interface Sighting {
  readonly time: number;
  /** How many it has made since the last new value. */
  readonly rounds: number;
  readonly longestRoundMs: number;
}

export class SwingDamper {
  private readonly seen = new Map<string, Sighting>();
  /** The last value that was new. It came from the user, so the loop should stop there. */
  private newest = { text: "", time: -Infinity };
  /** It doubles each time that a swing turns out to be a user's. */
  private roundsNeeded = ROUNDS;
  private commandTime = -Infinity;
  private cancelPause: Cancel | undefined;
  /** Commands stopped with the reports. If one follows the next report before this time, it is a loop. */
  private provesLoopUntil = -Infinity;
  private setter = "";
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
    this.setter = setter;
    if (this.commandTime <= this.provesLoopUntil) this.warnOnce();
  }

  noteReport(text: string): void {
    const time = this.clock.now();
    for (const [old, sighting] of this.seen) {
      if (time - sighting.time <= LONGEST_ROUND_MS) break;
      this.seen.delete(old);
    }
    const before = this.seen.get(text);
    // The map stays in the order of time.
    this.seen.delete(text);
    if (!before || this.commandTime < before.time) {
      this.seen.set(text, { time, rounds: 0, longestRoundMs: 0 });
      this.newest = { text, time };
      return;
    }

    const rounds = before.time >= this.newest.time ? before.rounds + 1 : 0;
    const longestRoundMs = Math.max(before.longestRoundMs, time - before.time);
    this.seen.set(text, { time, rounds, longestRoundMs });
    // Other values need two rounds more, so that the pause begins at the newest one if that is in the swing.
    if (rounds < this.roundsNeeded + (text === this.newest.text ? 0 : 2)) return;
    this.seen.clear();
    if (this.sender.mayLoop()) this.pause(text, longestRoundMs);
  }

  close(): void {
    this.cancelPause?.();
  }

  /** A loop runs empty in one round, and ends at the last report. Commands that go on are a user's. */
  private pause(lastText: string, roundMs: number): void {
    const start = this.clock.now();
    const ms = Math.max(2 * roundMs, SHORTEST_PAUSE_MS);
    this.cancelPause = this.clock.after(ms, () => {
      this.cancelPause = undefined;
      const commandsLastedMs = this.commandTime - start;
      const lastedOneRound = Math.round(commandsLastedMs / roundMs) === 1;
      if (lastedOneRound && this.sender.text() === lastText) this.warnOnce();
      const haveStopped = commandsLastedMs < (ms * 2) / 3;
      if (haveStopped) this.provesLoopUntil = this.clock.now() + ms;
      else this.roundsNeeded *= 2;
      this.sender.report();
    });
  }

  private warnOnce(): void {
    if (!this.hasWarned) this.sender.warn(this.setter);
    this.hasWarned = true;
  }
}
