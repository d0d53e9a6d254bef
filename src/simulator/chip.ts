import type { Cancel } from "../clock";
import { bandAt, type ChipBand, type Range } from "../protocol/bands";
import { MODE_NAMES, MODES } from "../protocol/modes";
import { type Part, PARTS } from "../protocol/parts";
import { PROPERTY } from "../protocol/properties";
import { Breach, forbid } from "./breach";
import type { SimulatorOptions } from "./options";
import { type PowerUp, readPowerUp } from "./power-up";
import { Registers } from "./registers";
import { type Sound, soundOf } from "./sound";
import { channelUnder } from "./wheel";

export type Phase = "reset" | "booting" | "waiting" | "starting" | "running" | "down";

/** What is around the chip: where the user's hands have left the controls, and what the host has set. */
export interface Panel {
  wheel: number;
  bandSwitch: number;
  /** Jitter has the reading one channel too high. */
  flicker: boolean;
  deadCrystal: boolean;
  amplifier: boolean;
  busHz: number;
}

export interface ChipEvents {
  irq(): void;
  breach(what: string): void;
  /** `sound` may have changed. */
  sound(): void;
}

const CTS = 0x80;
const ERR = 0x40;
const CTS_DELAY_MS = 0.3;
const PULSE_MS = 1;
const FAST_BUS_QUIET_MS = 2;
const LONG_CRYSTAL_EXTRA_MS = 300;
/** Unused reply bytes are "random data", so a driver that believes them shows up. */
const FILLER = 0x5a;

/** An Si48xx as AN610 describes it, seen from its pins. */
export class SimulatedChip {
  phase: Phase = "reset";
  /** With an early part's top margin. */
  range: Range = bandAt(0);
  /** The channel being received; zero when there is none. */
  kHz = 0;
  resets = 0;
  powerUps = 0;
  readonly registers: Registers;

  private readonly part: Part;
  private reply: readonly number[] = [CTS];
  private oldStatus: readonly number[] | undefined;
  private tvAudio = false;
  /** After a power-up, STATION has not risen yet. */
  private isMeasuring = false;
  /** From a reset until the first power-up has finished. */
  private cold = true;
  /** The chip restarted by itself and the host cannot know yet, so nothing counts against it. */
  private unannounced = false;
  private announcing = false;
  private clearToSendAt = 0;
  private quietUntil = 0;
  private pulseEndsAt = 0;
  private readyAt = 0;
  private cancelPhase: Cancel | undefined;
  private loudSince: number | null = null;
  private loudBefore = 0;

  private readonly commands: Readonly<Record<number, (command: Buffer) => readonly number[]>> = {
    0xe0: () => this.status(),
    0xe1: (command) => this.powerUp(command),
    0xe2: (command) => this.audioMode(command.readUInt8(1)),
    0x10: () => this.revision(),
    0x11: () => this.powerDown(),
    0x12: (command) => this.setProperty(command),
    0x13: (command) => this.getProperty(command),
  };

  constructor(
    private readonly options: SimulatorOptions,
    private readonly panel: Readonly<Panel>,
    private readonly events: ChipEvents,
  ) {
    this.part = PARTS[options.part];
    this.registers = new Registers(bandAt(0), {
      stereo: this.part.stereo,
      defaultsOnly: options.defaultsOnly,
    });
  }

  get band(): ChipBand {
    return this.registers.band;
  }

  get irqHigh(): boolean {
    return this.now() < this.pulseEndsAt;
  }

  /** The time spent playing unmuted at 63, the volume that the chip wakes with. */
  get loudMs(): number {
    return this.loudBefore + (this.loudSince === null ? 0 : this.now() - this.loudSince);
  }

  /** Null while the chip receives nothing, or the amplifier is off. */
  get sound(): Sound | null {
    return this.kHz > 0 && this.panel.amplifier ? soundOf(this.registers, this.stationNear()) : null;
  }

  setReset(held: boolean): void {
    if (held === (this.phase === "reset")) return;
    this.enter(held ? "reset" : "booting");
    this.registers.clear();
    this.reply = [CTS];
    this.cold = true;
    this.unannounced = this.announcing = false;
    this.clearToSendAt = this.quietUntil = this.pulseEndsAt = 0;
    if (held) return;
    this.resets += 1;
    this.cancelPhase = this.options.clock.after(this.options.bootMs, () => {
      this.enter("waiting");
      this.pulse();
    });
  }

  brownOut(): void {
    if (this.phase === "reset") return;
    this.setReset(true);
    this.setReset(false);
    this.unannounced = true;
  }

  /** Call when the panel has changed. */
  sense(): void {
    if (this.phase !== "running") return;
    const before = this.kHz;
    this.kHz = this.channel();
    this.trackLoudness();
    if (this.kHz !== before) this.events.sound();
    if (this.kHz !== before || !this.switchAgrees()) this.pulse();
  }

