import type { Chip } from "../../chip/chip";
import { faults } from "../../chip/faults";
import { sameFields } from "../../objects";
import { bandAt } from "../../protocol/bands";
import type { Tuning } from "../../protocol/commands";
import { channelAtOrBelow } from "../../protocol/modes";
import type { Reading } from "../../protocol/replies";
import { spacingFor } from "../../wanted/band";
import { hasWheel } from "../../wanted/no-wheel";
import type { Setup } from "../../wanted/options";
import { whyNotTunable } from "../../wanted/tune";
import type { Dial, Wanted } from "../../wanted/wanted";
import { firstWrites, flagsFor } from "../writes";
import { type Miss, outOfReach, unsettled, wheelTurned } from "./misses";
import {
  ANYWHERE,
  AT_THE_TOP,
  hasMoved,
  type Position,
  refine,
  type WheelStep,
  wheelStepOf,
} from "./position";
import { placeWindow, type Target, USUAL_STEPS, type Window } from "./window";

interface Arrival {
  readonly kind: "arrived";
  readonly reading: Reading;
  readonly tuning: Tuning;
  readonly step: WheelStep;
}

/** The chip plays, and shows, the station on the next channel. */
interface Snap {
  readonly kind: "snapped";
  readonly reading: Reading;
  readonly tuning: Tuning;
  readonly stationKHz: number;
}

/** It is interrupted when the chip asks for another band or a reset, or the power-up is cancelled. */
export type Visit = Arrival | Snap | Miss | { readonly kind: "interrupted" };

/** A frequency that the chip is being kept on. */
interface Hold extends Arrival {
  readonly kHz: number;
  /** The last reading that was on the frequency. */
  reading: Reading;
  /** Since when the reading has been one step off. */
  offSince: number | null;
  drifted: boolean;
}

const MOST_POWER_UPS = 4;
/** One step off for less than this is a flicker. For longer, the window is moved to follow. */
const FLICKER_MS = 250;
/** In a window narrower than this, one step is too much of the wheel's travel to be jitter. */
const NARROW_STEPS = 25;
/** Jitter can put the reading on the next channel's station once or twice. This often, it is the chip's doing. */
const SNAPS_TO_BELIEVE = 3;
/** A reading this near the target may be off because it has snapped, which STATION tells. */
const NEAR_STEPS = 3;

/** Tunes by moving a narrow band under the wheel until the chip reads the wanted frequency, then watches the wheel. */
export class Tuner {
  readonly snaps = new Map<number, number>();
  readonly missed = new Set<number>();
  private chipSnaps = false;
  private position: Position;
  /** The wheel's last step since the chip was started. Without one, `position` is only a guess. */
  private latest: WheelStep | null = null;
  /** Where the wheel stood when this tuning or search began. */
  private origin: { readonly step: WheelStep; readonly isStation: boolean } | null = null;
  private hold: Hold | null = null;

  constructor(private readonly setup: Setup) {
    this.position = hasWheel(setup) ? ANYWHERE : AT_THE_TOP;
  }

  /** When a reading that is one step off should be looked at again. */
  get recheckAt(): number {
    return (this.hold?.offSince ?? Infinity) + FLICKER_MS;
  }

  /** The reading to show, if the chip is being held on this dial's frequency. */
  heldReading(chip: Chip, dial: Dial): Reading | null {
    const { hold } = this;
    if (hold?.tuning !== chip.tuning || hold.drifted || hold.kHz !== dial.tunedKHz || !chip.steadyReading)
      return null;
    const sameBand = hold.tuning.index === dial.band.index && sameFields(hold.tuning.flags, flagsFor(dial));
    return sameBand ? hold.reading : null;
  }

