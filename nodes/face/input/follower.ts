import type { ReactiveControllerHost } from "lit";
import { Latest } from "./latest";

/**
 * The value of a slider or a list. It is the user's while they hold the control or their order is under way.
 * Otherwise it is the radio's, so it goes back by itself after a refusal.
 */
export class Follower<Value> {
  private readonly orders: Latest<Value>;
  private own: Value | undefined;
  private held = false;

  constructor(
    private readonly host: ReactiveControllerHost,
    deliver: (value: Value) => Promise<unknown>,
  ) {
    this.orders = new Latest(deliver, () => this.settle());
  }

  shown<Actual>(actual: Actual): Value | Actual {
    return this.own ?? actual;
  }

  move(value: Value): void {
    this.own = value;
    this.orders.send(value);
    this.host.requestUpdate();
  }

  /** Until the pointer is lifted, wherever that happens. */
  hold(): void {
    this.held = true;
    const holding = new AbortController();
    const release = (): void => {
      holding.abort();
      this.held = false;
      this.settle();
    };
    for (const event of ["pointerup", "pointercancel", "contextmenu"])
      window.addEventListener(event, release, { capture: true, signal: holding.signal });
  }

  private settle(): void {
    if (this.held || this.orders.busy) return;
    this.own = undefined;
    this.host.requestUpdate();
  }
}
