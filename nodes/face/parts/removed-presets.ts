import { css, html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { RemoteView } from "../../remote/contract";
import type { FaceModel } from "../model";
import { fill, strings } from "../strings";

export type RemovedPreset = RemoteView["removedPresets"][number];

const words = strings.presets;

/** Whatever has left the list, newest first. */
export function removedPresets(
  { view, ready }: FaceModel,
  restore: (preset: RemovedPreset) => unknown,
): TemplateResult | typeof nothing {
  if (view.removedPresets.length === 0) return nothing;
  const row = (preset: RemovedPreset): TemplateResult => {
    const { name, display } = preset;
    return html`<li class="row">
      <span class="grow">${name} <span class="hint">${name === display ? nothing : display}</span></span>
      <button
        aria-label=${fill(words.restoreLabel, { name, frequency: display })}
        ?disabled=${!ready}
        @click=${() => restore(preset)}
      >
        ${words.restore}
      </button>
    </li>`;
  };
  return html`<h3 class="removed-title">${words.removedTitle}</h3>
    <ul class="removed-presets">
      ${repeat(view.removedPresets, ({ name, frequencyKHz }) => `${frequencyKHz} ${name}`, row)}
    </ul>`;
}

export const removedStyles = css`
  .removed-title {
    margin-top: var(--gap);
  }
  li + li {
    margin-top: 4px;
  }
  li .grow {
    overflow-wrap: anywhere;
  }
  li .hint {
    white-space: nowrap;
  }
`;
