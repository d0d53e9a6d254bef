import type { Setup } from "./options";
import { turnOn } from "./power";
import { changeProperties } from "./properties";
import { tuneTo } from "./tune";
import { type Context, inWantedVariant, NO_TIMERS, type Settings, type Wanted, withDial } from "./wanted";

export function contextAtStart(setup: Setup): Context {
  return {
    ...setup,
    wiring: null,
    playingKHz: null,
    switchDecides: false,
    snaps: new Map(),
    missed: new Set(),
  };
}

/** Throws where the options' band, frequency or volume cannot work. */
export function startingPoint(setup: Setup): Wanted {
  const { autoStart, band, volume, frequency } = setup.options;
  const settings: Settings = { properties: {}, audio: {} };
  const first = inWantedVariant(setup.bands.firstOf("FM"), settings, setup);
  const blank: Wanted = {
    dial: {
      on: false,
      band: first,
      flags: {},
      tunedKHz: null,
      lastBands: {},
      lastKHz: new Map(),
      lastPreset: null,
    },
    settings,
    presets: [],
    removedPresets: [],
    renames: [],
    timers: NO_TIMERS,
  };
  const changes = [
    turnOn({ band }),
    changeProperties({ volume }),
    ...(frequency === undefined ? [] : [tuneTo(frequency)]),
  ];
  const wanted = changes.reduce((before, change) => change(before, contextAtStart(setup)), blank);
  return withDial(wanted, { on: autoStart });
}
