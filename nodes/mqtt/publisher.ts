import { type Cancel, systemClock } from "../../src/clock";
import type { RemoteView } from "../remote/contract";
import { Throttle } from "../remote/throttle";
import { discoveryOf } from "./discovery";
import { STATE_NAMES, stateText } from "./states";
import type { Topics } from "./topics";

export interface Source {
  readonly topics: Topics;
  readonly radioName: string;
  readonly view: RemoteView;
  readonly lastError: string | undefined;
}

const GATHER_MS = 20;
/** Home Assistant needs a moment for a discovery message. Until then it refuses a state outside the old options or range. */
const REPEAT_MS = 1000;
const CHECKED_STATES = ["status", "preset", "tone"] as const;

/**
 * Keeps the retained topics of one connection up to date. It sends what has changed, and sends nothing more until the
 * broker has taken that. So a slow broker gets the newest state, and no queue of old ones.
 */
export class Publisher {
  private readonly sent = new Map<string, string>();
  private readonly throttle = new Throttle(systemClock, GATHER_MS, () => this.sendChanges());
  private cancelRepeat: Cancel | undefined;
  private isRunning = false;
  private isWaiting = false;

  constructor(
    private readonly source: Source,
    /** Never rejects. */
    private readonly retain: (topic: string, text: string) => Promise<void>,
  ) {}

  /** Sends everything, and from then on the changes. */
  start(): void {
    this.isRunning = true;
    this.sent.clear();
    this.sendChanges();
  }

  update(): void {
    if (this.isRunning) this.throttle.request();
  }

  stop(): void {
    this.isRunning = false;
    this.throttle.cancel();
    this.cancelRepeat?.();
  }

  private sendChanges(): void {
    const changes = this.isWaiting ? [] : this.changes();
    if (changes.length === 0) return;
    for (const [topic, text] of changes) this.sent.set(topic, text);
    if (changes.some(([topic]) => topic === this.source.topics.discovery)) this.repeatStatesLater();
    this.isWaiting = true;
    void Promise.all(changes.map(([topic, text]) => this.retain(topic, text))).then(() => {
      this.isWaiting = false;
      this.update();
    });
  }

  /** Discovery is first, so that new options are known before a state names one. */
  private changes(): [topic: string, text: string][] {
    const { topics, radioName, view, lastError } = this.source;
    const wanted = STATE_NAMES.map((name) => [topics.of(name), stateText(name)(view, lastError)]);
    if (topics.discovery) {
      const { removal, message } = discoveryOf(view, radioName, topics);
      const isFirst = !this.sent.has(topics.discovery);
      wanted.unshift([topics.discovery, isFirst ? removal : undefined], [topics.discovery, message]);
    }
    return wanted.flatMap(([topic, text]) =>
      topic && text && text !== this.sent.get(topic) ? [[topic, text]] : [],
    );
  }

  private repeatStatesLater(): void {
    this.cancelRepeat?.();
    this.cancelRepeat = systemClock.after(REPEAT_MS, () => {
      for (const name of CHECKED_STATES) this.sent.delete(this.source.topics.of(name));
      this.update();
    });
  }
}
