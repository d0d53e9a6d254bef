import { LOUDEST } from "../../../src/protocol/properties";
import { AM_WIDTHS_HZ, FLAT_FM_TONE, type Sound } from "../../../src/simulator/sound";
import { programmeOf } from "./programme";

const FM_WIDTH_HZ = 15_000;
const DB_FOR_A_TONE_STEP = 2;
/** A change that is quicker than this clicks. */
const GLIDE_SECONDS = 0.01;

/** Plays a simulated chip's sound: programme -> bass -> treble -> bandwidth -> left and right volume. */
export class Speaker {
  private readonly bass: BiquadFilterNode;
  private readonly treble: BiquadFilterNode;
  private readonly width: BiquadFilterNode;
  private readonly left: GainNode;
  private readonly right: GainNode;
  private playing: { readonly stationKHz: number | null; readonly source: AudioBufferSourceNode } | undefined;

  constructor(private readonly context: BaseAudioContext) {
    this.bass = new BiquadFilterNode(context, { type: "lowshelf", frequency: 250 });
    this.treble = new BiquadFilterNode(context, { type: "highshelf", frequency: 2000 });
    this.width = new BiquadFilterNode(context, { type: "lowpass" });
    this.left = new GainNode(context, { gain: 0 });
    this.right = new GainNode(context, { gain: 0 });
    this.bass.connect(this.treble).connect(this.width);
    const stereo = new ChannelMergerNode(context, { numberOfInputs: 2 });
    for (const [channel, side] of [this.left, this.right].entries())
      this.width.connect(side).connect(stereo, 0, channel);
    stereo.connect(context.destination);
  }

  /** Null is silence. */
  play(sound: Sound | null): void {
    const gain = sound ? (sound.volume / LOUDEST) ** 2 : 0;
    this.glide(this.left.gain, sound?.leftMuted ? 0 : gain);
    this.glide(this.right.gain, sound?.rightMuted ? 0 : gain);
    if (!sound) return;

    const { mode, tone, stationKHz } = sound;
    const tiltDb = mode === "FM" ? (tone - FLAT_FM_TONE) * DB_FOR_A_TONE_STEP : 0;
    const widthHz = (mode === "FM" ? undefined : AM_WIDTHS_HZ[tone - 1]) ?? FM_WIDTH_HZ;
    this.glide(this.bass.gain, -tiltDb);
    this.glide(this.treble.gain, tiltDb);
    this.glide(this.width.frequency, Math.min(widthHz, this.width.frequency.maxValue));
    if (stationKHz !== this.playing?.stationKHz) this.tuneTo(stationKHz);
  }

  private tuneTo(stationKHz: number | null): void {
    this.playing?.source.stop();
    const source = new AudioBufferSourceNode(this.context, { buffer: programmeOf(stationKHz), loop: true });
    source.connect(this.bass);
    source.start();
    this.playing = { stationKHz, source };
  }

  private glide(parameter: AudioParam, value: number): void {
    parameter.setTargetAtTime(value, this.context.currentTime, GLIDE_SECONDS);
  }
}
