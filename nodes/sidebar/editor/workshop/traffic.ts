import { css, html, LitElement, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { define } from "../../../face/element";
import { icon } from "../../../face/icons";
import { controls } from "../../../face/styles";
import type { TrafficBatch, TrafficLine } from "../../contract";
import { hex } from "../../diagnosis";
import { text } from "../red";
import { foldStyles, summary } from "./fold";

const MOST_ROWS = 200;
const NEAR_THE_END_PX = 8;
const ARROWS: Readonly<Record<TrafficLine["direction"], string>> = {
  write: "M3 12h18m-6-6l6 6-6 6",
  read: "M21 12H3m6-6l-6 6 6 6",
  reset: "M20 14a8 8 0 1 1-1-6m1-5v5h-5",
};
const CLOCK = new Intl.DateTimeFormat(undefined, {
  hourCycle: "h23",
  hour: "2-digit",
  minute: "2-digit",
  second: "2-digit",
  fractionalSecondDigits: 3,
});

/** The fold with the recent bus traffic, newest last. It fires "toggle" when it opens or closes. */
export class TrafficLog extends LitElement {
  static override styles = [
    controls,
    foldStyles,
    css`
      .log {
        height: 200px;
        overflow-y: auto;
        border: 1px solid var(--rule);
        border-radius: 5px;
        background: var(--red-ui-tertiary-background);
        font-size: 11px;
        user-select: text;
      }
      .gap {
        padding: 8px;
        font-style: italic;
        text-align: center;
      }
      .line {
        display: grid;
        grid-template-columns: 17px 1fr auto;
        padding: 2px 6px;
      }
      .line:not(.read, :first-of-type) {
        border-top: 1px solid var(--rule);
      }
      .line .icon {
        font-size: 8px;
      }
      .write .icon {
        color: var(--accent);
      }
      .meaning {
        grid-column: 2 / -1;
        overflow-wrap: anywhere;
      }
      code {
        color: var(--quiet);
        font: 10px var(--red-ui-monospace-font);
      }
      .bytes {
        grid-column: 2;
      }
      button {
        display: block;
        height: 24px;
        margin: 6px 0 0 auto;
      }
    `,
  ];

  private rows: TemplateResult[] = [];
  private atTheEnd = true;

  get open(): boolean {
    return !!this.shadowRoot?.querySelector("details")?.open;
  }

  private get log(): HTMLElement | null | undefined {
    return this.shadowRoot?.querySelector<HTMLElement>(".log");
  }

  add({ dropped, lines }: TrafficBatch): void {
    const gap = dropped > 0 ? [html`<p class="gap">${text("traffic.dropped", { count: dropped })}</p>`] : [];
    this.rows = [...this.rows, ...gap, ...lines.map(row)].slice(-MOST_ROWS);
    this.requestUpdate();
  }

  readonly clear = (): void => {
    this.rows = [];
    this.requestUpdate();
  };

  override willUpdate(): void {
    const { log } = this;
    this.atTheEnd = !log || log.scrollHeight - log.scrollTop - log.clientHeight <= NEAR_THE_END_PX;
  }

  override render(): TemplateResult {
    const itself = (line: TemplateResult): TemplateResult => line;
    return html`<details @toggle=${() => this.dispatchEvent(new Event("toggle"))}>
      ${summary(text("traffic.title"))}
      <div class="log" role="log" aria-live="off" tabindex="0" aria-label=${text("traffic.title")}>
        ${this.rows.length > 0 ? repeat(this.rows, itself, itself) : html`<p class="gap">${text("traffic.empty")}</p>`}
      </div>
      <button @click=${this.clear}>${text("traffic.clear")}</button>
    </details>`;
  }

  /** Keeps to the end of the log, unless the user has scrolled back. */
  override updated(): void {
    if (this.atTheEnd) this.log?.scrollTo(0, this.log.scrollHeight);
  }
}

function row({ time, direction, bytes, text: meaning }: TrafficLine): TemplateResult {
  const way = text(`traffic.directions.${direction}`);
  return html`<div class="line ${direction}">
    <span role="img" aria-label=${way} title=${way}>${icon(ARROWS[direction])}</span>
    <span class="meaning">${meaning}</span><code class="bytes">${hex(bytes)}</code
    ><code>${CLOCK.format(time)}</code>
  </div>`;
}

define("si48xx-traffic", TrafficLog);
