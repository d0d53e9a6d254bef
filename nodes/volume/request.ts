import { refusal } from "../../src/errors";
import type { Radio } from "../../src/radio/radio";
import { LOUDEST, type Step } from "../../src/wanted/properties";
import { readSeconds } from "../shared/durations";
import { hasField, isStatus, ownPart, readFields, unwrapped, withAliases } from "../shared/objects";
import {
  asMute,
  MUTE_KEYS,
  MUTE_WORDS,
  type MuteInput,
  readVolume,
  type Scale,
  SCALES,
  type Volume,
} from "../shared/property-values";
import { directedStep } from "../shared/steps";
import {
  asNumber,
  asWord,
  cannotBe,
  cannotBePayload,
  dialogOr,
  fail,
  type Fields,
  isBlank,
  isFields,
  isTrigger,
  meaningOf,
  plainOrNothing,
  readBoolean,
  type Reader,
  type Readers,
  settingReader,
} from "../shared/values";

export interface Settings {
  readonly action?: unknown;
  readonly value?: unknown;
  readonly seconds?: unknown;
  readonly scale?: unknown;
}

export type VolumeOrder =
  | { readonly action: "set"; readonly volume?: Volume; readonly mute?: MuteInput }
  | { readonly action: "fade"; readonly volume: Volume; readonly seconds: number; readonly mute?: MuteInput }
  | { readonly action: "duck"; readonly volume: number; readonly seconds?: number }
  | { readonly action: "restore" };

export interface VolumeReply {
  readonly payload: number;
  /** After a fade. */
  readonly stopped?: boolean;
}

interface Command {
  readonly volume: Volume;
  readonly by: Step;
  readonly mute: MuteInput;
  readonly duck: number;
  readonly restore: boolean;
  readonly seconds: number;
}

/** The field that a bare value stands for, under each action of the dialog. */
const BARE_FIELDS = { set: "volume", change: "by", duck: "duck", mute: "mute" } as const;
export type VolumeAction = keyof typeof BARE_FIELDS;
export const VOLUME_ACTIONS = Object.keys(BARE_FIELDS) as VolumeAction[];

export const SCALE_NAMES = Object.keys(SCALES) as Scale[];

const ALIASES = {
  volume: ["volume", "currentVolume", "volumePercent"],
  mute: MUTE_KEYS,
  share: ["volume_level"],
};
const OWN_KEYS = [...Object.values(ALIASES).flat(), "by", "duck", "restore", "seconds"];

const allowedIn = (scale: Scale): string =>
  `a volume from 0 to ${SCALES[scale]}, a step such as "+5", "mute", "unmute", "toggle" or "restore"`;

function readersFor(scale: Scale): Readers<Command> {
  const readLevel: Reader<Volume> = (value, name) => {
    const volume = readVolume(value, scale);
    if (typeof volume !== "number" || volume <= LOUDEST) return volume;
    throw cannotBe(
      name,
      value,
      `0 to ${LOUDEST}, or a percentage such as "80%". A volume node takes 0 to 100 if its Scale is percent`,
    );
  };
  return {
    volume: readLevel,
    by: (value) => {
      const volume = readVolume(value, scale);
      return typeof volume === "number" ? { by: volume } : volume;
    },
    mute: (value, name) => asMute(value) ?? fail(cannotBe(name, value, 'true, false or "toggle"')),
    duck: (value, name) => {
      const volume = readLevel(value, name);
      if (typeof volume === "number") return volume;
      throw cannotBe(name, value, `the volume to turn down to: 0 to ${SCALES[scale]}, with no sign`);
    },
    restore: readBoolean,
    seconds: readSeconds,
  };
}

export const readScale = settingReader("The scale", SCALE_NAMES);
export const readVolumeAction = settingReader("The action", VOLUME_ACTIONS);

/** For labels and dots, which take a wrong setting as the default. */
export const actionOf = ({ action }: Settings): VolumeAction => asWord(action, VOLUME_ACTIONS) ?? "set";
export const scaleOf = ({ scale }: Settings): Scale => asWord(scale, SCALE_NAMES) ?? "chip";

