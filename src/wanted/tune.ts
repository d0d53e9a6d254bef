import { quote, refusal } from "../errors";
import { bandAt, channelCount, type Range, variantOf } from "../protocol/bands";
import { channelAtOrAbove, channelAtOrBelow, displayFrequency, nearestChannel } from "../protocol/modes";
import type { Wiring } from "../protocol/replies";
import { type Band, covers, modeFor, rangeOf, spacingFor } from "./band";
import { lastBandOf, switchRefuses } from "./band-choice";
import { hasWheel, lowestTopKHz, reachableRange, tooLow } from "./no-wheel";
import { whileOn } from "./power";
import { stepRange } from "./tuning-range";
import { type Change, type Context, type Dial, ignoresLimits, inWantedVariant, withDial } from "./wanted";

export type Direction = 1 | -1;

const MOST_CHANNELS = 10_000;

export const handBack: Change = (wanted) => withDial(wanted, { tunedKHz: null });

export const useWheel: Change = (wanted, context) => {
  if (hasWheel(context)) return handBack(wanted, context);
  throw refusal(
    "The radio's settings say that it has no wheel. Send a frequency, a preset or a step instead.",
  );
};

export function snapTo(from: number, stationKHz: number): Change {
  return (wanted) => (wanted.dial.tunedKHz === from ? withDial(wanted, { tunedKHz: stationKHz }) : wanted);
}

export function tuneTo(askedKHz: number): Change {
  const kHz = nearestChannel(askedKHz);
  return (wanted, context) => {
    const { dial, settings } = wanted;
    const mode = modeFor(kHz, context.part);
    requireTunable(dial, context.wiring);
    if (context.switchDecides && mode !== dial.band.mode)
      throw switchRefuses(displayFrequency(mode, kHz), dial);

    const usual = lastBandOf(mode, dial, context);
    const spacingKHz = spacingFor(kHz, usual);
    const band = context.switchDecides ? usual : bandFor(kHz, spacingKHz, usual, context);
    const variant = band === dial.band ? band : inWantedVariant(band, settings, context);
    const tuned = withDial(wanted, { on: true, band: variant, tunedKHz: context.snaps.get(kHz) ?? kHz });
    if (hasWheel(context)) return tuned;
    if (kHz < lowestTopKHz(mode, spacingKHz, context.part)) throw tooLow(mode, kHz, spacingKHz, context.part);
    return covers(band, kHz)
      ? withDial(tuned, { lastKHz: new Map(dial.lastKHz).set(band.name, kHz) })
      : tuned;
  };
}

/** Passes over a channel that would only snap back to the station that it is leaving. */
export function stepBy(direction: Direction, channels: number): Change {
  return (wanted, context) => {
    if (!Number.isInteger(channels) || channels < 0 || channels > MOST_CHANNELS)
      throw refusal(
        `A step cannot be ${quote(channels)} channels. Use a whole number up to ${MOST_CHANNELS}.`,
      );
    const { tunedKHz, band } = whileOn(`tune ${direction > 0 ? "up" : "down"}`)(wanted, context).dial;
    const from = tunedKHz ?? context.playingKHz ?? 0;
    const range = reachableRange(band, context, stepRange(band, tunedKHz));
    if (channels === 0) return wanted;
    const count = channelCount(range);
    const first = (nextChannel(from, direction, range) - range.bottomKHz) / range.spacingKHz;
    const position = (first + direction * (channels - 1)) % count;
    const kHz = range.bottomKHz + ((position + count) % count) * range.spacingKHz;
    return tuneTo(context.snaps.get(kHz) === from ? nextChannel(kHz, direction, range) : kHz)(
      wanted,
      context,
    );
  };
}

/** The usual band where that will do, else the first that has the frequency, with the usual one's de-emphasis. */
function bandFor(kHz: number, spacingKHz: number, usual: Band, { bands }: Context): Band {
  if (covers(usual, kHz)) return usual;
  const covering = bands.all.filter((band) => covers(band, kHz) && rangeOf(band).spacingKHz === spacingKHz);
  const [other] = covering;
  if (!other || covering.some(({ name }) => name === usual.name)) return usual;
  const { deemphasis, stereoThreshold } = bandAt(usual.index);
  if (usual.chosenBy !== "index" || !deemphasis || !stereoThreshold) return other;
  return bands.at(variantOf(other.index, deemphasis, stereoThreshold));
}

export function requireTunable(dial: Dial, wiring: Wiring | null): void {
  const error = whyNotTunable(dial, wiring);
  if (error) throw error;
}

export function whyNotTunable(dial: Dial, wiring: Wiring | null): Error | null {
  if (!ignoresLimits(dial, wiring)) return null;
  return refusal(
    wiring?.defaultsOnly
      ? "Tuning by message moves the band limits, and this chip is wired for its defaults only. Remove the pull-up on pin 1."
      : 'Tuning by message moves the band limits, which "useDefaults" forbids. Send { "useDefaults": false } to a power-up node first.',
  );
}

/** Wraps at the ends, and enters the band from outside it. */
export function nextChannel(kHz: number, direction: Direction, range: Range): number {
  const { bottomKHz, topKHz, spacingKHz } = range;
  const next =
    (direction > 0 ? channelAtOrBelow : channelAtOrAbove)(kHz, spacingKHz) + direction * spacingKHz;
  if (next >= bottomKHz && next <= topKHz) return next;
  return direction > 0 ? bottomKHz : channelAtOrBelow(topKHz, spacingKHz);
}
