import { css, html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Follower } from "./follower";

interface Slider {
  readonly label: string;
  readonly value: number;
  readonly min?: number;
  readonly max: number;
  readonly step?: number;
  readonly disabled: boolean;
  /** The value in words. */
  readonly text?: string;
  readonly title?: string;
}

export function slider(follower: Follower<number>, options: Slider): TemplateResult {
  const { label, value, min = 0, max, step = 1, disabled, text, title } = options;
  return html`<input
    type="range"
    aria-label=${label}
    aria-valuetext=${text ?? nothing}
    title=${title ?? nothing}
    min=${min}
    max=${max}
    step=${step}
    style="--at: ${((value - min) / (max - min) || 0) * 100}%"
    ?disabled=${disabled}
    .value=${live(String(value))}
    @pointerdown=${() => follower.hold()}
    @input=${({ target }: Event) => follower.move((target as HTMLInputElement).valueAsNumber)}
  />`;
}

export const sliderStyles = css`
  input {
    --thumb-width: calc(var(--control) * 0.55);
    --thumb-height: var(--thumb-width);
    flex: 1 1 60px;
    width: 0;
    padding: 0;
    border: 0;
    appearance: none;
    background: linear-gradient(90deg, var(--accent) var(--at), var(--line) var(--at)) center / 100% 4px
      no-repeat;
  }
  input::-webkit-slider-thumb {
    width: var(--thumb-width);
    height: var(--thumb-height);
    border-radius: 99px;
    appearance: none;
    background: var(--accent);
    box-shadow: 0 0 3px #0007;
  }
  input::-moz-range-thumb {
    width: var(--thumb-width);
    height: var(--thumb-height);
    border: 0;
    border-radius: 99px;
    background: var(--accent);
  }
`;
