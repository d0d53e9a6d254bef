import type { Node } from "node-red";
import { systemClock } from "../../../src/clock";
import { messageOf } from "../../../src/errors";
import { withDeadline } from "../../shared/deadline";
import { type Key, pick, type Records } from "./records";

const READ_DEADLINE_MS = 2000;

/** The config node's context, a key for each record. Callbacks, because some context stores have no other way. */
export class ContextStore {
  private warned = false;

  constructor(private readonly node: Node) {}

  /** Empty when the store fails. */
  async read(keys: readonly Key[]): Promise<Records> {
    try {
      const reading = Promise.all(keys.map(async (key) => [key, await this.get(key)] as const));
      return pick(Object.fromEntries(await withDeadline(systemClock, READ_DEADLINE_MS, reading)), keys);
    } catch (error) {
      this.warn(error);
      return {};
    }
  }

  /** Undefined for a store that cannot be read without waiting. */
  readNow(keys: readonly Key[]): Records | undefined {
    try {
      return Object.fromEntries(keys.map((key) => [key, this.node.context().get(key)]));
    } catch {
      return undefined;
    }
  }

  /** Undefined deletes the record. */
  write(key: Key, record: unknown): void {
    try {
      this.node.context().set(key, record, (error: Error | null) => {
        if (error) this.warn(error);
      });
    } catch (error) {
      this.warn(error);
    }
  }

  /** Reads first, because even a deletion makes a store on disk write. */
  async remove(keys: readonly Key[]): Promise<void> {
    const held = await this.read(keys);
    for (const key of keys) if (key in held) this.write(key, undefined);
  }

  private get(key: Key): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.node
        .context()
        .get(key, (error: Error | null, record: unknown) => (error ? reject(error) : resolve(record)));
    });
  }

  private warn(error: unknown): void {
    if (!this.warned) {
      this.node.warn(
        `Node-RED's context store failed (${messageOf(error)}), so the radio may forget its settings. Check contextStorage in settings.js.`,
      );
    }
    this.warned = true;
  }
}
