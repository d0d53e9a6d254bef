// What the workshop's folds share.
import { css, html, nothing, type TemplateResult } from "lit";
import type { Finding } from "../../../../src/link/link";
import { icon, ICONS } from "../../../face/icons";
import type { Model } from "../../../face/model";
import { tinted } from "../../../face/styles";
import type { RadioView } from "../../contract";

export type WorkshopModel = Model<RadioView>;
export type Result = Finding["result"];

const RING = "M12 3a9 9 0 1 0 .01 0";
const RESULT_ICONS: Readonly<Record<Result, string>> = {
  passed: `${RING}M8 12l3 3 5-6`,
  warning: "M12 3L2 20h20zM12 10v4m0 3v.01",
  failed: `${RING}M9 9l6 6m0-6l-6 6`,
  unknown: RING,
};

export function resultIcon(result: Result): TemplateResult {
  return icon(RESULT_ICONS[result]);
}

export function summary(title: string, verdict?: { result: Result; words: string }): TemplateResult {
  return html`<summary>
    ${icon(ICONS.up)}${title}
    ${verdict ? html`<span class="verdict" data-result=${verdict.result}>${verdict.words}</span>` : nothing}
  </summary>`;
}

export const foldStyles = css`
  details {
    border-top: 1px solid var(--rule);
  }
  details[open] {
    padding-bottom: 8px;
  }
  summary {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 4px;
    padding: 8px 0;
    font-size: 13px;
    cursor: pointer;
    user-select: none;
  }
  summary::-webkit-details-marker {
    display: none;
  }
  summary .icon,
  .tool .icon {
    font-size: 10px;
  }
  [open] > summary .icon {
    transform: rotate(90deg);
  }
  [data-result] {
    --tint: var(--line);
  }
  [data-result="passed"] {
    --tint: var(--good);
  }
  [data-result="warning"] {
    --tint: var(--accent);
  }
  [data-result="failed"] {
    --tint: var(--bad);
  }
  .verdict {
    margin-left: auto;
    padding: 1px 8px;
    border-radius: 9px;
    background: ${tinted(20)};
    font-size: 11px;
  }
  li {
    display: grid;
    grid-template-columns: 20px 1fr auto;
    padding: 3px 2px;
    overflow-wrap: anywhere;
    user-select: text;
  }
  li .icon {
    display: block;
    color: var(--tint);
    font-size: 11px;
  }
  .panel {
    display: grid;
    flex-basis: 100%;
    order: 1;
    gap: 8px;
    margin-bottom: 8px;
    padding: 9px 10px 10px;
    border: 1px solid var(--rule);
    border-radius: 6px;
    background: var(--red-ui-tertiary-background);
    overflow-wrap: anywhere;
    scroll-margin: 12px;
  }
  .tool {
    flex: 1 1 120px;
    justify-content: center;
    gap: 4px;
    margin-bottom: 8px;
  }
`;
