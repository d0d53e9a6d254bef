/* global listen, OfflineAudioContext -- in the functions that run in the page */
// The sound of the Listen button, rendered and measured. dashboard.test.js hears it once from a real radio.
const assert = require("node:assert/strict");
const path = require("node:path");
const { buildSync } = require("esbuild");
const { launchBrowser, openPage } = require("../support/browser");
const { ROOT } = require("../support/node-red");

const RATE = 44_100;
const STATION = { mode: "FM", stationKHz: 98_100, volume: 40, leftMuted: false, rightMuted: false, tone: 4 };
const HISS = { ...STATION, stationKHz: null };

const meanSquare = (samples) => samples.reduce((sum, value) => sum + value * value, 0) / samples.length;
const level = (samples) => Math.sqrt(meanSquare(samples));
/** How quickly the samples change, for their level. Treble raises it. */
const brightness = (samples) =>
  level(samples.slice(1).map((value, at) => value - samples[at])) / level(samples);
const likeness = (one, other) =>
  one.reduce((sum, value, at) => sum + value * other[at], 0) / one.length / level(one) / level(other);

describe("the simulated radio's speaker", () => {
  let browser, page;

  /** Plays each sound for a quarter of a second, and gives both channels of the half second after the last. */
  const render = (...sounds) =>
    page
      .evaluate(
        async ([sounds, rate]) => {
          const context = new OfflineAudioContext(2, (sounds.length / 4 + 0.5) * rate, rate);
          const speaker = new listen.Speaker(context);
          sounds.forEach((sound, index) =>
            context.suspend(index / 4).then(() => (speaker.play(sound), context.resume())),
          );
          const buffer = await context.startRendering();
          return JSON.stringify(
            [0, 1].map((channel) => [...buffer.getChannelData(channel).slice(-rate / 2)]),
          );
        },
        [sounds, RATE],
      )
      .then(JSON.parse);
  const left = async (...sounds) => (await render(...sounds))[0];

  async function assertRising(measure, sounds) {
    const values = [];
    for (const sound of sounds) values.push(measure(await left(sound)));
    for (const [index, value] of values.slice(1).entries())
      assert.ok(value > values[index] * 1.05, `${values}`);
  }

  before(async () => {
    browser = await launchBrowser();
    page = await openPage(browser, "about:blank");
    const entryPoints = [path.join(ROOT, "nodes/face/listen/speaker.ts")];
    const [{ text }] = buildSync({
      entryPoints,
      bundle: true,
      write: false,
      globalName: "listen",
    }).outputFiles;
    await page.addScriptTag({ content: text });
  });

  after(() => browser?.close());

  it("plays a tune of its own on each station, and the same one each time", async () => {
    const tunes = [];
    for (const stationKHz of [88_500, 91_300, 98_100, 101_700, 1000])
      tunes.push(await left({ ...STATION, stationKHz }));
    for (const [index, tune] of tunes.entries()) {
      assert.ok(level(tune) > 0.02);
      for (const other of tunes.slice(0, index)) assert.ok(Math.abs(likeness(tune, other)) < 0.5);
    }
    assert.ok(likeness(tunes[2], await left(STATION)) > 0.999);
  });

  it("hisses between stations, and nowhere else", async () => {
    const [hiss, tune] = [await left(STATION, HISS), await left(HISS, STATION)];
    assert.ok(level(hiss) > 0.02);
    assert.ok(brightness(hiss) > 3 * brightness(tune));
  });

  it("goes on with the tune through a change of volume", async () => {
    assert.ok(
      likeness(await left(STATION, STATION), await left(STATION, { ...STATION, volume: 20 })) > 0.999,
    );
  });

  it("gets louder with the volume, and never clips", async () => {
    await assertRising(
      level,
      [1, 8, 30, 32, 63].map((volume) => ({ ...STATION, volume })),
    );
    for (const sound of [STATION, HISS])
      for (const tone of [0, 8])
        assert.ok(Math.max(...(await left({ ...sound, volume: 63, tone })).map(Math.abs)) < 1);
  });

  it("is silent at volume 0, on a muted side, and with no sound", async () => {
    const heard = async (sound) => (await render(STATION, sound)).map((samples) => level(samples) > 1e-4);
    assert.deepEqual(await heard({ ...STATION, volume: 0 }), [false, false]);
    assert.deepEqual(await heard({ ...STATION, leftMuted: true }), [false, true]);
    assert.deepEqual(await heard({ ...STATION, rightMuted: true }), [true, false]);
    assert.deepEqual(await heard(null), [false, false]);
  });

  it("goes from bass to treble in FM, and from narrow to wide in AM", async () => {
    await assertRising(
      brightness,
      [0, 4, 8].map((tone) => ({ ...STATION, tone })),
    );
    await assertRising(
      brightness,
      [1, 3, 7].map((tone) => ({ ...HISS, mode: "AM", tone })),
    );
  });
});
