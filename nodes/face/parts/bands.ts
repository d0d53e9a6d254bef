import { css, html, type TemplateResult } from "lit";
import { MODE_NAMES } from "../../../src/protocol/modes";
import { define, Part } from "../element";
import { Follower } from "../input/follower";
import { bandChoice, select } from "../input/select";
import { strings } from "../strings";

/** A button for each mode, which goes to its last band, and a list of all the bands. */
class Bands extends Part {
  static override styles = css`
    .row {
      flex-wrap: wrap;
    }
    .joined,
    button {
      flex: 1 1 auto;
    }
    button {
      min-width: 2.9em;
      padding: 0;
    }
    select {
      flex: 8 1 11em;
    }
  `;

  private readonly band = new Follower<string>(this, (band) => this.model.order("power", { band }));

  override render(): TemplateResult {
    const { view, ready, order } = this.model;
    const { bands, status } = view;
    const switchDecides = status.bandSelect === "switch";
    const disabled = !ready || switchDecides;
    const modes = MODE_NAMES.filter((mode) => bands.some((band) => band.mode === mode));
    return html`<div class="row">
      <div class="joined" role="group" aria-label=${strings.mode}>
        ${modes.map(
          (mode) =>
            html`<button
              aria-pressed=${mode === status.mode}
              ?disabled=${disabled}
              @click=${() => order("power", mode)}
            >
              ${mode}
            </button>`,
        )}
      </div>
      ${select(this.band, {
        label: strings.band,
        title: switchDecides ? strings.switchDecides : undefined,
        choices: bands.map(bandChoice),
        value: status.band,
        disabled,
      })}
    </div>`;
  }
}

define("si48xx-bands", Bands);
