// The fields of a power-up object that choose the band and its limits.
import { DEEMPHASES, type Range } from "../../src/protocol/bands";
import { findByName } from "../../src/protocol/names";
import type { BandInfo } from "../../src/radio/radio";
import type { PowerRequest } from "../../src/wanted/power";
import { readFrequency, readSpacing } from "../shared/frequency";
import { readFields } from "../shared/objects";
import { asStep } from "../shared/steps";
import {
  cannotBe,
  isFields,
  MICROSECONDS,
  numberReader,
  ownName,
  readBand,
  readBoolean,
  type Reader,
  type Readers,
} from "../shared/values";

export interface BandFields extends Pick<
  PowerRequest,
  "band" | "deemphasis" | "tvAudio" | "universalAm" | "useDefaults"
> {
  readonly bottom?: number;
  readonly top?: number;
  readonly spacing?: number;
  /** As in a status. */
  readonly range?: Partial<Range>;
}

export const BAND_ALIASES = {
  band: ["band", "bandIndex", "mode"],
  bottom: ["bottom", "bottomKHz"],
  top: ["top", "topKHz"],
  spacing: ["spacing", "spacingKHz"],
  range: ["range"],
};

const NEIGHBOURS = new Map([
  [1, "next"],
  [-1, "previous"],
]);

function readBandOrStep(value: unknown, name: string): string | number {
  const step = asStep(value);
  if (step === undefined) return readBand(value, name);
  const neighbour = NEIGHBOURS.get(step);
  if (neighbour) return neighbour;
  throw cannotBe(name, value, 'a name such as "FM1", an index from 0 to 40 with no sign, "+1" or "-1"');
}

const readRange: Reader<Partial<Range>> = (value, name) => {
  if (!isFields(value)) throw cannotBe(name, value, "an object with bottomKHz, topKHz and spacingKHz");
  return readFields<Range>(value, {
    bottomKHz: readFrequency,
    topKHz: readFrequency,
    spacingKHz: readSpacing,
  });
};

export function bandReaders(bands: readonly BandInfo[]): Readers<BandFields> {
  return {
    band: (value, name) => ownName(value, bands) ?? readBandOrStep(value, name),
    bottom: readFrequency,
    top: readFrequency,
    spacing: readSpacing,
    range: readRange,
    deemphasis: numberReader(DEEMPHASES, ...MICROSECONDS),
    tvAudio: readBoolean,
    universalAm: readBoolean,
    useDefaults: readBoolean,
  };
}

/** While the radio is tuned outside its band, its status has the range around the frequency. That sets no limits. */
export function withoutRangeOutside(fields: BandFields, bands: readonly BandInfo[]): BandFields {
  const own = findByName(bands, String(fields.band ?? ""));
  const { bottomKHz = Infinity, topKHz = 0 } = fields.range ?? {};
  return own && (bottomKHz < own.bottomKHz || topKHz > own.topKHz) ? { ...fields, range: undefined } : fields;
}

export function requestOf(fields: BandFields, bands: readonly BandInfo[]): PowerRequest {
  const { bottom, top, spacing, range = {}, ...rest } = fields;
  // A band's own range is no limit: sending it would make the band a custom one.
  const own = findByName(bands, String(rest.band ?? ""));
  const isOwnRange = Object.entries(range).every(([key, kHz]) => own?.[key as keyof Range] === kHz);
  const limits = isOwnRange ? {} : range;
  return {
    ...rest,
    bottomKHz: bottom ?? limits.bottomKHz,
    topKHz: top ?? limits.topKHz,
    spacingKHz: spacing ?? limits.spacingKHz,
  };
}
