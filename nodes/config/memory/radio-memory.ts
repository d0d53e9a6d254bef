import { isDeepStrictEqual } from "node:util";
import type { Node, NodeAPI } from "node-red";
import type { Settings } from "../settings";
import { ContextStore } from "./context-store";
import { isDeleted, isInSubflow } from "../../shared/deployed";
import { fileFor, type FileStore } from "./file-store";
import { alarmPhaseOf, type Key, KEYS, pick, type Records, STATE_KEYS } from "./records";

/**
 * What a closed node leaves for the next one with its id. Context cannot do this: Node-RED empties it
 * at every redeploy, unless contextStorage is configured.
 */
export type Handover = Map<string, { readonly records: Records; readonly file: FileStore | undefined }>;

/** The records that the file and the context hold. The others last only until Node-RED stops. */
const PLACES: Readonly<Record<Settings["resume"], Readonly<Record<"file" | "context", readonly Key[]>>>> = {
  always: { file: KEYS, context: [] },
  context: { file: ["presets"], context: STATE_KEYS },
  never: { file: ["presets"], context: [] },
};

/** What one radio remembers, from one deploy to the next and in the stores that `resume` names. Nothing here rejects. */
export class RadioMemory {
  records: Records = {};
  /** The last write of an alarm's start, snooze or end. */
  alarmSaved: Promise<void> | undefined;
  private readonly context: ContextStore;
  private readonly file: FileStore | undefined;
  private readonly usualFileKeys: readonly Key[];
  private readonly contextKeys: readonly Key[];

  constructor(
    private readonly RED: NodeAPI,
    private readonly node: Node,
    private readonly handover: Handover,
    private readonly settings: Pick<Settings, "connection" | "resume">,
  ) {
    const { file, context } = PLACES[settings.resume];
    this.context = new ContextStore(node);
    this.file = handover.get(node.id)?.file ?? fileFor(RED, node.id, "radio");
    this.usualFileKeys = this.file ? file : [];
    this.contextKeys = this.file ? context : [...context, ...file];
  }

  async open(): Promise<void> {
    const { node, settings } = this;
    const inFile = this.forFile((await this.file?.open((text) => node.warn(text))) ?? {});
    const found = this.handover.get(node.id)?.records ?? (await this.withContext(inFile));
    // Version 1 does not name its connection.
    const isSameRadio = (found.connection ?? settings.connection) === settings.connection;
    this.records = {
      ...(isSameRadio && found),
      connection: settings.connection,
      presets: found.presets ?? inFile.presets,
    };
    this.save(KEYS);
  }

  set(key: Key, record: unknown): void {
    if (isDeepStrictEqual(record, this.records[key])) return;
    const phase = alarmPhaseOf(this.records);
    this.records = { ...this.records, [key]: record };
    this.save([key]);
    if (alarmPhaseOf(this.records) !== phase)
      this.alarmSaved = this.file?.writeNow(this.forFile(this.records));
  }

  /** Call it after the radio has closed, which is when it gives its last record. */
  async close(): Promise<void> {
    const { node, file, context, contextKeys } = this;
    const deleted = isDeleted(this.RED, node);
    // The presets stay, so that Undo in the editor brings them back.
    if (deleted) this.records = pick(this.records, ["presets"]);
    // Node-RED empties the context of a nested subflow at every deploy, even while it runs.
    if (deleted || isInSubflow(node)) this.save(KEYS);
    // The context has the last word, so that deleting a record in the Context Data sidebar gives a fresh start.
    else if (!this.isAlarmInFile) this.records = { ...this.records, ...context.readNow(contextKeys) };
    this.handover.set(node.id, { records: this.records, file });

    if ((await file?.close()) === false) return;
    await context.remove(STATE_KEYS.filter((key) => !contextKeys.includes(key)));
    if (deleted) this.handover.delete(node.id);
  }

  /** Until the file has a state of its own, the one in context counts: `resume` may just have become "always". */
  private async withContext(inFile: Records): Promise<Records> {
    if (inFile.connection !== undefined) return inFile;
    return { ...(await this.context.read([...this.contextKeys, ...this.usualFileKeys])), ...inFile };
  }

  private save(keys: readonly Key[]): void {
    const forContext = keys.filter(
      (key) => this.contextKeys.includes(key) && !(key === "radio" && this.isAlarmInFile),
    );
    for (const key of forContext) this.context.write(key, this.records[key]);
    const forFile = this.forFile(this.records);
    if (keys.some((key) => key in forFile || this.usualFileKeys.includes(key))) this.file?.write(forFile);
  }

  /** A context store saves late, so after a power cut it could bring back an alarm that was stopped. */
  private get isAlarmInFile(): boolean {
    return this.file !== undefined && alarmPhaseOf(this.records) !== undefined;
  }

  /** While an alarm is on, the file holds all, whatever `resume` says. */
  private forFile(records: Records): Records {
    return pick(records, alarmPhaseOf(records) ? KEYS : this.usualFileKeys);
  }
}
