import { css, html, type TemplateResult } from "lit";
import { LONGEST_PRESET_NAME } from "../../../src/wanted/presets";
import type { NumberedPreset } from "../../../src/wanted/wanted";
import { define, Part } from "../element";
import { iconButton, ICONS } from "../icons";
import { Draft, submitting } from "../input/draft";
import type { FaceModel } from "../model";
import { fill, strings } from "../strings";

interface RowModel extends FaceModel {
  readonly preset: NumberedPreset;
  readonly remove: () => unknown;
}

/** One preset, to rename or remove. Enter or leaving the field renames it. */
class PresetRow extends Part<RowModel> {
  static override styles = css`
    .hint {
      min-width: 2ch;
      text-align: right;
    }
    .kHz {
      min-width: 5.6em;
    }
  `;

  private readonly draft = new Draft(this);

  override render(): TemplateResult {
    const { preset, ready, narrow, remove } = this.model;
    const disabled = !ready;
    const { number, name, display } = preset;
    return html`<form class="row" @submit=${submitting(this.rename)} @mousedown=${stayInField}>
      <span class="hint">${number}</span>
      ${this.draft.field({
        label: fill(strings.presets.name, { number }),
        value: name,
        longest: LONGEST_PRESET_NAME,
        disabled,
        left: () => queueMicrotask(this.rename),
      })}
      <span class="kHz hint" ?hidden=${narrow}>${display}</span>
      ${iconButton(ICONS.bin, { label: fill(strings.presets.remove, { number }), kind: "plain", disabled, press: remove })}
    </form>`;
  }

  private readonly rename = (): void => {
    const { preset, ready, order } = this.model;
    const { number, frequencyKHz } = preset;
    // A field also loses the focus when it is disabled, and just before its row is removed.
    if (!ready || !this.isConnected) return;
    const name = this.draft.typed?.trim();
    if (name && name !== preset.name)
      void this.draft.submit(() => order("preset", { store: number, name, frequencyKHz }));
    else this.draft.set();
  };
}

/** A click on Remove must not leave the field, or a rename could overtake the removal. */
function stayInField(event: MouseEvent): void {
  if ((event.target as Element).closest("button")) event.preventDefault();
}

define("si48xx-preset-row", PresetRow);
