import { css, html, nothing, svg, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import type { Range } from "../../../src/protocol/bands";
import { displayFrequency, type Mode } from "../../../src/protocol/modes";
import { define, Part, Width } from "../element";
import { followDrag } from "../input/drag";
import { Follower } from "../input/follower";
import { fill, strings } from "../strings";
import { channelAt, type Mark, marksOf, nearestChannel, shareOf, ticksFor } from "./scale";

const CHANNELS_BY_KEY: Readonly<Record<string, number>> = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
  PageUp: 10,
  PageDown: -10,
  Home: -Infinity,
  End: Infinity,
};
/** A channel can be narrower than a pixel, so a pointer this near a station's mark means that station. */
const REACH_PX = { mouse: 5, finger: 10 } as const;
/** Down from the top, in pixels. Across, everything is a percentage, so that the numbers keep their size. */
const Y = { marks: 9, longTick: 19, shortTick: 26, baseline: 35, labels: 50 } as const;
/** Room for the labels at the ends of the scale. */
const INSET_PX = 6;
const MARK_RADII = { simulated: 2.5, found: 4.5 } as const;

/** The scale and its needle: a slider that tunes. */
class Dial extends Part {
  static override styles = css`
    div {
      margin: 0 -8px;
      padding: 0 ${8 + INSET_PX}px;
      border-radius: 5px;
      touch-action: pan-y;
    }
    [aria-disabled="false"] {
      cursor: pointer;
    }
    :focus-visible {
      outline-color: var(--glow);
      outline-offset: 0;
    }
    svg {
      display: block;
      width: 100%;
      height: 55px;
      overflow: visible;
    }
    line {
      stroke: currentColor;
      stroke-opacity: 0.5;
      shape-rendering: crispEdges;
    }
    .long {
      stroke-opacity: 1;
    }
    text {
      fill: currentColor;
      font-size: 11px;
      text-anchor: middle;
    }
    .mark-simulated {
      fill: var(--glow);
    }
    .mark-found {
      fill: transparent;
      stroke: #5fe07c;
      stroke-width: 1.5;
    }
    .needle {
      fill: #ff4f38;
      stroke: #ff4f3840;
      stroke-width: 3px;
      will-change: transform;
      pointer-events: none;
    }
    @media (prefers-reduced-motion: no-preference) {
      .needle {
        transition: transform 0.14s ease-out;
      }
    }
  `;

  private readonly needle = new Follower<number>(this, (frequencyKHz) =>
    this.model.order("tune", { frequencyKHz }),
  );
  private readonly width = new Width(this);

  private get kHz(): number | null {
    const { progress, status } = this.model.view;
    return this.needle.shown(progress?.frequencyKHz ?? status.frequencyKHz);
  }

  /** Null while the dial cannot tune. */
  private get range(): Range | null {
    const { ready, view } = this.model;
    return ready && view.status.state !== "fault" ? view.status.range : null;
  }

  override render(): TemplateResult {
    const { kHz } = this;
    const widthPx = this.width.px - 2 * INSET_PX;
    const { mode, range } = this.model.view.status;
    const marks = range ? marksOf(this.model.view, range) : [];
    const drawn = JSON.stringify([mode, range, marks, widthPx]);
    return html`<div
      class="dial"
      role="slider"
      tabindex="0"
      aria-label=${strings.dial}
      aria-disabled=${!this.range}
      aria-valuemin=${range?.bottomKHz ?? 0}
      aria-valuemax=${range?.topKHz ?? 0}
      aria-valuenow=${kHz ?? range?.bottomKHz ?? 0}
      aria-valuetext=${mode && kHz ? displayFrequency(mode, kHz) : strings.noFrequency}
      @pointerdown=${this.pointerDown}
      @keydown=${this.keyDown}
    >
      <svg class="scale" aria-hidden="true">
        ${guard([drawn], () => (mode && range ? drawScale(mode, range, marks, widthPx) : nothing))}
        ${range && kHz ? drawNeedle(shareOf(kHz, range)) : nothing}
      </svg>
    </div>`;
  }

  private readonly pointerDown = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    this.needle.hold();
    followDrag(event, (clientX) => this.point(clientX, event.pointerType));
  };

  private point(clientX: number, pointerType: string): void {
    const { range } = this;
    if (!range) return;
    const { left, width } = (this.renderRoot.querySelector("svg") as SVGSVGElement).getBoundingClientRect();
    const reach = REACH_PX[pointerType === "touch" ? "finger" : "mouse"] / width;
    const kHz = channelAt((clientX - left) / width, reach, range, marksOf(this.model.view, range));
    if (kHz !== this.kHz) this.needle.move(kHz);
  }

  private readonly keyDown = (event: KeyboardEvent): void => {
    const { range } = this;
    const channels = CHANNELS_BY_KEY[event.key];
    if (!range || !channels || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    this.needle.move(nearestChannel((this.kHz ?? range.bottomKHz) + channels * range.spacingKHz, range));
  };
}

function drawScale(mode: Mode, range: Range, marks: readonly Mark[], widthPx: number): TemplateResult {
  const across = (kHz: number): string => `${shareOf(kHz, range) * 100}%`;
  const ticks = ticksFor(mode, range, widthPx).map(({ kHz, label }) => {
    const x = across(kHz);
    return label
      ? svg`<line class="long" x1=${x} x2=${x} y1=${Y.longTick} y2=${Y.baseline} /><text x=${x} y=${Y.labels}>${label}</text>`
      : svg`<line x1=${x} x2=${x} y1=${Y.shortTick} y2=${Y.baseline} />`;
  });
  const dots = marks.map(({ kind, kHz }) => {
    const title = fill(strings.marks[kind], { frequency: displayFrequency(mode, kHz) });
    return svg`<circle class="mark-${kind}" cx=${across(kHz)} cy=${Y.marks} r=${MARK_RADII[kind]}><title>${title}</title></circle>`;
  });
  return svg`<line x2="100%" y1=${Y.baseline} y2=${Y.baseline} />${ticks}${dots}`;
}

function drawNeedle(share: number): TemplateResult {
  return svg`<rect class="needle" style="transform: translateX(${share * 100}%)" x="-1" width="2" height="40" rx="1" />`;
}

define("si48xx-dial", Dial);
