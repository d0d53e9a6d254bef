import { sameFields, withDefaults } from "../objects";
import { anyOf, quote, refusal } from "../errors";
import { bandAt, type Range } from "../protocol/bands";
import {
  channelAtOrAbove,
  channelAtOrBelow,
  displayCoverage,
  displayFrequency,
  displayRange,
  type Mode,
  modeOfFrequency,
  MODES,
} from "../protocol/modes";
import { EARLY_STEPS, type Part } from "../protocol/parts";

export type Limits = Partial<Range>;

/** A band as the user knows it: one of the chip's, perhaps with other limits and another name. */
export interface Band {
  readonly name: string;
  readonly mode: Mode;
  readonly index: number;
  /** An index and a switch bring their own de-emphasis; a name takes the index that has the wanted one. */
  readonly chosenBy: "name" | "index" | "switch";
  /** A custom band's limits. */
  readonly own: Limits;
  /** Limits sent with a power request, on top of those. */
  readonly sent: Limits;
}

export function chipBand(index: number, chosenBy: Band["chosenBy"]): Band {
  const { name, mode } = bandAt(index);
  return { name, mode, index, chosenBy, own: {}, sent: {} };
}

export function hasOtherLimits(band: Band): boolean {
  return Object.keys({ ...band.own, ...band.sent }).length > 0;
}

/** Limits that a change of spacing has left off the grid move inwards onto it. */
export function rangeOf(band: Band): Range {
  const usual = bandAt(band.index);
  const { bottomKHz, topKHz, spacingKHz = usual.spacingKHz } = { ...band.own, ...band.sent };
  const keepsTop = topKHz === undefined && spacingKHz === usual.spacingKHz;
  return {
    bottomKHz: channelAtOrAbove(bottomKHz ?? usual.bottomKHz, spacingKHz),
    topKHz: keepsTop ? usual.topKHz : channelAtOrBelow(topKHz ?? usual.topKHz, spacingKHz),
    spacingKHz,
  };
}

/** What the chip has to be told. In AM that is always the spacing (AN610 11.3, cases 1 and 3). */
export function limitsToSend(band: Band): Limits {
  const [usual, range, asked] = [bandAt(band.index), rangeOf(band), { ...band.own, ...band.sent }];
  const changed = (["bottomKHz", "topKHz"] as const).filter(
    (limit) => limit in asked || range[limit] !== usual[limit],
  );
  if (changed.length === 0 && band.mode !== "AM") return {};
  return {
    ...Object.fromEntries(changed.map((limit) => [limit, range[limit]])),
    spacingKHz: range.spacingKHz,
  };
}

export function covers(band: Band, kHz: number): boolean {
  const { bottomKHz, topKHz, spacingKHz } = rangeOf(band);
  return kHz >= bottomKHz && kHz <= topKHz && kHz % spacingKHz === 0;
}

export function sameBand(one: Band, other: Band): boolean {
  return one.name === other.name && sameFields(rangeOf(one), rangeOf(other));
}

/** The mode of a frequency that the part can receive. */
export function modeFor(kHz: number, part: Part): Mode {
  const mode = modeOfFrequency(kHz);
  if (mode && part.modes.includes(mode)) return mode;
  const shown = mode ? displayFrequency(mode, kHz) : `${quote(kHz)} kHz`;
  throw refusal(`The ${part.name} cannot receive ${shown}. It covers ${displayCoverage(part.modes)}.`);
}

function offGrid(mode: Mode, kHz: number, spacingKHz: number): Error {
  const neighbours = [channelAtOrBelow(kHz, spacingKHz), channelAtOrAbove(kHz, spacingKHz)]
    .filter((channel) => modeOfFrequency(channel) === mode)
    .map((channel) => displayFrequency(mode, channel));
  return refusal(
    `${displayFrequency(mode, kHz)} is not on the ${spacingKHz} kHz channel grid. Use ${anyOf(neighbours)}.`,
  );
}

/** The band's own spacing where the frequency is on it, else the mode's other one. */
export function spacingFor(kHz: number, band: Band): number {
  const own = rangeOf(band).spacingKHz;
  const spacingKHz = [own, ...MODES[band.mode].spacingsKHz].find((spacing) => kHz % spacing === 0);
  if (!spacingKHz) throw offGrid(band.mode, kHz, own);
  return spacingKHz;
}

/** Puts limits on a band, or refuses those that the part cannot take. */
export function withLimits(band: Band, layer: "own" | "sent", limits: Limits, part: Part): Band {
  const { mode } = band;
  const { bottomKHz, spacingKHz = rangeOf(band).spacingKHz } = limits;
  const isUsualTopOffGrid =
    limits.topKHz === bandAt(band.index).topKHz && mode === "FM" && limits.topKHz % spacingKHz !== 0;
  const topKHz = isUsualTopOffGrid ? channelAtOrBelow(bandAt(band.index).topKHz, spacingKHz) : limits.topKHz;

  const given = [bottomKHz, topKHz].filter((limit) => limit !== undefined);
  const foreign = given.find((limit) => modeFor(limit, part) !== mode);
  if (foreign !== undefined) {
    throw refusal(
      `${displayFrequency(modeFor(foreign, part), foreign)} cannot be a limit of an ${mode} band. Stay within ${displayCoverage([mode])}.`,
    );
  }
  if (!MODES[mode].spacingsKHz.includes(spacingKHz)) {
    throw refusal(
      `${mode} has no channel spacing of ${quote(spacingKHz)} kHz. Use ${anyOf(MODES[mode].spacingsKHz)} kHz.`,
    );
  }
  const stray = given.find((limit) => limit % spacingKHz !== 0);
  if (stray !== undefined) throw offGrid(mode, stray, spacingKHz);

  const result = {
    ...band,
    [layer]: withDefaults(band[layer], { bottomKHz, topKHz, spacingKHz: limits.spacingKHz }),
  };
  checkWidth(mode, rangeOf(result), part);
  return result;
}

function checkWidth(mode: Mode, { bottomKHz, topKHz, spacingKHz }: Range, part: Part): void {
  const steps = Math.floor((topKHz - bottomKHz) / spacingKHz);
  const shown = displayRange(mode, bottomKHz, topKHz);
  if (steps < 1)
    throw refusal(`A band cannot run ${shown}. Its top must be at least one channel above its bottom.`);
  if (part.early && (steps < EARLY_STEPS.fewest || steps > EARLY_STEPS.most)) {
    throw refusal(
      `${shown} is ${steps} steps of ${spacingKHz} kHz, and the ${part.name} needs ${EARLY_STEPS.fewest} to ${EARLY_STEPS.most}. ` +
        (steps < EARLY_STEPS.fewest ? "Widen the band." : "Split it into narrower bands."),
    );
  }
}
