import { html, type TemplateResult } from "lit";
import { BANDS, NAMED_BANDS } from "../../../../src/protocol/bands";
import { define, Part } from "../../../face/element";
import { Follower } from "../../../face/input/follower";
import { bandChoice, select } from "../../../face/input/select";
import { text } from "../red";
import type { WorkshopModel } from "./fold";

/** The band switch of a simulated radio. */
class BandSwitch extends Part<WorkshopModel> {
  private readonly position = new Follower<string>(this, (bandSwitch) =>
    this.model.order("simulator", { bandSwitch }),
  );

  override render(): TemplateResult {
    const { view, mayAct } = this.model;
    const label = text("bandSwitch");
    const value = BANDS[view.simulator?.bandSwitch ?? 0]?.name ?? null;
    return html`<div class="row">
      <span aria-hidden="true">${label}</span>
      ${select(this.position, { label, choices: NAMED_BANDS.map(bandChoice), value, disabled: !mayAct })}
    </div>`;
  }
}

define("si48xx-band-switch", BandSwitch);
