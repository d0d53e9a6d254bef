import { css, html, type TemplateResult } from "lit";
import { define, Part } from "../element";
import { icon, ICONS } from "../icons";
import { strings } from "../strings";
import { controls } from "../styles";

/** Snooze and Stop, large enough for a sleepy hand. */
class Alarm extends Part {
  static override styles = [
    controls,
    css`
      .note.row {
        flex-wrap: wrap;
        padding: var(--gap);
      }
      p {
        flex: 1 1 14em;
        font-weight: 700;
      }
      .answers {
        flex: 1 1 14em;
      }
      button {
        flex: 1;
        height: calc(var(--control) * 1.2);
        font-size: 1.15em;
        font-weight: 700;
      }
    `,
  ];

  override render(): TemplateResult {
    const { view, mayAct, order } = this.model;
    const state = view.status.alarm ?? "ringing";
    return html`<div class="alarm note row" role="group" aria-label=${strings.alarm.label}>
      <p class="row" role="alert">${icon(ICONS.alarm)}${strings.alarm[state]}</p>
      <div class="answers row">
        <button
          class="due"
          ?disabled=${!mayAct || state === "snoozed"}
          @click=${() => order("alarm", "snooze")}
        >
          ${strings.alarm.snooze}
        </button>
        <button ?disabled=${!mayAct} @click=${() => order("alarm", "stop")}>${strings.alarm.stop}</button>
      </div>
    </div>`;
  }
}

define("si48xx-alarm", Alarm);
