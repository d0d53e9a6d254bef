import { html, nothing, type ReactiveControllerHost, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";

interface Field {
  readonly label: string;
  readonly disabled: boolean;
  /** What it shows while nothing is typed. */
  readonly value?: string;
  readonly placeholder?: string;
  readonly longest?: number;
  readonly left?: () => void;
  readonly escaped?: () => void;
}

/** What is typed into one text field. It stays until the radio takes it or the user presses Escape. */
export class Draft {
  typed: string | undefined;
  private refused = false;
  private underWay: string | undefined;

  constructor(private readonly host: ReactiveControllerHost) {}

  set(typed?: string, refused = false): void {
    this.typed = typed;
    this.refused = refused;
    this.host.requestUpdate();
  }

  /** Tells whether the draft is finished. A late reply leaves newer typing alone. */
  async submit(deliver: (text: string) => Promise<boolean>): Promise<boolean> {
    const typed = this.typed ?? "";
    if (typed === this.underWay) return false;
    this.underWay = typed;
    const taken = await deliver(typed.trim());
    if (this.underWay === typed) this.underWay = undefined;
    if ((this.typed ?? "") !== typed) return false;
    this.set(taken ? undefined : typed, !taken);
    return taken;
  }

  field({ label, disabled, value = "", placeholder, longest, left, escaped }: Field): TemplateResult {
    const keyDown = (event: KeyboardEvent): void => {
      // The host cannot see into shadow DOM that this is a text field, and could take the key for a shortcut.
      if (!event.ctrlKey && !event.metaKey && !event.altKey) event.stopPropagation();
      if (event.key !== "Escape") return;
      this.set();
      escaped?.();
    };
    return html`<input
      type="text"
      autocomplete="off"
      spellcheck="false"
      aria-label=${label}
      aria-invalid=${this.refused || nothing}
      placeholder=${placeholder ?? nothing}
      maxlength=${longest ?? nothing}
      ?disabled=${disabled}
      .value=${live(this.typed ?? value)}
      @input=${({ target }: Event) => this.set((target as HTMLInputElement).value)}
      @keydown=${keyDown}
      @blur=${() => this.refused || left?.()}
    />`;
  }
}

/** A form's listener that keeps the page where it is. */
export function submitting(action: () => unknown): (event: Event) => void {
  return (event) => {
    event.preventDefault();
    action();
  };
}
