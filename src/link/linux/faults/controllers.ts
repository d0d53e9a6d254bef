import { anyOf, type Fault, quote } from "../../../errors";
import type { Controller } from "../pin";
import { codeOf, isDenied } from "../system";
import { Unavailable } from "./platform";
import { gist, noPermission } from "./words";

export function gpioDenied(path: string, cause: unknown): Fault {
  return new Unavailable("pins", noPermission(path, "gpio", "--device for each /dev/gpiochip*"), { cause });
}

export function controllerFault(path: string, cause: unknown): Fault {
  if (isDenied(cause)) return gpioDenied(path, cause);
  return new Unavailable(
    "pins",
    `The GPIO controller ${path} failed (${gist(cause)}). In Docker, pass it with --device, not as a volume.`,
    { cause },
  );
}

export function noSysfs(path: string, cause: unknown): Fault {
  if (isDenied(cause)) return gpioDenied(path, cause);
  const state = codeOf(cause) === "EROFS" ? "read-only, as it is in a container" : "missing";
  return new Unavailable(
    "pins",
    `The add-ons cannot reach the pins: ${path} is ${state}. Set Access to "direct" in the radio's settings.`,
    { cause },
  );
}

export function noControllers(): Fault {
  return new Unavailable(
    "pins",
    "No GPIO controller was found: there is no /dev/gpiochip*. In Docker, add --device for each of them. " +
      "On a computer without GPIO pins, use the simulator.",
  );
}

export function unknownBoard(controllers: readonly Controller[]): Fault {
  return new Unavailable(
    "pins",
    "Cannot tell which GPIO controller the radio is wired to. " +
      `Set GPIO chip in the radio's settings to ${listOf(controllers)}. ` +
      "In Docker, first add --device for each /dev/gpiochip*.",
  );
}

export function noSuchController(gpioChip: string, controllers: readonly Controller[]): Fault {
  return new Unavailable(
    "pins",
    `There is no GPIO controller ${quote(gpioChip)}. ` +
      `On a Raspberry Pi, leave GPIO chip blank in the radio's settings. Or set it to ${listOf(controllers)}.`,
  );
}

function listOf(controllers: readonly Controller[]): string {
  return anyOf(controllers.map(({ label, names: [name] }) => quote(label) + (name ? ` (${name})` : "")));
}
