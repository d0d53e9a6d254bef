import { css, html, type TemplateResult } from "lit";
import { define, Part } from "../element";
import { Follower } from "../input/follower";
import { slider, sliderStyles } from "../input/slider";
import { strings } from "../strings";

/** The tuning wheel of a simulated radio. */
class Wheel extends Part {
  static override styles = [
    sliderStyles,
    css`
      /* A thumbwheel seen from its edge: the ridges move, and the shading stays. */
      input {
        --thumb-width: 6px;
        --thumb-height: var(--control);
        background:
          linear-gradient(90deg, #000d, #0003 18%, #fff2 50%, #0003 82%, #000d),
          repeating-linear-gradient(90deg, #8b8781 0 2px, #67635e 2px 4px, #35322f 4px 6px) var(--at) 0 / 6px;
        box-shadow: inset 0 0 0 2px #26231f;
        --accent: #ffb347;
      }
      input:focus-visible {
        outline-color: var(--accent);
      }
    `,
  ];

  private readonly position = new Follower<number>(this, (wheel) => this.model.order("simulator", { wheel }));

  override render(): TemplateResult {
    const { view, mayAct } = this.model;
    const value = this.position.shown(view.simulator?.wheel ?? 0);
    const text = `${(value * 100).toFixed(1)}%`;
    return html`<div class="row">
      <span aria-hidden="true">${strings.wheel}</span>
      ${slider(this.position, { label: strings.wheel, value, text, max: 1, step: 0.002, disabled: !mayAct })}
    </div>`;
  }
}

define("si48xx-wheel", Wheel);
