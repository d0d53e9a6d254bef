import { css, html, nothing, type TemplateResult } from "lit";
import { LOUDEST } from "../../../src/protocol/properties";
import { define, Part } from "../element";
import { icon, iconButton, ICONS } from "../icons";
import { Follower } from "../input/follower";
import { slider, sliderStyles } from "../input/slider";
import { fill, strings } from "../strings";

/** Mute and the volume, and a note while a flow has turned it down. */
class Volume extends Part {
  static override styles = [
    sliderStyles,
    css`
      .level {
        min-width: 2ch;
        text-align: right;
      }
      .ducked {
        margin-top: var(--gap);
      }
    `,
  ];

  private readonly volume = new Follower<number>(this, (volume) => this.model.order("set", { volume }));

  override render(): TemplateResult {
    const { view, ready, order } = this.model;
    const { muted, ducked, volume } = view.status;
    const [value, max] = [this.volume.shown(volume), view.maxVolume];
    const title = max < LOUDEST ? fill(strings.volumeLimited, { most: max }) : undefined;
    // A stray finger must not silence an alarm, or make it loud.
    const isAlarm = view.status.alarm !== null;
    const mute = iconButton(muted ? ICONS.muted : ICONS.sound, {
      label: strings.mute,
      pressed: muted,
      disabled: !ready,
      press: () => order("set", { mute: "toggle" }),
    });
    return html`<div class="row">
        ${isAlarm && !muted ? icon(ICONS.sound) : mute}
        ${slider(this.volume, { label: strings.volume, value, max, title, disabled: !ready, ignoresTaps: isAlarm })}
        <span class="level digits" aria-hidden="true"
          >${value}<span class="hint">${title && `/${max}`}</span></span
        >
      </div>
      ${
        ducked
          ? html`<div class="ducked note row">
              <span class="grow" role="status">${strings.ducked}</span>
              <button class="plain" ?disabled=${!ready} @click=${this.restore}>${strings.restore}</button>
            </div>`
          : nothing
      }`;
  }

  private readonly restore = (): void => {
    void this.focusOn("input");
    void this.model.order("volume", "restore");
  };
}

define("si48xx-volume", Volume);
