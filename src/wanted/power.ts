import { anyOf, refusal } from "../errors";
import type { Deemphasis } from "../protocol/bands";
import { BAND_FLAGS, type BandFlags, type Part, PARTS } from "../protocol/parts";
import { type Limits, modeFor, sameBand, withLimits } from "./band";
import { chooseBand } from "./band-choice";
import { returnToLastFrequency } from "./no-wheel";
import { changeProperties } from "./properties";
import { withAudibleVolume } from "./timers";
import { type Change, inWantedVariant, NO_TIMERS, withDial, withTimers } from "./wanted";

/** Whatever is left out keeps its value. */
export interface PowerRequest extends Limits, BandFlags {
  /** A band's name or index, a mode, "next" or "previous". */
  readonly band?: string | number;
  /** Like `band`, but it gives way to a band switch without complaint. */
  readonly usualBand?: string | number;
  readonly deemphasis?: Deemphasis;
}

/** It ends all timers, and puts back the volume from before an alarm. */
export const turnOff: Change = (wanted) => {
  const { volumeBefore } = wanted.timers;
  const off = volumeBefore === null ? wanted : withAudibleVolume(wanted, volumeBefore);
  return { ...withDial(off, { on: false }), timers: NO_TIMERS };
};

/** The sleep timer's "off", which leaves a snoozed alarm to ring. */
export const fallAsleep: Change = (wanted, context) => {
  const { alarm } = wanted.timers;
  return withTimers(turnOff(wanted, context), { alarm: alarm?.phase === "snoozed" ? alarm : null });
};

export function turnOn(request: PowerRequest): Change {
  return (wanted, context) => {
    const { dial } = wanted;
    const { part, switchDecides } = context;
    const { bottomKHz, topKHz, spacingKHz, deemphasis } = request;
    const { settings } =
      deemphasis === undefined ? wanted : changeProperties({ deemphasis })(wanted, context);
    const flags = { ...dial.flags, ...flagsFrom(request, part) };

    const limit = bottomKHz ?? topKHz;
    const choice =
      request.band ??
      (switchDecides ? undefined : request.usualBand) ??
      (limit === undefined ? undefined : modeFor(limit, part));
    const chosen = choice === undefined ? dial.band : chooseBand(choice, dial, context);
    const limits = { bottomKHz, topKHz, spacingKHz };
    const limited = (limit ?? spacingKHz) === undefined ? chosen : withLimits(chosen, "sent", limits, part);

    const byName = [limited, dial.band].every(({ chosenBy }) => chosenBy === "name");
    const keepsIndex = deemphasis === undefined && limited.name === dial.band.name && byName;
    const { index } = keepsIndex ? dial.band : inWantedVariant(limited, settings, context);
    const band = { ...limited, index };
    const tunedKHz = sameBand(band, dial.band) && !flags.useDefaults ? dial.tunedKHz : null;
    return returnToLastFrequency(
      withDial({ ...wanted, settings }, { on: true, band, flags, tunedKHz }),
      context,
    );
  };
}

/** As `turnOn`, but the power stays as it is. */
export function selectBand(request: PowerRequest): Change {
  return (wanted, context) => withDial(turnOn(request)(wanted, context), { on: wanted.dial.on });
}

/** Refuses while the radio is off. */
export function whileOn(what: string): Change {
  return (wanted) => {
    if (!wanted.dial.on) throw refusal(`The radio is off, so it cannot ${what}. Turn it on first.`);
    return wanted;
  };
}

function flagsFrom(request: BandFlags, part: Part): BandFlags {
  const lacking = BAND_FLAGS.find((flag) => request[flag] && !part.flags.includes(flag));
  if (lacking) {
    const parts = Object.values(PARTS).filter(({ flags }) => flags.includes(lacking));
    throw refusal(
      `The ${part.name} has no ${lacking} option. It needs an ${anyOf(parts.map(({ name }) => name))}. Leave it out.`,
    );
  }
  return Object.fromEntries(
    part.flags.filter((flag) => request[flag] !== undefined).map((flag) => [flag, request[flag]]),
  );
}
