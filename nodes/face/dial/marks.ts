import type { Range } from "../../../src/protocol/bands";
import type { RemoteView } from "../../remote/contract";
import { nearestChannel } from "./scale";

export interface Mark {
  readonly kind: "simulated" | "found";
  readonly kHz: number;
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
