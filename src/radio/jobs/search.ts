// Seek and scan. They leave the wanted state alone, so the radio returns to it by its usual way.
import { LONGEST_STATION_DELAY_MS } from "../../chip/station-delay";
import { quote, refusal } from "../../errors";
import { channelCount, type Range } from "../../protocol/bands";
import { channelAtOrBelow, displayFrequency } from "../../protocol/modes";
import type { Reading } from "../../protocol/replies";
import { endingAlarm } from "../../wanted/alarm";
import { hasWheel } from "../../wanted/no-wheel";
import { whileOn } from "../../wanted/power";
import { type Direction, nextChannel, requireTunable, tuneTo } from "../../wanted/tune";
import { rangeAround } from "../../wanted/tuning-range";
import { type Change, noChange } from "../../wanted/wanted";
import { type Outcome, STEERING } from "../requests";
import type { Status } from "../status";
import type { Job, JobControl } from "./job";
import type { Progress, ScanResult, Station } from "./search-result";

export function scan(): Job<ScanResult> {
  return searchJob("scan", async (control, start) => {
    const search = new Search("scan", control, start);
    const { bottomKHz, topKHz, spacingKHz } = search.range;
    if (start.status.station) await search.listenAtStart();
    for (let kHz = bottomKHz; kHz <= topKHz && !search.stopped; kHz += spacingKHz)
      search.note(await search.probe(kHz));
    const ended = search.end();
    const result = (): ScanResult => structuredClone(search.result);
    if (search.visited > 0) control.reporter.emit("scan", result(), start.wanted.dial.band.name);
    await ended;
    return result();
  });
}

/** Leaves the station that it starts on, and goes round at most once, to the end of that same station. */
export function seek(direction: Direction): Job<Status> {
  return searchJob(`seek ${direction > 0 ? "up" : "down"}`, async (control, start) => {
    const search = new Search("seek", control, start);
    let isLeaving = (await search.listenAtStart())?.station ?? start.status.station;
    let kHz = start.status.frequencyKHz ?? 0;
    while (!search.stopped && (search.visited < search.channels || search.isOnStation)) {
      const next = nextChannel(kHz, direction, search.range);
      const wrapped = (next - kHz) * direction < 0;
      if (wrapped) search.endStation();
      if (search.stations.length > 0) break;
      kHz = next;
      const reading = await search.probe(kHz);
      isLeaving &&= !wrapped && !!reading?.station;
      if (!isLeaving) search.note(reading);
    }
    const found = search.stopped ? undefined : search.stations[0];
    let { status } = await search.end(found);
    if (found && !status.station) status = await untilStationShows(control, status);
    if (found || search.stopped) return status;
    const where = hasWheel(control.context()) ? "from where the wheel stands" : "of this part";
    const reach = search.skipped > 0 ? ` ${search.skipped} channels are out of reach ${where}.` : "";
    throw refusal(
      `The seek found no station in band ${quote(status.band)}. Check the antenna, or try another band.${reach}`,
    );
  });
}

/** So that the reply does not say "no station" of the station that was found. */
async function untilStationShows({ until, status }: JobControl, first: Status): Promise<Status> {
  const hasLeft = (): boolean => status().frequencyKHz !== first.frequencyKHz;
  await until(() => status().station !== false || hasLeft(), LONGEST_STATION_DELAY_MS);
  return hasLeft() ? first : status();
}

function searchJob<Result>(what: string, run: Job<Result>["run"]): Job<Result> {
  const change: Change = (wanted, context) => {
    requireTunable(wanted.dial, context.wiring);
    return whileOn(what)(wanted, context);
  };
  return {
    request: (lease) => ({ kind: "search", change, lease }),
    stoppedBy: STEERING,
    run,
  };
}

/** One pass over a band's channels, and what it has found so far. */
class Search {
  readonly range: Range;
  readonly channels: number;
  readonly stations: Station[] = [];
  visited = 0;
  skipped = 0;
  private listened = 0;
  /** What ended it early. */
  private stop: { readonly error?: Error } | null = null;
  /** Adjacent channels that all show a station, which counts once. */
  private adjacent: Station[] = [];

  constructor(
    private readonly name: Progress["search"],
    private readonly control: JobControl,
    private readonly start: Outcome,
  ) {
    const { band, tunedKHz } = start.wanted.dial;
    this.range = rangeAround(band, tunedKHz, control.context());
    this.channels = channelCount(this.range);
    this.checkLease();
  }

  get stopped(): boolean {
    return this.stop !== null;
  }

  get isOnStation(): boolean {
    return this.adjacent.length > 0;
  }

  get result(): ScanResult {
    return { stations: this.stations, skipped: this.skipped, stopped: this.stopped };
  }

  /** The status may be from before STATION rose. And a station here shows how long the others will take. */
  async listenAtStart(): Promise<Reading | null> {
    const { bottomKHz, topKHz, spacingKHz } = this.range;
    const kHz = channelAtOrBelow(this.start.status.frequencyKHz ?? 0, spacingKHz);
    return kHz >= bottomKHz && kHz <= topKHz ? this.listen(kHz) : null;
  }

  probe(frequencyKHz: number): Promise<Reading | null> {
    this.control.reporter.emit("progress", {
      search: this.name,
      done: Math.min(this.visited++ / this.channels, 1),
      frequencyKHz,
      display: displayFrequency(this.start.wanted.dial.band.mode, frequencyKHz),
      found: this.stations.length,
    });
    return this.listen(frequencyKHz);
  }

  /** In silence. Null where the channel is out of reach, or the search has been stopped. */
  private async listen(kHz: number): Promise<Reading | null> {
    const result = await this.control.lease
      .use(({ chip, tuner, wanted }) => {
        if (this.listened++ === 0) tuner.release();
        return tuner.visit(chip, wanted, kHz, true);
      })
      .catch((error: unknown) => ({ kind: "failed" as const, error: error as Error }));
    this.checkLease();
    if (result && "reading" in result) return result.reading;
    if (result?.kind === "failed" || result?.kind === "notTunable") this.stop = { error: result.error };
    else if (result?.kind !== "outOfReach") this.stop = {};
    return null;
  }

  note(reading: Reading | null): void {
    if (!reading && !this.stopped) this.skipped += 1;
    if (!reading?.station) {
      this.endStation();
      return;
    }
    // Not the channel that was asked for, where the reading has snapped.
    const frequencyKHz = channelAtOrBelow(reading.kHz, this.range.spacingKHz);
    this.adjacent.push({
      frequencyKHz,
      display: displayFrequency(reading.mode, frequencyKHz),
      stereo: reading.stereo,
    });
  }

  /** Counts the middle one of the adjacent channels. */
  endStation(): void {
    const lowestFirst = this.adjacent.splice(0).sort((one, other) => one.frequencyKHz - other.frequencyKHz);
    this.stations.push(...lowestFirst.slice((lowestFirst.length - 1) >> 1).slice(0, 1));
  }

  /** Gives the chip back. Settles when the radio is on the station that was found, or back where it began. */
  async end(found?: Station): Promise<Outcome> {
    const { lease, reporter, submit } = this.control;
    const change = found ? endingAlarm(tuneTo(found.frequencyKHz)) : noChange;
    this.endStation();
    lease.end();
    const answer = submit({ kind: found ? "tune" : "setting", change });
    reporter.emit("progress", null);
    const outcome = await answer;
    if (this.stop?.error) throw this.stop.error;
    return outcome;
  }

  private checkLease(): void {
    if (!this.control.lease.active) this.stop ??= {};
  }
}
