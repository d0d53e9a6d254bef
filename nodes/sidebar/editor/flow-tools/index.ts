// What a radio's card says about the flows in this editor, each with the button that puts it right.
import { css, html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { messageOf, quote } from "../../../../src/errors";
import { presetFields, type WholeList, wholeList } from "../../../config/editor/presets/whole-list";
import type { Offer, PresetState } from "../../../config/presets/contract";
import { define, Part } from "../../../face/element";
import { PATHS } from "../../../shared/admin";
import { isVariable } from "../../../shared/values";
import { fetchPresetState, request } from "../api";
import { configNodeOf, labelOf, listed, placeName } from "../flows";
import { editor, type Item, text } from "../red";
import type { WorkshopModel } from "../workshop/fold";
import { editFlows } from "./edit-flows";
import "./merge";
import { otherRadios } from "./merge-plan";
import { lostPresets } from "./players";

type Content = TemplateResult | typeof nothing;

const ANSWERED = "si48xx:notice-answered";
/** The first is Node-RED's notice that flows have started or stopped, after a deploy from any editor. */
const RUNTIME_EVENTS = ["runtime-state", ANSWERED];

interface FlowToolsModel extends WorkshopModel {
  /** It then shows only the warnings. */
  readonly isFolded: boolean;
}

/** The sidebar gives it a new model whenever the flows change. */
class FlowTools extends Part<FlowToolsModel> {
  static override properties: PropertyDeclarations = { state: { state: true }, outcome: { state: true } };
  static override styles = css`
    .note,
    si48xx-merge {
      margin-top: 8px;
    }
    .note:not(.warning) {
      --tint: var(--red-ui-text-color-link, #0070c0);
    }
    button {
      max-width: 100%;
      margin: 6px 4px 0 0;
    }
  `;

  declare private state: PresetState | undefined;
  /** What the last button did, or why it could not. It is shown until the next edit, Undo or deploy. */
  declare private outcome: { readonly words: string; readonly lastEdit: unknown } | undefined;
  /** What `state` was fetched for. */
  private key = "";
  private requests = 0;

  override connectedCallback(): void {
    super.connectedCallback();
    this.listen("on");
    this.key = "";
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.listen("off");
  }

  override willUpdate(): void {
    const { view, mayAct } = this.model;
    const key = JSON.stringify([view.id, view.generation, view.presets, mayAct]);
    if (key !== this.key) this.refresh();
    this.key = key;
    if (this.outcome?.lastEdit !== editor.history.peek()) this.outcome = undefined;
  }

  override render(): TemplateResult {
    const { state, outcome } = this;
    const { view, isFolded } = this.model;
    const radio = configNodeOf(view);
    const list = radio && state && wholeList(radio, state);
    // A radio whose settings cannot work has no presets, and its fault says why.
    const isUnusable = view.status.state === "fault" && view.presets.length === 0;
    // The editor's list counts too, so that a node and its preset can be added before one deploy.
    const presets = [...view.presets, ...(list?.presets ?? []), ...view.renamedPresets];
    const lost = radio && list && !isUnusable ? lostPresets(radio, presets) : [];
    const mayMerge = radio && this.mayEdit && otherRadios(radio).length > 0;
    return html`
      ${this.takenOutNotice(state?.takenOut ?? [])} ${lost.map(lostNotice)}
      ${isFolded ? nothing : state?.offers.map((offer) => this.offerNotice(offer))}
      ${radio && list ? this.exportNotice(radio, list) : nothing}
      ${mayMerge ? html`<si48xx-merge ?hidden=${isFolded} .model=${{ radio, act: this.act }}></si48xx-merge>` : nothing}
      <div role="status">${outcome?.words ? html`<div class="note">${outcome.words}</div>` : nothing}</div>
    `;
  }

  private takenOutNotice(presets: PresetState["takenOut"]): Content {
    if (presets.length === 0) return nothing;
    const names = presets.map(({ name }) => name);
    return html`<div class="note warning">
      ${sentence("takenOut", names)} ${this.answers(["taken-out"], "putBack", "leaveOut")}
    </div>`;
  }

  private offerNotice({ file, adds, removes, removed = [] }: Offer): Content {
    return html`<div class="note">
      ${sentence("offer", adds)} ${sentence("offerRemoves", removes)}
      ${adds.length + removes.length === 0 ? sentence("offerRemoved", removed) : nothing}
      ${this.answers(["offers", file], "take", "decline")}
    </div>`;
  }

  private exportNotice(radio: Item, { missing, removed }: WholeList): Content {
    if (missing.length + removed.length === 0) return nothing;
    return html`<div class="note">
      ${missing.length > 0 ? sentence("missing", missing) : sentence("removed", removed)}
      ${this.putInButton(radio)}
    </div>`;
  }

  /** Or why there is none. */
  private putInButton(radio: Item): Content {
    if (this.state?.sharesRows) return html`<p>${text("flowTools.sharesRows")}</p>`;
    if (isVariable(radio.presets)) return html`<p>${text("flowTools.fromVariable")}</p>`;
    if (!this.mayEdit) return nothing;
    return this.button("putIn", async () => {
      const state = await fetchPresetState(this.model.view.id);
      editFlows([[radio, presetFields(radio, state)]]);
      return text("flowTools.putInDone");
    });
  }

  private get mayEdit(): boolean {
    return this.model.mayAct && editor.user.hasPermission("flows.write");
  }

  /** The two buttons of a notice that the runtime keeps until it is answered. */
  private answers(path: readonly string[], yes: string, no: string): Content[] {
    const answer = (method: string) => async (): Promise<string> => {
      await request(method, [PATHS.presets, this.model.view.id, ...path]);
      editor.events.emit(ANSWERED);
      return "";
    };
    return this.model.mayAct ? [this.button(yes, answer("POST")), this.button(no, answer("DELETE"))] : [];
  }

  private button(label: string, action: () => Promise<string>): Content {
    return html`<button @click=${() => this.act(action)}>${text(`flowTools.${label}`)}</button>`;
  }

  private readonly act = (action: () => Promise<string>): void => {
    void action()
      .catch(messageOf)
      .then((words) => {
        this.outcome = { words, lastEdit: editor.history.peek() };
        this.refresh();
      });
  };

  private listen(method: "on" | "off"): void {
    for (const name of RUNTIME_EVENTS) editor.events[method](name, this.refresh);
    editor.events[method]("deploy", this.clearOutcome);
  }

  private readonly clearOutcome = (): void => {
    this.outcome = undefined;
  };

  /** With no answer it shows what it had. The card says that the connection is lost. */
  private readonly refresh = (): void => {
    const number = ++this.requests;
    fetchPresetState(this.model.view.id).then(
      (state) => {
        if (number === this.requests) this.state = state;
      },
      () => undefined,
    );
  };
}

function lostNotice({ node, choice }: ReturnType<typeof lostPresets>[number]): Content {
  const names = { node: quote(labelOf(node)), place: quote(placeName(node.z)), preset: quote(choice) };
  return html`<div class="note warning">
    <p>${text("flowTools.lost", names)}</p>
    <button @click=${() => editor.view.reveal(node.id)}>${text("flowTools.show")}</button>
  </div>`;
}

function sentence(key: string, names: readonly string[]): Content {
  return names.length > 0 ? html`<p>${text(`flowTools.${key}`, { names: listed(names) })}</p>` : nothing;
}

define("si48xx-flow-tools", FlowTools);

declare global {
  interface HTMLElementTagNameMap {
    "si48xx-flow-tools": FlowTools;
  }
}
