import { css, html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import "../../face";
import type { RadioFace } from "../../face";
import type { Send } from "../../face/contract";
import { define, Part } from "../../face/element";
import { iconButton } from "../../face/icons";
import { theme } from "../../face/styles";
import { PATHS } from "../../shared/admin";
import { CONFIG_TYPE } from "../../shared/radio-config";
import type { RadioView, Snapshot } from "../contract";
import { request } from "./api";
import "./flow-tools";
import { configNodeOf, placeOf } from "./flows";
import { editor, type Item, text } from "./red";
import "./workshop/band-switch";
import "./workshop/checks";
import "./workshop/faults";
import type { WorkshopModel } from "./workshop/fold";
import "./workshop/report";
import type { Report } from "./workshop/report";
import "./workshop/self-test";
import "./workshop/traffic";
import type { TrafficLog } from "./workshop/traffic";

export const CARD_TAG = "si48xx-card";

export interface CardModel {
  readonly view: RadioView;
  readonly run: Snapshot["run"];
  readonly mayWrite: boolean;
  readonly trouble: string | undefined;
  /** Among several radios, whether this one is folded until the user chooses. */
  readonly foldedAtFirst: boolean | undefined;
  /** The computer's clock. */
  readonly now: () => number;
  readonly received: (snapshot: Snapshot) => void;
  /** The user has opened or closed something, or pressed Listen. */
  readonly toggled: () => void;
}

/** One radio in the sidebar: its face, and below it the workshop. */
export class Card extends Part<CardModel> {
  static override styles = [
    theme,
    css`
      :host {
        --control: 30px;
        --gap: 8px;
        --radius: 5px;
        --rule: var(--red-ui-secondary-border-color);
        font-size: 12px;
      }
      .card {
        max-width: 560px;
        margin: 0 auto;
        padding: 12px;
      }
      .settings {
        width: 24px;
      }
      .tools {
        display: flex;
        flex-wrap: wrap;
        column-gap: 8px;
        margin-top: 12px;
      }
    `,
  ];

  listening = false;
  private readonly flowTools = document.createElement("si48xx-flow-tools");
  private chosenFold: boolean | undefined;

  constructor() {
    super();
    this.addEventListener("listen", (event) => {
      this.listening = (event as CustomEvent<boolean>).detail;
      this.model.toggled();
    });
  }

  /** Undefined while the user cannot see it. */
  get shownTraffic(): TrafficLog | undefined {
    const { traffic } = this;
    return !this.folded && traffic?.open ? traffic : undefined;
  }

  private get traffic(): TrafficLog | null | undefined {
    return this.shadowRoot?.querySelector<TrafficLog>("si48xx-traffic");
  }

  private get face(): RadioFace {
    return this.renderRoot.querySelector("si48xx-face") as RadioFace;
  }

  private get folded(): boolean | undefined {
    const { foldedAtFirst } = this.model;
    return foldedAtFirst === undefined ? undefined : (this.chosenFold ?? foldedAtFirst);
  }

  private get workshopModel(): WorkshopModel {
    const { view, mayWrite, trouble } = this.model;
    return { view, mayAct: mayWrite && !trouble, order: (name, payload) => this.face.order(name, payload) };
  }

  override render(): TemplateResult {
    const { view, mayWrite, trouble, now, toggled } = this.model;
    const model = this.workshopModel;
    const { progress } = view.selfTest;
    const hasSwitch = typeof view.simulator?.bandSwitch === "number";
    // A report from before a test lacks its result.
    const closeReport = (): void => this.renderRoot.querySelector<Report>("si48xx-report")?.close();
    const tools = html`<si48xx-self-test .model=${model} @start=${closeReport}></si48xx-self-test>
      <si48xx-report .model=${model}></si48xx-report>`;
    return html`<div class="card" tabindex="-1">
      <si48xx-face
        .name=${view.name}
        .place=${placeOf(view.path)}
        .view=${view}
        .now=${now}
        .send=${this.send}
        .trouble=${trouble}
        .readOnly=${!mayWrite}
        .busy=${progress ? text("selfTest.testing", { percent: Math.floor(progress.done * 100) }) : undefined}
        .dense=${true}
        .folded=${this.folded}
        @fold=${this.fold}
      >
        <span slot="actions">${settingsButton(view)}</span>
        ${hasSwitch ? html`<si48xx-band-switch slot="wheel" .model=${model}></si48xx-band-switch>` : nothing}
      </si48xx-face>
      <slot></slot>
      <div ?hidden=${this.folded}>
        <div class="tools">${keyed(radioKey(this.model), tools)}</div>
        <si48xx-checks .model=${model}></si48xx-checks>
        <si48xx-traffic @toggle=${toggled}></si48xx-traffic>
        ${view.simulator ? html`<si48xx-faults .model=${model}></si48xx-faults>` : nothing}
      </div>
    </div>`;
  }

  override updated(changed: PropertyValues<this>): void {
    this.flowTools.model = { ...this.workshopModel, isFolded: this.folded === true };
    if (!this.flowTools.parentNode) this.append(this.flowTools);
    const before = changed.get("model") ?? this.model;
    const { lateFailure } = this.model.view;
    if (radioKey(before) !== radioKey(this.model)) {
      this.traffic?.clear();
      this.face.showRefusal("");
    } else if (lateFailure && lateFailure.count > (before.view.lateFailure?.count ?? 0))
      this.face.showRefusal(lateFailure.error);
  }

  private readonly fold = (): void => {
    this.chosenFold = !this.folded;
    this.model.toggled();
  };

  private readonly send: Send = async (name, msg) => {
    const snapshot = await request("POST", [PATHS.radios, this.model.view.id, name], msg);
    this.model.received(snapshot);
  };
}

/** Changes when a deploy or a restart puts a new radio under the same id. */
function radioKey({ run, view }: CardModel): string {
  return `${run}/${view.generation}`;
}

const COG =
  "M12 9.5a2.5 2.5 0 1 0 .01 0M10 3h4l.5 2.7 1.7 1 2.6-.9 2 3.4-2 1.8v2l2 1.8-2 3.4-2.6-.9-1.7 1L14 21h-4l-.5-2.7-1.7-1-2.6.9-2-3.4 2-1.8v-2l-2-1.8 2-3.4 2.6.9 1.7-1z";

/** Opens the config node's dialog. */
function settingsButton(view: RadioView): TemplateResult | typeof nothing {
  const node = configNodeOf(view);
  if (!node || !editor.user.hasPermission("flows.write")) return nothing;
  const obstacle = obstacleToEditing(node);
  return iconButton(COG, {
    label: text("settings"),
    title: obstacle,
    kind: "settings plain",
    disabled: !!obstacle,
    press: () => editor.editor.editConfig("", CONFIG_TYPE, node.id),
  });
}

function obstacleToEditing({ z }: Item): string | undefined {
  if (editor.nodes.workspace(z)?.locked) return text("settingsBlocked.locked");
  // Node-RED's config dialogs share their fields' ids, so two cannot be open at once.
  return editor.editor.getEditStack().length > 0 ? text("settingsBlocked.editing") : undefined;
}

define(CARD_TAG, Card);

declare global {
  interface HTMLElementTagNameMap {
    [CARD_TAG]: Card;
  }
}
