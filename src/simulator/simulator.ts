import { EventEmitter } from "node:events";
import { type Cancel, systemClock } from "../clock";
import { withDefaults } from "../objects";
import { anyOf, quote, refusal } from "../errors";
import type { Connector, Finding, Link } from "../link/link";
import { findBand, type Range } from "../protocol/bands";
import { type Panel, type Phase, SimulatedChip } from "./chip";
import { type Pins, SimulatedLink } from "./link";
import { SIMULATED_FAULTS, type SimulatedFault, SIMULATOR_DEFAULTS, type SimulatorOptions } from "./options";
import type { Sound } from "./sound";

/** What a hand can do to a simulated radio. */
export interface Hand {
  /** From 0 to 1. */
  readonly wheel?: number;
  /** A band's name or index. */
  readonly bandSwitch?: string | number;
  readonly fault?: SimulatedFault;
}

export interface PanelState {
  readonly wheel: number;
  /** The index that the switch is on; null when there is no switch. */
  readonly bandSwitch: number | null;
  /** The faults that last until `none`. */
  readonly faults: readonly SimulatedFault[];
  readonly stationsKHz: readonly number[];
  /** What a speaker would play. Null is silence. */
  readonly sound: Sound | null;
}

/** A look inside the chip, for tests. */
export interface ChipState {
  readonly phase: Phase;
  readonly bandIndex: number;
  readonly range: Range;
  readonly kHz: number;
  readonly audio: number;
  /** Raw values by plain name. */
  readonly properties: Readonly<Record<string, number>>;
  readonly resets: number;
  readonly powerUps: number;
  /** The time that the chip was heard at volume 63. */
  readonly loudMs: number;
  /** Always true without an amplifier pin. */
  readonly amplifier: boolean;
  readonly busHz: number;
}

interface SimulatorEvents {
  /** A hand has operated it. */
  panel: [PanelState];
  /** `panel.sound` may have changed. It is worked out only when it is read. */
  sound: [];
  /** Each write that the chip acknowledged. */
  write: [Uint8Array];
}

const JITTER = { steadyMs: 730, flickerMs: 45 } as const;
const MOST_BREACHES_KEPT = 100;

/** A radio without hardware: a chip, its wheel and band switch, and the things that go wrong with them. */
export class Simulator extends EventEmitter<SimulatorEvents> implements Connector {
  readonly simulated = true;
  readonly options: SimulatorOptions;
  /** What the host has done that AN610 forbids. */
  readonly breaches: string[] = [];

  private readonly controls: Panel;
  private readonly chip: SimulatedChip;
  private readonly lasting = new Set<SimulatedFault>();
  private readonly passing = { nack: 0, garble: 0 };
  private resetHeld = true;
  private irqListener: (() => void) | undefined;
  private cancelJitter: Cancel | undefined;

