import { css, html, nothing, type TemplateResult } from "lit";
import type { AlarmState } from "../../../src/radio/status";
import { define, Part } from "../element";
import type { FaceModel } from "../model";
import { Overlay, overlayStyles } from "../overlay";
import { fill, strings } from "../strings";
import { theme } from "../styles";
import { largeTime } from "./clock";
import "./volume";

/** Longer than a sleepy second tap takes. */
const GUARD_MS = 1500;
const LONGEST_SLIDE_PX = 80;
/** A click that comes later than this after a touch is a key's or a screen reader's. */
const CLICK_FOLLOWS_MS = 500;
const words = strings.alarm;

const ONE_TOP_ROW = css`
  grid-template:
    "stop volume keep" auto
    "time time time" minmax(0, 2fr)
    "snooze snooze snooze" minmax(0, 3fr) / 1fr 2fr 1fr;
  column-gap: calc(var(--unit) * 7);
`;

/** Those on this page whose alarm can be answered. No radio's night clock may hide one. */
export const openCovers = new Set<Element>();
export const COVERS_CHANGED = "si48xx-covers";

/** Covers the face while an alarm is on. The clock keeps Snooze apart from the rest, and no control ever moves. */
class Cover extends Part<FaceModel & { readonly refusal: TemplateResult | typeof nothing }> {
  static override styles = [
    theme,
    overlayStyles,
    css`
      div.overlay {
        --unit: min(var(--face-width) / 100, 0.8vh, 5px);
        --height: clamp(280px, 100vh - 150px, 560px);
        min-height: min(var(--height), 360px);
      }
      dialog {
        --unit: 1vmin;
        --height: 100%;
        --control: 52px;
        font-size: 17px;
      }
      .alarm {
        position: sticky;
        top: 64px;
        display: grid;
        grid-template:
          "stop keep" auto
          "volume volume" auto
          "time time" minmax(0, 2fr)
          "snooze snooze" minmax(0, 3fr) / 1fr 1fr;
        gap: calc(var(--unit) * 4);
        height: 100%;
        max-height: var(--height);
        padding: calc(var(--unit) * 4);
      }
      dialog .alarm,
      .alarm.dense {
        top: 0;
      }
      div > .wide {
        ${ONE_TOP_ROW}
      }
      @media (min-width: 520px) and (orientation: landscape) {
        dialog .alarm {
          ${ONE_TOP_ROW}
        }
      }
      .stop,
      .keep {
        height: max(44px, var(--control));
        padding: 0 0.3em;
        border-color: #6b604f;
        font-weight: 700;
        line-height: 1.1;
        white-space: normal;
      }
      si48xx-volume {
        grid-area: volume;
        align-self: center;
      }
      .middle {
        grid-area: time;
        align-self: center;
        min-width: 0;
        text-align: center;
      }
      .time {
        color: #ffc46b;
      }
      .digits {
        font-size: calc(var(--unit) * 20);
        line-height: 1;
      }
      [role="alert"] {
        max-height: 2.7em;
        overflow: hidden;
        overflow-wrap: anywhere;
      }
      .refusal {
        grid-area: time;
        align-self: start;
        max-height: 100%;
        overflow: auto;
      }
      button.snooze {
        grid-area: snooze;
        height: auto;
        border: 3px solid #d98a26;
        border-radius: calc(var(--unit) * 5);
        background: #3a2408;
        color: #ffc46b;
        font-size: calc(var(--unit) * 14);
        font-weight: 700;
        white-space: normal;
      }
      .snoozed {
        --text: #a8987c;
        --accent: #7d5622;
        color: var(--text);
      }
      .snoozed .time {
        color: #b07f38;
      }
      .snoozed button.snooze {
        border-color: #17120b;
        background: #17120b;
        color: #b07f38;
        font-size: calc(var(--unit) * 8);
        cursor: default;
      }
    `,
  ];

  private readonly overlay = new Overlay(this, GUARD_MS);
  private landed: PointerEvent | undefined;
  private liftedAt = -Infinity;

  /** A cover whose Stop cannot work must not block the page. */
  private get wholeScreen(): boolean {
    return this.model.atBedside && this.model.mayAct;
  }

  override render(): TemplateResult | typeof nothing {
    const { alarm } = this.model.view.status;
    return this.overlay.render({
      label: words.label,
      wholeScreen: this.wholeScreen,
      content: alarm ? this.content(alarm) : undefined,
    });
  }

  override updated(): void {
    const { view, mayAct } = this.model;
    this.setOpen(this.isConnected && mayAct && view.status.alarm !== null);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.setOpen(false);
  }

  private setOpen(isOpen: boolean): void {
    if (isOpen === openCovers.has(this)) return;
    openCovers[isOpen ? "add" : "delete"](this);
    window.dispatchEvent(new Event(COVERS_CHANGED));
    // Someone who works elsewhere on the page keeps the focus.
    if (isOpen && (this.getRootNode() as ShadowRoot).activeElement)
      this.renderRoot.querySelector<HTMLElement>(".snooze")?.focus({ preventScroll: true });
  }

  /** A sleepy finger misses, and slides. So all of the cover below the other controls is Snooze. */
  private readonly lift = ({ clientX, clientY, button, pointerId, timeStamp }: PointerEvent): void => {
    const { landed } = this;
    const top = this.renderRoot.querySelector(".middle")?.getBoundingClientRect().top ?? Infinity;
    this.liftedAt = timeStamp;
    // Of several fingers, the one that landed last counts.
    if (pointerId !== landed?.pointerId) return;
    this.landed = undefined;
    if (button !== 0 || landed.clientY < top) return;
    if (Math.hypot(clientX - landed.clientX, clientY - landed.clientY) < LONGEST_SLIDE_PX) this.snooze();
  };

  private snooze(): void {
    const { view, mayAct, order } = this.model;
    if (mayAct && view.status.alarm !== "snoozed") void order("alarm", "snooze");
  }

  private content(state: AlarmState): TemplateResult {
    const { view, clock, name, wide, dense, mayAct, order, refusal } = this.model;
    const { snoozedUntil, status } = view;
    const isSnoozed = state === "snoozed";
    const until = snoozedUntil ? fill(words.until, { time: clock.timeAt(snoozedUntil) }) : words.snooze;
    const about = [words[state], state === "ringing" && status.label, this.wholeScreen && name];
    const answer = (action: "stop" | "keep"): TemplateResult =>
      html`<button
        class=${action}
        style="grid-area: ${action}"
        ?disabled=${!mayAct}
        @click=${() => order("alarm", action)}
      >
        ${words[action]}
      </button>`;
    return html`<div
      class="alarm ${state} ${wide ? "wide" : ""} ${dense ? "dense" : ""}"
      @pointerdown=${(event: PointerEvent) => (this.landed = (event.target as Element).closest(".refusal") ? undefined : event)}
      @pointerup=${this.lift}
    >
      ${answer("stop")} ${answer("keep")}
      <si48xx-volume .model=${this.model}></si48xx-volume>
      <div class="middle">
        ${largeTime(clock.minutes)}
        <p role="alert">${about.filter(Boolean).join(" · ")}</p>
      </div>
      ${refusal}
      <button
        class="snooze"
        ?autofocus=${this.wholeScreen}
        aria-disabled=${isSnoozed}
        ?disabled=${!mayAct}
        @click=${({ timeStamp }: Event) => timeStamp - this.liftedAt > CLICK_FOLLOWS_MS && this.snooze()}
      >
        ${isSnoozed ? until : words.snooze}
      </button>
    </div>`;
  }
}

define("si48xx-cover", Cover);
