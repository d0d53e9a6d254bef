import { css, html, type TemplateResult } from "lit";
import { AM_WIDTHS_HZ, FLAT_FM_TONE } from "../../../src/simulator/sound";
import { define, Part } from "../element";
import { Follower } from "../input/follower";
import { slider, sliderStyles } from "../input/slider";
import { fill, strings } from "../strings";

const WIDTHS_KHZ = AM_WIDTHS_HZ.map((hz) => (hz / 1000).toFixed(1));

class Tone extends Part {
  static override styles = [
    sliderStyles,
    css`
      input {
        background-image: linear-gradient(var(--line), var(--line));
      }
      span {
        min-width: var(--control);
      }
      .tone {
        width: 4.6em;
        text-align: right;
        white-space: nowrap;
      }
    `,
  ];

  private readonly tone = new Follower<number>(this, (tone) => this.model.order("set", { tone }));

  override render(): TemplateResult {
    const { view, ready } = this.model;
    const { min, max } = view.tone;
    const value = this.tone.shown(view.tone.value);
    const text =
      min === 0
        ? inFm(value - FLAT_FM_TONE)
        : fill(strings.tone.width, { kHz: WIDTHS_KHZ[value - 1] ?? value });
    return html`<div class="row">
      <span aria-hidden="true">${strings.tone.label}</span>
      ${slider(this.tone, { label: strings.tone.label, value, text, min, max, disabled: !ready })}
      <span class="tone" aria-hidden="true">${text}</span>
    </div>`;
  }
}

function inFm(steps: number): string {
  const { flat, bass, treble } = strings.tone;
  return steps === 0 ? flat : fill(steps < 0 ? bass : treble, { steps: Math.abs(steps) });
}

define("si48xx-tone", Tone);
