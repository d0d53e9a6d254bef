import { css, html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { firstFreeNumber, LONGEST_PRESET_NAME } from "../../../src/wanted/presets";
import type { NumberedPreset } from "../../../src/wanted/wanted";
import { define, Part } from "../element";
import { iconButton, ICONS } from "../icons";
import { Draft, submitting } from "../input/draft";
import { fill, strings } from "../strings";
import "./preset-row";
import { type RemovedPreset, removedPresets, removedStyles } from "./removed-presets";
import { stationButtons, stationStyles } from "./station-buttons";

type Station = Pick<NumberedPreset, "frequencyKHz" | "display">;

const words = strings.presets;

/** The presets. "Save" asks for a name. "Edit" turns them into rows, with the removed ones below. */
class Presets extends Part {
  static override properties: PropertyDeclarations = {
    editing: { state: true },
    saving: { state: true },
    removed: { state: true },
  };
  static override styles = [
    stationStyles,
    removedStyles,
    css`
      .actions {
        gap: 4px;
      }
      .actions button {
        height: max(24px, var(--control) - 10px);
        padding: 0 0.5em;
      }
    `,
  ];

  declare private editing: boolean | undefined;
  /** What was playing when "Save" was pressed. */
  declare private saving: Station | undefined;
  declare private removed: NumberedPreset | undefined;
  private readonly newName = new Draft(this);

  override willUpdate(): void {
    if (!this.model.shows("editing")) this.editing = this.saving = this.removed = undefined;
  }

  override render(): TemplateResult {
    const { view, shows } = this.model;
    const { editing, saving } = this;
    const limit = fill(words.limit, { longest: LONGEST_PRESET_NAME });
    return html`<div class="actions row">
        <h3 class="grow">${words.title}</h3>
        ${shows("editing") ? this.actions() : nothing}
      </div>
      ${saving ? this.nameForm(saving) : nothing}
      ${editing ? repeat(view.presets, ({ number }) => number, this.row) : nothing}
      ${editing || saving ? html`<p class="name-limit hint">${limit}</p>` : nothing}
      ${editing ? [this.undoNote(), removedPresets(this.model, this.restore)] : this.buttons()}`;
  }

  private actions(): TemplateResult {
    const { view, ready } = this.model;
    const { editing } = this;
    const canSave = ready && view.status.frequencyKHz !== null && !view.progress;
    // Beside "Done", "Save" would seem to keep the edits.
    return html`<button
        class="save plain"
        aria-label=${words.saveLabel}
        ?hidden=${editing}
        ?disabled=${!canSave}
        @click=${this.askName}
      >
        ${words.save}
      </button>
      <button
        class="edit plain"
        ?hidden=${!editing && view.presets.length + view.removedPresets.length === 0}
        ?disabled=${!ready}
        @click=${this.toggleEditing}
      >
        ${editing ? words.done : words.edit}
      </button>`;
  }

  private buttons(): TemplateResult {
    const { view, shows, order } = this.model;
    if (view.presets.length === 0)
      return html`<p class="hint">${words.none} ${shows("editing") ? words.saveOne : nothing}</p>`;
    return stationButtons(
      this.model,
      view.presets.map(({ number, name, display, frequencyKHz }) => ({
        key: number,
        name,
        number,
        detail: name === display ? "" : display,
        title: `${fill(words.hint, { number, frequency: display })}\n${name}`,
        playing: name === view.status.preset && frequencyKHz === view.status.frequencyKHz,
        press: () => order("preset", { play: number }),
      })),
    );
  }

  private nameForm(station: Station): TemplateResult {
    const disabled = !this.model.ready;
    const label = fill(words.newName, { frequency: station.display });
    const { number, name } = this.presetAt(station) ?? {};
    const field = {
      label,
      placeholder: label,
      value: name,
      longest: LONGEST_PRESET_NAME,
      disabled,
      escaped: this.closeForm,
    };
    return html`<form class="row" @submit=${submitting(() => this.save(station))}>
        <div class="joined grow">
          ${this.newName.field(field)}<button ?disabled=${disabled}>${words.save}</button>
        </div>
        ${iconButton(ICONS.close, { label: words.cancelSave, kind: "plain", press: this.closeForm })}
      </form>
      ${number ? html`<p class="exists hint" role="status">${fill(words.exists, { number })}</p>` : nothing}`;
  }

  private readonly row = (preset: NumberedPreset): TemplateResult => {
    const model = { ...this.model, preset, remove: () => this.removePreset(preset) };
    return html`<si48xx-preset-row .model=${model}></si48xx-preset-row>`;
  };

  private undoNote(): TemplateResult | typeof nothing {
    const { removed } = this;
    const { view, ready } = this.model;
    const isOut = ({ name, frequencyKHz }: RemovedPreset): boolean =>
      name === removed?.name && frequencyKHz === removed.frequencyKHz;
    if (!removed || !view.removedPresets.some(isOut)) return nothing;
    const undo = (): void => {
      void this.focusOn(".edit");
      this.restore(removed);
    };
    return html`<div class="note row">
      <span class="removed grow" role="status">${fill(words.removed, { number: removed.number })}</span>
      <button class="undo plain" ?disabled=${!ready} @click=${undo}>${words.undo}</button>
    </div>`;
  }

  private readonly restore = ({ name, frequencyKHz }: RemovedPreset): void => {
    void this.model.order("preset", { restore: name, frequencyKHz });
  };

  private readonly toggleEditing = (): void => {
    this.editing = !this.editing;
    this.saving = this.removed = undefined;
  };

  private readonly askName = (): void => {
    const { frequencyKHz, display } = this.model.view.status;
    this.saving = { frequencyKHz: frequencyKHz ?? 0, display: display ?? "" };
    this.newName.set();
    void this.focusOn("input");
  };

  private readonly closeForm = (): void => {
    const hadFocus = !!this.renderRoot.querySelector("form:focus-within");
    this.saving = undefined;
    if (hadFocus) void this.focusOn(".save");
  };

  /** A station that is a preset already is renamed, and never stored twice. */
  private async save(station: Station): Promise<void> {
    const { presets, status } = this.model.view;
    const existing = this.presetAt(station);
    // By number, because a name alone could be read as a number, or replace the preset of that name.
    const number = existing?.number ?? firstFreeNumber(presets) ?? true;
    // Left out while it still plays, so that the new preset is the one that is playing.
    const frequencyKHz = station.frequencyKHz === status.frequencyKHz ? undefined : station.frequencyKHz;
    const store = async (name: string): Promise<boolean> =>
      (existing && !name) || this.model.order("preset", { store: number, name, frequencyKHz });
    if (await this.newName.submit(store)) this.closeForm();
  }

  private async removePreset(preset: NumberedPreset): Promise<void> {
    if (!(await this.model.order("preset", { remove: preset.number }))) return;
    this.removed = preset;
    await this.focusOn(".undo");
  }

  private presetAt({ frequencyKHz }: Station): NumberedPreset | undefined {
    const { presets, status } = this.model.view;
    const matches = presets.filter((preset) => preset.frequencyKHz === frequencyKHz);
    return matches.find(({ name }) => name === status.preset) ?? matches[0];
  }
}

define("si48xx-presets", Presets);
