// Which band a request means, and what a band switch has to say about it.
import { quote, refusal } from "../errors";
import { bandAt } from "../protocol/bands";
import type { Mode } from "../protocol/modes";
import { findByName, findWord, sameName } from "../protocol/names";
import type { Band } from "./band";
import { metreNamesOf } from "./metre-bands";
import { returnToLastFrequency } from "./no-wheel";
import { type Change, type Context, type Dial, type Wanted, withDial } from "./wanted";

/** The words that stand for a mode, or a direction through the bands. */
const BAND_WORDS = {
  FM: "FM",
  AM: "AM",
  SW: "SW",
  MW: "AM",
  "medium wave": "AM",
  "short wave": "SW",
  next: 1,
  previous: -1,
  prev: -1,
} as const;

export function followSwitch(index: number): Change {
  return (wanted, context) => {
    const { band } = wanted.dial;
    if (band.chosenBy === "switch" && band.index === index) return wanted;
    return returnToLastFrequency(
      withDial(wanted, { band: context.bands.atSwitch(index), tunedKHz: null }),
      context,
    );
  };
}

/** Whether a request that this band refuses could pass in another, which a band switch yet to be read may be on. */
export function switchMayAllow(change: Change, before: Wanted, context: Context): boolean {
  if (!before.dial.on || context.switchDecides || context.wiring?.bandSelect === "host") return false;
  return context.part.modes.some((mode) => {
    try {
      return !!change(withDial(before, { band: context.bands.firstOf(mode) }), context);
    } catch {
      return false;
    }
  });
}

export function lastBandOf(mode: Mode, dial: Dial, { bands }: Context): Band {
  return dial.lastBands[mode] ?? bands.firstOf(mode);
}

export function switchRefuses(asked: string, { band }: Dial): Error {
  return refusal(
    `The band switch decides the band, and it is on ${quote(band.name)}, so ${asked} cannot be played. Move the switch.`,
  );
}

export function chooseBand(choice: string | number, dial: Dial, context: Context): Band {
  const { bands, switchDecides } = context;
  if (switchDecides) return confirmSwitch(choice, dial, context);
  if (typeof choice === "number") return bands.at(choice);
  const meaning = meaningOf(choice, context);
  if (typeof meaning === "number") return bands.beside(dial.band, meaning);
  return meaning ? lastBandOf(meaning, dial, context) : bands.named(choice);
}

/** A user's own band wins over our words, unless the word is typed just as it is. */
function meaningOf(choice: string, { bands }: Context): Mode | 1 | -1 | undefined {
  const word = findWord(Object.keys(BAND_WORDS) as (keyof typeof BAND_WORDS)[], choice);
  const own = findByName(bands.custom, choice);
  if (!word || (own && (sameName(own.name, choice) || sameName(own.name, word) || !sameName(word, choice))))
    return undefined;
  return BAND_WORDS[word];
}

/** A request may name the band that the switch is on, and no other. */
function confirmSwitch(choice: string | number, dial: Dial, context: Context): Band {
  const { index, name, mode } = dial.band;
  if (typeof choice === "string" && meaningOf(choice, context) === mode) return dial.band;
  const names = [name, bandAt(index).name, ...metreNamesOf(bandAt(index).name)];
  const isSame = typeof choice === "number" ? choice === index : findWord(names, choice);
  if (!isSame) throw switchRefuses(quote(choice), dial);
  return context.bands.atSwitch(index);
}
