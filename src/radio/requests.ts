import type { Command } from "../protocol/commands";
import type { Change, Wanted } from "../wanted/wanted";
import type { Lease } from "./lease";
import type { Status } from "./status";

/**
 * A kind also says which jobs a request stops. `setting` stops none, and serves for any change that has no kind of its own.
 * - `needsChip`: refused in a fault. The others are then accepted, as they are while the radio is off.
 * - `endsBatch`: must find the chip as the earlier requests leave it, so later ones are not merged with those.
 */
// prettier-ignore
export const REQUEST_KINDS = {
  setting: { needsChip: false, endsBatch: false },
  volume:  { needsChip: false, endsBatch: false },
  duck:    { needsChip: false, endsBatch: false },
  sleep:   { needsChip: false, endsBatch: false },
  alarm:   { needsChip: false, endsBatch: false },
  store:   { needsChip: true,  endsBatch: false },
  on:      { needsChip: true,  endsBatch: false },
  off:     { needsChip: false, endsBatch: false },
  tune:    { needsChip: true,  endsBatch: false },
  wheel:   { needsChip: false, endsBatch: false },
  stop:    { needsChip: false, endsBatch: false },
  barrier: { needsChip: false, endsBatch: true },
  read:    { needsChip: true,  endsBatch: true },
  search:  { needsChip: true,  endsBatch: true },
  test:    { needsChip: true,  endsBatch: true },
} as const;

export type RequestKind = keyof typeof REQUEST_KINDS;

/** The requests about power, band or frequency. They stop a job that has the chip. */
export const STEERING: readonly RequestKind[] = [
  "on",
  "off",
  "tune",
  "wheel",
  "stop",
  "search",
  "test",
  "alarm",
];

export interface Read {
  readonly kind: "read";
  readonly command: Command;
  readonly isPlausible?: (reply: Uint8Array) => boolean;
}

export type Request = {
  readonly change: Change;
  /** A step, which starts from the frequency that the requests before it lead to. */
  readonly isStep?: boolean;
  /** "Off", or an alarm's. A full queue takes it, and the requests before it cannot hold it up. */
  readonly isUrgent?: true;
} & (
  | { readonly kind: Exclude<RequestKind, "read" | "search" | "test"> }
  | Read
  | { readonly kind: "search" | "test"; readonly lease: Lease }
);

export interface Outcome {
  /** Right after this request. */
  readonly wanted: Wanted;
  /** When the chip had obeyed. */
  readonly status: Status;
  /** The chip's answer to a read, and whether a job had muted the chip at the time. */
  readonly reply?: { readonly bytes: Uint8Array; readonly silenced: boolean };
}
