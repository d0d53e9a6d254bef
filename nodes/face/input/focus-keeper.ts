import type { LitElement, ReactiveController } from "lit";

/**
 * A browser drops the focus when its control is disabled or removed. This moves it to the enclosing element
 * with `tabindex="-1"` instead, and back when the control works again.
 */
export class FocusKeeper implements ReactiveController {
  private control: HTMLElement | undefined;
  private standIn: HTMLElement | undefined;

  constructor(private readonly host: LitElement) {}

  hostUpdate(): void {
    if (this.standIn && hasFocus(this.standIn)) return;
    this.control = focusedIn(this.host);
    this.standIn = undefined;
  }

  hostUpdated(): void {
    const { control, standIn } = this;
    if (!control) return;
    const works = control.getClientRects().length > 0 && !control.matches(":disabled");
    if (works === !standIn) return;
    this.standIn = works ? undefined : standInFor(this.host);
    (this.standIn ?? control).focus({ preventScroll: true });
  }
}

function focusedIn({ shadowRoot }: Element): HTMLElement | undefined {
  const focused = shadowRoot?.activeElement;
  return focused instanceof HTMLElement ? (focusedIn(focused) ?? focused) : undefined;
}

function hasFocus(element: HTMLElement): boolean {
  return (element.getRootNode() as ShadowRoot).activeElement === element;
}

function standInFor(host: Element): HTMLElement | undefined {
  const own = host.shadowRoot?.querySelector<HTMLElement>('[tabindex="-1"]');
  const root = host.getRootNode();
  return own ?? (root instanceof ShadowRoot ? standInFor(root.host) : undefined);
}
