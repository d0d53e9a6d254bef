import { withDefaults } from "../../src/objects";
import { BANDS } from "../../src/protocol/bands";
import { type RadioOptions, setUp } from "../../src/wanted/options";
import { covers, chipBand, rangeOf } from "../../src/wanted/band";
import { startingPoint } from "../../src/wanted/start";
import { SIMULATOR_DEFAULTS, type SimulatorOptions } from "../../src/simulator/options";
import { Simulator } from "../../src/simulator/simulator";
import { wheelFor } from "../../src/simulator/wheel";
import { isFields } from "../shared/values";
import type { RadioMemory } from "./memory/radio-memory";

const VERSION = 1;

/** A simulator whose wheel and switch stay where they were left through a redeploy, as real ones would. */
export function createSimulator(
  given: Partial<SimulatorOptions>,
  radio: Partial<RadioOptions>,
  memory: RadioMemory,
): Simulator {
  const options = withDefaults(SIMULATOR_DEFAULTS, given);
  const { band } = startingPoint(setUp(radio)).dial;

  const fmBand = band.mode === "FM" ? band : chipBand(0, "name");
  const range = rangeOf(fmBand);
  const offCentre = (kHz: number): number => Math.abs(kHz - (range.bottomKHz + range.topKHz) / 2);
  const [station] = options.stationsKHz
    .filter((kHz) => covers(fmBand, kHz))
    .sort((one, other) => offCentre(one) - offCentre(other));
  const start = {
    wheel: station === undefined ? options.wheel : wheelFor(station, options, range),
    bandSwitch: band.index,
  };

  const origin = JSON.stringify(start);
  const simulator = new Simulator({ ...options, ...(leftAt(memory.records.simulator, origin) ?? start) });
  simulator.on("panel", ({ wheel, bandSwitch }) =>
    memory.set("simulator", { version: VERSION, origin, wheel, bandSwitch: bandSwitch ?? start.bandSwitch }),
  );
  return simulator;
}

function leftAt(stored: unknown, origin: string): Pick<SimulatorOptions, "wheel" | "bandSwitch"> | undefined {
  if (!isFields(stored) || stored.version !== VERSION || stored.origin !== origin) return undefined;
  const { wheel, bandSwitch } = stored;
  if (typeof wheel !== "number" || typeof bandSwitch !== "number") return undefined;
  return wheel >= 0 && wheel <= 1 && BANDS[bandSwitch] ? { wheel, bandSwitch } : undefined;
}
