import type { Pin } from "../../../src/link/linux/pin";
import {
  carriesBus,
  FREE_PINS,
  HEADER_BUS,
  isPulledUpAtBoot,
  sharedWith,
} from "../../../src/link/linux/raspberry-pi/header";
import { checkWiring, type PinRole, wiringFrom } from "../../../src/link/wiring";
import type { Context, Field } from "../../shared/editor/field";
import { t } from "../../shared/editor/red";
import { textOf } from "../../shared/editor/stored";
import { unlessRefused } from "../../shared/values";
import { DEFAULTS } from "../defaults";
import { HARDWARE_READERS, RADIO_READERS } from "../settings";

/** In the dialog's order. Of two that clash, the later one is marked. */
const PINS: readonly PinRole[] = ["sdaPin", "sclPin", "resetPin", "irqPin", "ampPin"];
const BUS_PINS: readonly PinRole[] = ["sdaPin", "sclPin"];

const READERS = { ...RADIO_READERS, ...HARDWARE_READERS };

/** Undefined for a variable or a mistake. */
function valueOf(key: PinRole | "bus" | "i2cBus" | "ampActive", { fields }: Context): unknown {
  return unlessRefused(() => READERS[key](textOf(fields[key]) || DEFAULTS[key], key));
}

/** Undefined where the pin is not used, or not known. */
function lineOf(key: PinRole, context: Context): number | undefined {
  const isUsed = !BUS_PINS.includes(key) || valueOf("bus", context) === "pins";
  const value = valueOf(key, context);
  return isUsed && typeof value === "number" ? value : undefined;
}

function checkClash(key: PinRole, context: Context): void {
  const line = lineOf(key, context);
  if (line === undefined || context.radio.simulated !== false) return;
  if (!PINS.slice(0, PINS.indexOf(key)).some((other) => lineOf(other, context) === line)) return;
  const wiring = [...PINS, "bus" as const].map((name) => [name, valueOf(name, context)] as const);
  checkWiring(wiringFrom(Object.fromEntries(wiring)));
}

/** The editor cannot see the board, so it says what would be wrong on a Raspberry Pi. */
function warningOn(key: PinRole, context: Context): string | undefined {
  const line = lineOf(key, context);
  if (line === undefined || context.radio.simulated) return undefined;
  const pin = { controller: { label: "pinctrl-bcm2835" }, line } as Pin;
  const isUsualBusPin = BUS_PINS.includes(key) && carriesBus(pin, HEADER_BUS.number);
  const owner = isUsualBusPin ? undefined : sharedWith(pin);
  const warning = (name: string): string => t(`warnings.${name}`, { line, owner, freePins: FREE_PINS });
  if (valueOf("bus", context) !== "pins" && carriesBus(pin, Number(valueOf("i2cBus", context))))
    return warning("carriesBus");
  if (isPulledUpAtBoot(pin)) {
    if (key === "irqPin") return warning("irqPulledUp");
    if (key === "ampPin" && valueOf("ampActive", context) === "high") return warning("ampPulledUp");
  }
  return owner === undefined ? undefined : warning("shared");
}

export function pinField(key: PinRole): Field {
  return {
    required: true,
    check: (value, label, context) => {
      READERS[key](value ?? DEFAULTS[key], label);
      checkClash(key, context);
    },
    warning: (context) => warningOn(key, context),
  };
}