  /** One whole write, at its STOP. */
  write(bytes: Uint8Array): void {
    try {
      this.reply = this.obey(bytes);
    } catch (error) {
      if (!(error instanceof Breach)) throw error;
      this.blame(error.message);
      this.reply = [CTS | ERR];
    }
    this.trackLoudness();
  }

  /** One whole read, just after its address byte. */
  read(length: number): Uint8Array {
    if (length > 16) this.blame("a read of more than 16 bytes");
    if (this.now() < this.quietUntil) this.blame("a read within 2 ms of 0xE0 or 0xE1 on a fast bus");
    const busy = this.now() < this.clearToSendAt;
    return Uint8Array.from({ length }, (_, offset) => (busy ? 0 : (this.reply[offset] ?? FILLER)));
  }

  /** The last reply reached the host undamaged. */
  delivered(): void {
    if (this.announcing && this.now() >= this.clearToSendAt) this.unannounced = false;
  }

  private obey(bytes: Uint8Array): readonly number[] {
    const command = Buffer.concat([bytes], 8);
    const opcode = command.readUInt8(0);
    const run = this.commands[opcode];
    const allowedAsleep = opcode === 0xe0 || opcode === 0xe1;
    const fastBus = this.panel.busHz > 10_000;
    const shortest = { 0xe1: 2, 0xe2: 2, 0x12: 6, 0x13: 4 }[opcode] ?? 1;

    if (!run) throw new Breach(`the unknown command 0x${opcode.toString(16)}`);
    forbid(bytes.length > 8 || bytes.length < shortest, `a command of ${bytes.length} bytes`);
    forbid(this.phase === "booting", "a command before the first IRQ pulse");
    forbid(
      this.phase === "waiting" && this.irqHigh && fastBus,
      "a command during the first IRQ pulse on a fast bus",
    );
    forbid(this.now() < this.clearToSendAt, "a command while CTS is low");
    forbid(
      !allowedAsleep && (this.phase === "waiting" || this.phase === "down"),
      `command 0x${opcode.toString(16)} before a power-up`,
    );

    const isBusy = this.options.busyUntilReady && this.phase === "starting";
    this.clearToSendAt = Math.max(this.now() + CTS_DELAY_MS, isBusy ? this.readyAt : 0);
    this.quietUntil = allowedAsleep && this.cold && fastBus ? this.now() + FAST_BUS_QUIET_MS : 0;
    this.announcing = opcode === 0xe0 && this.phase === "waiting";
    return run(command);
  }

  private status(): readonly number[] {
    const { bandSelect, defaultsOnly } = this.options;
    const wiring = (bandSelect === "host" ? 0x01 : 0) | (defaultsOnly ? 0x02 : 0);
    if (this.phase === "starting" && this.oldStatus) return this.oldStatus;
    if (this.phase !== "running") return [CTS | wiring | (this.phase === "starting" ? 0 : 0x20), 0xfe];

    const shown = bandSelect === "host" ? this.band : bandAt(this.panel.bandSwitch);
    const request = this.switchAgrees() ? 0 : shown.mode === this.band.mode ? 0x20 : 0x40;
    const station = this.isMeasuring ? undefined : this.stationNear();
    const stereo =
      station !== undefined && shown.mode === "FM" && this.part.stereo && !(this.registers.audio & 0x04);
    const kHz = this.tvAudio && station === this.kHz + 50 ? station : this.kHz;
    const { digitKHz } = MODES[shown.mode];
    const chfreq = parseInt(String(Math.floor(kHz / digitKHz)), 16) | (kHz % digitKHz ? 0x8000 : 0);
    return [
      CTS | request | 0x10 | (station === undefined ? 0 : 0x08) | (stereo ? 0x04 : 0) | wiring,
      (MODE_NAMES.indexOf(shown.mode) << 6) | shown.index,
      chfreq >> 8,
      chfreq & 0xff,
    ];
  }

  private powerUp(command: Buffer): readonly number[] {
    const request = readPowerUp(command, this.part, this.options.defaultsOnly);
    const { band } = request;
    const warm = this.phase === "running" || this.phase === "starting";
    forbid(this.phase === "down", "a power-up after POWER_DOWN without a reset");
    forbid(
      warm && MODES[band.mode].receiver !== MODES[this.band.mode].receiver,
      "a change between FM and AM/SW without a reset",
    );
    if (warm && band.mode !== this.band.mode && this.options.amSwNeedsReset) return [CTS];

    // AN610 11.3: between two AM bands an early part goes on showing the old frequency unless it is told the spacing.
    const betweenAmBands = warm && band.mode === "AM" && this.band.mode === "AM" && band !== this.band;
    const staleKHz = this.part.early && betweenAmBands && !request.spacingGiven ? this.kHz : 0;
    if (!(warm && this.cold))
      this.readyAt = this.now() + this.options.retuneMs + (warm ? 0 : this.crystalWaitMs(request));
    if (this.options.lateCts) this.clearToSendAt = this.readyAt;
    if (!this.options.settingsSurvive) this.registers.clear();

    const lingers = this.options.oldReadingLingers && this.phase === "running" && this.switchAgrees();
    this.oldStatus = lingers ? this.status() : undefined;
    this.enter("starting");
    this.powerUps += 1;
    this.registers.band = band;
    this.range = request.range;
    this.tvAudio = request.tvAudio;
    if (this.readyAt < Infinity)
      this.cancelPhase = this.options.clock.after(this.readyAt - this.now(), () =>
        this.becomeReady(staleKHz),
      );
    return [CTS];
  }

