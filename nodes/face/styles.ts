import { css, type CSSResult } from "lit";

/**
 * A background with `percent` of --tint, or else of the accent, in the ground's colour.
 * Old browsers have no color-mix(), so this is a small piece of a very long gradient.
 */
export function tinted(percent: number): CSSResult {
  // postcss-lit-disable-next-line
  return css`linear-gradient(var(--tint, var(--accent)) ${(percent - 100) * 100}%, var(--ground) ${percent * 100}%)`;
}

/** Text always has the host's own colour, so no accent can make it hard to read. */
export const theme = css`
  :host {
    --ground: var(--si48xx-background, Canvas);
    --text: var(--si48xx-text, CanvasText);
    --accent: var(--si48xx-accent, #e08a1e);
    --quiet: var(--text);
    --line: #80808088;
    --wash: #8080801c;
    --good: #2f9e4f;
    --bad: #e0483a;
    color: var(--text);
  }
  @supports (color: oklch(from red l c h)) and (color: color-mix(in srgb, red, red)) {
    :host {
      --quiet: color-mix(in srgb, var(--text) 86%, var(--ground));
      /* A middle lightness shows on both light and dark. */
      /* stylelint-disable-next-line function-disallowed-list */
      --accent: oklch(from var(--si48xx-accent, #e08a1e) clamp(0.58, l, 0.66) c h);
    }
  }
`;

/** Sized by --control, --gap and --radius. A control or a note takes its colour from --tint. */
export const controls = css`
  :host {
    display: block;
    min-width: 0;
  }
  * {
    box-sizing: border-box;
  }
  [hidden] {
    display: none !important;
  }
  h2,
  h3,
  p,
  ul,
  form {
    margin: 0;
    padding: 0;
    font: inherit;
  }
  button,
  select,
  input {
    height: var(--control);
    margin: 0;
    padding: 0 0.7em;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--ground);
    color: var(--text);
    font: inherit;
    text-overflow: ellipsis;
    white-space: nowrap;
    cursor: pointer;
    touch-action: manipulation;
  }
  select,
  [type="text"] {
    flex: 1 1 0;
    width: 0;
  }
  select {
    padding-right: 0;
  }
  [type="text"] {
    cursor: text;
  }
  ::placeholder {
    color: var(--quiet);
    font-style: italic;
  }
  @media (hover: hover) {
    button:where(:hover:enabled) {
      background: var(--wash);
    }
  }
  button[aria-pressed="true"],
  button.due,
  .due select {
    z-index: 1;
    border-color: var(--tint, var(--accent));
    background: ${tinted(20)};
  }
  [aria-invalid] {
    z-index: 1;
    border-color: var(--bad);
  }
  :disabled {
    opacity: 0.55;
    cursor: default;
  }
  :focus-visible {
    z-index: 2;
    outline: 2px solid var(--text);
    outline-offset: -2px;
  }
  [tabindex="-1"]:focus-visible {
    outline: 0;
  }
  [aria-invalid]:focus-visible {
    outline-color: var(--bad);
  }
  .icon {
    flex: none;
    width: 1.4em;
    height: 1.4em;
    fill: none;
    stroke: currentColor;
    stroke-width: 2.2;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  .square {
    display: grid;
    flex: none;
    place-content: center;
    width: var(--control);
    padding: 0;
  }
  .plain {
    height: calc(var(--control) - 6px);
    border: 0;
    background: none;
  }
  .plain:not(.square) {
    flex: none;
    font-weight: 700;
  }
  .row {
    display: flex;
    align-items: center;
    gap: var(--gap);
  }
  .joined {
    display: flex;
  }
  .joined > :not(:first-child) {
    margin-left: -1px;
    border-top-left-radius: 0;
    border-bottom-left-radius: 0;
  }
  .joined > :not(:last-child) {
    border-top-right-radius: 0;
    border-bottom-right-radius: 0;
  }
  .grow {
    flex: 1;
    min-width: 0;
  }
  .clipped {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .digits {
    font-variant-numeric: tabular-nums;
  }
  .hint {
    color: var(--quiet);
    font-size: 0.92em;
  }
  h3 {
    color: var(--quiet);
    font-size: 0.84em;
    font-weight: 700;
    letter-spacing: 0.08em;
    text-transform: uppercase;
  }
  .note {
    padding: 0.6em 0.8em;
    border-left: 3px solid var(--tint, var(--accent));
    border-radius: 4px;
    background: ${tinted(12)};
    overflow-wrap: anywhere;
    -webkit-user-select: text;
    user-select: text;
  }
  .note.row {
    padding: 3px 3px 3px 0.8em;
  }
  progress {
    height: 4px;
    border: 0;
    appearance: none;
    background: #8884;
  }
  progress::-webkit-progress-bar {
    background: none;
  }
  progress::-webkit-progress-value {
    background: var(--accent);
  }
  progress::-moz-progress-bar {
    background: var(--accent);
  }
  @media (forced-colors: active) {
    button[aria-pressed="true"] {
      border: 3px solid Highlight;
    }
    [type="range"] {
      appearance: auto !important;
    }
  }
`;
