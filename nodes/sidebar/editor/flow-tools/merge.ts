import { css, html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { messageOf, quote } from "../../../../src/errors";
import type { NumberedPreset } from "../../../../src/wanted/options";
import { define, Part } from "../../../face/element";
import { profileOfRadio } from "../../../shared/editor/radio-profile";
import { textOf } from "../../../shared/editor/stored";
import { fetchPresetState } from "../api";
import { labelOf, listed, placeName } from "../flows";
import { editor, type Item, text } from "../red";
import { foldStyles } from "../workshop/fold";
import { editFlows } from "./edit-flows";
import { editsFor, type KnownRadio, type Move, otherRadios, planMoves } from "./merge-plan";

interface MergeModel {
  readonly radio: Item;
  /** Runs an action that gives the words for its outcome, and shows them. */
  readonly act: (action: () => Promise<string>) => void;
}

interface Question {
  /** By id. */
  readonly states: ReadonlyMap<string, KnownRadio["state"]>;
  readonly going: readonly Item[];
  readonly withAllPresets: boolean;
}

/** "Use this radio everywhere". It first asks which radios go, and shows what moves. */
class Merge extends Part<MergeModel> {
  static override properties: PropertyDeclarations = { question: { state: true } };
  static override styles = [
    foldStyles,
    css`
      input {
        flex: none;
        height: auto;
      }
      .details {
        display: grid;
        gap: 3px;
        margin: 2px 0 0 21px;
      }
      .answers {
        flex-wrap: wrap;
      }
    `,
  ];

  declare private question: Question | undefined;

  override render(): TemplateResult {
    const { question, model } = this;
    if (question) return this.panel(question);
    return html`<button class="ask" @click=${() => model.act(() => this.ask())}>
      ${text("merge.ask")}
    </button>`;
  }

  private panel(question: Question): TemplateResult {
    const { radio, act } = this.model;
    const { going, withAllPresets } = question;
    const change = (changes: Partial<Question>): void => void (this.question = { ...question, ...changes });
    let moves: Move[] = [];
    let obstacle = "";
    try {
      moves = this.plan(question).moves;
    } catch (error) {
      obstacle = messageOf(error);
    }
    const row = (other: Item): TemplateResult => {
      const goes = going.includes(other);
      const move = moves.find((each) => each.radio === other);
      const lines = move ? describe(move) : [];
      const toggle = (): void =>
        change({ going: goes ? going.filter((each) => each !== other) : [...going, other] });
      return html`<div>
        ${checkbox(html`<b>${labelOf(other)}</b>`, goes, toggle)}
        <div class="details hint">
          ${(goes ? lines : [text("merge.stays")]).map((line) => html`<p>${line}</p>`)}
        </div>
      </div>`;
    };
    return html`<div class="panel" role="group" aria-label=${text("merge.ask")}>
      <p>${text("merge.question", { name: quote(labelOf(radio)) })}</p>
      ${otherRadios(radio)
        .filter(({ id }) => question.states.has(id))
        .map(row)}
      ${checkbox(text("merge.allPresets"), withAllPresets, () => change({ withAllPresets: !withAllPresets }))}
      ${obstacle ? html`<p class="note" role="alert">${obstacle}</p>` : nothing}
      <div class="answers row">
        <button
          class="due grow"
          ?disabled=${moves.length === 0}
          @click=${() => act(() => this.merge(question))}
        >
          ${text("merge.confirm")}
        </button>
        <button @click=${() => this.close()}>${text("merge.cancel")}</button>
      </div>
    </div>`;
  }

  /** Ticked at first are the radios that look like an example's: simulated, and for one tab only. */
  private async ask(): Promise<string> {
    const going = otherRadios(this.model.radio).filter(
      (other) => profileOfRadio(other.id).simulated && editor.nodes.workspace(other.z),
    );
    this.question = { states: await this.fetchStates(), going, withAllPresets: true };
    await this.focusOn("input");
    this.renderRoot.querySelector(".panel")?.scrollIntoView({ block: "nearest" });
    return "";
  }

  private close(): void {
    this.question = undefined;
    void this.focusOn(".ask");
  }

  private async merge(question: Question): Promise<string> {
    // Somebody may have stored a preset while the question was open.
    const { kept, moves } = this.plan({ ...question, states: await this.fetchStates() });
    const gone = moves.map(({ radio }) => radio);
    editFlows(editsFor(kept, moves), gone);
    this.question = undefined;
    return text("merge.done", { names: listed(gone.map(labelOf)) });
  }

  private async fetchStates(): Promise<Question["states"]> {
    const { radio } = this.model;
    const ids = [radio, ...otherRadios(radio)].map(({ id }) => id);
    return new Map(await Promise.all(ids.map(async (id) => [id, await fetchPresetState(id)] as const)));
  }

  private plan({ states, going, withAllPresets }: Question): { kept: KnownRadio; moves: Move[] } {
    const { radio } = this.model;
    const known = (node: Item): KnownRadio => ({ node, state: states.get(node.id) as KnownRadio["state"] });
    const others = otherRadios(radio).filter((other) => going.includes(other));
    return { kept: known(radio), moves: planMoves(known(radio), others.map(known), withAllPresets) };
  }
}

function checkbox(label: unknown, checked: boolean, toggle: () => void): TemplateResult {
  return html`<label class="row"
    ><input type="checkbox" .checked=${checked} @change=${toggle} />${label}</label
  >`;
}

function describe({ radio: { users = [] }, presets, added, bands, edits }: Move): string[] {
  const places = [...new Set(users.map(({ z }) => placeName(z)))];
  const alarms = users.filter(({ type }) => type === "si48xx-alarm").map(alarmLabel);
  const presetNames = added.map(({ name }) => name);
  const bandNames = bands.map(({ name }) => textOf(name));
  const changes = presets
    .filter(({ from, to }) => from.number !== to.number || from.name !== to.name)
    .map(({ from, to }) => text("merge.becomes", { from: spell(from), to: spell(to) }));
  const editedNodes = edits.map(([node]) => labelOf(node));
  const lineFor = (key: string, names: readonly string[]): string | false =>
    names.length > 0 && text(`merge.${key}`, { names: listed(names) });
  return [
    text(users.length > 0 ? "merge.nodes" : "merge.noNodes", { number: users.length, names: listed(places) }),
    lineFor("alarms", alarms),
    lineFor("presets", presetNames),
    lineFor("bands", bandNames),
    changes.length > 0 && text("merge.changes", { changes: changes.join(", ") }),
    lineFor("edits", editedNodes),
  ].filter((line) => line !== false);
}

function alarmLabel(alarm: Item): string {
  const at = textOf(alarm.at);
  return alarm.name && at ? text("merge.alarmAt", { name: alarm.name, at }) : labelOf(alarm);
}

function spell({ number, name }: NumberedPreset): string {
  return `${number} ${quote(name)}`;
}

define("si48xx-merge", Merge);
