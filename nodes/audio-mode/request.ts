import { type Audio, AUDIO_MODES } from "../../src/protocol/audio";
import { noSuchAudioMode } from "../../src/wanted/audio";
import { isStatus, ownPart, readFields } from "../shared/objects";
import { asStep } from "../shared/steps";
import {
  asNumber,
  asWord,
  fail,
  type Fields,
  isFields,
  isTrigger,
  meaningOf,
  plain,
  readBoolean,
  type Readers,
  refuseVariable,
} from "../shared/values";

export const AUDIO_READERS: Readers<Audio> = {
  mode: (value) => {
    refuseVariable(value);
    const number = asStep(value) === undefined ? asNumber(value) : undefined;
    return asWord(value, AUDIO_MODES) ?? AUDIO_MODES[number ?? -1] ?? fail(noSuchAudioMode(value));
  },
  mono: readBoolean,
  adjacentAttenuation: readBoolean,
  adjacentStereo: readBoolean,
};

const SHORTHANDS = { mono: { mono: true }, stereo: { mono: false } };

function fieldsOf(value: unknown): Fields {
  if (isTrigger(value) || isStatus(value)) return {};
  return isFields(value) ? value : (meaningOf(value, SHORTHANDS) ?? { mode: value });
}

/** "get" gives an empty request, which changes nothing. */
export function readAudioRequest(payload: unknown, dialog: Fields = {}): Partial<Audio> {
  const value = plain(payload);
  if (asWord(value, ["get"])) return {};
  const readers = { ...AUDIO_READERS, stereo: readBoolean };
  const fields = ownPart(fieldsOf(value), Object.keys(readers));
  const { stereo, ...audio } = readFields<Audio & { stereo: boolean }>(fields, readers, dialog);
  return stereo === undefined ? audio : { mono: !stereo, ...audio };
}
