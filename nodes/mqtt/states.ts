// What is retained on <topic>/<state>.
import type { RemoteView } from "../remote/contract";

export const ONLINE = "online";
export const OFFLINE = "offline";

/** Undefined leaves what the broker has. */
type StateText = (view: RemoteView, lastError: string | undefined) => string | undefined;

/** In the order of sending: an entity becomes available only when its state is there. */
const STATES = {
  status: ({ status }) => JSON.stringify(status),
  power: ({ status }) => String(status.state !== "off"),
  // "None" is Home Assistant's word for no choice.
  preset: ({ status }) => status.preset ?? "None",
  volume_level: ({ status }) => String(status.volumePercent / 100),
  tone: ({ tone }) => String(tone.value),
  last_error: (_view, lastError) => lastError,
  chip: ({ status }) => (status.state === "fault" ? OFFLINE : ONLINE),
  connection: () => ONLINE,
} satisfies Record<string, StateText>;

export type StateName = keyof typeof STATES;
export const STATE_NAMES = Object.keys(STATES) as StateName[];

export const stateText = (name: StateName): StateText => STATES[name];
