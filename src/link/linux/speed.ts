import type { Finding } from "../link";
import { busPath } from "../wiring";
import type { Host } from "./host";
import { HEADER_BUS } from "./raspberry-pi/header";
import { readCells } from "./system";

const FASTEST_HZ = 50_000;
const WANTED = "10 kHz, or 50 kHz at most";
const SLOW_DOWN = 'add the line "dtparam=i2c_arm_baudrate=10000" to /boot/firmware/config.txt and reboot';
const SLOW_DOWN_LIMITS = "That slows every device on the bus. Do not do it on a Pi 5 with a mainline kernel";

/** The device tree's properties that tell a bus's speed. */
const SOURCES = [
  {
    property: "clock-frequency",
    toHz: (hz: number): number => hz,
    remedy: `${SLOW_DOWN}. ${SLOW_DOWN_LIMITS}`,
  },
  {
    property: "i2c-gpio,delay-us",
    toHz: (halfPeriodUs: number): number => 500_000 / halfPeriodUs,
    remedy:
      'put "i2c_gpio_delay_us=50" on the line "dtoverlay=i2c-gpio" in /boot/firmware/config.txt and reboot',
  },
];

export async function speedFinding(host: Host, bus: number): Promise<Finding> {
  for (const { property, toHz, remedy } of SOURCES) {
    const [value] = await readCells(host, `/sys/bus/i2c/devices/i2c-${bus}/of_node/${property}`);
    if (!value) continue;
    const hz = toHz(value);
    const fact = `${busPath(bus)} runs at ${Math.round(hz / 100) / 10} kHz`;
    if (hz <= FASTEST_HZ) return { step: "speed", result: "passed", text: fact };
    const text = `The I2C bus is too fast: ${fact}, and the chip needs ${WANTED}. ${remedies(host, bus, remedy)}`;
    return { step: "speed", result: "warning", text };
  }
  const text =
    `The system does not tell the speed of ${busPath(bus)}, as in a container or with a USB adapter. ` +
    `The chip needs ${WANTED}. A Raspberry Pi's bus runs at 100 kHz until you slow it. ` +
    remedies(host, bus, `${SLOW_DOWN}, outside any container. ${SLOW_DOWN_LIMITS}`);
  return { step: "speed", result: "unknown", text };
}

function remedies({ processor }: Host, bus: number, slowDown: string): string {
  if (processor === "armv6") return `On a Raspberry Pi, ${slowDown}.`;
  const move = 'move SDA and SCL to two free pins and set Bus to "pins"';
  const turnOff = 'turn I2C off in "sudo raspi-config", reboot and set Bus to "auto"';
  return `Let the radio drive the wires itself: ${bus === HEADER_BUS.number ? `${turnOff}. Or ` : ""}${move}. Or, on a Raspberry Pi, ${slowDown}.`;
}
