// A radio as another program sees it. The sidebar, the dashboard and MQTT all show this view and send these orders.
/// <reference types="node" />
import type { Progress, ScanResult } from "../../src/radio/jobs/search-result";
import type { BandInfo, Tone } from "../../src/radio/radio";
import type { Status } from "../../src/radio/status";
import type { PanelState } from "../../src/simulator/simulator";
import type { RadioOptions } from "../../src/wanted/options";
import type { NumberedPreset } from "../../src/wanted/wanted";
import type { AlarmRow } from "../alarm/contract";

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
  /** Those that can be put back, newest first. */
  readonly removedPresets: readonly Omit<NumberedPreset, "number">[];
  /** The alarm nodes that have a time. */
  readonly alarms: readonly AlarmRow[];
  /** The earliest ring or the end of a snooze, as ISO text. */
  readonly nextAlarm: string | null;
  readonly snoozedUntil: string | null;
  /** The computer's, such as "Europe/Lisbon". Alarms follow it. */
  readonly timeZone: string;
  /** Like `status.error`, but it stays while the radio is off, until the radio has worked again. */
  readonly fault: string | null;
  readonly progress: Progress | null;
  /** The last scan of the present band. */
  readonly scan: ScanResult | null;
  readonly simulator: PanelState | null;
}
