// The dial's arithmetic: where a frequency lies, and which frequency lies at a place.
import type { Range } from "../../../src/protocol/bands";
import { channelAtOrAbove, channelAtOrBelow, inUnit, type Mode } from "../../../src/protocol/modes";
import type { RemoteView } from "../../remote/contract";

export interface Mark {
  readonly kind: "simulated" | "found";
  readonly kHz: number;
}

export interface Tick {
  readonly kHz: number;
  readonly label?: string;
}

const STEPS_KHZ = [1, 10, 100, 1000, 10_000].flatMap((decade) => [1, 2, 4, 5].map((step) => step * decade));
const LEAST_GAP_PX = { labels: 36, ticks: 5 } as const;

/** From 0 at the bottom of the range to 1 at its top. */
export function shareOf(kHz: number, { bottomKHz, topKHz }: Range): number {
  return Math.min(Math.max((kHz - bottomKHz) / (topKHz - bottomKHz), 0), 1);
}

export function nearestChannel(kHz: number, { bottomKHz, topKHz, spacingKHz }: Range): number {
  const [lowest, highest] = [channelAtOrAbove(bottomKHz, spacingKHz), channelAtOrBelow(topKHz, spacingKHz)];
  return Math.min(Math.max(Math.round(kHz / spacingKHz) * spacingKHz, lowest), highest);
}

/** Round frequencies, as many as there is room for. */
export function ticksFor(mode: Mode, { bottomKHz, topKHz }: Range, widthPx: number): Tick[] {
  const span = topKHz - bottomKHz;
  const roomy = (gapPx: number): number[] => STEPS_KHZ.filter((step) => (step / span) * widthPx >= gapPx);
  const [labelStep] = roomy(LEAST_GAP_PX.labels);
  if (!labelStep) return [];
  const step = roomy(LEAST_GAP_PX.ticks).find((finer) => labelStep % finer === 0) ?? labelStep;
  const decimals = String(inUnit(mode, labelStep)).split(".")[1]?.length ?? 0;

  const ticks: Tick[] = [];
  for (let kHz = channelAtOrAbove(bottomKHz, step); kHz <= topKHz; kHz += step)
    ticks.push(kHz % labelStep === 0 ? { kHz, label: inUnit(mode, kHz).toFixed(decimals) } : { kHz });
  return ticks;
}

/** The stations that are known in this range. */
export function marksOf({ simulator, scan }: RemoteView, { bottomKHz, topKHz }: Range): Mark[] {
  return [
    ...(simulator?.stationsKHz ?? []).map((kHz) => ({ kind: "simulated" as const, kHz })),
    ...(scan?.stations ?? []).map(({ frequencyKHz }) => ({ kind: "found" as const, kHz: frequencyKHz })),
  ].filter(({ kHz }) => kHz >= bottomKHz && kHz <= topKHz);
}

/** The channel at a share of the range. A mark within `reach`, also a share, wins. */
export function channelAt(share: number, reach: number, range: Range, marks: readonly Mark[]): number {
  const span = range.topKHz - range.bottomKHz;
  const pointed = range.bottomKHz + share * span;
  const distance = (kHz: number): number => Math.abs(kHz - pointed);
  const [station] = marks
    .map(({ kHz }) => kHz)
    .filter((kHz) => distance(kHz) <= reach * span)
    .sort((one, other) => distance(one) - distance(other));
  return nearestChannel(station ?? pointed, range);
}
