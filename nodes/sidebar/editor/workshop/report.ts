import { css, html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { messageOf } from "../../../../src/errors";
import { define, Part } from "../../../face/element";
import { icon, iconButton, ICONS } from "../../../face/icons";
import { PATHS } from "../../../shared/admin";
import { request } from "../api";
import { text } from "../red";
import { foldStyles, type WorkshopModel } from "./fold";

const SHEETS = "M9 8h11v13H9zM5 16H4V3h11v1";

/** "Copy report". The text is shown too, so that the user sees what they are about to post. */
export class Report extends Part<WorkshopModel> {
  static override properties: PropertyDeclarations = { shown: { state: true } };
  static override styles = [
    foldStyles,
    css`
      :host {
        display: contents;
      }
      textarea {
        width: 100%;
        height: 150px;
        padding: 6px;
        border: 1px solid var(--line);
        background: var(--ground);
        color: inherit;
        font: 10px/1.4 var(--red-ui-monospace-font);
        resize: vertical;
      }
    `,
  ];

  declare private shown: { readonly report?: string; readonly outcome?: string } | undefined;

  close(): void {
    this.shown = undefined;
  }

  override render(): TemplateResult {
    const { report, outcome } = this.shown ?? {};
    const close = (): void => {
      this.close();
      void this.focusOn(".copy");
    };
    const panel = html`<div class="report panel">
      <div class="row">
        <p class="report-outcome grow" role="status">${outcome}</p>
        ${iconButton(ICONS.close, { label: text("report.close"), kind: "plain", press: close })}
      </div>
      <textarea
        readonly
        wrap="off"
        aria-label=${text("report.label")}
        ?hidden=${!report}
        .value=${report ?? ""}
      ></textarea>
    </div>`;
    return html`<button class="copy tool row" @click=${() => this.copy()}>
        ${icon(SHEETS)}${text("report.copy")}
      </button>
      ${this.shown ? panel : nothing}`;
  }

  private async copy(): Promise<void> {
    this.shown &&= { report: this.shown.report };
    try {
      const report = await request<string>(
        "GET",
        [PATHS.radios, this.model.view.id, "report"],
        undefined,
        "text",
      );
      this.shown = { report };
      await this.updateComplete;
      const box = this.renderRoot.querySelector("textarea") as HTMLTextAreaElement;
      const copied = await copyFrom(box);
      this.shown = { report, outcome: text(copied ? "report.copied" : "report.selected") };
      if (copied) {
        box.setSelectionRange(0, 0);
        await this.focusOn(".copy");
      }
      box.scrollTo(0, 0);
    } catch (error) {
      this.shown = { outcome: messageOf(error) };
    }
    await this.updateComplete;
    this.renderRoot.querySelector(".panel")?.scrollIntoView({ block: "nearest" });
  }
}

/** Leaves the text selected when the browser does not allow copying. */
async function copyFrom(box: HTMLTextAreaElement): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(box.value);
    return true;
  } catch {
    box.focus();
    box.select();
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- over plain http there is no navigator.clipboard
    return document.execCommand("copy");
  }
}

define("si48xx-report", Report);
