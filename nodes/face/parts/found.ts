import { html, nothing, type TemplateResult } from "lit";
import type { RemoteView } from "../../remote/contract";
import { define, Part } from "../element";
import { fill, strings } from "../strings";
import { stationButtons, stationStyles } from "./station-buttons";

/** The stations that the last scan of this band found. */
class Found extends Part {
  static override styles = stationStyles;

  override render(): TemplateResult {
    const { view, order } = this.model;
    const remarks = remarksOn(view);
    const stations = (view.scan?.stations ?? []).map(({ frequencyKHz, display, stereo }) => ({
      key: frequencyKHz,
      name: display,
      detail: stereo ? strings.lights.stereo : "",
      playing: frequencyKHz === view.status.frequencyKHz,
      press: () => order("tune", { frequencyKHz }),
    }));
    return html`<h3>${strings.found}</h3>
      ${stationButtons(this.model, stations)}
      ${remarks ? html`<p class="scan-remarks hint" role="status">${remarks}</p>` : nothing}`;
  }
}

function remarksOn({ scan, wheel }: RemoteView): string {
  if (!scan) return "";
  const { stations, skipped, stopped } = scan;
  const remarks = strings.scanRemarks;
  return [
    stopped && remarks.stopped,
    !stopped && stations.length === 0 && remarks.none,
    skipped > 0 && fill(wheel === "none" ? remarks.skippedWithoutWheel : remarks.skipped, { skipped }),
  ]
    .filter(Boolean)
    .join(" ");
}

define("si48xx-found", Found);
