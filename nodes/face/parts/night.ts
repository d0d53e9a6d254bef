import { css, html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { define, Part } from "../element";
import { Overlay, overlayStyles } from "../overlay";
import { strings } from "../strings";
import { largeTime, nextAlarm } from "./clock";
import { COVERS_CHANGED, openCovers } from "./cover";
import { faultText } from "./fault";

const IDLE_MS = 30_000;
/** Takes the click that follows the waking touch, and the second half of a double tap. */
const GUARD_MS = 500;
/** A touch counts when it ends, so that none of it reaches the page below. A screen reader sends only a click. */
const USES = ["pointerup", "pointercancel", "click", "keydown", "wheel"];

/** A black screen with a dim clock, while the radio is off or its sleep timer runs, and nobody uses the page. */
class Night extends Part {
  static override properties: PropertyDeclarations = { idle: { state: true } };
  static override styles = [
    overlayStyles,
    css`
      button.night {
        display: grid;
        gap: 2vmin;
        place-content: center;
        justify-items: center;
        width: 100%;
        height: 100%;
        padding: 0 5vmin;
        border: 0;
        outline: 0;
        background: none;
        color: #9a7038;
        font-size: max(16px, 5.5vmin);
        white-space: normal;
        cursor: none;
        touch-action: none;
      }
      .digits {
        font-size: min(26vw, 46vh);
        line-height: 1;
        color: #7d5622;
      }
      .time {
        white-space: nowrap;
      }
      b {
        font-weight: inherit;
      }
      .problem {
        color: #c95644;
      }
      .zone {
        font-size: 0.7em;
      }
    `,
  ];

  declare private idle: boolean | undefined;
  private readonly overlay = new Overlay(this, GUARD_MS);
  private timer: number | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    for (const name of USES) window.addEventListener(name, this.wake, { capture: true, passive: true });
    window.addEventListener(COVERS_CHANGED, this.redraw);
    // A deploy moves the face, and must not light up the room.
    if (!this.idle) this.wake();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    for (const name of USES) window.removeEventListener(name, this.wake, { capture: true });
    window.removeEventListener(COVERS_CHANGED, this.redraw);
    window.clearTimeout(this.timer);
  }

  override render(): TemplateResult | typeof nothing {
    const { view, atBedside } = this.model;
    const isBedtime = view.status.state === "off" || view.status.sleepMinutes !== null;
    const isDark = this.idle && atBedside && isBedtime && openCovers.size === 0;
    return this.overlay.render({
      label: strings.night,
      wholeScreen: true,
      content: isDark ? this.content() : undefined,
    });
  }

  private content(): TemplateResult {
    const { view, clock, trouble } = this.model;
    const problem = trouble ?? faultText(view);
    return html`<button class="night">
      ${largeTime(clock.minutes)} ${nextAlarm(this.model)}
      ${problem ? html`<span class="problem">${problem}</span>` : nothing}
      ${clock.zoneNote ? html`<span class="zone">${clock.zoneNote}</span>` : nothing}
    </button>`;
  }

  private readonly redraw = (): void => this.requestUpdate();

  private readonly wake = (): void => {
    this.idle = false;
    window.clearTimeout(this.timer);
    this.timer = window.setTimeout(() => (this.idle = true), IDLE_MS);
  };
}

define("si48xx-night", Night);