  /** Null takes the default too, so a self-test's traits can be passed as they are. */
  constructor(options: { [Name in keyof SimulatorOptions]?: SimulatorOptions[Name] | null } = {}) {
    super();
    const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== null));
    this.options = withDefaults<SimulatorOptions>({ ...SIMULATOR_DEFAULTS, clock: systemClock }, given);
    this.controls = {
      wheel: this.options.wheelFitted ? this.options.wheel : 1,
      bandSwitch: this.options.bandSwitch,
      flicker: false,
      deadCrystal: false,
      amplifier: !this.options.hasAmplifier,
      busHz: this.options.busHz,
    };
    this.chip = new SimulatedChip(this.options, this.controls, {
      irq: () => {
        if (!this.lasting.has("irqCut") && !this.lasting.has("irqHigh")) this.irqListener?.();
      },
      breach: (what) => this.recordBreach(what),
      sound: () => this.emit("sound"),
    });
  }

  get panel(): PanelState {
    const { wheel, bandSwitch } = this.controls;
    const { bandSelect, stationsKHz } = this.options;
    return {
      wheel,
      bandSwitch: bandSelect === "switch" ? bandSwitch : null,
      faults: [...this.lasting],
      stationsKHz,
      sound: this.chip.sound,
    };
  }

  get state(): ChipState {
    const { phase, band, range, kHz, registers, resets, powerUps, loudMs } = this.chip;
    return {
      phase,
      bandIndex: band.index,
      range,
      kHz,
      audio: registers.audio,
      properties: registers.all(),
      resets,
      powerUps,
      loudMs,
      amplifier: this.controls.amplifier,
      busHz: this.controls.busHz,
    };
  }

  /** Does all of it or, when some of it is impossible, none. */
  operate({ wheel = this.controls.wheel, bandSwitch, fault }: Hand): void {
    if (!(wheel >= 0 && wheel <= 1))
      throw refusal(`The wheel cannot turn to ${quote(wheel)}. Send a number from 0 to 1.`);
    if (!this.options.wheelFitted && wheel !== this.controls.wheel)
      throw refusal("This simulated radio has no wheel, as its settings say. Tune it with a tune node.");
    if (fault !== undefined && !SIMULATED_FAULTS.includes(fault)) {
      throw refusal(`There is no simulated fault ${quote(fault)}. Use ${anyOf(SIMULATED_FAULTS)}.`);
    }
    if (bandSwitch !== undefined) this.controls.bandSwitch = this.switchPosition(bandSwitch);
    this.controls.wheel = wheel;
    if (fault) this.cause(fault);
    this.chip.sense();
    this.emit("panel", this.panel);
  }

  /** The next `count` transfers are not acknowledged, or the next `count` reads are all 0xFF. */
  disturb(kind: "nack" | "garble", count: number): void {
    this.passing[kind] = count;
  }

  open(report: (finding: Finding) => void): Promise<Link> {
    const { busHz, speedControl, jitter } = this.options;
    report({ step: "bus", result: "passed", text: "Simulated" });
    report({
      step: "speed",
      result: "passed",
      text: `Simulated at ${busHz / 1000} kHz${speedControl ? " until the chip has powered up, then 50 kHz" : ""}`,
    });
    report({ step: "pins", result: "passed", text: "Simulated" });
    if (jitter) this.flicker(false);
    return Promise.resolve(new SimulatedLink(this.pins(), this.options));
  }

  release(): void {
    this.cancelJitter?.();
  }

  private pins(): Pins {
    const passes = (kind: "nack" | "garble"): boolean => this.passing[kind] > 0 && this.passing[kind]-- > 0;
    return {
      acknowledges: () => !passes("nack") && this.chip.phase !== "reset",
      write: (bytes) => {
        this.emit("write", bytes);
        this.chip.write(bytes);
      },
      read: (length) => {
        const reply = this.chip.read(length);
        if (passes("garble")) return reply.fill(0xff);
        if (this.lasting.has("stuck")) return reply.fill(0);
        this.chip.delivered();
        return reply;
      },
      setReset: (held) => {
        if (!held && this.lasting.has("irqHigh")) this.recordBreach("IRQ held high while reset was released");
        this.resetHeld = held;
        this.chip.setReset(held || this.lasting.has("unplugged"));
      },
      setAmplifier: (enabled) => {
        this.controls.amplifier = enabled || !this.options.hasAmplifier;
        this.chip.trackLoudness();
        this.emit("sound");
      },
      setSpeed: (hz) => (this.controls.busHz = hz),
      isIrqHigh: () => this.lasting.has("irqHigh") || (this.chip.irqHigh && !this.lasting.has("irqCut")),
      onIrq: (listener) => (this.irqListener = listener),
      breach: (what) => this.recordBreach(what),
    };
  }

  private cause(fault: SimulatedFault): void {
    if (fault === "nack" || fault === "garble") this.disturb(fault, 1);
    else if (fault === "brownout") this.chip.brownOut();
    else if (fault === "none") this.fix();
    else this.lasting.add(fault);
    if (fault === "unplugged") this.chip.setReset(true);
    this.controls.deadCrystal = this.lasting.has("crystal");
  }

  private fix(): void {
    const pluggedBack = this.lasting.has("unplugged") && !this.resetHeld;
    this.lasting.clear();
    this.passing.nack = this.passing.garble = 0;
    if (!pluggedBack) return;
    this.chip.setReset(false);
    this.chip.brownOut();
  }

  private switchPosition(band: string | number): number {
    if (this.options.bandSelect !== "switch") {
      throw refusal(
        "This simulated radio has no band switch. Give it one in the radio's settings, or choose the band with a power-up node.",
      );
    }
    const position = findBand(band);
    if (position) return position.index;
    throw refusal(
      `The band switch has no position ${quote(band)}. Use FM1–FM5, AM1–AM5, SW1–SW16 or an index 0–40.`,
    );
  }

  private flicker(on: boolean): void {
    this.cancelJitter?.();
    this.controls.flicker = on;
    this.chip.sense();
    this.cancelJitter = this.options.clock.after(on ? JITTER.flickerMs : JITTER.steadyMs, () =>
      this.flicker(!on),
    );
  }

  private recordBreach(what: string): void {
    if (this.breaches.length < MOST_BREACHES_KEPT) this.breaches.push(what);
  }
}
