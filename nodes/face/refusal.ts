import { html, type LitElement, nothing, type TemplateResult } from "lit";
import { messageOf } from "../../src/errors";
import { iconButton, ICONS } from "./icons";
import { strings } from "./strings";

/** Why this browser's last order was not obeyed. */
export class Refusal {
  private reason = "";
  private fault: string | undefined;
  private orders = 0;
  private lastRefused = 0;

  constructor(private readonly host: LitElement) {}

  show(reason: string): void {
    this.reason = reason;
    this.host.requestUpdate();
    if (reason) void this.host.updateComplete.then(() => this.scrollIntoView());
  }

  /** Tells whether the order was taken. */
  async watch(send: () => Promise<void>): Promise<boolean> {
    const number = ++this.orders;
    try {
      await send();
      // A slow reply must not hide why a later order was refused.
      if (number > this.lastRefused) this.show("");
      return true;
    } catch (error) {
      this.lastRefused = Math.max(number, this.lastRefused);
      this.show(messageOf(error));
      return false;
    }
  }

  /** The face shows a fault's text already, so it is not given twice. Its refusal ends with it. */
  render(fault: string | undefined): TemplateResult | typeof nothing {
    if (this.reason === this.fault && fault !== this.fault) this.reason = "";
    this.fault = fault;
    if (!this.reason) return nothing;
    return html`<div class="refusal note row">
      <span class="grow" role="alert">${this.reason === fault ? strings.inFault : this.reason}</span>
      ${iconButton(ICONS.close, { label: strings.dismiss, kind: "plain", press: () => this.show("") })}
    </div>`;
  }

  private scrollIntoView(): void {
    this.host.renderRoot.querySelector(".refusal")?.scrollIntoView({ block: "nearest" });
  }
}
