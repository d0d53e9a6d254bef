import { css, html, LitElement, type TemplateResult } from "lit";
import type { RemoteView } from "../../remote/contract";
import { define } from "../element";
import { strings } from "../strings";
import { controls } from "../styles";
import { Speaker } from "./speaker";

/** A button that plays a simulated radio through the browser. It is silent without a view. */
class Listen extends LitElement {
  static override properties = { view: { attribute: false }, audio: { state: true } };
  static override styles = [
    controls,
    css`
      button {
        display: block;
        height: max(28px, var(--control) - 6px);
        padding: 0 1em;
        border-radius: 99px;
      }
    `,
  ];

  declare view: RemoteView | undefined;
  declare private audio: { readonly context: AudioContext; readonly speaker: Speaker } | undefined;

  /** It stays pressed while it is off the page, since a host may only be moving it. */
  override connectedCallback(): void {
    super.connectedCallback();
    void this.audio?.context.resume();
    if (this.audio) this.announce();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    void this.audio?.context.suspend();
    if (this.audio) this.announce();
  }

  protected override render(): TemplateResult {
    return html`<button
      aria-pressed=${this.audio !== undefined}
      title=${strings.listen.hint}
      @click=${() => (this.audio ? this.stop() : this.start())}
    >
      ${strings.listen.label}
    </button>`;
  }

  protected override updated(): void {
    this.audio?.speaker.play(this.view?.simulator?.sound ?? null);
  }

  /** Browsers allow sound only from a press. */
  private start(): void {
    const context = new AudioContext();
    this.audio = { context, speaker: new Speaker(context) };
    this.announce();
  }

  private stop(): void {
    void this.audio?.context.close();
    this.audio = undefined;
    this.announce();
  }

  /** A host that stops its updates while it is hidden has to keep them up for a listener. */
  private announce(): void {
    const detail = this.isConnected && this.audio !== undefined;
    this.dispatchEvent(new CustomEvent("listen", { detail, bubbles: true, composed: true }));
  }
}

define("si48xx-listen", Listen);
