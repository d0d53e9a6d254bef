// What is on the air: a short tune for each station, and hiss between them. Both are loops.

const SAMPLE_RATE = 22_050;
const NOTES_IN_A_TUNE = 16;
/** Semitones above the key note. On a pentatonic scale, notes sound well in any order. */
const SCALE = [0, 2, 4, 7, 9, 12, 14, 16];
const HISS = { seconds: 2, level: 0.25 } as const;

/** Numbers from 0 to 1 that depend only on the seed. */
function randomFrom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x9e3779b9) | 0;
    return (state >>> 0) / 2 ** 32;
  };
}

function hiss(): Float32Array {
  const random = randomFrom(1);
  return Float32Array.from({ length: HISS.seconds * SAMPLE_RATE }, () => (random() * 2 - 1) * HISS.level);
}

/** A melody with overtones and a bass, so that the tone control has both ends to work on. */
function tune(stationKHz: number): Float32Array {
  const random = randomFrom(Math.imul(stationKHz, 0x85ebca6b));
  const keyHz = 262 * 2 ** (Math.floor(random() * 12) / 12);
  const noteLength = Math.round((0.18 + random() * 0.14) * SAMPLE_RATE);
  const samples = new Float32Array(NOTES_IN_A_TUNE * noteLength);
  for (let note = 0; note < NOTES_IN_A_TUNE; note++) {
    const hz = keyHz * 2 ** ((SCALE[Math.floor(random() * SCALE.length)] ?? 0) / 12);
    const bassHz = (keyHz / 4) * (note % 8 < 4 ? 1 : 1.5);
    for (let index = 0; index < noteLength; index++) {
      const wave = (ofHz: number): number => Math.sin((2 * Math.PI * ofHz * index) / SAMPLE_RATE);
      const envelope = Math.min(index / 100, 1) * (1 - index / noteLength);
      samples[note * noteLength + index] =
        envelope * (0.3 * wave(hz) + 0.08 * wave(3 * hz) + 0.04 * wave(7 * hz) + 0.18 * wave(bassHz));
    }
  }
  return samples;
}

export function programmeOf(stationKHz: number | null): AudioBuffer {
  const samples = stationKHz === null ? hiss() : tune(stationKHz);
  const buffer = new AudioBuffer({ length: samples.length, sampleRate: SAMPLE_RATE });
  buffer.getChannelData(0).set(samples);
  return buffer;
}
