// What one alarm node stores: the file `si48xx/alarm-<id>.json`. Every later release must open it.
import { isDeepStrictEqual } from "node:util";
import type { Node, NodeAPI } from "node-red";
import { ContextStore } from "../config/memory/context-store";
import { fileFor, type FileStore } from "../config/memory/file-store";
import { isFields, unlessRefused } from "../shared/values";
import { type LocalTime, type Schedule, withChanges } from "./schedule";
import { readStartTimes, type StartTimes } from "./times";

const VERSION = 1;

/** Why a node closes. */
export type Fate = "deleted" | "disabled" | "restarted";

interface StoredSchedule extends Omit<Schedule, "checkedMs"> {
  readonly version: typeof VERSION;
  /** The dialog's values that it started from. */
  readonly start: StartTimes;
  /** Null while the node is disabled, so that it misses nothing then. */
  readonly checkedMs: number | null;
}

const isLocalTime = (value: unknown): value is LocalTime =>
  typeof value === "string" && /^\d{4}-\d\d-\d\dT\d\d:\d\d$/.test(value) && !Number.isNaN(Date.parse(value));

/** Undefined for a damaged record. */
function readRecord(record: unknown): StoredSchedule | undefined {
  if (!isFields(record) || record.version !== VERSION) return undefined;
  const { start, once, skipped, done, checkedMs } = record;
  const isWhole =
    Array.isArray(done) &&
    [once, skipped].every((time) => time === null || isLocalTime(time)) &&
    (checkedMs === null || (typeof checkedMs === "number" && !Number.isNaN(new Date(checkedMs).getTime())));
  if (!isWhole || !isFields(start)) return undefined;
  return unlessRefused(
    () => ({ ...record, ...readStartTimes(record), start: readStartTimes(start) }) as StoredSchedule,
  );
}

/** The stored schedule counts until the user edits the dialog's time or days. That edit never switches it off. */
function scheduleFrom(stored: StoredSchedule | undefined, start: StartTimes, nowMs: number): Schedule {
  const fresh = { ...start, once: null, skipped: null, done: stored?.done ?? [], checkedMs: nowMs };
  if (!stored || !isDeepStrictEqual([stored.start.at, stored.start.days], [start.at, start.days]))
    return stored?.enabled && !stored.start.enabled ? { ...fresh, enabled: true } : fresh;
  const { at, days, enabled, once, skipped, done } = stored;
  const schedule = { at, days, enabled, once, skipped, done, checkedMs: stored.checkedMs ?? nowMs };
  return stored.start.enabled === start.enabled
    ? schedule
    : withChanges(schedule, { enabled: start.enabled }, nowMs);
}

/** It lasts from one deploy to the next. With no user folder, the node's context stands in for the file. */
export class AlarmMemory {
  private readonly file: FileStore | undefined;
  private loading: Promise<void> | undefined;
  private stored: StoredSchedule | undefined;

  constructor(
    RED: NodeAPI,
    private node: Node,
  ) {
    this.file = fileFor(RED, node.id, "alarm");
  }

  async open(node: Node, start: StartTimes): Promise<Schedule> {
    this.node = node;
    await (this.loading = this.load(this.loading === undefined));
    const schedule = scheduleFrom(this.stored, start, Date.now());
    void this.save(schedule, start);
    return schedule;
  }

  /** An alarm with no time needs no file. */
  save(schedule: Schedule, start: StartTimes, earlier?: Promise<void>): Promise<unknown> {
    const hasTime = schedule.at ?? schedule.once;
    return this.store(hasTime ? { version: VERSION, start, ...schedule } : undefined, earlier);
  }

  async close(fate: Fate): Promise<void> {
    await this.loading;
    const { stored } = this;
    if (fate !== "restarted")
      await this.store(fate === "disabled" && stored ? { ...stored, checkedMs: null } : undefined);
    await this.file?.close();
  }

  /** Later, what is in memory counts, since the last write may have failed. */
  private async load(isFirst: boolean): Promise<void> {
    const warn = (text: string): void => this.node.warn(text);
    const { alarm } = await (this.file?.open(warn) ?? new ContextStore(this.node).read(["alarm"]));
    if (!isFirst) return;
    this.stored = readRecord(alarm);
    if (alarm !== undefined && !this.stored)
      warn(
        "The alarm's remembered times are damaged, so it starts as its settings say. Set what you need again.",
      );
  }

  private async store(alarm: StoredSchedule | undefined, earlier?: Promise<void>): Promise<void> {
    const isNew = !isDeepStrictEqual(alarm, this.stored);
    this.stored = alarm;
    if (this.file) await this.file.writeNow({ alarm }, earlier);
    else if (isNew) new ContextStore(this.node).write("alarm", alarm);
  }
}
