import { css, html, type LitElement, nothing, type ReactiveController, type TemplateResult } from "lit";

interface Shown {
  readonly label: string;
  readonly wholeScreen: boolean;
  /** Undefined closes it. */
  readonly content: TemplateResult | undefined;
}

/** A page's scroll bar would shine beside the black. */
const PAGE_STYLE = "html { overflow: hidden !important; background: #000 !important }";

/** A finger that rests would open the browser's menu, and its touch would be lost. */
const noMenu = (event: Event): void => event.preventDefault();

/** Lies over the face, or over the whole screen. After it closes, it fades out and takes all taps for `guardMs`. */
export class Overlay implements ReactiveController {
  private state: "closed" | "open" | "fading" = "closed";
  private timer: number | undefined;
  private readonly pageStyle = Object.assign(document.createElement("style"), { textContent: PAGE_STYLE });

  constructor(
    private readonly host: LitElement,
    private readonly guardMs: number,
  ) {
    host.addController(this);
  }

  private get dialog(): HTMLDialogElement | null | undefined {
    return this.host.shadowRoot?.querySelector("dialog");
  }

  render({ label, wholeScreen, content }: Shown): TemplateResult | typeof nothing {
    if (content) {
      window.clearTimeout(this.timer);
      this.state = "open";
    } else if (this.state === "open") {
      this.timer = window.setTimeout(this.close, this.guardMs);
      this.state = "fading";
    }
    if (this.state === "closed") return nothing;
    const [kind, style] = [`overlay ${this.state}`, `animation-duration: ${this.guardMs}ms`];
    // Escape closes any dialog, so it is opened again.
    return wholeScreen
      ? html`<dialog
          class=${kind}
          style=${style}
          aria-label=${label}
          @close=${this.redraw}
          @contextmenu=${noMenu}
        >
          ${content}
        </dialog>`
      : html`<div class=${kind} style=${style} role="group" aria-label=${label}>${content}</div>`;
  }

  hostUpdated(): void {
    const { dialog, pageStyle } = this;
    if (!dialog?.isConnected) pageStyle.remove();
    else if (!dialog.open) {
      dialog.showModal();
      document.head.append(pageStyle);
    }
  }

  /** A dialog that is moved, as at a deploy, is no longer above the page. */
  hostDisconnected(): void {
    this.dialog?.close();
    this.pageStyle.remove();
  }

  hostConnected(): void {
    this.redraw();
  }

  private readonly redraw = (): void => this.host.requestUpdate();

  private readonly close = (): void => {
    this.state = "closed";
    // This gives the focus back.
    this.dialog?.close();
    this.redraw();
  };
}

/** Dark in any theme, for eyes that have just opened. It goes after `theme`. */
export const overlayStyles = css`
  :host {
    --si48xx-background: #000;
    --si48xx-text: #e6d5b8;
    --si48xx-accent: #e08a1e;
    display: contents;
  }
  .overlay {
    z-index: 3;
    grid-area: 1 / 1;
    min-width: 0;
    border-radius: 10px;
    background: #000;
    color: var(--text);
    -webkit-user-select: none;
    user-select: none;
    /* stylelint-disable-next-line plugin/browser-compat -- only phones have it, and would flash the whole screen */
    -webkit-tap-highlight-color: transparent;
    touch-action: manipulation;
  }
  dialog.overlay {
    width: 100%;
    max-width: none;
    height: 100%;
    max-height: none;
    padding: 0;
    border: 0;
    border-radius: 0;
    outline: 0;
    touch-action: none;
  }
  ::backdrop {
    background: none;
  }
  .fading {
    animation: fade ease-out forwards;
  }
  @keyframes fade {
    to {
      opacity: 0;
    }
  }
`;
