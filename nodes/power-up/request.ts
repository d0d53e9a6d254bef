import { refusal } from "../../src/errors";
import { BANDS } from "../../src/protocol/bands";
import type { BandInfo, Radio } from "../../src/radio/radio";
import type { Status } from "../../src/radio/status";
import type { PowerRequest } from "../../src/wanted/power";
import { readMinutes } from "../shared/durations";
import {
  fieldOf,
  hasField,
  isStatus,
  isTimestamp,
  ownPart,
  readFields,
  SWITCH_KEYS,
  unwrapped,
  withAliases,
} from "../shared/objects";
import type { Amount } from "../shared/steps";
import {
  asBoolean,
  asNumber,
  cannotBe,
  cannotBePayload,
  dialogOr,
  fail,
  type Fields,
  isBlank,
  isFields,
  isTrigger,
  isVariable,
  meaningOf,
  ownName,
  plain,
  plainOrNothing,
  readBand,
  wordReader,
} from "../shared/values";
import { BAND_ALIASES, type BandFields, bandReaders, requestOf, withoutRangeOutside } from "./band-request";
import { setSleepTimer } from "./sleep-timer";

export const POWER_ACTIONS = ["on", "off", "toggle", "sleep"] as const;
type Switching = "on" | "off" | "toggle";

export interface Settings {
  readonly action?: unknown;
  /** What "on" means. */
  readonly band?: unknown;
  readonly minutes?: unknown;
}

export type PowerOrder =
  | { readonly action: Switching; readonly request: PowerRequest; readonly sleep?: Amount }
  | { readonly action: "sleep"; readonly sleep: Amount };

type PowerFields = BandFields & { readonly power: Switching; readonly sleep: Amount };

/** With the states of a radio that is wanted on, so that each state works as a command. */
// prettier-ignore
const SWITCH_WORDS = {
  toggle: "toggle",
  starting: "on", fault: "on", "turn on": "on", "power on": "on",
  standby: "off", "turn off": "off", "power off": "off",
  // A media player's commands and states.
  play: "on", playing: "on", resume: "on", start: "on", "media play": "on",
  pause: "off", paused: "off", stop: "off", stopped: "off", "media pause": "off", "media stop": "off",
  "play pause": "toggle", "media play pause": "toggle",
} as const;

const POWER_KEYS = [...SWITCH_KEYS, "playing", "value", "action"];
const SLEEP_KEYS = ["sleep", "sleepMinutes"];

const ALLOWED =
  '"on", "off", "toggle", a band such as "AM1" or "sw", "next", "previous", or an object such as {"band": "FM1", "bottom": 88}';

function asSwitching(value: unknown): Switching | undefined {
  const on = asBoolean(value);
  if (on === undefined) return meaningOf(value, SWITCH_WORDS);
  return on ? "on" : "off";
}

const readSwitching = (value: unknown, name: string): Switching =>
  asSwitching(value) ?? fail(cannotBe(name, value, '"on", "off" or "toggle"'));

/** With the radio's `bands`, a band that the user has named wins over our own words. */
export function readPowerOrder(
  payload: unknown,
  dialog: Settings = {},
  bands: readonly BandInfo[] = [],
): PowerOrder {
  const usual = plain(dialog.band);
  const on: PowerRequest =
    usual === undefined ? {} : { usualBand: ownName(usual, bands) ?? readBand(usual, "The band") };
  const switched = (action: Switching): PowerOrder => ({ action, request: action === "off" ? {} : on });

  if (!isBlank(dialog.action)) {
    const action = wordReader(POWER_ACTIONS)(dialog.action, "The action");
    return action === "sleep" ? readSleep(dialogOr(dialog.minutes, payload)) : switched(action);
  }

  // `plain` would read a name such as "[1]" as JSON.
  const value = ownName(payload, bands) ?? plain(payload);
  const band = ownName(value, bands);
  if (band !== undefined) return { action: "on", request: { band } };
  const switching = isTimestamp(value) ? "on" : asSwitching(value);
  if (switching) return switched(switching);
  if (isFields(value)) return Object.keys(value).length > 0 ? readObject(value, on, bands) : switched("on");

  const number = asNumber(value);
  if (number !== undefined && BANDS[number])
    throw refusal(
      `The number ${number} could mean several things. For a band index, send { band: ${number} }.`,
    );
  if (typeof value !== "string" || number !== undefined || isVariable(value))
    throw cannotBe("The payload", value, `${ALLOWED}; a frequency goes to a tune node`);
  return { action: "on", request: { band: value } };
}

function readSleep(sent: unknown): PowerOrder {
  const value = isFields(sent) ? plain(fieldOf(sent, SLEEP_KEYS) ?? unwrapped(sent)) : sent;
  if (isTrigger(value)) throw cannotBePayload(value, "the minutes until off, or 0 to cancel");
  return { action: "sleep", sleep: readMinutes(value, "The sleep timer") };
}

/** What the first of these keys says that has a word of ours. */
function switchingUnder(keys: readonly string[], sent: Fields): Switching | undefined {
  return keys.map((key) => asSwitching(plainOrNothing(fieldOf(sent, [key])))).find(Boolean);
}

/** Best first. Beside another key that says on or off, a number under `power` is watts. */
function powerKeysFor(sent: Fields): readonly string[] {
  const others = POWER_KEYS.filter((key) => key !== "power");
  const hasWatts = asNumber(fieldOf(sent, ["power"])) !== undefined && switchingUnder(others, sent);
  return hasWatts ? [...others, "power"] : POWER_KEYS;
}

function readObject(sent: Fields, on: PowerRequest, bands: readonly BandInfo[]): PowerOrder {
  const powerKeys = powerKeysFor(sent);
  // Whatever else a hub sends along, "off" must get through. A wall switch sends its relay's `state` with the `action`.
  if (switchingUnder(["action"], sent) === "off" || switchingUnder(powerKeys, sent) === "off")
    return { action: "off", request: {} };

  // The minutes in a status are rounded, so a timer that runs is left alone.
  const aliases = { ...BAND_ALIASES, power: powerKeys, ...(!isStatus(sent) && { sleep: SLEEP_KEYS }) };
  const readers = { ...bandReaders(bands), power: readSwitching, sleep: readMinutes };
  const own = ownPart(sent, [...Object.values(aliases).flat(), ...Object.keys(readers)]);
  const { power, sleep, ...rest } = readFields<PowerFields>(withAliases(own, aliases), readers);

  const fields = isStatus(sent) && sent.tunedBy === "message" ? withoutRangeOutside(rest, bands) : rest;
  if (Object.keys(fields).length > 0)
    return { action: power ?? "on", request: requestOf(fields, bands), sleep };
  if (power) return { action: power, request: on, sleep };
  if (sleep) return { action: "sleep", sleep };
  if (hasField(sent, [...POWER_KEYS, ...SLEEP_KEYS])) throw cannotBe("The payload", sent, ALLOWED);
  return { action: "on", request: {} };
}

export async function obeyPowerOrder(radio: Radio, order: PowerOrder): Promise<Status> {
  if (order.action === "sleep") return setSleepTimer(radio, order.sleep);
  const { action, request, sleep } = order;
  const actions = {
    on: () => radio.powerUp(request),
    off: () => radio.powerDown(),
    toggle: () => radio.toggle(request),
  };
  const switched = actions[action]();
  return sleep ? setSleepTimer(radio, sleep, switched) : switched;
}
