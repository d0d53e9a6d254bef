import { anyOf, quote, refusal } from "../../src/errors";
import type { Radio } from "../../src/radio/radio";
import type { Status } from "../../src/radio/status";
import type { AlarmRow, AlarmTimes } from "./contract";

/** A running alarm node. */
export interface ListedAlarm {
  readonly id: string;
  /** In the flow file. */
  readonly place: number;
  /** Its memory is being read. */
  readonly isLoading: boolean;
  /** Undefined until it has been read once, and with a wrong time in its dialog. */
  times(): (Omit<AlarmRow, "id" | "at"> & { readonly at: string | null }) | undefined;
  ring(): Promise<Status>;
  change(changes: Partial<AlarmTimes>): Promise<void>;
}

/** Two looks at the clock may differ by less than this, with no jump between them. */
const JITTER_MS = 1000;

/** One radio's alarm nodes, for pages, MQTT and status nodes. */
export class AlarmList {
  private alarms: readonly ListedAlarm[] = [];
  private readonly watchers = new Set<() => void>();
  private snoozeEndMs = 0;

  constructor(private readonly radio: Radio) {
    // A second snooze changes the end, but not the status.
    radio.on("memory", ({ alarm }) => alarm?.phase === "snoozed" && queueMicrotask(this.changed));
  }

  get rows(): AlarmRow[] {
    return this.alarms.flatMap((alarm) => {
      const times = alarm.times();
      return times?.at ? [{ id: alarm.id, ...times, at: times.at }] : [];
    });
  }

  get isLoading(): boolean {
    return this.alarms.some(({ isLoading }) => isLoading);
  }

  get snoozedUntil(): string | null {
    const { snoozeMsLeft } = this.radio;
    if (snoozeMsLeft === null) return null;
    const endMs = Date.now() + snoozeMsLeft;
    if (Math.abs(endMs - this.snoozeEndMs) > JITTER_MS) this.snoozeEndMs = endMs;
    return new Date(this.snoozeEndMs).toISOString();
  }

  get next(): string | null {
    const times = [this.snoozedUntil, ...this.alarms.map((alarm) => alarm.times()?.next)];
    return times.filter(Boolean).sort()[0] ?? null;
  }

  find(id: string): ListedAlarm | undefined {
    return this.alarms.find((alarm) => alarm.id === id);
  }

  /** With the first alarm node's settings, or else the defaults. */
  ring(): Promise<Status> {
    return this.alarms[0]?.ring() ?? this.radio.alarm();
  }

  /** The id may be left out where only one alarm has a time. */
  async change(id: string | undefined, changes: Partial<AlarmTimes>): Promise<void> {
    const ids = this.rows.map((row) => row.id);
    const alarm = this.find(id ?? (ids.length === 1 ? ids.join() : ""));
    if (alarm) return alarm.change(changes);
    const remedy = ids.length > 0 ? `Give the id ${anyOf(ids.map(quote))}` : "Add an alarm node with a time";
    throw refusal(
      `${id === undefined ? "It is not clear which alarm to change" : `This radio has no alarm ${quote(id)}`}. ${remedy}.`,
    );
  }

  add(alarm: ListedAlarm): void {
    this.alarms = [...new Set([...this.alarms, alarm])].sort((one, other) => one.place - other.place);
  }

  remove(alarm: ListedAlarm): void {
    this.alarms = this.alarms.filter((other) => other !== alarm);
    this.changed();
  }

  /** Returns what stops it. */
  watch(watcher: () => void): () => void {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }

  readonly changed = (): void => {
    for (const watcher of this.watchers) watcher();
  };
}

const lists = new WeakMap<Radio, AlarmList>();

export function alarmsOf(radio: Radio): AlarmList {
  const list = lists.get(radio) ?? new AlarmList(radio);
  lists.set(radio, list);
  return list;
}
