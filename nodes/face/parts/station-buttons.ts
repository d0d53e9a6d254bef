// What the presets and the stations of a scan share.
import { css, html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { FaceModel } from "../model";

export interface StationButton {
  /** A button keeps the focus while the list changes around it. */
  readonly key: number;
  readonly name: string;
  readonly number?: number;
  readonly detail: string;
  readonly title?: string;
  readonly playing: boolean;
  readonly press: () => unknown;
}

export function stationButtons(
  { ready, dense }: FaceModel,
  stations: readonly StationButton[],
): TemplateResult {
  const button = ({ name, number, detail, title, playing, press }: StationButton): TemplateResult => {
    const small = dense ? number : [number, detail].filter(Boolean).join(" · ");
    return html`<button aria-pressed=${playing} title=${title ?? nothing} ?disabled=${!ready} @click=${press}>
      <span class="clipped" data-small=${small || nothing} aria-hidden="true"></span
      ><span class="clipped">${name}</span>
    </button>`;
  };
  return html`<div class=${dense ? "pills" : "tiles"}>${repeat(stations, ({ key }) => key, button)}</div>`;
}

export const stationStyles = css`
  :host {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
  }
  [data-small]::before {
    content: attr(data-small);
    font-size: 0.84em;
    font-weight: 400;
  }
  button span {
    max-width: 100%;
  }
  .pills {
    display: flex;
    flex-wrap: wrap;
    gap: 5px;
  }
  .pills button {
    height: 26px;
    padding: 0 10px;
    overflow: hidden;
    border-radius: 13px;
  }
  .pills [data-small] {
    margin-right: 5px;
  }
  .tiles {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(clamp(88px, var(--face-width) * 0.15, 130px), 1fr));
    gap: var(--gap);
  }
  .tiles button {
    display: flex;
    flex-direction: column-reverse;
    align-items: flex-start;
    justify-content: center;
    height: calc(var(--control) + 8px);
    padding: 0 0 0 0.6em;
    font-weight: 700;
    line-height: 1.2;
  }
`;
