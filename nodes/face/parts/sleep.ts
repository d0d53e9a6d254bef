import { css, html, nothing, type TemplateResult } from "lit";
import { define, Part } from "../element";
import { Follower } from "../input/follower";
import { type Choice, select } from "../input/select";
import { fill, strings } from "../strings";

const MINUTES = [0, 5, 15, 30, 45, 60, 90, 120];
const MORE = "+15";

/** A list of times. A running timer is in it too, in its place, so that arrow keys go on from there. */
class Sleep extends Part {
  static override styles = css`
    select {
      flex: 1 1 auto;
      width: 10.2em;
      min-width: 0;
    }
    button {
      padding: 0 0.4em;
    }
  `;

  private readonly time = new Follower<string>(this, (minutes) =>
    this.model.order("power", { sleep: Number(minutes) }),
  );

  override render(): TemplateResult {
    const { view, ready, order } = this.model;
    const left = view.status.sleepMinutes ?? 0;
    const choices = [...new Set([...MINUTES, left])].sort((one, other) => one - other).map(choiceOf);
    const disabled = !ready || view.status.state === "off";
    const more = fill(strings.sleep.more, { more: MORE });
    return html`<div class="joined ${left > 0 ? "due" : ""}">
      ${select(this.time, { label: strings.sleep.label, choices, value: String(left), disabled })}
      ${
        left > 0
          ? html`<button
              aria-label=${more}
              title=${more}
              ?disabled=${disabled}
              @click=${() => order("power", { sleep: MORE })}
            >
              ${MORE}
            </button>`
          : nothing
      }
    </div>`;
  }
}

function choiceOf(minutes: number): Choice {
  return [String(minutes), minutes > 0 ? fill(strings.sleep.minutes, { minutes }) : strings.sleep.none];
}

define("si48xx-sleep", Sleep);
