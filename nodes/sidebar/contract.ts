// What the runtime and the editor say to each other. docs/routes.md describes it for other programs.
/// <reference types="node" />
import type { Finding } from "../../src/link/link";
import type { Traffic } from "../../src/chip/bus";
import type { SelfTestProgress, SelfTestResult } from "../../src/radio/jobs/self-test/result";
import type { RemoteView } from "../remote/contract";

export const TOPICS = { radios: "si48xx/radios", traffic: "si48xx/traffic" } as const;

/** How long a viewer counts as looking after it last said so. */
export const LEASE_MS = 10_000;

export interface RadioView extends RemoteView {
  /** The config node's. Each instance of a subflow gives it another. */
  readonly id: string;
  readonly name: string;
  /** Ids as the editor knows them: the tab or "global", any subflow instances, and last the config node. */
  readonly path: readonly string[];
  /** Changes when a deploy puts a new radio under this id. */
  readonly generation: number;
  /** The renamed presets under their old names, which still play them. */
  readonly renamedPresets: RemoteView["presets"];
  readonly checks: readonly Finding[];
  /** The one that is running, or else the result of the last one. */
  readonly selfTest: { readonly progress: SelfTestProgress | null; readonly result: SelfTestResult | null };
  /** The last order that failed after its request had been answered, and how many have. */
  readonly lateFailure: { readonly count: number; readonly error: string } | null;
}

export interface Snapshot {
  /** Changes when Node-RED restarts. */
  readonly run: number;
  /** Rises within a run. Replies and publishes can overtake each other, and this tells which is newer. */
  readonly revision: number;
  /** The computer's clock, in milliseconds since 1970. */
  readonly time: number;
  readonly radios: readonly RadioView[];
}

export interface TrafficLine extends Traffic {
  /** Milliseconds since 1970. */
  readonly time: number;
}

export interface TrafficBatch {
  readonly id: string;
  readonly generation: number;
  /** How many lines before these were left out. */
  readonly dropped: number;
  readonly lines: readonly TrafficLine[];
}
