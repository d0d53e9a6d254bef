import { busPath, checkWiring, type Wiring } from "../wiring";
import { candidates } from "./controllers";
import { loadDirect } from "./direct/direct";
import { busOpenFault, headerPinsUnusable, type MissingBus, noHeader, noSuchBus } from "./faults/bus";
import { homeAssistantAddon, NotLoaded } from "./faults/platform";
import type { Host } from "./host";
import { HEADER_BUS, isHeader } from "./raspberry-pi/header";
import { pinUsers } from "./raspberry-pi/pin-users";
import { CONTROLLER_NAME } from "./sysfs";
import { codeOf, exists, namesIn, tryOpening } from "./system";

/** Gives the wiring with `bus: "pins"` where `auto` comes to that. Fails if it needs a device that is not there. */
export async function chooseBus(host: Host, wiring: Wiring): Promise<Wiring> {
  if (host.isHomeAssistantAddon && !(await hasControllers(host))) {
    throw homeAssistantAddon();
  }
  const path = busPath(wiring.i2cBus);
  if (wiring.bus === "pins" || (await hasDevice(host, path))) return wiring;

  const existing = (await namesIn(host, "/dev", /^i2c-\d+$/)).map((name) => `/dev/${name}`);
  const isInKernel = await exists(host, `/sys/bus/i2c/devices/i2c-${wiring.i2cBus}`);
  const missing = { path, existing, isInKernel };
  if (isInKernel || wiring.i2cBus !== HEADER_BUS.number || host.processor === "armv6")
    throw noSuchBus(missing);
  if (wiring.bus === "device") {
    throw noSuchBus(
      missing,
      'Or set Bus to "auto" in the radio\'s settings: on a Pi, that needs no I2C set-up.',
    );
  }

  await requireFreeHeaderPins(host, wiring, missing).catch((error: unknown) => {
    throw error instanceof NotLoaded ? headerPinsUnusable(missing, error.message) : error;
  });
  const onPins: Wiring = { ...wiring, bus: "pins", sdaPin: HEADER_BUS.sdaPin, sclPin: HEADER_BUS.sclPin };
  checkWiring(onPins);
  return onPins;
}

async function hasDevice(host: Host, path: string): Promise<boolean> {
  try {
    await tryOpening(host, path);
    return true;
  } catch (error) {
    if (codeOf(error) === "ENOENT") return false;
    throw busOpenFault(path, error);
  }
}

/** Fails unless this is a Raspberry Pi whose header I2C is known to be off. */
async function requireFreeHeaderPins(host: Host, { gpioChip }: Wiring, missing: MissingBus): Promise<void> {
  if (!(await hasControllers(host))) throw noHeader(missing);
  const controllers = await loadDirect(host).listControllers();
  const header = candidates(controllers, gpioChip).find(isHeader);
  if (!header) throw controllers.find(({ unreadable }) => unreadable)?.unreadable ?? noHeader(missing);
  if (!(await exists(host, "/sys/bus"))) {
    throw headerPinsUnusable(
      missing,
      'Without /sys it cannot check that they are free. If they are, set Bus to "pins".',
    );
  }
  const users = await pinUsers(host, header);
  const user = users.get(HEADER_BUS.sdaPin) ?? users.get(HEADER_BUS.sclPin);
  if (user)
    throw headerPinsUnusable(
      missing,
      `They are used by ${user}. Set Bus to "pins", and choose two other pins.`,
    );
}

async function hasControllers(host: Host): Promise<boolean> {
  return (await namesIn(host, "/dev", CONTROLLER_NAME)).length > 0;
}
