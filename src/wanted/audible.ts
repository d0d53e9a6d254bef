import type { Setup } from "./options";
import { receiverOf } from "./properties";
import { volumeOf } from "./timers";
import type { Wanted } from "./wanted";

/** The volume at which the audio mode "tone" plays. */
const TONE_MODE_VOLUME = 59;

/** The settings as the chip is to have them: held down by ducks, an alarm, the sleep timer's fade and `maxVolume`. */
export function audible(wanted: Wanted, { options }: Setup): Wanted {
  const { settings, timers } = wanted;
  // The audio mode "tone" ignores the volume. "mixed1" sounds the same, and does not.
  const isFixed = settings.audio.mode === "tone" && receiverOf(wanted) === "FM";
  const full = isFixed ? TONE_MODE_VOLUME : volumeOf(wanted);
  const alarmVolume = timers.isWoken ? volumeOf(wanted) : full;
  const ceiling = Math.min(full, alarmVolume, options.maxVolume, ...timers.ducks.map(({ volume }) => volume));
  const volume = Math.round(ceiling * (timers.sleep?.level ?? 1));
  if (volume === full) return wanted;
  const audio = isFixed ? { ...settings.audio, mode: "mixed1" as const } : settings.audio;
  return { ...wanted, settings: { audio, properties: { ...settings.properties, volume } } };
}
