import type { Status } from "../../src/radio/status";

const SETTLE_MS = 500;
const FLICKER_CHANNELS = 2;
const READING = ["frequency", "frequencyKHz", "display", "station", "stereo", "preset", "label"] as const;

const readingOf = (status: Status): Partial<Status> =>
  Object.fromEntries(READING.map((key) => [key, status[key]]));

function mayBeFlicker(one: Status, other: Status): boolean {
  const kHz = Math.abs((one.frequencyKHz ?? NaN) - (other.frequencyKHz ?? NaN));
  const byWheel = one.tunedBy === "wheel" && other.tunedBy === "wheel" && one.band === other.band;
  return byWheel && kHz <= FLICKER_CHANNELS * (other.range?.spacingKHz ?? 0);
}

/** A wheel between two channels would fill Home Assistant's history. So a small move counts once it has settled. */
export function flickerFilter(settled: () => void): (status: Status) => Status {
  let shown: Status | undefined;
  let newestReading = "";
  let settling: NodeJS.Timeout | undefined;

  return (status) => {
    const reading = JSON.stringify(readingOf(status));
    if (reading !== newestReading) {
      newestReading = reading;
      clearTimeout(settling);
      settling = setTimeout(() => {
        shown = undefined;
        settled();
      }, SETTLE_MS).unref();
    }
    shown = shown && mayBeFlicker(shown, status) ? { ...status, ...readingOf(shown) } : status;
    return shown;
  };
}
