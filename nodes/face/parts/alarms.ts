import { css, html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { define, Part } from "../element";
import { strings } from "../strings";
import "./alarm-row";

/** The alarms that ring by the clock. */
class Alarms extends Part {
  static override styles = css`
    :host {
      display: grid;
      gap: 4px;
    }
    .rows {
      display: grid;
      grid-template-columns: repeat(auto-fill, minmax(min(100%, 280px), 1fr));
      gap: var(--gap);
      align-items: start;
    }
  `;

  override render(): TemplateResult {
    const { view, clock } = this.model;
    return html`<h3>${strings.alarms.title}</h3>
      <div class="rows">
        ${repeat(
          view.alarms,
          ({ id }) => id,
          (alarm) => html`<si48xx-alarm-row .model=${{ ...this.model, alarm }}></si48xx-alarm-row>`,
        )}
      </div>
      ${clock.zoneNote ? html`<p class="zone hint">${clock.zoneNote}</p>` : nothing}`;
  }
}

define("si48xx-alarms", Alarms);
