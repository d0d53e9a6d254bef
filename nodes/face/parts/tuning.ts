import { css, html, nothing, type TemplateResult } from "lit";
import { define, Part } from "../element";
import { iconButton, ICONS } from "../icons";
import { strings } from "../strings";

/** Step, seek and scan. */
class Tuning extends Part {
  static override styles = css`
    button,
    .square {
      flex: 1 1 0;
      padding: 0;
    }
    .scan {
      flex-grow: 1.6;
    }
  `;

  override render(): TemplateResult {
    const { view, ready, shows, order } = this.model;
    const disabled = !ready || view.status.state === "off" || view.status.state === "fault";
    const moves = (...names: (keyof typeof strings.moves)[]): TemplateResult[] =>
      (shows("tuning") ? names : []).map((move) =>
        iconButton(ICONS[move], { label: strings.moves[move], disabled, press: () => order("tune", move) }),
      );
    const search = view.progress ? "stop" : "scan";
    return html`<div class="joined">
      ${moves("seek down", "down")}
      ${
        shows("scan") || view.progress
          ? html`<button class="scan" ?disabled=${disabled} @click=${() => order("tune", search)}>
              ${strings[search]}
            </button>`
          : nothing
      }
      ${moves("up", "seek up")}
    </div>`;
  }
}

define("si48xx-tuning", Tuning);
