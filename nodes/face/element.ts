import { type CSSResultGroup, type CSSResultOrNative, LitElement, type PropertyDeclarations } from "lit";
import { FocusKeeper } from "./input/focus-keeper";
import type { FaceModel } from "./model";
import { controls } from "./styles";

/** An element that is drawn from a model, has the styles of `controls`, and never drops the keyboard's focus. */
export class Part<Model = FaceModel> extends LitElement {
  static override properties: PropertyDeclarations = { model: { attribute: false } };
  declare model: Model;

  constructor() {
    super();
    this.addController(new FocusKeeper(this));
  }

  protected static override finalizeStyles(own: CSSResultGroup = []): CSSResultOrNative[] {
    return super.finalizeStyles([controls, own]);
  }

  /** Waits for the next drawing, which may be the one that adds the control. */
  protected async focusOn(selector: string): Promise<void> {
    await this.updateComplete;
    const control = this.renderRoot.querySelector<HTMLElement>(selector);
    control?.focus();
    if (control instanceof HTMLInputElement) control.select();
  }
}

/** An element's width, which draws the element again when it changes. Old browsers have no container queries. */
export class Width {
  /** 0 until it is known. */
  px = 0;

  constructor(host: LitElement) {
    new ResizeObserver(([entry]) => {
      const px = Math.round(entry?.contentRect.width ?? 0);
      if (px === this.px) return;
      this.px = px;
      // A new height within the observer's own call would be reported as an error of the page.
      requestAnimationFrame(() => host.requestUpdate());
    }).observe(host);
  }
}

/** A page can load the script twice, as the editor does when the package is installed again. */
export function define(tag: string, element: CustomElementConstructor): void {
  if (!customElements.get(tag)) customElements.define(tag, element);
}
