import type { Node, NodeAPI } from "node-red";
import { quote } from "../../src/errors";
import { hardwareConnector } from "../../src/link/hardware";
import { Radio } from "../../src/radio/radio";
import type { Device } from "../shared/radio-config";
import type { Fields } from "../shared/values";
import { fieldsInForce } from "./defaults";
import { keepFault } from "./last-fault";
import { ageOf, stamped } from "./memory/age";
import { watchForLateDate } from "./memory/late-date";
import { type Handover, RadioMemory } from "./memory/radio-memory";
import { type KeptRadio, withStoredPresets } from "./presets/keeper";
import { readSettings, type Settings } from "./settings";
import { createSimulator } from "./simulated";
import { unusableRadio } from "./unusable-radio";

export interface OpenDevice {
  readonly device: Device;
  /** False when its settings cannot work. */
  readonly isUsable: boolean;
  /** Emptied when the user has answered the notice of them. */
  takenOut: KeptRadio["takenOut"];
  /** Undefined when its settings cannot even be read. */
  readonly memory: RadioMemory | undefined;
  /** Closes the radio, and then saves its memory. */
  readonly close: () => Promise<void>;
}

type Parts = Pick<Device, "radio" | "simulator"> & Pick<OpenDevice, "isUsable" | "takenOut">;

/** Never rejects: settings that cannot work make a radio that stays in a fault and says why. */
export async function openDevice(
  RED: NodeAPI,
  node: Node,
  dialog: Fields,
  handover: Handover,
): Promise<OpenDevice> {
  let memory: RadioMemory | undefined;
  let parts: Parts;
  try {
    const settings = readSettings(dialog);
    for (const warning of settings.warnings) node.warn(warning);
    memory = new RadioMemory(RED, node, handover, settings);
    await memory.open();
    parts = workingRadio(node, dialog, settings, memory);
  } catch (error) {
    parts = { radio: unusableRadio(dialog, error), simulator: null, isUsable: false, takenOut: [] };
  }

  const { radio, simulator, isUsable, takenOut } = parts;
  radio
    .setMaxListeners(0)
    .on("outage", (message) => node.error(message))
    .on("warning", (message) => node.warn(message));
  const settings = fieldsInForce(dialog, radio.options);
  const lastFault = keepFault(radio, node.id, JSON.stringify({ ...settings, presets: undefined }));
  return {
    device: { radio, simulator, settings, lastFault, alarmSaved: () => memory?.alarmSaved },
    isUsable,
    takenOut,
    memory,
    close: () => radio.close().finally(() => memory?.close()),
  };
}

function workingRadio(node: Node, dialog: Fields, settings: Settings, memory: RadioMemory): Parts {
  const simulator = settings.simulator ? createSimulator(settings.simulator, settings.radio, memory) : null;
  const connector = simulator ?? hardwareConnector({ ...settings.hardware, name: node.name || node.id });
  const state = memory.records.radio;
  const options = { ...settings.radio, memory: state, memoryAgeMs: ageOf(state) };
  const { radio, takenOut } = withStoredPresets(
    memory,
    dialog.presetsReceipt,
    (storedPresets) => new Radio(connector, { ...options, storedPresets }),
  );
  radio.on("memory", (record) => memory.set("radio", stamped(record)));
  watchForLateDate(radio, state);
  if (takenOut.length > 0)
    node.warn(
      `The deployed flow took these presets out of the radio's list: ${takenOut.map(({ name }) => quote(name)).join(", ")}. To put one back, press Edit beside the presets, in the Radio sidebar or on the dashboard.`,
    );
  return { radio, simulator, isUsable: true, takenOut };
}
