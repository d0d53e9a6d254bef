import { Fault } from "../../errors";
import type { Finding } from "../link";
import { busPath } from "../wiring";
import type { Access, Bus } from "./access";
import { loadAddons } from "./addons/addons";
import { choosePins } from "./choose-pins";
import { ControlPins } from "./control-pins";
import { candidates } from "./controllers";
import { loadDirect } from "./direct/direct";
import { busOpenFault } from "./faults/bus";
import { NotLoaded, Unavailable } from "./faults/platform";
import { HardwareLink } from "./hardware-link";
import type { Attempt, Failed, Opening } from "./opening";
import { pinsFinding } from "./pins-finding";
import { isPulledUpAtBoot } from "./raspberry-pi/header";
import { speedFinding } from "./speed";
import { listSysfsControllers } from "./sysfs";

const LOADERS = { addons: loadAddons, direct: loadDirect };

/** Opens a link on the kernel's /dev/i2c-N. */
export function openOnDevice(opening: Opening): Promise<Attempt> {
  const { access } = opening.wiring;
  return access === "auto" ? attemptBoth(opening) : attempt(access, opening);
}

async function attemptBoth(opening: Opening): Promise<Attempt> {
  const directFirst = await needsPullDown(opening);
  const first = await attempt(directFirst ? "direct" : "addons", opening);
  if (!isUnavailable(first)) return first;
  const second = await attempt(directFirst ? "addons" : "direct", opening);
  if (!isUnavailable(second)) return second;
  const [addons, direct] = directFirst ? [second, first] : [first, second];
  // The add-ons' faults point to direct access, so its fault is the one to fix, unless koffi is missing too.
  if (!(direct.error instanceof NotLoaded)) return direct;
  if (opening.host.processor === "armv6" && addons.error instanceof NotLoaded) return addons;
  const { step, message, cause } = addons.error;
  return { ...addons, error: new Fault(step, `${message} ${direct.error.message}`, { cause }) };
}

function isUnavailable(outcome: Attempt): outcome is Failed & { readonly error: Unavailable } {
  return "error" in outcome && outcome.error instanceof Unavailable;
}

async function needsPullDown({ host, wiring: { irqPin, gpioChip } }: Opening): Promise<boolean> {
  if (irqPin === "none") return false;
  const controllers = await listSysfsControllers(host).catch(() => []);
  return candidates(controllers, gpioChip).some((controller) =>
    isPulledUpAtBoot({ controller, line: irqPin }),
  );
}

async function attempt(name: keyof typeof LOADERS, opening: Opening): Promise<Attempt> {
  const { host, wiring } = opening;
  const path = busPath(wiring.i2cBus);
  const findings: Finding[] = [];
  let bus: Bus | undefined;
  try {
    const access: Access = LOADERS[name](host);
    bus = await access.openBus(wiring.i2cBus).catch((error: unknown) => {
      throw busOpenFault(path, error);
    });
    findings.push({ step: "bus", result: "passed", text: `${path} is open, through ${access.through}` });
    findings.push(await speedFinding(host, wiring.i2cBus));
    const chosen = await choosePins(opening, await access.listControllers());
    const pins = await ControlPins.open(access, chosen, wiring.ampActive);
    findings.push(pinsFinding(chosen, pins.isIrqPulledDown));
    return { findings, link: new HardwareLink(path, bus, pins) };
  } catch (error) {
    await bus?.close().catch(() => undefined);
    return { findings, error };
  }
}
