import { isDeepStrictEqual } from "node:util";
import { type Chip, POLL_MS } from "../chip/chip";
import type { Connection } from "../chip/connection";
import { faults, refusedByChip } from "../chip/faults";
import type { Write } from "../chip/registers";
import { bandAt } from "../protocol/bands";
import type { ChipIdentity, Reading, Wiring } from "../protocol/replies";
import { sameBand } from "../wanted/band";
import type { Setup } from "../wanted/options";
import { followSwitch } from "../wanted/band-choice";
import { handBack, snapTo } from "../wanted/tune";
import { type Change, type Dial, noChange, type Wanted, withDial } from "../wanted/wanted";
import type { Read } from "./requests";
import type { Miss } from "./tuning/misses";
import { Tuner } from "./tuning/tuner";
import { allWrites, firstWrites, isLoudness, wholeBand } from "./writes";

/** Something that the chip has shown, and that the wanted state or the waiting requests must give way to. */
export type Conflict =
  /** The wiring has been read, a hand has moved the band switch or the wheel, or the reading has snapped. */
  | { readonly kind: "changed"; readonly change: Change }
  | Miss
  | { readonly kind: "settingRefused"; readonly write: Write; readonly error: Error }
  | { readonly kind: "readRefused"; readonly error: Error };

/**
 * Makes the chip agree with a wanted state: the one sequence behind start, band change, tuning and recovery.
 * It knows nothing of requests. What stands in the way goes up to the loop as a `Conflict`.
 */
export class Reconciler {
  /** As last read; they survive a power-down. */
  wiring: Wiring | null = null;
  identity: ChipIdentity | null = null;
  /** Where the band switch has been seen since the chip was started. */
  switchIndex: number | null = null;
  readonly tuner: Tuner;

  constructor(
    private readonly connection: Connection,
    private readonly setup: Setup,
  ) {
    this.tuner = new Tuner(setup);
  }

  /** When a playing chip's status is next to be read. */
  get nextPollAt(): number {
    const { chip } = this.connection;
    if (!chip?.reading) return Infinity;
    if (chip.interrupts.pending || chip.registers.readingIsStale) return -Infinity;
    const interval = chip.interrupts.polling ? POLL_MS : this.setup.options.idleCheckMs || Infinity;
    return Math.min(chip.statusReader.readAt + interval, this.tuner.recheckAt, chip.stationDueAt);
  }

  /** What the chip receives, if that is what this dial asks for. */
  readingFor(dial: Dial): Reading | null {
    const { chip } = this.connection;
    if (!chip || this.awaitsSwitch) return null;
    if (dial.tunedKHz !== null) return this.tuner.heldReading(chip, dial);
    return isDeepStrictEqual(chip.tuning, wholeBand(dial, chip.wiring)) ? chip.steadyReading : null;
  }

  /** Whether getting from one dial to the other is a start or a band change, and not a move within a band. */
  restartsFor(dial: Dial, from: Dial): boolean {
    const { chip } = this.connection;
    if (!chip?.wiring || chip.needsReset(dial.band.index)) return true;
    return dial.tunedKHz === null && !sameBand(dial.band, from.band) && !this.readingFor(dial);
  }

  /** Reads the status if that is due, or `isForced`. */
  async poll(isForced = false): Promise<Conflict | null> {
    const { chip } = this.connection;
    if (!chip) return null;
    if (isForced || this.setup.options.clock.now() >= this.nextPollAt) {
      await chip.poll();
      if (this.tuner.watch(chip)) return { kind: "changed", change: handBack };
    }
    return this.checkSwitch(chip);
  }

