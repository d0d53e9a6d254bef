// A frequency can be tuned outside its band, such as 3955 kHz, which no band has.
import type { Range } from "../protocol/bands";
import { channelAtOrAbove, channelAtOrBelow, type Mode, MODES } from "../protocol/modes";
import { type Band, covers, rangeOf, spacingFor } from "./band";
import type { Setup } from "./options";

function wholeMode(mode: Mode, spacingKHz: number): Range {
  return {
    bottomKHz: channelAtOrAbove(MODES[mode].lowestKHz, spacingKHz),
    topKHz: channelAtOrBelow(MODES[mode].highestKHz, spacingKHz),
    spacingKHz,
  };
}

/** What steps go round. */
export function stepRange(band: Band, tunedKHz: number | null): Range {
  if (tunedKHz === null || covers(band, tunedKHz)) return rangeOf(band);
  return wholeMode(band.mode, spacingFor(tunedKHz, band));
}

/** What the status shows and a search goes through: the band, else one that has the frequency, else the gap between two. */
export function rangeAround(band: Band, tunedKHz: number | null, { bands }: Setup): Range {
  if (tunedKHz === null || covers(band, tunedKHz)) return rangeOf(band);
  const { bottomKHz, topKHz, spacingKHz } = stepRange(band, tunedKHz);
  const ranges = bands.all.map(rangeOf).filter((range) => range.spacingKHz === spacingKHz);
  const covering = ranges.find((range) => range.bottomKHz <= tunedKHz && tunedKHz <= range.topKHz);
  return (
    covering ?? {
      bottomKHz: Math.max(bottomKHz, ...ranges.map((range) => range.topKHz).filter((kHz) => kHz < tunedKHz)),
      topKHz: Math.min(topKHz, ...ranges.map((range) => range.bottomKHz).filter((kHz) => kHz > tunedKHz)),
      spacingKHz,
    }
  );
}
