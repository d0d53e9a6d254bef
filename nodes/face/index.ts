import { html, LitElement, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import type { RemoteView } from "../remote/contract";
import { type Face, FACE_TAG, type PartName, type Send } from "./contract";
import { define } from "./element";
import { FocusKeeper } from "./input/focus-keeper";
import { layout } from "./layout";
import "./listen";
import type { FaceModel, Order } from "./model";
import "./parts/alarm";
import "./parts/bands";
import "./parts/display";
import "./parts/entry";
import "./parts/found";
import "./parts/heading";
import "./parts/presets";
import "./parts/sleep";
import "./parts/tone";
import "./parts/tuning";
import "./parts/volume";
import "./parts/wheel";
import { Refusal } from "./refusal";
import { strings } from "./strings";
import { controls, theme } from "./styles";

const INPUTS = ["name", "view", "hide", "trouble", "readOnly", "place", "busy", "dense", "folded"] as const;

/** The radio's controls: a view goes in, and orders come out. */
export class RadioFace extends LitElement implements Face {
  static override properties: PropertyDeclarations = Object.fromEntries(
    [...INPUTS, "send"].map((name) => [name, { attribute: false }]),
  );
  static override styles = [theme, controls, layout];

  declare name: string;
  declare view: RemoteView | undefined;
  declare send: Send;
  declare hide: readonly PartName[];
  declare trouble: string | undefined;
  declare readOnly: boolean;
  declare place?: string;
  declare busy?: string;
  declare dense?: boolean;
  declare folded?: boolean;

  private readonly refusal = new Refusal(this, () =>
    this.renderRoot.querySelector(".refusal")?.scrollIntoView({ block: "nearest" }),
  );
  /** Kept while the host has none, so that the controls stay, with what is typed into them. */
  private lastView: RemoteView | undefined;

  constructor() {
    super();
    this.hide = [];
    this.addController(new FocusKeeper(this));
  }

  showRefusal(text: string): void {
    this.refusal.show(text);
  }

  /** For the host's own controls: as `send`, but the face shows a refusal. */
  readonly order: Order = (name, payload) => this.refusal.watch(() => this.send(name, { payload }));

  override render(): TemplateResult {
    const view = (this.lastView = this.view ?? this.lastView);
    const { place, folded, trouble } = this;
    const name = this.name || strings.radio;
    const model = view && this.modelOf(view);
    return html`<section
      class=${this.dense ? "dense" : ""}
      aria-label=${place ? `${name}, ${place}` : name}
      tabindex="-1"
    >
      ${
        model
          ? html`<si48xx-heading .model=${{ ...model, name, place, folded }}>
              ${view.simulator ? html`<si48xx-listen .view=${model.outOfDate ? undefined : view}></si48xx-listen>` : nothing}
              <slot name="actions"></slot>
            </si48xx-heading>`
          : html`<h2><b>${name}</b></h2>`
      }
      ${trouble ? html`<p class="trouble note" role="alert">${trouble}</p>` : nothing}
      ${trouble || this.view ? nothing : html`<p class="note" role="status">${strings.waiting}</p>`}
      ${view?.status.alarm ? html`<si48xx-alarm .model=${model}></si48xx-alarm>` : nothing}
      ${model ? this.body(model) : nothing} ${this.refusal.render(view?.status.error)}
    </section>`;
  }

  private body(model: FaceModel): TemplateResult {
    const { view, shows } = model;
    const { error } = view.status;
    const hasWheel = view.simulator && view.wheel === "fitted" && shows("dial");
    const pair = html`<div class="pair">
      ${shows("tuning") ? html`<si48xx-entry .model=${model}></si48xx-entry>` : nothing}
      ${shows("sleep") ? html`<si48xx-sleep .model=${model}></si48xx-sleep>` : nothing}
    </div>`;
    return html`<div class="body" ?hidden=${this.folded}>
      <div class="column">
        <si48xx-display .model=${model}></si48xx-display>
        ${hasWheel ? html`<si48xx-wheel .model=${model}></si48xx-wheel>` : nothing}
        <slot name="wheel"></slot>
        ${error ? html`<p class="fault note" role="alert">${error}</p>` : nothing}
      </div>
      <div class="column">
        ${shows("tuning") || shows("scan") ? html`<si48xx-tuning .model=${model}></si48xx-tuning>` : nothing}
        ${shows("bands") ? html`<si48xx-bands .model=${model}></si48xx-bands>` : nothing}
        ${shows("tuning") || shows("sleep") ? pair : nothing}
        <si48xx-volume .model=${model}></si48xx-volume>
        ${shows("tone") ? html`<si48xx-tone .model=${model}></si48xx-tone>` : nothing}
      </div>
      ${shows("presets") ? html`<si48xx-presets .model=${model}></si48xx-presets>` : nothing}
      ${shows("scan") && view.scan ? html`<si48xx-found .model=${model}></si48xx-found>` : nothing}
    </div>`;
  }

  private modelOf(view: RemoteView): FaceModel {
    const { order, busy, hide, dense = false } = this;
    const outOfDate = !!this.trouble || !this.view;
    const mayAct = !this.readOnly && !outOfDate;
    return {
      view,
      order,
      mayAct,
      ready: mayAct && !busy,
      busy,
      outOfDate,
      dense,
      shows: (part) => !hide.includes(part),
    };
  }
}

define(FACE_TAG, RadioFace);
