const PAUSE_MS = 40;

/** Sends one value at a time. Of those that come meanwhile, only the last is sent. */
export class Latest<Value> {
  busy = false;
  private waiting: Value[] = [];

  /** `deliver` never rejects. */
  constructor(
    private readonly deliver: (value: Value) => Promise<unknown>,
    private readonly idle?: () => void,
  ) {}

  send(value: Value): void {
    this.waiting = [value];
    if (!this.busy) void this.drain();
  }

  private async drain(): Promise<void> {
    this.busy = true;
    while (this.waiting.length > 0) {
      await this.deliver(this.waiting.pop() as Value);
      await new Promise((resolve) => window.setTimeout(resolve, PAUSE_MS));
    }
    this.busy = false;
    this.idle?.();
  }
}
