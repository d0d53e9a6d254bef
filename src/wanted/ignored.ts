import { quote } from "../errors";
import type { Audio } from "../protocol/audio";
import { bandAt } from "../protocol/bands";
import { PROPERTIES, PROPERTY, type Property } from "../protocol/properties";
import { hasOtherLimits } from "./band";
import { receiverOf } from "./properties";
import { type Context, deemphasisOf, ignoresLimits, type Wanted } from "./wanted";

type Rule = (property: Property, wanted: Wanted, context: Context) => string | false;

const DEFAULTS_ONLY =
  "the chip is set to use its default band properties (pin 1 pulled up, or useDefaults). Undo that to make it work.";
const monoPart = (name: string, { part }: Context): string =>
  `${name} has no effect: the ${part.name} is a mono part. Stereo needs an Si4840 or Si4844.`;
const inAudioMode = (wanted: Wanted, mode: Audio["mode"]): boolean =>
  receiverOf(wanted) === "FM" && wanted.settings.audio.mode === mode;

const RULES: readonly Rule[] = [
  (property, _, context) => !!property.stereoOnly && !context.part.stereo && monoPart(property.name, context),
  (property, wanted, { wiring }) =>
    !!property.bandProperty &&
    ignoresLimits(wanted.dial, wiring) &&
    !indexBrings(property, wanted) &&
    `${property.name} has no effect: ${DEFAULTS_ONLY}`,
  (property, wanted) =>
    property === PROPERTY.volume &&
    inAudioMode(wanted, "tone") &&
    'volume has no effect in FM while the audio mode is "tone". Choose "mixed2" to have both.',
  (property, wanted) =>
    property === PROPERTY.tone &&
    inAudioMode(wanted, "volume") &&
    'tone has no effect in FM while the audio mode is "volume". Choose "mixed2" to have both.',
];

function indexBrings(property: Property, { dial, settings }: Wanted): boolean {
  return (
    property === PROPERTY.deemphasis &&
    bandAt(dial.band.index).deemphasis === deemphasisOf(settings.properties.deemphasis ?? 0)
  );
}

/** Why the chip would ignore these properties. */
export function ignoredProperties(
  properties: readonly Property[],
  wanted: Wanted,
  context: Context,
): string[] {
  return properties
    .flatMap((property) => RULES.map((rule) => rule(property, wanted, context)))
    .filter((why) => why !== false);
}

export function ignoredAudio({ mono, adjacentStereo }: Partial<Audio>, context: Context): string[] {
  return !context.part.stereo && (mono === false || adjacentStereo !== undefined)
    ? [monoPart("Stereo", context)]
    : [];
}

/** What a chip that keeps to its defaults ignores, which may come to light only when it runs. */
export function ignoredByWiring(wanted: Wanted, context: Context): string[] {
  const { dial, settings } = wanted;
  if (!ignoresLimits(dial, context.wiring)) return [];
  const set = PROPERTIES.filter(({ name, bandProperty }) => bandProperty && name in settings.properties);
  const limits = hasOtherLimits(dial.band)
    ? [`The limits of band ${quote(dial.band.name)} have no effect: ${DEFAULTS_ONLY}`]
    : [];
  return [...limits, ...ignoredProperties(set, wanted, context)];
}