  private crystalWaitMs({ crystal, longCrystalWait }: PowerUp): number {
    if (this.panel.deadCrystal) return Infinity;
    if (!crystal) return 0;
    return this.options.crystalMs + (longCrystalWait && this.part.early ? LONG_CRYSTAL_EXTRA_MS : 0);
  }

  private becomeReady(staleKHz: number): void {
    this.enter("running");
    this.cold = false;
    this.isMeasuring = this.options.stationDelayMs > 0;
    this.kHz = this.switchAgrees() ? staleKHz || this.channel() : 0;
    this.trackLoudness();
    this.events.sound();
    this.pulse();
    if (this.isMeasuring)
      this.cancelPhase = this.options.clock.after(this.options.stationDelayMs, () => this.endMeasuring());
  }

  private endMeasuring(): void {
    this.isMeasuring = false;
    if (this.options.snapsLate) this.sense();
    if (this.options.stationInterrupts && this.stationNear() !== undefined) this.pulse();
  }

  private get dropsWrites(): boolean {
    return this.options.earlyWritesLost && this.phase === "starting";
  }

  private audioMode(argument: number): readonly number[] {
    const bits = argument & 0x7f;
    forbid((bits & ~(this.band.mode === "FM" ? 0x1f : 0x08)) !== 0, "reserved bits of the audio mode");
    const before = this.registers.audio;
    if (!(argument & 0x80) && !this.dropsWrites) this.registers.setAudio(bits);
    if (this.registers.audio !== before) this.events.sound();
    const stereoChanged = ((before ^ this.registers.audio) & 0x04) !== 0;
    if (stereoChanged && this.phase === "running") this.pulse();
    return [CTS | this.registers.audio];
  }

  private revision(): readonly number[] {
    const number = this.options.partNumberInBcd ? parseInt(String(this.part.number), 16) : this.part.number;
    return [CTS, number, ...Buffer.from("10"), 0, 0, ...Buffer.from(`10${this.part.revision ?? "A"}`)];
  }

  private powerDown(): readonly number[] {
    this.enter("down");
    return [CTS];
  }

  private setProperty(command: Buffer): readonly number[] {
    this.registers.set(propertyId(command), command.readUInt16BE(4), this.dropsWrites);
    this.events.sound();
    return [CTS];
  }

  private getProperty(command: Buffer): readonly number[] {
    const value = this.registers.get(propertyId(command));
    return [CTS, 0, value >> 8, value & 0xff];
  }

  private enter(phase: Phase): void {
    this.cancelPhase?.();
    this.phase = phase;
    this.kHz = 0;
    this.trackLoudness();
    this.events.sound();
  }

  private switchAgrees(): boolean {
    return this.options.bandSelect === "host" || this.panel.bandSwitch === this.band.index;
  }

  private channel(): number {
    if (!this.switchAgrees()) return 0;
    const { options, range, panel } = this;
    const kHz = channelUnder(panel.wheel, options, range, Number(panel.flicker));
    const snaps = options.readingSnaps && !(options.snapsLate && this.isMeasuring);
    const isBeside = (station: number): boolean =>
      Math.abs(station - kHz) === range.spacingKHz && station >= range.bottomKHz && station <= range.topKHz;
    return (
      (snaps && !options.stationsKHz.includes(kHz) ? options.stationsKHz.find(isBeside) : undefined) ?? kHz
    );
  }

  /** A TV sound carrier lies 50 kHz above its channel. */
  private stationNear(): number | undefined {
    const reach = this.options.stationSpread * this.range.spacingKHz;
    const isCarrier = (kHz: number): boolean => this.band.mode === "FM" && kHz === this.kHz + 50;
    return this.options.stationsKHz.find(
      (kHz) => this.kHz > 0 && (Math.abs(kHz - this.kHz) <= reach || isCarrier(kHz)),
    );
  }

  trackLoudness(): void {
    const loud =
      this.panel.amplifier &&
      this.kHz > 0 &&
      this.registers.get(PROPERTY.volume.id) === 63 &&
      this.registers.get(PROPERTY.mute.id) !== 3;
    this.loudBefore = this.loudMs;
    this.loudSince = loud ? this.now() : null;
  }

  private pulse(): void {
    this.pulseEndsAt = this.now() + PULSE_MS;
    this.events.irq();
  }

  private blame(what: string): void {
    if (!this.unannounced) this.events.breach(what);
  }

  private now(): number {
    return this.options.clock.now();
  }
}

function propertyId(command: Buffer): number {
  forbid(command.readUInt8(1) !== 0, "a reserved argument that is not zero");
  return command.readUInt16BE(2);
}
