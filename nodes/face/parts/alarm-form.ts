import { css, html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { type AlarmRow, type AlarmTimes, type Day, DAYS } from "../../alarm/contract";
import { define, Part } from "../element";
import { submitting } from "../input/draft";
import type { FaceModel } from "../model";
import { strings } from "../strings";
import { minutesOf, timeOf, timeText } from "../time";
import { timePicker, timePickerStyles } from "./time-picker";

export interface FormModel extends FaceModel {
  readonly alarm: AlarmRow;
  readonly title: string;
  /** The usual time and days, or a time for one ring. */
  readonly kind: "usual" | "once";
  readonly save: (changes: Partial<AlarmTimes>) => Promise<void>;
  readonly close: () => void;
}

const words = strings.alarms;

/** Nothing is sent before Save, so that no time on the way there can ring. */
class AlarmForm extends Part<FormModel> {
  static override properties: PropertyDeclarations = { minutes: { state: true }, days: { state: true } };
  static override styles = [
    timePickerStyles,
    css`
      form {
        display: grid;
        grid-template-columns: minmax(0, 1fr);
        gap: var(--gap);
        padding-top: 4px;
        scroll-margin: 72px 0 16px;
      }
      .title {
        font-weight: 700;
      }
      .joined button {
        flex: 1 1 0;
        min-width: 0;
        padding: 0;
        font-size: 0.92em;
        text-overflow: clip;
      }
      .joined [aria-pressed="true"] {
        box-shadow: inset 0 -3px var(--accent);
        font-weight: 700;
      }
      [role="status"] {
        text-align: center;
      }
    `,
  ];

  /** Undefined until the user changes them. */
  declare private minutes: number | undefined;
  declare private days: readonly Day[] | undefined;

  override firstUpdated(): void {
    const form = this.renderRoot.querySelector("form");
    form?.focus({ preventScroll: true });
    form?.scrollIntoView({ block: "nearest" });
  }

  override render(): TemplateResult {
    const { alarm, title, kind, clock, mayAct, save, close } = this.model;
    const { minutes = minutesOf(alarm.at), days = alarm.days } = this;
    const isOnce = kind === "once";
    const day = minutes > clock.minutes ? strings.time.today : strings.time.tomorrow;
    const lacksDay = !isOnce && days.length === 0;
    // Someone who sets an alarm wants it to ring.
    const changes = isOnce ? { once: timeOf(minutes) } : { at: timeOf(minutes), days, enabled: true };
    return html`<form
      tabindex="-1"
      aria-label=${title}
      @submit=${submitting(() => save(changes))}
      @keydown=${({ key }: KeyboardEvent) => key === "Escape" && close()}
    >
      <p class="title clipped">${title}</p>
      ${timePicker(minutes, (picked) => (this.minutes = picked))}
      ${isOnce ? html`<p role="status">${day} ${timeText(minutes)}</p>` : this.dayButtons(days)}
      ${lacksDay ? html`<p role="status">${words.pickDay}</p>` : nothing}
      <div class="row">
        <button type="button" class="grow" @click=${close}>${words.cancel}</button>
        <button class="due grow" ?disabled=${!mayAct || lacksDay}>${words.save}</button>
      </div>
    </form>`;
  }

  private dayButtons(days: readonly Day[]): TemplateResult {
    const button = (day: Day): TemplateResult =>
      html`<button
        type="button"
        aria-pressed=${days.includes(day)}
        @click=${() => (this.days = DAYS.filter((other) => days.includes(other) !== (other === day)))}
      >
        ${strings.time.days[day].short}
      </button>`;
    return html`<div class="joined" role="group" aria-label=${words.days}>${DAYS.map(button)}</div>`;
  }
}

define("si48xx-alarm-form", AlarmForm);
