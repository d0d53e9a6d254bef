// What a radio's card says about the flows in this editor, each with the button that puts it right.
import { html, LitElement, nothing, type TemplateResult } from "lit";
import { messageOf, quote } from "../../../../src/errors";
import { forSaving, type WholeList, wholeList } from "../../../config/editor/presets/whole-list";
import type { Offer, PresetState } from "../../../config/presets/contract";
import { PATHS } from "../../../shared/admin";
import { isVariable } from "../../../shared/editor/stored";
import type { RadioView } from "../../contract";
import { request } from "../api";
import { editFlows } from "./edit-flows";
import { type LostPreset, lostPresets } from "./lost-presets";
import { radiosToReplace, useEverywhere } from "./one-radio";
import { editor, type Item, labelOf, listed, placeName, text } from "./red";
import { styles } from "./styles";

type Part = TemplateResult | typeof nothing;

const TAG = "si48xx-flow-tools";
const FLOW_EVENTS = ["nodes:add", "nodes:change", "nodes:remove", "flows:change", "workspace:dirty"];
const OFFER_ANSWERED = "si48xx:offer-answered";
/** The first is Node-RED's notice that flows have started or stopped, after a deploy from any editor. */
const RUNTIME_EVENTS = ["runtime-state", OFFER_ANSWERED];

const fetchPresetState = (id: string): Promise<PresetState> => request("GET", [PATHS.presets, id]);

class FlowTools extends LitElement {
  static override styles = styles;

  private view: RadioView | undefined;
  private mayAct = false;
  private isFolded = false;
  private state: PresetState | undefined;
  /** What the last button did, or why it could not. It is shown until the flows change again. */
  private outcome = "";
  private requests = 0;

  show(view: RadioView, mayAct: boolean, isFolded: boolean): void {
    const keyOf = (shown?: RadioView): string =>
      JSON.stringify([shown?.id, shown?.generation, shown?.presets]);
    const isNews = keyOf(view) !== keyOf(this.view) || mayAct !== this.mayAct;
    if (isFolded !== this.isFolded) this.requestUpdate();
    Object.assign(this, { view, mayAct, isFolded });
    if (isNews) this.refresh();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.listen("on");
    this.refresh();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.listen("off");
  }

  protected override render(): Part {
    const { view, state, isFolded } = this;
    if (!view) return nothing;
    const radio = editor.nodes.node(view.path.at(-1));
    const list = radio && state && wholeList(radio, state);
    // A radio whose settings cannot work has no presets, and its fault says why.
    const isUnusable = view.status.state === "fault" && view.presets.length === 0;
    // The editor's list counts too, so that a node and its preset can be added before one deploy.
    const lost =
      list && !isUnusable
        ? lostPresets(radio, [...view.presets, ...list.presets, ...view.renamedPresets])
        : [];
    return html`
      ${lost.map((each) => this.lostNotice(each))}
      ${isFolded ? nothing : state?.offers.map((each) => this.offerNotice(view, each))}
      ${list ? this.exportNotice(view, radio, list) : nothing}
      ${radio && !isFolded ? this.oneRadio(view, radio) : nothing}
      <div role="status">${this.outcome && html`<section class="notice">${this.outcome}</section>`}</div>
    `;
  }

  private lostNotice({ node, preset }: LostPreset): Part {
    const names = { node: quote(labelOf(node)), place: quote(placeName(node.z)), preset: quote(preset) };
    return html`<section class="notice warning">
      <p>${text("lost", names)}</p>
      <button type="button" @click=${() => editor.view.reveal(node.id)}>${text("show")}</button>
    </section>`;
  }

  private offerNotice({ id }: RadioView, { file, adds, removes }: Offer): Part {
    const answer = (isTaken: boolean) => async (): Promise<string> => {
      await request(isTaken ? "POST" : "DELETE", [PATHS.presets, id, "offers", file]);
      editor.events.emit(OFFER_ANSWERED);
      return "";
    };
    return html`<section class="notice">
      ${sentence("offer", adds)} ${sentence("offerRemoves", removes)}
      ${this.mayAct ? [this.button("take", answer(true)), this.button("decline", answer(false))] : nothing}
    </section>`;
  }

  private exportNotice({ id }: RadioView, radio: Item, { missing, removed }: WholeList): Part {
    if (missing.length + removed.length === 0) return nothing;
    const obstacle =
      (this.state?.sharesRows && "sharesRows") || (isVariable(radio.presets) && "fromVariable");
    const putIn = async (): Promise<string> => {
      const { rows, receipt = radio.presetsReceipt } = wholeList(radio, await fetchPresetState(id));
      editFlows([[radio, { presets: forSaving(rows), presetsReceipt: receipt }]]);
      return text("putInDone");
    };
    return html`<section class="notice">
      ${missing.length > 0 ? sentence("missing", missing) : sentence("removed", removed)}
      ${obstacle ? html`<p>${text(obstacle)}</p>` : this.mayEdit ? this.button("putIn", putIn) : nothing}
    </section>`;
  }

  private oneRadio(view: RadioView, radio: Item): Part {
    if (!this.mayEdit || radiosToReplace(radio).length === 0) return nothing;
    return html`<section>
      ${this.button("everywhere", () => useEverywhere(radio, view))}
      <p>${text("everywhereHint")}</p>
    </section>`;
  }

  private get mayEdit(): boolean {
    return this.mayAct && editor.user.hasPermission("flows.write");
  }

  /** `act` gives the words for its outcome. */
  private button(label: string, act: () => string | Promise<string>): Part {
    const click = async (): Promise<void> => {
      try {
        this.outcome = await act();
      } catch (error) {
        this.outcome = messageOf(error) || text("noAnswer");
      }
      this.refresh();
    };
    return html`<button type="button" @click=${click}>${text(label)}</button>`;
  }

  private listen(method: "on" | "off"): void {
    for (const name of FLOW_EVENTS) editor.events[method](name, this.onFlowsChanged);
    for (const name of RUNTIME_EVENTS) editor.events[method](name, this.refresh);
  }

  private readonly onFlowsChanged = (): void => {
    this.outcome = "";
    this.requestUpdate();
  };

  /** With no answer it shows what it had. The card says that the connection is lost. */
  private readonly refresh = (): void => {
    this.requestUpdate();
    if (!this.view || !this.isConnected) return;
    const request = ++this.requests;
    fetchPresetState(this.view.id).then(
      (state) => {
        if (request !== this.requests) return;
        this.state = state;
        this.requestUpdate();
      },
      () => undefined,
    );
  };
}

function sentence(key: string, names: readonly string[]): Part {
  return names.length > 0 ? html`<p>${text(key, { names: listed(names) })}</p>` : nothing;
}

/** Returns what shows each new view. `mayAct`: the user may control the radio. A folded card shows only the warnings. */
export function mountFlowTools(container: HTMLElement): FlowTools["show"] {
  if (!customElements.get(TAG)) customElements.define(TAG, FlowTools);
  const tools = container.appendChild(new FlowTools());
  return tools.show.bind(tools);
}
