import { PRESETS_PATH, type PresetState } from "../../presets/contract";

const DEADLINE_MS = 8000;

/** Rejects with the runtime's reason, or with an empty one if it gave none. */
function call(method: string, ...segments: string[]): Promise<PresetState> {
  return new Promise((resolve, reject) => {
    // Through jQuery, to which the editor adds its root and the user's token.
    void $.ajax({
      method,
      url: [PRESETS_PATH, ...segments.map(encodeURIComponent)].join("/"),
      dataType: "json",
      timeout: DEADLINE_MS,
      success: resolve,
      error: ({ responseJSON }) => reject(new Error((responseJSON as { error?: string } | undefined)?.error)),
    });
  });
}

export function fetchPresetState(radioId: string): Promise<PresetState> {
  return call("GET", radioId);
}

export function answerOffer(radioId: string, file: string, isTaken: boolean): Promise<PresetState> {
  return call(isTaken ? "POST" : "DELETE", radioId, "offers", file);
}
