import type { PresetState } from "../../config/presets/contract";
import { PATHS } from "../../shared/admin";
import { request as send, type RequestFailure } from "../../shared/editor/request";
import type { Snapshot } from "../contract";
import { text } from "./red";

const UNAUTHORIZED = 401;

/** Rejects with words for the user. */
export function request<Reply = Snapshot>(...values: Parameters<typeof send>): Promise<Reply> {
  return send<Reply>(...values).catch((failure: unknown) => {
    const { message, status } = failure as RequestFailure;
    throw new Error(message || text(status === UNAUTHORIZED ? "errors.notAllowed" : "errors.noAnswer"));
  });
}

export function fetchPresetState(radioId: string): Promise<PresetState> {
  return request("GET", [PATHS.presets, radioId]);
}
