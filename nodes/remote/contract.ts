// A radio as another program sees it. The sidebar, the dashboard and MQTT all show this view and send these orders.
/// <reference types="node" />
import type { Progress, ScanResult } from "../../src/radio/jobs/search-result";
import type { BandInfo, Tone } from "../../src/radio/radio";
import type { Status } from "../../src/radio/status";
import type { PanelState } from "../../src/simulator/simulator";
import type { RadioOptions } from "../../src/wanted/options";
import type { NumberedPreset } from "../../src/wanted/wanted";

/** An order is a message, as the node of that kind takes it. */
export type OrderName = "power" | "tune" | "set" | "volume" | "preset" | "alarm" | "self-test" | "simulator";

export interface RemoteView {
  readonly part: string;
  readonly wheel: RadioOptions["wheel"];
  readonly maxVolume: number;
  readonly status: Status;
  readonly tone: Tone;
  readonly bands: readonly BandInfo[];
  readonly presets: readonly NumberedPreset[];
  readonly progress: Progress | null;
  /** The last scan of the present band. */
  readonly scan: ScanResult | null;
  readonly simulator: PanelState | null;
}
