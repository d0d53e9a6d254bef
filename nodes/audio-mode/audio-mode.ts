import type { Audio } from "../../src/protocol/audio";
import type { Radio } from "../../src/radio/radio";
import { defineRadioNode, type Reply } from "../shared/radio-node";
import { type Fields, isBlank, isFields, wordOf } from "../shared/values";
import { AUDIO_READERS, readAudioRequest } from "./request";

async function setAudio(radio: Radio, request: Partial<Audio>): Promise<Reply> {
  const { value, applied } = await radio.setAudio(request);
  return { payload: value, applied };
}

export = defineRadioNode<Fields, Partial<Audio>>({
  type: "si48xx-audio-mode",
  read: ({ payload }, { dialog }) => readAudioRequest(payload, dialog),
  obey: (request, { radio }) => setAudio(radio, request),
  subject: ({ status: { stereo }, last, word }) => [
    stereo !== null && word(stereo ? "stereo" : "mono"),
    isFields(last?.payload) && wordOf(last.payload.mode),
  ],
  echoFields: (dialog) => (Object.keys(AUDIO_READERS).every((key) => isBlank(dialog[key])) ? ["stereo"] : []),
  echoReply: ({ radio }) => setAudio(radio, {}),
});
