import { css, html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import type { AlarmRow, AlarmTimes } from "../../alarm/contract";
import { define, Part } from "../element";
import { icon, ICONS } from "../icons";
import type { FaceModel } from "../model";
import { fill, strings } from "../strings";
import { daysText, minutesOf, timeText } from "../time";
import "./alarm-form";
import type { FormModel } from "./alarm-form";
import { largeTime } from "./clock";

const words = strings.alarms;

/** One alarm, and when it rings next. Its time and "Once" open a form in its place. */
class Row extends Part<FaceModel & { readonly alarm: AlarmRow }> {
  static override properties: PropertyDeclarations = { editing: { state: true } };
  static override styles = css`
    [role="group"] {
      --control: 44px;
      padding: 4px 8px 8px;
      border: 1px solid var(--line);
      border-radius: var(--radius);
    }
    .dense[role="group"] {
      --control: 30px;
    }
    button.usual {
      display: flex;
      align-items: center;
      gap: 0.7em;
      height: auto;
      min-height: calc(var(--control) + 4px);
      padding: 0 2px;
      border: 0;
      background: none;
      text-align: left;
    }
    .digits {
      font-size: 2.1em;
    }
    .off .time {
      opacity: 0.7;
    }
    .usual .icon {
      opacity: 0.6;
      font-size: 0.85em;
    }
    .about {
      min-width: 0;
      line-height: 1.2;
      white-space: normal;
    }
    .about b {
      display: block;
    }
    button[role="switch"] {
      flex: none;
      padding: 0 2px;
      border: 0;
      background: none;
      font-size: calc(var(--control) * 0.64);
    }
    .track {
      display: block;
      width: 1.8em;
      padding: 2px;
      border: 2px solid var(--quiet);
      border-radius: 1em;
      color: var(--quiet);
    }
    .track::before {
      content: "";
      display: block;
      width: 0;
      border: calc(0.5em - 4px) solid;
      border-radius: 50%;
    }
    [aria-checked="true"] .track {
      border-color: var(--accent);
      background: var(--accent);
      color: var(--ground);
    }
    [aria-checked="true"] .track::before {
      margin-left: auto;
    }
    .next {
      padding-left: 2px;
      line-height: 1.2;
    }
    .skip,
    .once {
      min-width: 4em;
    }
    /* When the form closes, other controls move under the finger. This takes a second tap. */
    .guard {
      position: fixed;
      inset: 0;
      z-index: 3;
      animation: guard 0.5s forwards;
    }
    @keyframes guard {
      to {
        visibility: hidden;
      }
    }
  `;

  declare private editing: FormModel["kind"] | undefined;
  private hadForm = false;

  override render(): TemplateResult {
    const { alarm, dense } = this.model;
    const name = alarm.name || strings.alarm.label;
    return html`<div
      class="${dense ? "dense" : ""} ${alarm.enabled && alarm.once === null ? "" : "off"}"
      role="group"
      aria-label=${alarm.name || `${name} ${timeText(minutesOf(alarm.at))}`}
    >
      ${this.editing ? this.form(this.editing, name) : this.summary(name)}
      ${this.hadForm && !this.editing ? html`<div class="guard"></div>` : nothing}
    </div>`;
  }

  private summary(name: string): TemplateResult {
    const { alarm, mayAct } = this.model;
    const { at, days, enabled, skip, once, next } = alarm;
    return html`<div class="row">
        <button
          class="usual grow"
          title=${name}
          ?disabled=${!mayAct}
          @click=${() => (this.editing = "usual")}
        >
          ${largeTime(minutesOf(at))}
          <span class="about"
            ><b class="clipped">${name}</b><span class="days hint">${daysText(days)}</span></span
          >
          <span class="row" role="img" aria-label=${words.change}>${icon(ICONS.pencil)}</span>
        </button>
        <button
          role="switch"
          aria-label=${name}
          aria-checked=${enabled}
          ?disabled=${!mayAct}
          @click=${() => this.change({ enabled: !enabled })}
        >
          <span class="track"></span>
        </button>
      </div>
      <div class="row">
        <p class="next grow" role="status">${this.next()}</p>
        <button
          class="skip"
          aria-pressed=${skip}
          title=${words.skipHint}
          ?disabled=${!mayAct || !(next || skip)}
          @click=${() => this.change({ skip: !skip })}
        >
          ${words.skip}
        </button>
        <button
          class="once"
          aria-pressed=${once !== null}
          title=${words.onceHint}
          ?disabled=${!mayAct}
          @click=${() => (once === null ? (this.editing = "once") : this.change({ once: null }))}
        >
          ${words.once}
        </button>
      </div>`;
  }

  private next(): TemplateResult {
    const { alarm, clock } = this.model;
    const { next, skipped, once } = alarm;
    const time = once && timeText(minutesOf(once));
    const changes = [
      time && !(skipped && clock.timeAt(skipped) === time) && fill(words.onceAt, { time }),
      skipped && fill(words.skipped, { day: clock.dayAt(skipped) }),
    ];
    return html`${next ? fill(words.rings, { when: clock.dayAndTimeAt(next) }) : words.off}
    ${changes.map((change) => (change ? html`<br /><b class="hint">${change}</b>` : nothing))}`;
  }

  private form(kind: FormModel["kind"], name: string): TemplateResult {
    const close = (): void => {
      this.editing = undefined;
      this.hadForm = true;
      void this.focusOn(`.${kind}`);
    };
    const save = async (changes: Partial<AlarmTimes>): Promise<void> => {
      if (await this.change(changes)) close();
    };
    const title = fill(words.titles[kind], { name });
    const model: FormModel = { ...this.model, kind, title, save, close };
    return html`<si48xx-alarm-form .model=${model}></si48xx-alarm-form>`;
  }

  private change(changes: Partial<AlarmTimes>): Promise<boolean> {
    return this.model.order("alarm", { id: this.model.alarm.id, ...changes });
  }
}

define("si48xx-alarm-row", Row);
