import { css, html, nothing, type TemplateResult } from "lit";
import type { RemoteView } from "../../remote/contract";
import type { FaceModel } from "../model";
import { strings } from "../strings";

const words = strings.fault;

/** For someone who did not build the radio. */
export function faultText({ fault, status, nextAlarm }: RemoteView): string | undefined {
  if (!fault) return undefined;
  const what = status.state === "fault" ? words.now : words.earlier;
  return nextAlarm ? `${what} ${words.alarm}` : what;
}

/** The cause and the remedy are for the radio's maker, who sees them at once in the editor. */
export function faultNote({ view, dense }: FaceModel): TemplateResult | typeof nothing {
  if (!view.fault) return nothing;
  return html`<div class="fault note">
    <p role="alert"><b>${faultText(view)}</b></p>
    ${
      dense
        ? html`<p class="cause">${view.fault}</p>`
        : html`<details>
            <summary>${words.details}</summary>
            <p class="cause">${view.fault}</p>
          </details>`
    }
  </div>`;
}

export const faultStyles = css`
  summary {
    margin-bottom: -0.6em;
    padding: 0.7em 0;
    cursor: pointer;
  }
`;
