import { html, nothing, type TemplateResult } from "lit";

const SPEAKER = "M4 10v4h3l4 4V6l-4 4z";

/** Lines on a grid of 24 by 24. */
export const ICONS = {
  power: "M12 3v9M7 6.3a8 8 0 1 0 10 0",
  sound: `${SPEAKER}M15 9a4.5 4.5 0 0 1 0 6M18 6a9 9 0 0 1 0 12`,
  muted: `${SPEAKER}M16 9.5l5 5m0-5l-5 5`,
  down: "M15 6l-6 6 6 6",
  up: "M9 6l6 6-6 6",
  "seek down": "M11 6l-6 6 6 6M19 6l-6 6 6 6",
  "seek up": "M5 6l6 6-6 6M13 6l6 6-6 6",
  more: "M6 15l6-6 6 6",
  less: "M6 9l6 6 6-6",
  pencil: "M4 20l1-4L16 5l3 3L8 19zM14 7l3 3",
  close: "M6 6l12 12M18 6L6 18",
  bin: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13M10 11v5M14 11v5",
  alarm: "M12 6a7 7 0 1 0 .01 0M12 9.5V13l2.5 2M3 6l3-3M21 6l-3-3",
} as const;

export function icon(path: string): TemplateResult {
  return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${path} /></svg>`;
}

interface IconButton {
  readonly label: string;
  readonly press: () => unknown;
  readonly kind?: string;
  readonly disabled?: boolean;
  readonly pressed?: boolean;
  readonly title?: string;
}

export function iconButton(path: string, options: IconButton): TemplateResult {
  const { label, press, kind = "", disabled, pressed, title = label } = options;
  return html`<button
    type="button"
    class="square ${kind}"
    aria-label=${label}
    aria-pressed=${pressed ?? nothing}
    title=${title}
    ?disabled=${disabled}
    @click=${press}
  >
    ${icon(path)}
  </button>`;
}
