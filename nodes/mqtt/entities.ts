// The radio's entities in Home Assistant. A key is part of an entity's unique id, so it must never change.
import { inUnit, MODES } from "../../src/protocol/modes";
import { PARTS, type PartName } from "../../src/protocol/parts";
import { PROPERTY } from "../../src/protocol/properties";
import { boundsOf } from "../../src/wanted/properties";
import { LONGEST_SLEEP_MINUTES } from "../../src/wanted/timers";
import type { RemoteView } from "../remote/contract";
import type { Fields } from "../shared/values";
import type { AlarmField, CommandName, StateName } from "./topics";

/** Any other key goes to Home Assistant as it is. */
interface Details extends Fields {
  readonly state?: StateName;
  /** A Jinja expression that takes the value out of the state. It never holds a user's text. */
  readonly value?: string;
  readonly command?: CommandName;
  /** It stays available while the chip is in a fault. */
  readonly worksInFault?: true;
  /** False where this radio cannot do it. */
  readonly exists?: boolean;
}

/** The icon is one of Material Design Icons. */
export type Entity = readonly [platform: string, name: string, icon: string, details: Details];

/** Home Assistant leaves such an entity alone when a whole area or device is turned on or off. */
export const SETTING = { entity_category: "config" };

/** Each alarm with a time has these. Its own name goes before theirs. */
export const ALARM_ENTITIES: Readonly<Record<AlarmField, { name: string; icon: string }>> = {
  at: { name: " time", icon: "clock-outline" },
  enabled: { name: "", icon: "alarm-check" },
  skip: { name: " skip", icon: "debug-step-over" },
};

const status = (expression: string): Details => ({ state: "status", value: `value_json.${expression}` });
const sends = (command: CommandName, payload: string): Details => ({ command, payload_press: payload });
const namesOf = (items: readonly { readonly name: string }[]): string[] => items.map(({ name }) => name);

export function entitiesOf({ part, wheel, maxVolume, bands, presets }: RemoteView): Record<string, Entity> {
  const { modes, stereo } = PARTS[part as PartName];
  // "Tune to" takes MHz and kHz, so it runs from the lowest number in MHz to the highest in kHz.
  const lowest = Math.floor(Math.min(...modes.map((mode) => inUnit(mode, MODES[mode].lowestKHz))));
  const highest = Math.max(...modes.map((mode) => MODES[mode].highestKHz));
  const worksInFault = true;

  // prettier-ignore
  return {
    power: ["switch", "Power", "power",
      { state: "power", command: "power", state_on: "true", state_off: "false", worksInFault }],
    band: ["select", "Band", "radio-tower", { ...status("band"), command: "band_only", options: namesOf(bands) }],
    // Older releases of Home Assistant refuse a range of 0 to 0.
    volume: ["number", "Volume", "volume-high",
      { ...status("volume"), command: "volume", min: 0, max: Math.max(maxVolume, 1), step: 1 }],
    // A smaller step is less than one of the chip's 63.
    volume_level: ["number", "Volume level", "volume-medium",
      { state: "volume_level", command: "volume_level", min: 0, max: 1, step: 0.02 }],
    mute: ["switch", "Mute", "volume-off",
      { ...status("muted"), command: "mute", state_on: "True", state_off: "False", ...SETTING }],
    // The widest range, since a scene may change the band too.
    tone: ["number", "Tone", "tune-vertical",
      { state: "tone", command: "tone", ...boundsOf(PROPERTY.tone, "FM"), step: 1 }],
    frequency: ["sensor", "Frequency", "radio", status("display")],
    stereo: ["binary_sensor", "Stereo", "surround-sound",
      { ...status("stereo or False"), payload_on: "True", payload_off: "False", exists: stereo }],
    tune: ["number", "Tune to", "sine-wave",
      { ...status("frequency"), command: "tune", min: lowest, max: highest, step: 0.001, mode: "box" }],
    preset: ["select", "Preset", "star", { state: "preset", command: "tune", options: namesOf(presets) }],
    seek_down: ["button", "Seek down", "rewind", sends("tune", "seek down")],
    seek_up: ["button", "Seek up", "fast-forward", sends("tune", "seek up")],
    step_down: ["button", "Step down", "chevron-left", sends("tune", "down")],
    step_up: ["button", "Step up", "chevron-right", sends("tune", "up")],
    wheel: ["button", "Use the wheel", "knob", { ...sends("tune", "wheel"), exists: wheel === "fitted" }],
    next_preset: ["button", "Next preset", "skip-next", sends("preset", '{"by": 1}')],
    save_preset: ["button", "Save as preset", "star-plus", sends("preset", '{"store": true}')],
    sleep: ["number", "Sleep timer", "sleep",
      { ...status("sleepMinutes or 0"), command: "sleep", min: 0, max: LONGEST_SLEEP_MINUTES, step: 1,
        mode: "box", unit_of_measurement: "min" }],
    alarm: ["sensor", "Alarm", "alarm", { ...status("alarm or 'off'"), worksInFault }],
    next_alarm: ["sensor", "Next alarm", "alarm", { state: "next_alarm", device_class: "timestamp", worksInFault }],
    snooze: ["button", "Snooze", "alarm-snooze", { ...sends("alarm", "snooze"), worksInFault }],
    stop_alarm: ["button", "Stop alarm", "alarm-off", { ...sends("alarm", "stop"), worksInFault }],
    // Home Assistant refuses a longer state.
    last_error: ["sensor", "Last error", "alert-circle-outline",
      { state: "last_error", value: "value[:255]", entity_category: "diagnostic", worksInFault }],
  };
}
