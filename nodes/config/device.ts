import type { Node } from "node-red";
import { Fault, messageOf } from "../../src/errors";
import { hardwareConnector } from "../../src/link/hardware";
import type { Connector } from "../../src/link/link";
import { Radio } from "../../src/radio/radio";
import type { Device } from "../shared/radio-config";
import { type Fields, wordOf } from "../shared/values";
import { fieldsInForce } from "./defaults";
import type { RadioMemory } from "./memory/radio-memory";
import { readSettings, type Settings } from "./settings";
import { createSimulator } from "./simulated";

export interface OpenDevice {
  readonly device: Device;
  /** Closes the radio, and then saves its memory. */
  readonly close: () => Promise<void>;
}

type Parts = Pick<Device, "radio" | "simulator">;

/** Never rejects: settings that cannot work make a radio that stays in a fault and says why. */
export async function openDevice(
  node: Node,
  dialog: Fields,
  memoryFor: (settings: Settings) => RadioMemory,
): Promise<OpenDevice> {
  let memory: RadioMemory | undefined;
  let parts: Parts;
  try {
    const settings = readSettings(dialog);
    for (const warning of settings.warnings) node.warn(warning);
    memory = memoryFor(settings);
    await memory.open();
    parts = workingRadio(node, settings, memory);
  } catch (error) {
    parts = faultyRadio(dialog, error);
  }

  const { radio } = parts;
  radio
    .setMaxListeners(0)
    .on("outage", (message) => node.error(message))
    .on("warning", (message) => node.warn(message));
  return {
    device: { ...parts, settings: fieldsInForce(dialog, radio.options) },
    close: () => radio.close().finally(() => memory?.close()),
  };
}

function workingRadio(node: Node, settings: Settings, memory: RadioMemory): Parts {
  const simulator =
    "simulator" in settings ? createSimulator(settings.simulator, settings.radio, memory) : null;
  const hardware = "hardware" in settings ? settings.hardware : {};
  const radio = new Radio(simulator ?? hardwareConnector({ ...hardware, name: node.name || node.id }), {
    ...settings.radio,
    memory: memory.records.radio,
    storedPresets: memory.records.presets,
  });
  radio.on("memory", (record) => memory.set("radio", record));
  radio.on("storedPresets", (record) => memory.set("presets", record));
  return { radio, simulator };
}

function faultyRadio(dialog: Fields, error: unknown): Parts {
  const fault = new Fault("bus", `${messageOf(error)} Correct that in the radio's settings, and deploy.`);
  const nowhere: Connector = {
    simulated: wordOf(dialog.connection) === "simulator",
    open: () => Promise.reject(fault),
    release: () => undefined,
  };
  const wheel = wordOf(dialog.wheel) === "none" ? "none" : undefined;
  return { radio: new Radio(nowhere, { wheel }), simulator: null };
}