  /** Takes in the chip's latest reading. True when a hand has taken over from a held frequency. */
  watch(chip: Chip): boolean {
    const reading = chip.steadyReading;
    if (!reading || !chip.tuning) return false;
    const seen = this.learn(reading, chip.tuning);
    const { hold } = this;
    if (hold?.tuning !== chip.tuning) return false;
    if (seen.step === hold.step.step) {
      [hold.reading, hold.offSince, hold.drifted] = [reading, null, false];
      return false;
    }
    const time = this.setup.options.clock.now();
    hold.offSince ??= time;
    hold.drifted = time >= this.recheckAt;
    if (!hasWheel(this.setup)) return false;
    // A station's reading may be a step from where the wheel is, so jitter can look like two steps.
    // The new reading is forgiven that. The held one is forgiven only while the change may be a flicker.
    const slack = this.chipSnaps
      ? Number(reading.station) + Number(hold.reading.station && !hold.drifted)
      : 0;
    const moved = [hold.step, this.origin?.step ?? hold.step].some((from) => hasMoved(from, seen, slack));
    if (!moved && !(hold.drifted && seen.steps < NARROW_STEPS)) return false;
    this.release();
    return true;
  }

  /** Brings the chip to a frequency and holds it there. After null, `heldReading` tells whether it got there. */
  async tune(chip: Chip, wanted: Wanted, kHz: number): Promise<Snap | Miss | null> {
    const hopeless = this.outOfReach(chip, wanted.dial);
    if (hopeless) return hopeless;
    const followsDrift = this.hold?.drifted === true && this.hold.kHz === kHz;
    if (!followsDrift) this.release();
    this.hold = null;
    // A chip may snap only once it has found the station.
    const result = await this.visit(chip, wanted, kHz, followsDrift || this.chipSnaps);
    if (result.kind === "snapped") return this.noteSnap(chip, targetAt(kHz, wanted.dial), result);
    if (result.kind !== "arrived") return result.kind === "interrupted" ? null : result;
    if (!followsDrift) this.origin = { step: result.step, isStation: result.reading.station };
    this.hold = { ...result, kHz, offSince: null, drifted: false };
    return null;
  }

  /** Moves to a frequency in silence. Visits with no `release()` between them notice a turn of the wheel. */
  async visit(chip: Chip, wanted: Wanted, kHz: number, forStation: boolean): Promise<Visit> {
    const error = whyNotTunable(wanted.dial, chip.wiring);
    if (error) return { kind: "notTunable", error };
    const target = targetAt(kHz, wanted.dial);
    const besideTarget: number[] = [];
    for (let powerUps = 0; ; powerUps++) {
      const window = this.plan(target, chip, powerUps > 0);
      if ("kind" in window) return window;
      if (powerUps >= MOST_POWER_UPS + besideTarget.length) return unsettled(target, this.setup);
      const tuning = await this.playWindow(chip, wanted, window, kHz, forStation);
      const reading = chip.steadyReading;
      if (!reading || chip.options.isCancelled()) return { kind: "interrupted" };

      const channelKHz = channelAtOrBelow(reading.kHz, window.spacingKHz);
      if (channelKHz < window.bottomKHz || channelKHz > window.topKHz)
        throw faults.limitsIgnored(chip.link.path);
      if (reading.station && Math.abs(channelKHz - kHz) === window.spacingKHz) {
        besideTarget.push(channelKHz);
        this.chipSnaps ||= besideTarget.filter((other) => other === channelKHz).length >= SNAPS_TO_BELIEVE;
        if (this.chipSnaps) return { kind: "snapped", reading, tuning, stationKHz: channelKHz };
      }
      const step = this.learn(reading, tuning);
      if (this.isHandAt(step, reading.station)) return wheelTurned();
      if (channelKHz === kHz) return { kind: "arrived", reading, tuning, step };
    }
  }

  /** Says so where the last reading is enough to tell, without touching the chip. */
  outOfReach(chip: Chip, dial: Dial): Miss | undefined {
    const plan = dial.tunedKHz === null ? undefined : this.plan(targetAt(dial.tunedKHz, dial), chip, false);
    return plan && "kind" in plan ? plan : undefined;
  }

