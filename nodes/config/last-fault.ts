import type { Radio } from "../../src/radio/radio";
import type { Device } from "../shared/radio-config";

/** By the radio's id. A deploy that changes nothing, or only presets, has fixed nothing. */
const faults = new Map<string, { readonly settings: string; readonly text: string }>();

export function keepFault(radio: Radio, id: string, settings: string): Device["lastFault"] {
  if (faults.get(id)?.settings !== settings) faults.delete(id);
  radio.on("checks", (checks) => {
    const text = checks.find(({ result }) => result === "failed")?.text;
    if (text !== undefined) faults.set(id, { settings, text });
  });
  radio.on("status", ({ playing }) => playing && faults.delete(id));
  return () => faults.get(id)?.text;
}