export function readVolumeOrder(payload: unknown, dialog: Settings = {}): VolumeOrder {
  const action = readVolumeAction(dialog.action);
  // A duck with no time needs a way to end, even where the dialog gives the value.
  if (action === "duck" && asWord(plainOrNothing(payload), ["restore"])) return { action: "restore" };
  const value = unwrapped(dialogOr(dialog.value, payload));
  const scale = scaleFor(value, readScale(dialog.scale));
  const fields = isFields(value) ? namedFields(value) : bareFields(value, action, scale);
  const isUntimed = action === "mute" || (action === "duck" && asNumber(dialog.seconds) === 0);
  const command = readFields(fields, readersFor(scale), isUntimed ? {} : { seconds: dialog.seconds });
  const size = action === "change" && !isBlank(dialog.value) ? command.by?.by : undefined;
  const by = size ? { by: directedStep(size, payload) } : command.by;
  return orderOf({ ...command, by }) ?? fail(cannotBe("The payload", value, allowedIn(scale)));
}

/** A status, or a part of one, has its own scales, whatever the dialog says. */
function scaleFor(value: unknown, usual: Scale): Scale {
  if (isFields(value) && hasField(value, ["volumePercent"]))
    return hasField(value, ["volume"]) ? "chip" : "percent";
  return isStatus(value) ? "chip" : usual;
}

function namedFields(sent: Fields): Fields {
  const { share, ...fields } = withAliases(ownPart(sent, OWN_KEYS), ALIASES);
  // Home Assistant's volume_level runs from 0 to 1.
  const level = asNumber(share);
  if (share !== undefined && (level === undefined || level < 0 || level > 1))
    throw cannotBe("volume_level", share, "a number from 0 to 1");
  return level === undefined ? fields : { volume: `${(level * 100).toFixed(1)}%`, ...fields };
}

function bareFields(value: unknown, action: VolumeAction, scale: Scale): Fields {
  if (asWord(value, ["restore"])) return { restore: true };
  const mute = meaningOf(value, MUTE_WORDS);
  if (mute !== undefined) return { mute };
  if (!isTrigger(value)) return { [BARE_FIELDS[action]]: value };
  if (action === "mute") return { mute: "toggle" };
  throw cannotBePayload(value, allowedIn(scale));
}

function orderOf({ volume, by, mute, duck, restore, seconds }: Partial<Command>): VolumeOrder | undefined {
  const target = volume ?? by;
  // A mute may go with a volume or a step, but not with a duck or a restore.
  const jobs = [volume, by, duck, restore || undefined, target === undefined ? mute : undefined];
  if (jobs.filter((job) => job !== undefined).length > 1)
    throw refusal(
      'One message cannot do two of "volume", "by", "duck" and "restore". Send them one after the other.',
    );
  if (restore) return { action: "restore" };
  if (duck !== undefined) return { action: "duck", volume: duck, seconds };
  if (target !== undefined && seconds) return { action: "fade", volume: target, seconds, mute };
  return (target ?? mute) === undefined ? undefined : { action: "set", volume: target, mute };
}

export async function obeyVolumeOrder(radio: Radio, order: VolumeOrder): Promise<VolumeReply> {
  switch (order.action) {
    case "set": {
      const { volume, mute } = order;
      const { value } = await radio.set({
        ...(volume !== undefined && { volume }),
        ...(mute !== undefined && { mute }),
      });
      return { payload: Number(value.volume ?? radio.status.volume) };
    }
    case "fade": {
      const muting = order.mute === undefined ? undefined : radio.set({ mute: order.mute });
      const [{ volume, stopped }] = await Promise.all([radio.fade(order.volume, order.seconds), muting]);
      return { payload: volume, stopped };
    }
    case "duck":
      return { payload: (await radio.duck(order.volume, order.seconds)).volume };
    case "restore":
      return { payload: (await radio.restore()).volume };
  }
}
