import type { Clock } from "../../src/clock";
import { Throttle } from "../remote/throttle";
import { type News, newsOf, type Shown } from "./contract";
import { patchBetween } from "./patch";

/**
 * A simulated wheel moves a few ms before the chip reads it. A page that drew the wheel alone would still be busy
 * when the frequency came. So a change of only the simulator waits this long for the radio's.
 */
const SIMULATOR_WAITS_MS = 50;

const withoutSimulator = (shown: Shown): object => ({ ...shown, view: { ...shown.view, simulator: null } });

/** A page's socket.io connection. */
export interface Socket {
  on(event: string, listener: (...values: unknown[]) => void): unknown;
  emit(event: string, value: unknown): unknown;
  readonly connected: boolean;
}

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
  private readonly flushLater: Throttle;
  private flushing: NodeJS.Immediate | undefined;

  constructor(
    private readonly id: string,
    private current: Source,
    clock: Clock,
  ) {
    this.flushLater = new Throttle(clock, SIMULATOR_WAITS_MS, () => this.flush());
  }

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
    this.flushLater.cancel();
    this.rewatch();
  }

  tell(page: Socket, news: News): void {
    page.emit(newsOf(this.id), news);
  }

  /** Sends what has changed, now. */
  flush(): void {
    this.flushLater.cancel();
    if (!this.sent) return;
    const shown = this.current.shown();
    const patch = patchBetween(this.sent, shown);
    this.sent = shown;
    if (patch) for (const page of this.pages) this.tell(page, { patch });
  }

  /** The changes of one turn of the event loop go out together. */
  private readonly changed = (): void => {
    this.flushing ??= setImmediate(() => {
      this.flushing = undefined;
      if (!this.sent) return;
      if (patchBetween(withoutSimulator(this.sent), withoutSimulator(this.current.shown()))) this.flush();
      else this.flushLater.request();
    });
  };

  private rewatch(): void {
    this.stopWatching?.();
    this.stopWatching = this.pages.size > 0 ? this.current.watch?.(this.changed) : undefined;
  }
}
