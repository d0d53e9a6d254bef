export { type Clock, systemClock } from "./clock";
export { type CheckStep, type ErrorCode, Fault, RadioError } from "./errors";

export { hardwareConnector, type HardwareOptions } from "./link/hardware";
export { type Connector, type Finding, type Link, NoAcknowledge } from "./link/link";

export { type Audio, AUDIO_MODES, type AudioMode } from "./protocol/audio";
export { BANDS, type ChipBand, type Deemphasis, type Range, type StereoThreshold } from "./protocol/bands";
export type { Mode } from "./protocol/modes";
export { type BandFlags, type Part, type PartName, PARTS } from "./protocol/parts";
export { type Mute, PROPERTIES, type Property, type PropertyName } from "./protocol/properties";
export type { ReferenceClock } from "./protocol/reference-clock";
export type { ChipIdentity } from "./protocol/replies";

export type { Traffic } from "./chip/bus";
export type { Preset, RadioOptions } from "./wanted/options";
export { type BandInfo, Radio, type SettingResult, type Tone } from "./radio/radio";
export type { RadioEvents } from "./radio/reporter";
export type { AlarmState, State, Status } from "./radio/status";
export type { Progress, ScanResult, Station } from "./radio/jobs/search-result";
export type { CustomBand } from "./wanted/band-list";
export type { FadeResult } from "./radio/jobs/fade";
export { SELF_TEST_NOTICE } from "./radio/jobs/self-test/result";
export type {
  SelfTestFinding,
  SelfTestProgress,
  SelfTestResult,
  Traits,
} from "./radio/jobs/self-test/result";
export { LONGEST_PRESET_NAME, type PresetToStore } from "./wanted/presets";
export { type RegionName, REGIONS } from "./wanted/regions";
export type { StoredPresets } from "./wanted/stored-presets";
export type { AlarmOptions, NumberedPreset } from "./wanted/wanted";
export type { Memory } from "./wanted/memory";
export type { PowerRequest } from "./wanted/power";
export type { PropertyChanges, PropertyInput, PropertyValue, Step } from "./wanted/properties";

export type { SimulatedFault, SimulatorOptions, WheelCurve } from "./simulator/options";
export { type ChipState, type Hand, type PanelState, Simulator } from "./simulator/simulator";
export { VirtualClock } from "./simulator/virtual-clock";
