// The radio's entities in Home Assistant. A key is part of an entity's unique id, so it must never change.
import { inUnit, MODES } from "../../src/protocol/modes";
import { PARTS, type PartName } from "../../src/protocol/parts";
import { PROPERTY } from "../../src/protocol/properties";
import { boundsOf } from "../../src/wanted/properties";
import { LONGEST_SLEEP_MINUTES } from "../../src/wanted/timers";
import type { RemoteView } from "../remote/contract";
import type { Fields } from "../shared/values";
import type { AlarmField, CommandName, StateName } from "./topics";

export interface Entity {
  readonly platform: "binary_sensor" | "button" | "number" | "select" | "sensor" | "switch";
  readonly name: string;
  /** From Material Design Icons. */
  readonly icon: string;
  readonly state?: StateName;
  /** A Jinja expression that takes the value out of the state. It never holds a user's text. */
  readonly value?: string;
  readonly command?: CommandName;
  /** It stays available while the chip is in a fault. */
  readonly worksInFault?: true;
  /** False where this radio cannot do it. */
  readonly exists?: boolean;
  /** More keys of the platform, under Home Assistant's names. */
  readonly keys?: Fields;
}

const fromStatus = (expression: string): Pick<Entity, "state" | "value"> => ({
  state: "status",
  value: `value_json.${expression}`,
});

const button = (name: string, icon: string, command: CommandName, payload: string): Entity => ({
  platform: "button",
  name,
  icon,
  command,
  keys: { payload_press: payload },
});

const namesOf = (items: readonly { readonly name: string }[]): string[] => items.map(({ name }) => name);

/** Home Assistant leaves such an entity alone when a whole area or device is turned on or off. */
export const SETTING = { entity_category: "config" };

/** Each alarm with a time has these. Their names follow the alarm's. */
export const ALARM_ENTITIES: Readonly<Record<AlarmField, { name: string; icon: string }>> = {
  at: { name: " time", icon: "clock-outline" },
  enabled: { name: "", icon: "alarm-check" },
  skip: { name: " skip", icon: "debug-step-over" },
};

export function entitiesOf({ part, wheel, maxVolume, bands, presets }: RemoteView): Record<string, Entity> {
  const { modes, stereo } = PARTS[part as PartName];
  // "Tune to" takes MHz and kHz, so it runs from the lowest number in MHz to the highest in kHz.
  const lowest = Math.floor(Math.min(...modes.map((mode) => inUnit(mode, MODES[mode].lowestKHz))));
  const highest = Math.max(...modes.map((mode) => MODES[mode].highestKHz));

  // prettier-ignore
  return {
    power: {
      platform: "switch", name: "Power", icon: "power", state: "power", command: "power", worksInFault: true,
      keys: { state_on: "true", state_off: "false" },
    },
    band: {
      platform: "select", name: "Band", icon: "radio-tower", ...fromStatus("band"), command: "band_only",
      keys: { options: namesOf(bands) },
    },
    volume: {
      platform: "number", name: "Volume", icon: "volume-high", ...fromStatus("volume"), command: "volume",
      // Older releases of Home Assistant refuse a range of 0 to 0.
      keys: { min: 0, max: Math.max(maxVolume, 1), step: 1 },
    },
    volume_level: {
      platform: "number", name: "Volume level", icon: "volume-medium", state: "volume_level", command: "volume_level",
      // A smaller step is less than one of the chip's 63.
      keys: { min: 0, max: 1, step: 0.02 },
    },
    mute: {
      platform: "switch", name: "Mute", icon: "volume-off", ...fromStatus("muted"), command: "mute",
      keys: { state_on: "True", state_off: "False", ...SETTING },
    },
    tone: {
      platform: "number", name: "Tone", icon: "tune-vertical", state: "tone", command: "tone",
      // The widest range, since a scene may change the band too.
      keys: { ...boundsOf(PROPERTY.tone, "FM"), step: 1 },
    },
    frequency: { platform: "sensor", name: "Frequency", icon: "radio", ...fromStatus("display") },
    stereo: {
      platform: "binary_sensor", name: "Stereo", icon: "surround-sound", ...fromStatus("stereo or False"), exists: stereo,
      keys: { payload_on: "True", payload_off: "False" },
    },
    tune: {
      platform: "number", name: "Tune to", icon: "sine-wave", ...fromStatus("frequency"), command: "tune",
      keys: { min: lowest, max: highest, step: 0.001, mode: "box" },
    },
    preset: {
      platform: "select", name: "Preset", icon: "star", state: "preset", command: "tune",
      keys: { options: namesOf(presets) },
    },
    seek_down: button("Seek down", "rewind", "tune", "seek down"),
    seek_up: button("Seek up", "fast-forward", "tune", "seek up"),
    step_down: button("Step down", "chevron-left", "tune", "down"),
    step_up: button("Step up", "chevron-right", "tune", "up"),
    wheel: { ...button("Use the wheel", "knob", "tune", "wheel"), exists: wheel === "fitted" },
    next_preset: button("Next preset", "skip-next", "preset", '{"by": 1}'),
    save_preset: button("Save as preset", "star-plus", "preset", '{"store": true}'),
    sleep: {
      platform: "number", name: "Sleep timer", icon: "sleep", ...fromStatus("sleepMinutes or 0"), command: "sleep",
      keys: { min: 0, max: LONGEST_SLEEP_MINUTES, step: 1, mode: "box", unit_of_measurement: "min" },
    },
    alarm: { platform: "sensor", name: "Alarm", icon: "alarm", ...fromStatus("alarm or 'off'"), worksInFault: true },
    next_alarm: {
      platform: "sensor", name: "Next alarm", icon: "alarm", state: "next_alarm", worksInFault: true,
      keys: { device_class: "timestamp" },
    },
    snooze: { ...button("Snooze", "alarm-snooze", "alarm", "snooze"), worksInFault: true },
    stop_alarm: { ...button("Stop alarm", "alarm-off", "alarm", "stop"), worksInFault: true },
    last_error: {
      platform: "sensor", name: "Last error", icon: "alert-circle-outline", state: "last_error", worksInFault: true,
      // Home Assistant refuses a longer state.
      value: "value[:255]",
      keys: { entity_category: "diagnostic" },
    },
  };
}
