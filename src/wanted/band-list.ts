import { messageOf, quote, refusal } from "../errors";
import { BANDS, NAMED_BANDS } from "../protocol/bands";
import { type Mode, MODE_NAMES, MODES } from "../protocol/modes";
import { findByName, sameName } from "../protocol/names";
import type { Part } from "../protocol/parts";
import { type Band, chipBand, modeFor, withLimits } from "./band";
import { findMetreBand } from "./metre-bands";
import type { Region } from "./regions";

export interface CustomBand {
  /** May be left out where there is an `index`. */
  readonly name?: string;
  readonly bottomKHz: number;
  readonly topKHz: number;
  /** In AM, whichever of 10 and 9 fits the limits unless given. */
  readonly spacingKHz?: number;
  /** The position of the band switch that gets these limits in place of the chip's own. */
  readonly index?: number;
}

const BUILT_IN = NAMED_BANDS.map(({ index }) => chipBand(index, "name"));
/** Words that a power request gives another meaning. */
const RESERVED_NAMES = [...MODE_NAMES, ..."next previous on off toggle true false yes no".split(" ")];

/** The bands of one radio: the part's own, then the custom ones. */
export class BandList {
  /** In the order that "next" goes through them. */
  readonly all: Band[];
  readonly custom: Band[] = [];
  private readonly overrides = new Map<number, Band>();

  constructor(
    private readonly part: Part,
    customBands: readonly CustomBand[],
    private readonly region: Region,
  ) {
    const { fm, fmTopKHz } = region;
    this.all = BUILT_IN.filter(({ mode }) => part.modes.includes(mode)).map((band) =>
      band.name === fm && fmTopKHz ? { ...band, own: { topKHz: fmTopKHz } } : band,
    );
    customBands.forEach((custom, row) => {
      try {
        this.add(custom);
      } catch (error) {
        throw refusal(`Custom band ${custom.name ? quote(custom.name) : row + 1}: ${messageOf(error)}`);
      }
    });
  }

  named(name: string): Band {
    const band = findByName(this.all, name);
    if (band) return band;
    const byMetres = findMetreBand(name);
    const lacking = byMetres ? "SW" : findByName(NAMED_BANDS, name)?.mode;
    if (lacking && !this.part.modes.includes(lacking)) throw this.lacks(lacking, quote(name));
    if (byMetres) return typeof byMetres === "string" ? this.named(byMetres) : byMetres;
    throw refusal(`There is no band ${quote(name)}. Use ${this.choices()}.`);
  }

  at(index: number): Band {
    const band = BANDS[index];
    if (!band) throw refusal(`There is no band index ${quote(index)}. Use 0 to ${BANDS.length - 1}.`);
    if (!this.part.modes.includes(band.mode)) throw this.lacks(band.mode, `index ${index}`);
    return chipBand(index, "index");
  }

  atSwitch(index: number): Band {
    return { ...(this.overrides.get(index) ?? this.at(index)), index, chosenBy: "switch" };
  }

  /** The region's band in FM and AM. */
  firstOf(mode: Mode): Band {
    const name = { FM: this.region.fm, AM: this.region.am, SW: "SW1" }[mode];
    const band = this.all.find((candidate) => candidate.name === name);
    if (!band) throw this.lacks(mode, quote(mode));
    return band;
  }

  beside(band: Band, direction: 1 | -1): Band {
    const position = this.all.findIndex(({ name }) => name === band.name);
    return this.all.at((position + direction) % this.all.length) ?? band;
  }

  private add({ name = "", bottomKHz, topKHz, spacingKHz, index }: CustomBand): void {
    const mode = modeFor(bottomKHz, this.part);
    const base = index === undefined ? this.closest(mode, bottomKHz) : this.at(index);
    const fitting = MODES[mode].spacingsKHz
      .filter((spacing) => bottomKHz % spacing === 0 && topKHz % spacing === 0)
      .at(-1);
    const band = withLimits(base, "own", { bottomKHz, topKHz, spacingKHz: spacingKHz ?? fitting }, this.part);
    const named: Band = { ...band, name: name.trim() || band.name, chosenBy: "name" };

    if (index !== undefined) {
      if (this.overrides.has(index))
        throw refusal(`Another band has switch position ${index} already. Give each position one band.`);
      this.overrides.set(index, named);
      if (sameName(named.name, base.name)) return;
    }
    if (!name.trim()) throw refusal("It has no name. Give it one.");
    const taken = [...BUILT_IN, ...this.all].map((other) => other.name).concat(RESERVED_NAMES);
    if (taken.some((other) => sameName(other, name)) || Number.isFinite(Number(name)))
      throw refusal("That name is taken, or is a number. Choose another.");
    this.all.push(named);
    this.custom.push(named);
  }

  /** The chip's band that starts nearest, which is what a chip wired for its defaults plays. */
  private closest(mode: Mode, bottomKHz: number): Band {
    const distance = ({ index }: Band): number => Math.abs((BANDS[index]?.bottomKHz ?? 0) - bottomKHz);
    const candidates = BUILT_IN.filter((band) => band.mode === mode);
    return candidates.reduce((best, other) => (distance(other) < distance(best) ? other : best));
  }

  private lacks(mode: Mode, asked: string): Error {
    return refusal(
      `The ${this.part.name} has no ${mode}, so it cannot play ${asked}. Use ${this.choices()}.`,
    );
  }

  private choices(): string {
    const builtIn = this.part.modes.map(
      (mode) => `${mode}1–${NAMED_BANDS.filter((band) => band.mode === mode).at(-1)?.name ?? ""}`,
    );
    const custom = this.custom.map(({ name }) => quote(name));
    return [...builtIn, ...custom].join(", ");
  }
}
