import type { Mode } from "../protocol/modes";
import { PROPERTY } from "../protocol/properties";
import type { Registers } from "./registers";

/** What the simulated chip puts out, from its own registers and not from what the driver wants. */
export interface Sound {
  readonly mode: Mode;
  /** Null between stations. */
  readonly stationKHz: number | null;
  /** The volume that the chip really uses, from 0 to 63. */
  readonly volume: number;
  readonly leftMuted: boolean;
  readonly rightMuted: boolean;
  /** In FM, 0 (most bass) to 8 (most treble). In AM and SW, 1 (narrowest) to 7 (widest). */
  readonly tone: number;
}

export const FLAT_FM_TONE = 4;
/** The audio bandwidth for each tone from 1 to 7, in AM and SW. */
export const AM_WIDTHS_HZ = [1000, 1800, 2000, 2500, 2800, 4000, 6000];

export function soundOf(registers: Registers, stationKHz: number | undefined): Sound {
  const { mode } = registers.band;
  const mute = registers.get(PROPERTY.mute.id);
  const ignoresTone = mode === "FM" && (registers.audio & 0x03) === 0;
  return {
    mode,
    stationKHz: stationKHz ?? null,
    volume: registers.get(PROPERTY.actualVolume.id),
    leftMuted: (mute & 0x02) !== 0,
    rightMuted: (mute & 0x01) !== 0,
    tone: ignoresTone ? FLAT_FM_TONE : registers.get(PROPERTY.tone.id),
  };
}
