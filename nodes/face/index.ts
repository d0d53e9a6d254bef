import { html, LitElement, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import type { RemoteView } from "../remote/contract";
import type { PartName, Send } from "./contract";
import { define, Width } from "./element";
import { FocusKeeper } from "./input/focus-keeper";
import { layout } from "./layout";
import "./listen";
import type { FaceModel, Order } from "./model";
import "./parts/alarms";
import "./parts/bands";
import "./parts/cover";
import "./parts/display";
import "./parts/entry";
import { faultNote, faultStyles } from "./parts/fault";
import "./parts/found";
import "./parts/heading";
import "./parts/night";
import "./parts/presets";
import "./parts/sleep";
import "./parts/tone";
import "./parts/tuning";
import "./parts/volume";
import "./parts/wheel";
import { Refusal } from "./refusal";
import { strings } from "./strings";
import { controls, theme } from "./styles";
import { Clock, EachMinute } from "./time";

// prettier-ignore
const INPUTS: readonly (keyof RadioFace)[] = [
  "name", "view", "send", "hide", "trouble", "readOnly", "place", "busy", "dense", "folded", "bedside", "now",
];
const WIDE_PX = 580;
const NARROW_PX = 230;

/**
 * The radio's controls: a view goes in, and orders come out. Its colours come from the CSS variables
 * `--si48xx-background`, `--si48xx-text` and `--si48xx-accent`. It has two slots: "actions" beside Power, and "wheel"
 * below the wheel.
 */
export class RadioFace extends LitElement {
  static override properties: PropertyDeclarations = Object.fromEntries(
    INPUTS.map((name) => [name, { attribute: false }]),
  );
  static override styles = [theme, controls, layout, faultStyles];

  declare name: string;
  /** Undefined until the host has one. */
  declare view: RemoteView | undefined;
  declare send: Send;
  declare hide: readonly PartName[];
  /** Why the view may be out of date, such as a lost connection. It disables the controls. */
  declare trouble: string | undefined;
  declare readOnly: boolean;
  /** Tells apart radios of one name. */
  declare place?: string;
  /** What has taken over the radio, such as a self-test. It disables all controls but Power. */
  declare busy?: string;
  /** Small controls, for a mouse. */
  declare dense?: boolean;
  /** True leaves only the heading. True or false adds a button that fires the event "fold". */
  declare folded?: boolean;
  /** A ringing alarm takes the whole screen, and so does a dim clock when an off radio is left alone. */
  declare bedside?: boolean;
  /** The computer's clock, in ms since 1970. Without it, the face uses the browser's. */
  declare now?: () => number;

  private readonly refusal = new Refusal(this);
  private readonly width = new Width(this);
  private readonly time = (): number => this.now?.() ?? Date.now();
  /** Kept while the host has none, so that the controls stay, with what is typed into them. */
  private lastView: RemoteView | undefined;

  constructor() {
    super();
    this.hide = [];
    this.addController(new FocusKeeper(this));
    this.addController(new EachMinute(this, this.time));
  }

  /** For an order that fails after `send` has resolved. */
  showRefusal(text: string): void {
    this.refusal.show(text);
  }

  /** For the host's own controls: as `send`, but the face shows a refusal. */
  readonly order: Order = (name, payload) => this.refusal.watch(() => this.send(name, { payload }));

  override render(): TemplateResult {
    const view = (this.lastView = this.view ?? this.lastView);
    const { place, trouble } = this;
    const name = this.name || strings.radio;
    const model = view && this.modelOf(view, name);
    const refusal = this.refusal.render(view?.fault ?? undefined);
    return html`<section
      class="${this.dense ? "dense" : ""} ${model?.wide ? "wide" : ""}"
      style="--face-width: ${this.width.px}px"
      aria-label=${place ? `${name}, ${place}` : name}
      tabindex="-1"
    >
      ${
        model
          ? html`<si48xx-heading .model=${model}>
              ${view.simulator ? html`<si48xx-listen .view=${model.outOfDate ? undefined : view}></si48xx-listen>` : nothing}
              <slot name="actions"></slot>
            </si48xx-heading>`
          : html`<h2><b>${name}</b></h2>`
      }
      ${trouble ? html`<p class="trouble note" role="alert">${trouble}</p>` : nothing}
      ${trouble || this.view ? nothing : html`<p class="note" role="status">${strings.waiting}</p>`}
      ${model ? this.stack(model, refusal) : nothing} ${view?.status.alarm ? nothing : refusal}
    </section>`;
  }

  /** The controls, and what can lie over them. */
  private stack(model: FaceModel, refusal: TemplateResult | typeof nothing): TemplateResult {
    return html`<div class="stack">
      ${this.body(model)}
      <si48xx-cover .model=${{ ...model, refusal }}></si48xx-cover>
      ${this.bedside ? html`<si48xx-night .model=${model}></si48xx-night>` : nothing}
    </div>`;
  }

  private body(model: FaceModel): TemplateResult {
    const { view, shows } = model;
    const hasWheel = view.simulator && view.wheel === "fitted" && shows("dial");
    const pair = html`<div class="pair">
      ${shows("tuning") ? html`<si48xx-entry .model=${model}></si48xx-entry>` : nothing}
      ${shows("sleep") ? html`<si48xx-sleep .model=${model}></si48xx-sleep>` : nothing}
    </div>`;
    const lists = [
      shows("presets") ? html`<si48xx-presets .model=${model}></si48xx-presets>` : nothing,
      shows("alarms") && view.alarms.length > 0
        ? html`<si48xx-alarms .model=${model}></si48xx-alarms>`
        : nothing,
    ];
    return html`<div class="body ${view.status.alarm ? "covered" : ""}" ?hidden=${this.folded}>
      <div class="column">
        <si48xx-display .model=${model}></si48xx-display>
        ${hasWheel ? html`<si48xx-wheel .model=${model}></si48xx-wheel>` : nothing}
        <slot name="wheel"></slot>
        ${faultNote(model)}
      </div>
      <div class="column">
        ${shows("tuning") || shows("scan") ? html`<si48xx-tuning .model=${model}></si48xx-tuning>` : nothing}
        ${shows("bands") ? html`<si48xx-bands .model=${model}></si48xx-bands>` : nothing}
        ${shows("tuning") || shows("sleep") ? pair : nothing}
        <si48xx-volume .model=${model}></si48xx-volume>
        ${shows("tone") ? html`<si48xx-tone .model=${model}></si48xx-tone>` : nothing}
      </div>
      ${this.bedside ? lists.reverse() : lists}
      ${shows("scan") && view.scan ? html`<si48xx-found .model=${model}></si48xx-found>` : nothing}
    </div>`;
  }

  private modelOf(view: RemoteView, name: string): FaceModel {
    const { order, place, folded, trouble, busy, hide, dense = false } = this;
    const outOfDate = !!trouble || !this.view;
    const mayAct = !this.readOnly && !outOfDate;
    return {
      view,
      order,
      mayAct,
      name,
      place,
      folded,
      trouble,
      ready: mayAct && !busy,
      busy,
      outOfDate,
      dense,
      atBedside: !!this.bedside && this.width.px > 0,
      wide: this.width.px >= WIDE_PX,
      narrow: this.width.px > 0 && this.width.px <= NARROW_PX,
      clock: new Clock(this.time(), view.timeZone),
      shows: (part) => !hide.includes(part),
    };
  }
}

define("si48xx-face", RadioFace);
