// A time of day without a keyboard. The browser's own time field needs one, or a fine aim, on a Pi's screen.
import { css, html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { iconButton, ICONS } from "../icons";
import { strings } from "../strings";
import { MINUTES_A_DAY, timeParts, timeText } from "../time";

const STEP_MINUTES = 5;
const words = strings.picker;

/** Arrows step the hour and the minutes. A tap on a number lists all its values. */
export function timePicker(minutes: number, picked: (minutes: number) => unknown): TemplateResult {
  const [digits, half] = timeParts(minutes);
  const [hourText, minuteText] = digits.split(":");
  const [hour, minute] = [Math.floor(minutes / 60), minutes % 60];
  const move = (by: number): unknown => picked((minutes + by + MINUTES_A_DAY) % MINUTES_A_DAY);
  const pastStep = minute % STEP_MINUTES;
  const columns = {
    hour: { text: hourText, value: hour, count: 24, unit: 60, later: 60, earlier: 60 },
    minute: {
      text: minuteText,
      value: minute,
      count: 60,
      unit: 1,
      later: STEP_MINUTES - pastStep,
      earlier: pastStep || STEP_MINUTES,
    },
  };
  const column = (name: keyof typeof columns): TemplateResult => {
    const { text, value, count, unit, later, earlier } = columns[name];
    const choices = Array.from({ length: count }, (_, choice) => minutes + (choice - value) * unit);
    return html`<div class="column">
      ${iconButton(ICONS.more, { label: words[name].later, press: () => move(later) })}
      <div class="value">
        <select
          aria-label=${words[name].label}
          @change=${({ target }: Event) => picked(Number((target as HTMLSelectElement).value))}
        >
          ${choices.map((choice) => html`<option value=${choice} .selected=${live(choice === minutes)}>${timeText(choice)}</option>`)}
        </select>
        <span aria-hidden="true">${text}</span>
      </div>
      ${iconButton(ICONS.less, { label: words[name].earlier, press: () => move(-earlier) })}
    </div>`;
  };
  return html`<div class="picker row">
    ${column("hour")}<span class="colon" aria-hidden="true">:</span>${column("minute")}
    ${half ? html`<button type="button" title=${words.half} @click=${() => move(12 * 60)}>${half}</button>` : nothing}
  </div>`;
}

export const timePickerStyles = css`
  .picker {
    justify-content: center;
  }
  .picker > button {
    min-width: var(--control);
  }
  .column,
  .column .square {
    width: calc(var(--control) * 1.7);
  }
  .value {
    position: relative;
  }
  /* The list is there to be tapped and read aloud. At 16px, an iPhone does not zoom in on it. */
  .value select {
    position: absolute;
    width: 100%;
    height: 100%;
    opacity: 0;
    font-size: 16px;
  }
  .value span,
  .colon {
    display: block;
    font-size: 2.4em;
    font-variant-numeric: tabular-nums;
    text-align: center;
  }
  select:focus-visible + span {
    outline: 2px solid var(--text);
    outline-offset: -2px;
  }
`;
