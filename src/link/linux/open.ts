import type { Finding, Link } from "../link";
import { chooseBus } from "./choose-bus";
import { notLinux } from "./faults/platform";
import { openOnDevice } from "./open-device";
import type { Opening } from "./opening";
import { openOnPins } from "./pin-bus/open-pins";

/** Checks from the most basic cause upwards, so that the first fault is the one to fix first. */
export async function openLink(opening: Opening, report: (finding: Finding) => void): Promise<Link> {
  const { host } = opening;
  if (host.platform !== "linux") throw notLinux(host.platform);
  const wiring = await chooseBus(host, opening.wiring);
  const open = wiring.bus === "pins" ? openOnPins : openOnDevice;
  const attempt = await open({ ...opening, wiring });
  try {
    for (const finding of attempt.findings) report(finding);
  } catch (error) {
    if ("link" in attempt) await attempt.link.close();
    throw error;
  }
  if ("link" in attempt) return attempt.link;
  throw attempt.error;
}
