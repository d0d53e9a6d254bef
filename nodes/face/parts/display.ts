import { css, html, nothing, type TemplateResult } from "lit";
import "../dial/dial";
import { define, Part } from "../element";
import type { FaceModel } from "../model";
import { fill, strings } from "../strings";
import { timeParts } from "../time";
import { nextAlarm } from "./clock";

/** The frequency, the lights and the dial, or a clock while the radio is off. It is dark in any theme. */
class Display extends Part {
  static override styles = css`
    :host {
      display: grid;
    }
    .display {
      --glow: #b3ada4;
      --halo: #b3ada440;
      --accent: var(--glow);
      --text: var(--glow);
      --quiet: currentColor;
      position: relative;
      display: flex;
      flex-direction: column;
      justify-content: space-evenly;
      padding: calc(var(--gap) * 3 - 13px) 14px calc(var(--gap) * 2 - 8px);
      overflow: hidden;
      border-radius: 10px;
      background: #1b1917;
      box-shadow:
        inset 0 0 0 1px #ffffff1f,
        inset 0 2px 10px #000a,
        0 1px 3px #0004;
      color: #a39d94;
      user-select: none;
    }
    [data-state="on"] {
      --glow: #ffc46b;
      --halo: #ffc46b73;
      background-image: radial-gradient(120% 75% at 50% 78%, #ffaa3c2e, transparent 75%);
      color: #d8c6a5;
    }
    [data-state="fault"] .frequency {
      --glow: #ff7a6b;
      --halo: #ff7a6b73;
    }
    [data-state="off"] .frequency {
      --glow: #e6d5b8;
    }
    .next-alarm b,
    .next-alarm .icon {
      color: #ffc46b;
    }
    .legend {
      height: 1.35em;
      font-size: 0.92em;
    }
    .band-name {
      letter-spacing: 0.08em;
    }
    .playing::before {
      content: " · ";
    }
    .frequency {
      color: var(--glow);
      white-space: nowrap;
    }
    .number {
      font-size: clamp(26px, var(--column-width) * 0.14, var(--largest-number));
      line-height: 1.1;
      text-shadow: 0 0 14px var(--halo);
    }
    .lights {
      display: grid;
      gap: 3px 7px;
      color: #938c81;
      font-size: 0.75em;
      font-weight: 700;
      letter-spacing: 0.08em;
      text-transform: uppercase;
    }
    .lights span::before {
      content: "";
      display: inline-block;
      width: 7px;
      height: 7px;
      margin-right: 0.5em;
      border-radius: 50%;
      background: #3b3732;
    }
    .lights .lit {
      color: #f3ead9;
    }
    .lights .lit::before {
      background: var(--lamp);
      box-shadow: 0 0 7px 1px var(--lamp);
    }
    .caption {
      flex-wrap: wrap;
      justify-content: space-between;
      row-gap: 0;
      min-height: 24px;
      font-size: 0.92em;
    }
    button {
      height: 24px;
      border-color: #ffffff38;
      border-radius: 12px;
      background: none;
    }
    progress {
      position: absolute;
      inset: auto 0 0;
      width: 100%;
    }
    [data-state="off"] .lights {
      visibility: hidden;
    }
    .narrow {
      display: block;
    }
    .narrow .lights {
      display: flex;
      flex-wrap: wrap;
      column-gap: 4px;
      font-weight: 400;
      letter-spacing: 0;
      text-transform: none;
    }
  `;

  override render(): TemplateResult {
    const { view, shows, outOfDate, narrow, clock } = this.model;
    const { status, progress } = view;
    const isOff = status.state === "off" && !progress;
    const [number = strings.states[status.state], unit] = isOff
      ? timeParts(clock.minutes)
      : ((progress?.display ?? status.display)?.split(" ") ?? []);
    const preset = !progress && status.preset !== status.display && status.preset;
    const [title, detail] = isOff ? [strings.states.off, clock.date] : [status.band, preset];
    const hasZoneNote = isOff && clock.zoneNote && !(shows("alarms") && view.alarms.length > 0);
    const isLive = !progress && !outOfDate;
    return html`<div class="display" data-state=${outOfDate ? "unknown" : status.state}>
      <div class="readout row ${narrow ? "narrow" : ""}">
        <div class="grow">
          <div class="legend clipped">
            <b class="band-name">${title}</b
            >${detail ? html`<span class="playing">${detail}</span>` : nothing}
          </div>
          <div class="frequency"><span class="number digits">${number}</span> ${unit}</div>
        </div>
        <div class="lights">
          ${light(strings.lights.station, "#5fe07c", isLive && !!status.station)}
          ${light(strings.lights.stereo, "#ff6a55", isLive && !!status.stereo)}
          ${light(strings.lights.muted, "#6db8ff", !outOfDate && status.muted && status.playing)}
        </div>
      </div>
      ${shows("dial") ? html`<si48xx-dial .model=${this.model}></si48xx-dial>` : nothing}
      <div class="caption row"><span class="tuned-by">${captionOf(this.model)}</span>${this.useWheel()}</div>
      ${hasZoneNote ? html`<p class="zone hint">${clock.zoneNote}</p>` : nothing}
      ${progress ? html`<progress aria-label=${strings.progress.label} value=${progress.done}></progress>` : nothing}
    </div>`;
  }

  private useWheel(): TemplateResult | typeof nothing {
    const { view, ready, shows, order } = this.model;
    const isOffered = ready && !view.progress && view.wheel !== "none" && view.status.tunedBy !== "wheel";
    if (!isOffered || !(shows("dial") || shows("tuning"))) return nothing;
    const press = (): void => {
      this.renderRoot.querySelector("si48xx-dial")?.shadowRoot?.querySelector("div")?.focus();
      void order("tune", "wheel");
    };
    return html`<button @click=${press}>${strings.useWheel}</button>`;
  }
}

function light(name: string, colour: string, lit: boolean): TemplateResult {
  const label = fill(lit ? strings.lit : strings.dark, { light: name });
  return html`<span role="img" aria-label=${label} class=${lit ? "lit" : ""} style="--lamp: ${colour}"
    >${name}</span
  >`;
}

function captionOf(model: FaceModel): TemplateResult | string {
  const { view, busy, outOfDate } = model;
  const { status, progress, wheel } = view;
  if (outOfDate) return strings.outOfDate;
  if (busy) return busy;
  if (progress)
    return fill(strings.progress[progress.search], {
      percent: Math.floor(progress.done * 100),
      found: progress.found,
    });
  const tunedBy = wheel === "none" || status.state === "fault" ? "" : strings.tunedBy[status.tunedBy];
  const showsAlarm = status.state === "off" || !(model.shows("dial") || model.shows("tuning"));
  return (showsAlarm && nextAlarm(model)) || tunedBy;
}

define("si48xx-display", Display);
