import type { Clock } from "../clock";
import type { PartName } from "../protocol/parts";

export const WHEEL_CURVES = ["linear", "logarithmic", "antilog", "s-curve"] as const;
export type WheelCurve = (typeof WHEEL_CURVES)[number];

/** What can be made to go wrong. `none` ends every lasting fault. */
export const SIMULATED_FAULTS = [
  "none",
  "nack",
  "garble",
  "brownout",
  "unplugged",
  "stuck",
  "irqCut",
  "irqHigh",
  "crystal",
] as const;
export type SimulatedFault = (typeof SIMULATED_FAULTS)[number];

export interface SimulatorOptions {
  readonly clock: Clock;
  readonly part: PartName;

  readonly bandSelect: "host" | "switch";
  /** The band index that the switch starts on. */
  readonly bandSwitch: number;
  /** Pin 1 is pulled up. */
  readonly defaultsOnly: boolean;
  readonly hasIrq: boolean;
  /** The host has a pin that enables the amplifier. */
  readonly hasAmplifier: boolean;
  /** False ties TUNE2 to TUNE1, so the chip plays its band's top. */
  readonly wheelFitted: boolean;

  /** Where the wheel starts, from 0 to 1. */
  readonly wheel: number;
  readonly wheelCurve: WheelCurve;
  /** The share of the wheel's travel, at each end, that changes nothing. */
  readonly deadEnds: number;
  /** The reading now and then flickers to the next channel. */
  readonly jitter: boolean;
  readonly stationsKHz: readonly number[];
  /** On how many channels to each side a station shows as well. */
  readonly stationSpread: number;

  readonly busHz: number;
  /** The host can change the bus's speed, as it can on plain pins. */
  readonly speedControl: boolean;
  readonly bootMs: number;
  readonly crystalMs: number;
  readonly retuneMs: number;

  // AN610 leaves the rest open, and a driver has to be right either way.
  /** CTS stays low until a power-up has finished. */
  readonly lateCts: boolean;
  /** CTS comes at once after a power-up, but for the next command only when the power-up has finished. */
  readonly busyUntilReady: boolean;
  /** The status goes on showing the old reading until a retune has finished. */
  readonly oldReadingLingers: boolean;
  /** Settings survive a power-up without a reset. */
  readonly settingsSurvive: boolean;
  /** Settings written before INFORDY are dropped. */
  readonly earlyWritesLost: boolean;
  /** Between AM and SW the chip stays in its old band unless it is reset. */
  readonly amSwNeedsReset: boolean;
  /** STATION rises this long after INFORDY. */
  readonly stationDelayMs: number;
  /** An interrupt tells when it does. */
  readonly stationInterrupts: boolean;
  /** One channel beside a station, the reading is the station's. */
  readonly readingSnaps: boolean;
  /** It snaps only when STATION rises. */
  readonly snapsLate: boolean;
  /** GET_REV sends part 44 as 0x44, not 0x2C. */
  readonly partNumberInBcd: boolean;
}

const DEFAULT_STATIONS_KHZ: readonly number[] = [
  88500, 91300, 98100, 101700, 106900, 630, 1000, 1440, 5955, 9410, 15195,
];

/** The timings are those of the chip in test/kernel/rig. The wheel is on 98.1 MHz in FM1. */
export const SIMULATOR_DEFAULTS: Omit<SimulatorOptions, "clock"> = {
  part: "Si4844B",
  bandSelect: "host",
  bandSwitch: 0,
  defaultsOnly: false,
  hasIrq: true,
  hasAmplifier: false,
  wheelFitted: true,
  wheel: 0.5286,
  wheelCurve: "linear",
  deadEnds: 0,
  jitter: false,
  stationsKHz: DEFAULT_STATIONS_KHZ,
  stationSpread: 0,
  busHz: 10_000,
  speedControl: false,
  bootMs: 1,
  crystalMs: 600,
  retuneMs: 20,
  lateCts: false,
  busyUntilReady: false,
  oldReadingLingers: false,
  settingsSurvive: false,
  earlyWritesLost: false,
  amSwNeedsReset: false,
  stationDelayMs: 0,
  stationInterrupts: true,
  readingSnaps: false,
  snapsLate: false,
  partNumberInBcd: false,
};
