import { css, html, nothing, type TemplateResult } from "lit";
import { define, Part } from "../element";
import { icon, ICONS } from "../icons";
import { fill, strings } from "../strings";

/** The radio's name and Power. A folded face also shows here what is playing. */
class Heading extends Part {
  static override styles = css`
    .row {
      gap: 4px 6px;
    }
    .title {
      line-height: 1.25;
      overflow-wrap: anywhere;
    }
    h2 {
      font-size: 1.25em;
      font-weight: 700;
    }
    .unfold {
      width: 24px;
      margin: 0 -4px 0 -6px;
    }
    .unfold + .title {
      cursor: pointer;
    }
    [aria-expanded="true"] .icon {
      transform: rotate(90deg);
    }
    .power {
      --tint: var(--good);
      flex: none;
      justify-content: center;
      min-width: calc(var(--control) + 4px);
      height: calc(var(--control) + 4px);
      padding: 0 0.4em;
      border-radius: 99px;
      font-size: 1.15em;
    }
    .power b {
      padding-right: 0.3em;
      font-size: 0.87em;
    }
    .power[aria-pressed="true"] .icon {
      color: var(--good);
    }
    .glance {
      width: fit-content;
      max-width: 100%;
      margin-top: 3px;
      padding: 2px 8px;
      border-radius: 5px;
      background: #1b1917;
      color: #c4beb5;
    }
    [data-state="on"] {
      color: #ffc46b;
    }
    [data-state="fault"] {
      color: #ff7a6b;
    }
    .narrow {
      flex-wrap: wrap;
      justify-content: flex-end;
    }
    .narrow .title {
      flex-basis: 80%;
    }
  `;

  override render(): TemplateResult {
    const { view, name, place, folded, narrow, dense, mayAct, outOfDate, order } = this.model;
    const { status, progress, part: chip } = view;
    const isOn = status.state !== "off";
    const state = view.fault && !isOn ? "fault" : status.state;
    const glance = progress?.display ?? status.label ?? strings.states[state];
    // Beside a bare symbol, a simulator's "Listen" looks like the way to turn the radio on.
    const namesPower = view.simulator && !dense && !narrow;
    return html`<div class="row ${narrow ? "narrow" : ""}">
      ${
        folded === undefined
          ? nothing
          : html`<button
              class="square plain unfold"
              aria-label=${name}
              aria-expanded=${!folded}
              title=${strings.unfold}
              @click=${this.fold}
            >
              ${icon(ICONS.up)}
            </button>`
      }
      <div class="title grow" @click=${folded === undefined ? nothing : this.fold}>
        <h2 class="name">${name}</h2>
        ${place ? html`<p class="place hint">${place}</p>` : nothing}
        ${
          folded
            ? html`<p class="glance clipped" data-state=${outOfDate ? "unknown" : state}>${glance}</p>`
            : html`<p class="chip hint">
                ${status.simulated ? fill(strings.simulatedChip, { chip }) : chip}
              </p>`
        }
      </div>
      <slot></slot>
      <button
        class="power row"
        aria-label=${strings.power}
        aria-pressed=${isOn}
        title=${strings.power}
        ?disabled=${!mayAct}
        @click=${() => order("power", isOn ? "off" : "on")}
      >
        ${icon(ICONS.power)}${namesPower ? html`<b>${strings.power}</b>` : nothing}
      </button>
    </div>`;
  }

  private readonly fold = (): void => {
    this.dispatchEvent(new Event("fold", { composed: true }));
  };
}

define("si48xx-heading", Heading);
