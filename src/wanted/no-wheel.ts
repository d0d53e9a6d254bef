// With no wheel, TUNE2 is tied to TUNE1. The chip then plays its band's top, and every frequency is tuned by message.
import { refusal } from "../errors";
import type { Range } from "../protocol/bands";
import { channelAtOrAbove, displayFrequency, type Mode, MODES } from "../protocol/modes";
import { EARLY_STEPS, type Part } from "../protocol/parts";
import { type Band, covers, rangeOf } from "./band";
import type { Setup } from "./options";
import { type Change, ignoresLimits, withDial } from "./wanted";

export function hasWheel({ options }: Setup): boolean {
  return options.wheel === "fitted";
}

/** The top of the lowest band that the part takes. */
export function lowestTopKHz(mode: Mode, spacingKHz: number, part: Part): number {
  return (
    channelAtOrAbove(MODES[mode].lowestKHz, spacingKHz) + (part.early ? EARLY_STEPS.fewest : 1) * spacingKHz
  );
}

/** The part of a band, or of another range in its mode, that steps go through. */
export function reachableRange(band: Band, setup: Setup, range = rangeOf(band)): Range {
  const lowest = hasWheel(setup) ? 0 : lowestTopKHz(band.mode, range.spacingKHz, setup.part);
  return { ...range, bottomKHz: Math.max(range.bottomKHz, lowest) };
}

export function tooLow(mode: Mode, kHz: number, spacingKHz: number, part: Part): Error {
  const lowest = displayFrequency(mode, lowestTopKHz(mode, spacingKHz, part));
  const better = part.early ? ", or use an Si4827 or Si4844B, which reach lower" : "";
  return refusal(
    `${displayFrequency(mode, kHz)} is out of reach: as this radio is wired, the ${part.name} starts at ${lowest}. Choose a higher frequency${better}.`,
  );
}

/** Where a wheel would tune, a band without one returns to its last frequency, or starts at its lowest. */
export const returnToLastFrequency: Change = (wanted, context) => {
  const { band, tunedKHz, lastKHz } = wanted.dial;
  if (hasWheel(context) || tunedKHz !== null || ignoresLimits(wanted.dial, context.wiring)) return wanted;
  const { bottomKHz } = reachableRange(band, context);
  const last = lastKHz.get(band.name) ?? 0;
  const kHz = last >= bottomKHz && covers(band, last) ? last : bottomKHz;
  const playable = context.snaps.get(kHz) ?? kHz;
  return context.missed.has(playable) ? wanted : withDial(wanted, { tunedKHz: playable });
};
