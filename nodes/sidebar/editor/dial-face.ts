import type { Range } from "../../../src/protocol/bands";
import { displayFrequency, type Mode } from "../../../src/protocol/modes";
import type { RadioView } from "../contract";
import { shareOf, ticksFor } from "../../face/dial/scale";
import { text } from "./text";

export interface Mark {
  readonly kind: "simulated" | "found";
  readonly kHz: number;
}

export interface Face {
  readonly mode: Mode;
  readonly range: Range;
  readonly marks: readonly Mark[];
}

/** Down from the top, in pixels. Across, everything is a percentage, so that the lettering keeps its size. */
const Y = { marks: 9, longTick: 19, shortTick: 26, baseline: 35, labels: 50 } as const;
const MARK_RADII = { simulated: 2.5, found: 4.5 } as const;

/** Null while the band is unknown. */
export function faceOf({ status: { mode, range }, simulator, scan }: RadioView): Face | null {
  if (!mode || !range) return null;
  const marks: Mark[] = [
    ...(simulator?.stationsKHz ?? []).map((kHz) => ({ kind: "simulated" as const, kHz })),
    ...(scan?.stations ?? []).map(({ frequencyKHz }) => ({ kind: "found" as const, kHz: frequencyKHz })),
  ];
  return { mode, range, marks: marks.filter(({ kHz }) => kHz >= range.bottomKHz && kHz <= range.topKHz) };
}

export function drawFace({ mode, range, marks }: Face, widthPx: number): SVGElement[] {
  const across = (kHz: number): string => `${shareOf(kHz, range) * 100}%`;
  const scale = ticksFor(mode, range, widthPx).flatMap(({ kHz, label }) => {
    const x = across(kHz);
    const line = { x1: x, x2: x, y2: Y.baseline };
    return label
      ? [
          shape("line", { ...line, y1: Y.longTick, class: "si48xx-long" }),
          shape("text", { x, y: Y.labels }, label),
        ]
      : [shape("line", { ...line, y1: Y.shortTick })];
  });
  const dots = marks.map(({ kind, kHz }) =>
    shape(
      "circle",
      { cx: across(kHz), cy: Y.marks, r: MARK_RADII[kind], class: `si48xx-mark-${kind}` },
      shape("title", {}, text(`marks.${kind}`, { frequency: displayFrequency(mode, kHz) })),
    ),
  );
  return [shape("line", { x1: 0, x2: "100%", y1: Y.baseline, y2: Y.baseline }), ...scale, ...dots];
}

function shape(
  tag: string,
  attributes: Readonly<Record<string, string | number>>,
  ...content: (string | Node)[]
): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...content);
  return element;
}
