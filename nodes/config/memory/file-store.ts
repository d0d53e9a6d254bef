import { createHash } from "node:crypto";
import { basename, join } from "node:path";
import type { NodeAPI } from "node-red";
import { type Cancel, type Clock, systemClock } from "../../../src/clock";
import { messageOf } from "../../../src/errors";
import { readSlots } from "../../../src/wanted/stored-presets";
import { withDeadline } from "../../shared/deadline";
import { userFolderOf } from "../../shared/deployed";
import { stamped } from "./age";
import { isLocked, modifiedAt, readIfPresent, removeIfPresent, renameIfPresent, replaceFile } from "./disk";
import { fromText, type Records, toText } from "./records";

/** An SD card wears with each write. */
const WRITE_INTERVAL_MS = 5000;
/** Generous, since a small Pi is slow while it boots. Node-RED gives a node 15 s to close. */
const DISK_DEADLINE_MS = 10_000;

type Owner = "radio" | "alarm";

/** An id may be any text. One that is not a safe name on every system, such as "a/b" or "A", gets a hash. */
export function pathFor(userDir: string, id: string, owner: Owner = "radio"): string {
  const safe = id.replace(/[^a-z0-9_.-]/g, "_").slice(0, 100);
  const hash = safe === id ? "" : `~${createHash("sha256").update(id, "utf16le").digest("hex").slice(0, 16)}`;
  return join(userDir, "si48xx", `${owner}-${safe}${hash}.json`);
}

/** Undefined where Node-RED is embedded in a program that gives it no user folder. Context then stands in. */
export function fileFor(RED: NodeAPI, id: string, owner: Owner): FileStore | undefined {
  const { userDir, readOnly } = userFolderOf(RED);
  return userDir ? new FileStore(pathFor(userDir, id, owner), systemClock, readOnly) : undefined;
}

/** The id as the name spells it. Undefined for any other file. */
export function idOfFile(name: string): string | undefined {
  return /^radio-(.+)\.json$/.exec(name)?.[1];
}

/** One radio's file. It survives a redeploy, so that writes keep their order and their distance. Nothing here rejects. */
export class FileStore {
  private wanted: Records = {};
  /** What the file holds, as `toText` gives it. Undefined when it cannot be used. */
  private saved: string | undefined = "";
  /** The new name of a file that cannot be used. Nothing is written until it has been renamed. */
  private setAsideAs: string | undefined;
  private lastSave: Promise<unknown> = Promise.resolve();
  private nextWriteAt = -Infinity;
  private cancelTimer: Cancel | undefined;
  private isOpen = false;
  private warnOfFailure: ((text: string) => void) | undefined;

  constructor(
    private readonly path: string,
    private readonly clock: Clock,
    /** Node-RED's setting of that name, which forbids writing to the user folder. */
    private readonly readOnly = false,
  ) {}

  /** Empty when there is no file, or it cannot be used. */
  async open(warn: (text: string) => void): Promise<Records> {
    this.isOpen = true;
    this.warnOfFailure = warn;
    try {
      const reading = this.lastSave.then(() => this.read());
      this.wanted = await withDeadline(this.clock, DISK_DEADLINE_MS, reading);
      // The radio warns of presets that it cannot read at all. The file is kept for a repair by hand.
      const { slots, damage } = readSlots(this.wanted.presets);
      const isKept = slots.length === 0 && damage.length > 0;
      this.saved = isKept ? undefined : toText(this.wanted);
      this.setAsideAs = isKept ? this.nameWhenDamaged() : undefined;
    } catch (error) {
      this.wanted = {};
      this.saved = undefined;
      this.setAsideAs = this.nameWhenDamaged();
      warn(
        `The radio's memory file ${this.path} cannot be read (${messageOf(error)}). It is set aside as ${basename(this.setAsideAs)}, and a new one is started. To get back what it held, stop Node-RED, fix that file, and give it its old name.`,
      );
      this.schedule();
    }
    return this.wanted;
  }

  /** Replaces all that the file holds: at once, or when the interval since the last write is over. */
  write(records: Records): void {
    this.wanted = records;
    this.schedule();
  }

  /** For what a power cut must not lose. `earlier` is a write to another file that must come first. */
  async writeNow(records: Records, earlier?: Promise<void>): Promise<void> {
    this.wanted = records;
    this.lastSave = this.lastSave.then(() => earlier);
    if (!(await this.saveInTime())) this.schedule();
  }

  /** Writes what is still waiting. False when that fails. */
  close(): Promise<boolean> {
    this.isOpen = false;
    this.cancelTimer?.();
    this.cancelTimer = undefined;
    return this.saveInTime();
  }

  private async read(): Promise<Records> {
    const text = await readIfPresent(this.path);
    const records = text === undefined ? {} : fromText(text);
    if (records.radio === undefined) return records;
    // An earlier release wrote no stamp.
    return { ...records, radio: stamped(records.radio, await modifiedAt(this.path)) };
  }

  private nameWhenDamaged(): string {
    return `${this.path}.${Date.now()}.damaged`;
  }

  private schedule(): void {
    if (!this.isOpen || this.cancelTimer) return;
    this.cancelTimer = this.clock.after(Math.max(0, this.nextWriteAt - this.clock.now()), () => {
      void this.save().then(() => {
        this.cancelTimer = undefined;
        if (toText(this.wanted) !== this.saved) this.schedule();
      });
    });
  }

  private saveInTime(): Promise<boolean> {
    return withDeadline(this.clock, DISK_DEADLINE_MS, this.save()).catch(this.fail);
  }

  /** After the save before it. False when it fails. */
  private save(): Promise<boolean> {
    return (this.lastSave = this.lastSave.then(() => this.writeChanges()).then(() => true, this.fail));
  }

  private async writeChanges(): Promise<void> {
    const text = toText(this.wanted);
    if (text === this.saved) return;
    this.nextWriteAt = this.clock.now() + WRITE_INTERVAL_MS;
    if (this.readOnly) {
      if (!isAllInFlow(this.wanted)) throw new Error("settings.js has readOnly set");
    } else {
      if (this.setAsideAs) await renameIfPresent(this.path, this.setAsideAs);
      this.setAsideAs = undefined;
      await (text ? replaceFile(this.path, text) : removeIfPresent(this.path));
    }
    this.saved = text;
  }

  private readonly fail = (error: unknown): false => {
    const effect = this.isOpen
      ? "It plays on, and saves as soon as it can."
      : "Its last changes are lost when Node-RED stops.";
    this.warnOfFailure?.(
      `The radio cannot save its memory in ${this.path} (${messageOf(error)}). ${effect} ${remedyFor(error)}`,
    );
    this.warnOfFailure = undefined;
    return false;
  };
}

/** Such records are no loss when they cannot be saved. */
function isAllInFlow({ presets, ...state }: Records): boolean {
  return !toText(state) && readSlots(presets).slots.length === 0;
}

function remedyFor(error: unknown): string {
  if (isLocked(error))
    return "Close the program that has the file open, or let Node-RED write to that folder.";
  const { code = "" } = error as NodeJS.ErrnoException;
  return ["ENOSPC", "EDQUOT"].includes(code) ? "Free some disk space." : "Let Node-RED write to that folder.";
}
