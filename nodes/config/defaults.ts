// What each field of the dialog means when it is missing or empty.
import { wiringFrom } from "../../src/link/wiring";
import { inUnit, MODES } from "../../src/protocol/modes";
import { RADIO_DEFAULTS, type RadioOptions } from "../../src/wanted/options";
import { SIMULATOR_DEFAULTS } from "../../src/simulator/options";
import { type Fields, isBlank, wordOf } from "../shared/values";
import { HARDWARE_READERS, RADIO_READERS, SIMULATOR_READERS } from "./settings";

export type FieldName = keyof (typeof RADIO_READERS & typeof HARDWARE_READERS & typeof SIMULATOR_READERS);

const asTyped = (kHz: number): number => (kHz < MODES.FM.lowestKHz ? kHz : inUnit("FM", kHz));
const WIRING = wiringFrom({});

/** The region decides those of `band` and `deemphasis`. */
export const DEFAULTS: { readonly [Name in FieldName]?: string | number | boolean } = {
  connection: "hardware",
  part: RADIO_DEFAULTS.part,
  wheel: RADIO_DEFAULTS.wheel,
  autoStart: RADIO_DEFAULTS.autoStart,
  volume: RADIO_DEFAULTS.volume,
  maxVolume: RADIO_DEFAULTS.maxVolume,
  resume: RADIO_DEFAULTS.resume,
  stereoThreshold: RADIO_DEFAULTS.stereoThreshold,
  clock: RADIO_DEFAULTS.referenceClock,
  idleCheck: RADIO_DEFAULTS.idleCheckMs / 1000,

  access: WIRING.access,
  bus: WIRING.bus,
  i2cBus: WIRING.i2cBus,
  sdaPin: WIRING.sdaPin,
  sclPin: WIRING.sclPin,
  resetPin: WIRING.resetPin,
  irqPin: WIRING.irqPin,
  ampPin: WIRING.ampPin,
  ampActive: WIRING.ampActive,

  simStations: SIMULATOR_DEFAULTS.stationsKHz.map(asTyped).join(" "),
  simBandSelect: SIMULATOR_DEFAULTS.bandSelect,
  simDefaultsOnly: SIMULATOR_DEFAULTS.defaultsOnly,
  simWheelCurve: SIMULATOR_DEFAULTS.wheelCurve,
  simDeadEnds: SIMULATOR_DEFAULTS.deadEnds * 100,
  simJitter: SIMULATOR_DEFAULTS.jitter,
};

/** The fields that the radio reads, as they were typed, with the default for each empty one. */
export function fieldsInForce(dialog: Fields, { band, deemphasis }: RadioOptions): Fields {
  const defaults = { ...DEFAULTS, band, deemphasis };
  const readers = wordOf(dialog.connection) === "simulator" ? SIMULATOR_READERS : HARDWARE_READERS;
  const names = Object.keys({ ...RADIO_READERS, ...readers }) as FieldName[];
  const fields = names.map((name) => [name, isBlank(dialog[name]) ? defaults[name] : dialog[name]] as const);
  return {
    ...Object.fromEntries(fields.filter(([, value]) => value !== undefined)),
    ...(!isBlank(dialog.presets) && { presets: dialog.presets }),
    ...(wordOf(dialog.clock) === "external" && { clockHz: dialog.clockHz }),
  };
}
