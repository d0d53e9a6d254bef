import { css, html, nothing, type TemplateResult } from "lit";
import type { Finding } from "../../../../src/link/link";
import { define, Part } from "../../../face/element";
import { verdictOn } from "../../diagnosis";
import { text } from "../red";
import { foldStyles, resultIcon, summary, type WorkshopModel } from "./fold";

class WiringCheck extends Part<WorkshopModel> {
  static override styles = [
    foldStyles,
    css`
      li p {
        grid-column: 2 / -1;
      }
    `,
  ];

  override render(): TemplateResult {
    const { checks, status } = this.model.view;
    const isOff = status.state === "off";
    const { result, count } = verdictOn(checks, status.state);
    const words = text(`checks.verdicts.${result === "unknown" && isOff ? "off" : result}`, {
      count,
      all: checks.length,
    });
    return html`<details>
      ${summary(text("checks.title"), { result, words })}
      ${isOff ? html`<p class="hint">${text("checks.whileOff")}</p>` : nothing}
      <ul>
        ${checks.map(row)}
      </ul>
    </details>`;
  }
}

function row({ step, result, text: finding }: Finding): TemplateResult {
  return html`<li data-result=${result}>
    ${resultIcon(result)}<b>${text(`checks.steps.${step}`)}</b>
    <span class="hint">${text(`checks.results.${result}`)}</span>
    ${result === "unknown" ? nothing : html`<p class="hint">${finding}</p>`}
  </li>`;
}

define("si48xx-checks", WiringCheck);
