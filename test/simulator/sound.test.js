const assert = require("node:assert/strict");
const { assertHas, closeAll, startRadio } = require("../support/virtual-radio");

describe("the simulated chip's sound", () => {
  afterEach(closeAll);

  /** `told()` is the sound as a listener last read it. */
  async function listenTo(options) {
    const set = await startRadio(options);
    let told = set.simulator.panel.sound;
    set.simulator.on("sound", () => (told = set.simulator.panel.sound));
    return { ...set, told: () => told };
  }

  it("follows the station, volume, mute, tone and power", async () => {
    const { radio, run, hand, told } = await listenTo({ volume: 30 });
    const start = {
      mode: "FM",
      stationKHz: 98_100,
      volume: 30,
      leftMuted: false,
      rightMuted: false,
      tone: 4,
    };
    assert.deepEqual(told(), start);
    await hand({ wheel: 0.4 });
    assertHas(told(), { stationKHz: null });
    await run(radio.set({ volume: 12, mute: "left", tone: 1 }));
    assertHas(told(), { volume: 12, leftMuted: true, rightMuted: false, tone: 1 });
    await run(radio.tune(1000));
    assertHas(told(), { mode: "AM", stationKHz: 1000, tone: 3 });
    await run(radio.powerDown());
    assert.equal(told(), null);
  });

  it("is the chip's, so a duck and the volume limit are heard", async () => {
    const { radio, run, told } = await listenTo({ maxVolume: 40 });
    await run(radio.set({ volume: 60 }));
    assert.equal(told().volume, 40);
    await run(radio.duck(5));
    assert.deepEqual([told().volume, radio.status.volume], [5, 40]);
  });

  it("is silent while the amplifier pin is off", async () => {
    const { radio, simulator, run, told } = await listenTo({ sim: { hasAmplifier: true } });
    const heardWhileOff = [];
    simulator.on("sound", () => {
      if (simulator.state.kHz > 0 && !simulator.state.amplifier) heardWhileOff.push(told());
    });
    await run(radio.powerUp({ band: "AM1" }));
    assert.deepEqual([...new Set(heardWhileOff)], [null]);
    assert.equal(told().mode, "AM");
  });

  it("is no event of the panel, which is saved, and is no event at all while the radio idles", async () => {
    const { radio, simulator, run, clock } = await startRadio();
    const events = [];
    for (const event of ["panel", "sound"]) simulator.on(event, () => events.push(event));
    await run(radio.set({ volume: 12 }));
    await clock.advance(60_000);
    assert.deepEqual(events, ["sound"]);
  });
});