  /** One step towards the dial: a reset, or a power-up. `readingFor` tells whether it was the last. */
  async moveTo(wanted: Wanted, agreed: Wanted): Promise<Conflict | null> {
    const { dial } = wanted;
    const chip = await this.connection.open();
    if (dial.tunedKHz === null) this.tuner.release();
    if (!chip.wiring) return this.boot(chip);
    if (this.readingFor(dial)) return null;

    let conflict: Conflict | null = null;
    if (this.awaitsSwitch) {
      // The chip reads its switch only once it runs. Its last position is the best guess, else index 0.
      const last = agreed.dial.band;
      const band = last.chosenBy === "switch" ? last : this.setup.bands.atSwitch(0);
      await this.playBand(chip, withDial(wanted, { band }));
    } else if (dial.tunedKHz === null) await this.playBand(chip, wanted);
    else conflict = await this.tune(chip, wanted, dial.tunedKHz);
    if (chip.reading) this.identity = chip.identity;
    return conflict ?? this.checkSwitch(chip);
  }

  async applySettings(wanted: Wanted, silent: boolean): Promise<Conflict | null> {
    const chip = await this.connection.open();
    const { registers, link } = chip;
    const refused = await registers.apply(allWrites(wanted, this.setup, silent));
    const [write] = refused;
    // The amplifier is enabled only with the user's loudness on the chip.
    if (!silent && !refused.some(isLoudness)) await chip.setAmplifier(true);
    if (!write) return registers.readingIsStale && !silent ? this.poll() : null;
    const error = refusedByChip(link.path, `the value ${write.value} for ${write.name}`);
    return { kind: "settingRefused", write, error };
  }

  async read({ command, isPlausible }: Read): Promise<Conflict | { kind: "reply"; bytes: Uint8Array }> {
    const { registers, link } = await this.connection.open();
    const bytes = await registers.send(command, isPlausible);
    if (bytes) return { kind: "reply", bytes };
    return { kind: "readRefused", error: refusedByChip(link.path, "to answer that") };
  }

  /** Finds out, without playing, whether the link opens and the chip answers. */
  async check(what: "link" | "chip"): Promise<void> {
    const chip = await this.connection.open();
    if (what === "chip") await this.boot(chip);
  }

  /** Leaves the chip in reset. Where the link cannot even do that, it is closed. */
  async stop(how: "powerDown" | "holdInReset"): Promise<void> {
    const { chip } = this.connection;
    this.forgetControls();
    if (how === "powerDown" && !chip?.wiring) return;
    await chip?.[how]().catch(() => this.connection.drop());
  }

  private get awaitsSwitch(): boolean {
    return this.wiring?.bandSelect === "switch" && this.switchIndex === null;
  }

  /** The wheel and the switch may move while the chip is in reset. */
  private forgetControls(): void {
    this.switchIndex = null;
    this.tuner.forgetWheel();
  }

  private async boot(chip: Chip): Promise<Conflict> {
    this.forgetControls();
    this.wiring = await chip.boot();
    return { kind: "changed", change: noChange };
  }

  private async tune(chip: Chip, wanted: Wanted, kHz: number): Promise<Conflict | null> {
    const result = await this.tuner.tune(chip, wanted, kHz);
    if (result?.kind === "outOfReach" || result?.kind === "notTunable") this.tuner.missed.add(kHz);
    return result?.kind === "snapped" ? { kind: "changed", change: snapTo(kHz, result.stationKHz) } : result;
  }

  /** Silent where the band is only a step on the way to a tuned frequency. */
  private async playBand(chip: Chip, wanted: Wanted): Promise<void> {
    const { dial } = wanted;
    await chip.play(wholeBand(dial, chip.wiring), firstWrites(wanted, this.setup, dial.tunedKHz !== null));
    this.tuner.watch(chip);
  }

  private checkSwitch({ reading, link }: Chip): Conflict | null {
    if (this.wiring?.bandSelect !== "switch" || !reading || reading.index === this.switchIndex) return null;
    const { part } = this.setup;
    if (!part.modes.includes(reading.mode))
      throw faults.switchOutOfReach(link.path, part.name, bandAt(reading.index).name);
    this.switchIndex = reading.index;
    return { kind: "changed", change: followSwitch(reading.index) };
  }
}
