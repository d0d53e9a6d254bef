import { Latest } from "../../face/input/latest";

/**
 * A control's value. It is the hand's while the hand holds it or its request is under way, and otherwise
 * the radio's, so it goes back by itself after a refusal.
 */
export class Follower<Value> {
  private readonly requests: Latest<Value>;
  private showActual: (() => void) | undefined;
  private held = false;

  constructor(
    private readonly show: (value: Value | null) => void,
    deliver: (value: Value) => Promise<unknown>,
  ) {
    this.requests = new Latest(deliver, () => this.settle());
  }

  follow(actual: Value | null): void {
    this.showActual = () => this.show(actual);
    this.settle();
  }

  move(value: Value): void {
    this.show(value);
    this.requests.send(value);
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
    if (!this.held && !this.requests.busy) this.showActual?.();
  }
}

/** `decorate` is told the value shown. The CSS gets it as `--si48xx-share`, from 0 to 1. */
export function followSlider(
  slider: HTMLInputElement,
  deliver: (value: number) => Promise<unknown>,
  decorate: (value: number) => void,
): Follower<number> {
  const follower = new Follower((value) => {
    slider.valueAsNumber = value ?? 0;
    slider.style.setProperty("--si48xx-share", String(slider.valueAsNumber / Number(slider.max) || 0));
    decorate(slider.valueAsNumber);
  }, deliver);
  slider.addEventListener("pointerdown", () => follower.hold());
  slider.addEventListener("input", () => follower.move(slider.valueAsNumber));
  return follower;
}

export function followSelect(
  select: HTMLSelectElement,
  deliver: (value: string) => Promise<unknown>,
): Follower<string> {
  const follower = new Follower((value) => {
    if (select.value !== value) select.value = value ?? "";
  }, deliver);
  select.addEventListener("change", () => follower.move(select.value));
  return follower;
}
