import { type Clock, systemClock } from "../clock";
import { withDefaults } from "../objects";
import { anyOf, quote, refusal } from "../errors";
import { type Deemphasis, DEEMPHASES, STEREO_THRESHOLDS, type StereoThreshold } from "../protocol/bands";
import { type Part, PART_NAMES, type PartName, PARTS } from "../protocol/parts";
import { LOUDEST } from "../protocol/properties";
import { type Divider, dividerFor, type ReferenceClock } from "../protocol/reference-clock";
import { BandList, type CustomBand } from "./band-list";
import { REGION_NAMES, type RegionName, REGIONS } from "./regions";

export interface Preset {
  readonly name: string;
  readonly frequencyKHz: number;
  /** Left out, it is the preset's place in the list, counted from 1. */
  readonly number?: number;
}

export interface NumberedPreset extends Preset {
  readonly number: number;
  readonly display: string;
}

export const WHEELS = ["fitted", "none"] as const;
export const RESUMES = ["always", "context", "never"] as const;

export interface RadioOptions {
  readonly part: PartName;
  readonly autoStart: boolean;
  /** The band to start in: a name or an index. */
  readonly band: string | number;
  /** The frequency to start on, in kHz. It wins over `band`. */
  readonly frequency: number | undefined;
  readonly volume: number;
  /** A higher volume is lowered to this. The chip wakes at full volume, which only an amplifier pin hides. */
  readonly maxVolume: number;
  /** It decides what "fm" and "am" mean, and the defaults of `band` and `deemphasis`. */
  readonly region: RegionName | undefined;
  /** "none": TUNE2 is tied to TUNE1. */
  readonly wheel: (typeof WHEELS)[number];
  readonly deemphasis: Deemphasis;
  readonly stereoThreshold: StereoThreshold;
  readonly referenceClock: ReferenceClock;
  readonly customBands: readonly CustomBand[];
  readonly presets: readonly Preset[];
  /** How often an idle chip is asked whether it is still there; 0 for never. */
  readonly idleCheckMs: number;
  readonly clock: Clock;
  /** What an earlier radio's `memory` event gave, to resume from. */
  readonly memory: unknown;
  /** How long ago that was. Infinity when it is not known, as after a reboot. */
  readonly memoryAgeMs: number;
  /** With "never", only a sleep timer or an alarm is taken from `memory`. Where it is kept is up to the caller. */
  readonly resume: (typeof RESUMES)[number];
  /** What an earlier radio's `storedPresets` event gave. */
  readonly storedPresets: unknown;
}

export const RADIO_DEFAULTS: RadioOptions = {
  part: "Si4844B",
  autoStart: true,
  band: "FM1",
  frequency: undefined,
  volume: 30,
  maxVolume: LOUDEST,
  region: undefined,
  wheel: "fitted",
  deemphasis: 75,
  stereoThreshold: 6,
  referenceClock: "crystal",
  customBands: [],
  presets: [],
  idleCheckMs: 5000,
  clock: systemClock,
  memory: undefined,
  memoryAgeMs: 0,
  resume: "context",
  storedPresets: undefined,
};

/** The options, checked, with what follows from them. */
export interface Setup {
  readonly options: RadioOptions;
  readonly part: Part;
  readonly bands: BandList;
  /** Null with a crystal. */
  readonly divider: Divider | null;
}

const CHOICES = {
  part: PART_NAMES,
  deemphasis: DEEMPHASES,
  stereoThreshold: STEREO_THRESHOLDS,
  region: REGION_NAMES,
  wheel: WHEELS,
  resume: RESUMES,
} as const;
const IDLE_CHECK_MS = { shortest: 100, longest: 86_400_000 } as const;

export function setUp(given: Partial<RadioOptions>): Setup {
  const region = REGIONS[REGION_NAMES.find((name) => name === given.region) ?? "americas"];
  const options = withDefaults<RadioOptions>(
    { ...RADIO_DEFAULTS, band: region.fm, deemphasis: region.deemphasis },
    given,
  );
  for (const [name, choices] of Object.entries<readonly (string | number)[]>(CHOICES)) {
    const value = options[name as keyof typeof CHOICES];
    if (value !== undefined && !choices.includes(value))
      throw refusal(`The ${name} cannot be ${quote(value)}. Use ${anyOf(choices)}.`);
  }
  const { idleCheckMs, referenceClock, maxVolume } = options;
  if (!Number.isInteger(maxVolume) || maxVolume < 0 || maxVolume > LOUDEST)
    throw refusal(`The maxVolume cannot be ${quote(maxVolume)}. Use a whole number from 0 to ${LOUDEST}.`);
  if (idleCheckMs !== 0 && !(idleCheckMs >= IDLE_CHECK_MS.shortest && idleCheckMs <= IDLE_CHECK_MS.longest)) {
    throw refusal(
      `The idle check cannot run every ${idleCheckMs / 1000} s. Use 0.1 s to a day, or 0 for never.`,
    );
  }
  const part = PARTS[options.part];
  const hasCrystal = referenceClock === "crystal" || referenceClock === "slowCrystal";
  return {
    options,
    part,
    bands: new BandList(part, options.customBands, region),
    divider: hasCrystal ? null : dividerFor(referenceClock),
  };
}
