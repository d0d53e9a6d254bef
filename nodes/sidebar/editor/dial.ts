import { displayFrequency } from "../../../src/protocol/modes";
import { drawFace, type Face, faceOf } from "./dial-face";
import { part, whenChanged } from "./dom";
import { Follower } from "./follower";
import { nearestChannel, shareOf } from "../../face/dial/scale";
import type { Section } from "./section";
import { text } from "./text";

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
/** A channel can be narrower than a pixel, so a click this near a station's mark means that station. */
const MARK_PULL_PX = 5;

/** The scale and its needle: a slider that tunes. */
export const dial: Section = (card, send) => {
  const slider = part(card, "dial");
  const svg = part(card, "dial-svg", SVGSVGElement);
  let face: Face | null = null;
  let shownKHz: number | null = null;
  let enabled = false;
  let widthPx = 0;

  const draw = whenChanged<[Face | null, number]>(() =>
    part(card, "scale", SVGGElement).replaceChildren(...(face ? drawFace(face, widthPx) : [])),
  );
  new ResizeObserver(() => {
    widthPx = svg.getBoundingClientRect().width;
    draw([face, widthPx]);
  }).observe(slider);

  const needle = new Follower<number>(
    (kHz) => {
      shownKHz = kHz;
      showNeedle(slider, face, kHz);
    },
    (kHz) => send("tune", { frequencyKHz: kHz }),
  );

  const point = ({ clientX }: PointerEvent): void => {
    if (!enabled || !face) return;
    const kHz = channelAt(face, clientX - svg.getBoundingClientRect().left, widthPx);
    if (kHz !== shownKHz) needle.move(kHz);
  };
  slider.onpointerdown = (event) => {
    if (event.button !== 0) return;
    slider.setPointerCapture(event.pointerId);
    needle.hold();
    point(event);
  };
  slider.onpointermove = (event) => {
    if (slider.hasPointerCapture(event.pointerId)) point(event);
  };
  slider.onkeydown = (event) => {
    const channels = CHANNELS_BY_KEY[event.key];
    if (!enabled || !face || !channels || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    const { range } = face;
    needle.move(nearestChannel((shownKHz ?? range.bottomKHz) + channels * range.spacingKHz, range));
  };

  return (view, mayAct) => {
    face = faceOf(view);
    enabled = mayAct && !!face && view.status.state !== "fault" && !view.selfTest.progress;
    slider.ariaDisabled = String(!enabled);
    draw([face, widthPx]);
    needle.follow(view.progress?.frequencyKHz ?? view.status.frequencyKHz);
  };
};

function channelAt({ range, marks }: Face, px: number, widthPx: number): number {
  const kHzPerPx = (range.topKHz - range.bottomKHz) / widthPx;
  const pointed = range.bottomKHz + px * kHzPerPx;
  const distance = (kHz: number): number => Math.abs(kHz - pointed);
  const [station] = marks
    .map(({ kHz }) => kHz)
    .filter((kHz) => distance(kHz) <= MARK_PULL_PX * kHzPerPx)
    .sort((one, other) => distance(one) - distance(other));
  return nearestChannel(station ?? pointed, range);
}

function showNeedle(slider: HTMLElement, face: Face | null, kHz: number | null): void {
  const tuned = face !== null && kHz !== null;
  slider.classList.toggle("si48xx-tuned", tuned);
  if (tuned) slider.style.setProperty("--si48xx-share", String(shareOf(kHz, face.range)));
  slider.ariaValueMin = String(face?.range.bottomKHz ?? 0);
  slider.ariaValueMax = String(face?.range.topKHz ?? 0);
  slider.ariaValueNow = tuned ? String(kHz) : slider.ariaValueMin;
  slider.ariaValueText = tuned ? displayFrequency(face.mode, kHz) : text("noFrequency");
}
