import { html, type TemplateResult } from "lit";
import { define, Part } from "../element";
import { Draft, submitting } from "../input/draft";
import { strings } from "../strings";

/** A field that takes what a tune node takes. What is refused stays in it, to be corrected. */
class Entry extends Part {
  private readonly draft = new Draft(this);

  override render(): TemplateResult {
    const { view, ready } = this.model;
    const { label, tune, examples } = strings.entry;
    return html`<form class="joined" @submit=${submitting(() => this.tune())}>
      ${this.draft.field({ label, placeholder: examples[view.status.mode ?? "FM"], disabled: !ready })}
      <button ?disabled=${!ready}>${tune}</button>
    </form>`;
  }

  private async tune(): Promise<void> {
    if (this.draft.typed?.trim()) await this.draft.submit((text) => this.model.order("tune", text));
    else await this.focusOn("input");
  }
}

define("si48xx-entry", Entry);
