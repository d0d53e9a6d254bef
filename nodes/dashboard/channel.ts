import { type News, newsOf, type Shown } from "./contract";
import type { Socket } from "./host";
import { patchBetween } from "./patch";

/** A node's radio, or the reason why it has none. */
export interface Source {
  shown(): Shown;
  /** Returns what stops it. */
  watch?(changed: () => void): () => void;
  /** Rejects to refuse. */
  obey(name: unknown, msg: unknown): Promise<void>;
}

/** A source that shows a reason, and gives it for each order. */
export function troubled(shown: Shown, trouble: string): Source {
  return {
    shown: () => ({ ...shown, trouble }),
    obey: () => Promise.reject(new Error(trouble)),
  };
}

/** The open pages of one node. It survives a deploy, and watches the radio only while it has a page. */
export class Channel {
  private readonly pages = new Set<Socket>();
  private sent: Shown | undefined;
  private stopWatching: (() => void) | undefined;
  private flushing: NodeJS.Immediate | undefined;

  constructor(
    private readonly id: string,
    private current: Source,
  ) {}

  get source(): Source {
    return this.current;
  }

  set source(source: Source) {
    this.current = source;
    this.rewatch();
    if (this.pages.size > 0) this.changed();
  }

  has(page: Socket): boolean {
    return this.pages.has(page);
  }

  join(page: Socket): void {
    this.flush();
    this.sent ??= this.current.shown();
    this.pages.add(page);
    this.rewatch();
    this.tell(page, { patch: [this.sent] });
  }

  leave(page: Socket): void {
    if (!this.pages.delete(page) || this.pages.size > 0) return;
    this.sent = undefined;
    this.rewatch();
  }

  tell(page: Socket, news: News): void {
    page.emit(newsOf(this.id), news);
  }

  /** Sends what has changed, now. */
  flush(): void {
    clearImmediate(this.flushing);
    this.flushing = undefined;
    if (!this.sent) return;
    const shown = this.current.shown();
    const patch = patchBetween(this.sent, shown);
    this.sent = shown;
    if (patch) for (const page of this.pages) this.tell(page, { patch });
  }

  /** The changes of one turn of the event loop go out together. */
  private readonly changed = (): void => {
    this.flushing ??= setImmediate(() => this.flush());
  };

  private rewatch(): void {
    this.stopWatching?.();
    this.stopWatching = this.pages.size > 0 ? this.current.watch?.(this.changed) : undefined;
  }
}