  /** `snaps` and `missed` hold for one batch only: stations come and go, and the wheel may be turned. */
  forgetChannels(): void {
    this.snaps.clear();
    this.missed.clear();
  }

  release(): void {
    this.hold = this.origin = null;
  }

  forgetWheel(): void {
    this.release();
    this.latest = null;
  }

  private async playWindow(
    chip: Chip,
    wanted: Wanted,
    window: Window,
    kHz: number,
    forStation: boolean,
  ): Promise<Tuning> {
    const { bottomKHz, topKHz, spacingKHz } = window;
    const { dial } = wanted;
    const tuning: Tuning = { index: dial.band.index, bottomKHz, topKHz, spacingKHz, flags: flagsFor(dial) };
    if (chip.steadyReading) await chip.registers.muteOnce();
    await chip.play(tuning, firstWrites(wanted, this.setup, true), forStation);
    const stepsOff = Math.abs(channelAtOrBelow(chip.reading?.kHz ?? 0, spacingKHz) - kHz) / spacingKHz;
    if (stepsOff === 0 ? forStation : stepsOff <= NEAR_STEPS) await chip.waitForStation();
    return tuning;
  }

  /** Any station's reading may have snapped, so it gets a step of slack, and is no good as the origin. */
  private isHandAt(step: WheelStep, isStation: boolean): boolean {
    const origin = (this.origin ??= { step, isStation });
    if (hasWheel(this.setup) && hasMoved(origin.step, step, Number(origin.isStation) + Number(isStation)))
      return true;
    if (origin.isStation && !isStation) this.origin = { step, isStation };
    return false;
  }

  /** Stations side by side could send the tuning back and forth for ever. */
  private noteSnap(chip: Chip, target: Target, snap: Snap): Snap | Miss {
    if (this.snaps.has(target.kHz)) return unsettled(target, this.setup);
    for (const [from, to] of this.snaps) if (to === target.kHz) this.snaps.set(from, snap.stationKHz);
    this.snaps.set(target.kHz, snap.stationKHz);
    // The station is tuned to again, so that jitter cannot lose it. Where that cannot be done, it is held as it is.
    const { reading, tuning, stationKHz: kHz } = snap;
    if ("kind" in this.plan({ ...target, kHz }, chip, false)) {
      const step = wheelStepOf(kHz, tuning, this.setup.part);
      this.hold = { kind: "arrived", reading, tuning, step, kHz, offSince: null, drifted: false };
    }
    return snap;
  }

  private plan(target: Target, chip: Chip, correcting: boolean): Window | Miss {
    const { latest, position } = this;
    const { part } = this.setup;
    const fewestSteps = part.early || (!latest && hasWheel(this.setup)) ? USUAL_STEPS : 1;
    const { spacingKHz, index = 0 } = chip.tuning ?? {};
    const isComparable = spacingKHz === target.spacingKHz && bandAt(index).mode === target.mode;
    const readSteps = isComparable ? latest?.steps : undefined;
    const isUsual = readSteps !== undefined && readSteps >= USUAL_STEPS && readSteps < 1.2 * USUAL_STEPS;
    const provenSteps = correcting || isUsual ? readSteps : undefined;
    const window = placeWindow(target, position, part, fewestSteps, provenSteps);
    return window.turn && window.steps === readSteps ? outOfReach(target, window.turn, this.setup) : window;
  }

  private learn(reading: Reading, tuning: Tuning): WheelStep {
    this.latest = wheelStepOf(reading.kHz, tuning, this.setup.part);
    this.position = refine(this.position, this.latest);
    return this.latest;
  }
}

function targetAt(kHz: number, { band }: Dial): Target {
  return { kHz, mode: band.mode, spacingKHz: spacingFor(kHz, band) };
}
