import { isDeepStrictEqual } from "node:util";
import { refusal } from "../../src/errors";
import type { AlarmRow, AlarmTimes } from "./contract";
import { LATEST_MINUTES, nextRing, passTime, type Schedule, timesOf, withChanges } from "./schedule";

/** It looks at the clock and counts nothing down, because a Pi's clock jumps when the network comes. */
const LOOK_EVERY_MS = 1000;

export interface ClockOwner {
  /** False while a deploy replaces the radio. The next clock then rings late. */
  canRing(): boolean;
  ring(): void;
  warn(text: string): void;
  /** Never rejects. */
  save(schedule: Schedule): Promise<unknown>;
  /** What `shown` gives has changed. */
  changed(): void;
}

type Shown = ReturnType<typeof timesOf> & Pick<AlarmRow, "next" | "skipped">;

const isoOf = (time: number | string | null = null): string | null =>
  time === null ? null : new Date(time).toISOString();

/** Rings one alarm by the computer's clock. */
export class AlarmClock {
  shown: Shown;
  private lastMs: number | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    public schedule: Schedule,
    private readonly owner: ClockOwner,
  ) {
    this.shown = { ...timesOf(schedule), next: null, skipped: null };
  }

  /** Call it once to start. It then calls itself, for as long as anything is to come. */
  readonly look = (): void => {
    const { owner, schedule: before } = this;
    if (!owner.canRing()) return;
    const nowMs = Date.now();
    const { schedule, rings, missed } = passTime(before, this.lastMs, nowMs);
    this.lastMs = nowMs;
    if (missed)
      owner.warn(
        `The alarm of ${missed.local.replace("T", " at ")} did not ring, because Node-RED was not running or the computer's clock jumped, and it is now over ${LATEST_MINUTES} minutes late. Check the power and the clock.`,
      );
    if (rings) owner.ring();
    if (schedule !== before) void owner.save(schedule);
    this.follow(schedule, nowMs);
  };

  /** Resolves when the change is stored. */
  async change(changes: Partial<AlarmTimes>): Promise<void> {
    this.look();
    const { schedule: before, lastMs: nowMs = Date.now() } = this;
    const schedule = withChanges(before, changes, nowMs);
    const needsTime = "enabled" in changes || "days" in changes || (changes.skip && !schedule.skipped);
    if (needsTime && schedule.at === null)
      throw refusal(
        'This alarm has no time, so it rings by message only. Give it one, such as {"at": "07:00"}.',
      );
    if (isDeepStrictEqual({ ...schedule, checkedMs: 0 }, { ...before, checkedMs: 0 })) return;
    this.follow(schedule, nowMs);
    await this.owner.save(schedule);
  }

  stop(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private follow(schedule: Schedule, nowMs: number): void {
    this.schedule = schedule;
    const ring = nextRing(schedule, nowMs);
    if (ring ?? schedule.once ?? schedule.skipped) this.timer ??= setInterval(this.look, LOOK_EVERY_MS);
    else this.stop();
    const shown = { ...timesOf(schedule), next: isoOf(ring?.ms), skipped: isoOf(schedule.skipped) };
    if (isDeepStrictEqual(shown, this.shown)) return;
    this.shown = shown;
    this.owner.changed();
  }
}
