import { anyOf, quote, refusal } from "../errors";
import { type Audio, AUDIO_FLAGS, AUDIO_MODES, DEFAULT_AUDIO } from "../protocol/audio";
import { type Change, type Settings, withTimers } from "./wanted";

export function wantedAudio({ audio }: Settings): Audio {
  return { ...DEFAULT_AUDIO, ...audio };
}

/** Only the four fields, and only those that are given. */
export function checkAudio(request: Partial<Audio>): Partial<Audio> {
  const { mode } = request;
  if (mode !== undefined && !AUDIO_MODES.includes(mode)) throw noSuchAudioMode(mode);
  const flags = AUDIO_FLAGS.filter((flag) => request[flag] !== undefined);
  const wrong = flags.find((flag) => typeof request[flag] !== "boolean");
  if (wrong) throw refusal(`${wrong} cannot be ${quote(request[wrong])}. Use true or false.`);
  return { ...(mode && { mode }), ...Object.fromEntries(flags.map((flag) => [flag, request[flag]])) };
}

export function noSuchAudioMode(mode: unknown): Error {
  return refusal(`There is no audio mode ${quote(mode)}. Use ${anyOf([...AUDIO_MODES, "0 to 3"])}.`);
}

export function changeAudio(request: Partial<Audio>): Change {
  return (wanted) => ({
    // A mode that is chosen after an alarm and its fade applies in full.
    ...(request.mode && wanted.timers.volumeBefore === null
      ? withTimers(wanted, { isWoken: false })
      : wanted),
    settings: { ...wanted.settings, audio: { ...wanted.settings.audio, ...checkAudio(request) } },
  });
}
