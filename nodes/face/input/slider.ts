import { css, html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { followDrag } from "./drag";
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
  /** A finger has to drag it. */
  readonly ignoresTaps?: boolean;
}

/** Of the control's height. */
const THUMB_SHARE = 0.55;

export function slider(follower: Follower<number>, options: Slider): TemplateResult {
  const { label, value, min = 0, max, step = 1, disabled, text, title, ignoresTaps } = options;

  function pointerDown(event: PointerEvent): void {
    const input = event.currentTarget as HTMLInputElement;
    if (input.disabled) return;
    follower.hold();
    if (event.pointerType === "mouse") return;
    ignoreOwnMoves(event, input);
    followDrag(
      event,
      (clientX) => {
        const { left, width, height } = input.getBoundingClientRect();
        const thumb = height * THUMB_SHARE;
        const before = input.value;
        // The input rounds it to a step within its range.
        input.valueAsNumber = min + ((clientX - left - thumb / 2) / (width - thumb)) * (max - min);
        if (input.value !== before) follower.move(input.valueAsNumber);
      },
      ignoresTaps,
    );
  }

  return html`<input
    type="range"
    aria-label=${label}
    aria-valuetext=${text ?? nothing}
    title=${title ?? nothing}
    min=${min}
    max=${max}
    step=${step}
    value=${value}
    style="--at: ${((value - min) / (max - min) || 0) * 100}%"
    ?disabled=${disabled}
    .value=${live(String(value))}
    @pointerdown=${pointerDown}
    @input=${({ target }: Event) => follower.move((target as HTMLInputElement).valueAsNumber)}
  />`;
}

/** A browser moves the thumb as soon as a finger lands, before it knows whether the finger scrolls. This undoes that. */
function ignoreOwnMoves(down: PointerEvent, input: HTMLInputElement): void {
  const lifted = new AbortController();
  const options = { capture: true, signal: lifted.signal };
  const undo = (event: Event): void => {
    event.stopImmediatePropagation();
    input.value = input.defaultValue;
  };
  input.addEventListener("input", undo, options);
  for (const event of ["pointerup", "touchend", "touchcancel", "keydown"])
    window.addEventListener(event, () => setTimeout(() => lifted.abort()), options);
  // Otherwise a tap is repeated as a mouse's press.
  down.preventDefault();
}

export const sliderStyles = css`
  input {
    --thumb-width: calc(var(--control) * ${THUMB_SHARE});
    --thumb-height: var(--thumb-width);
    flex: 1 1 60px;
    width: 0;
    padding: 0;
    border: 0;
    appearance: none;
    touch-action: pan-y;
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
