import { faults } from "../../../chip/faults";
import { checkIdentity } from "../../../chip/findings";
import { measurePowerUp } from "../../../chip/measure";
import { propertyWrite, SILENCE } from "../../../chip/registers";
import { bandAt, channelCount } from "../../../protocol/bands";
import { getProperty } from "../../../protocol/commands";
import { channelAtOrBelow, displayFrequency, type Mode } from "../../../protocol/modes";
import { PROPERTY } from "../../../protocol/properties";
import { decodeProperty } from "../../../protocol/replies";
import { covers, rangeOf } from "../../../wanted/band";
import { hasWheel, reachableRange } from "../../../wanted/no-wheel";
import { clockWrites } from "../../writes";
import type { TestBench } from "./bench";

export interface TestStep {
  readonly text: string;
  readonly run: (bench: TestBench) => Promise<void>;
}

/** Volumes that can hardly be heard, and that tell by being read back whether a write has lasted. */
const MARKS = { early: 1, beforeRetune: 2 } as const;
const JITTER_WATCH = { ms: 1700, pollMs: 10 } as const;
/** A tuned frequency holds against jitter of up to this share of the wheel's travel. */
const HARMLESS_JITTER = 0.02;
const STATION_HUNT_MS = 30_000;

async function hasVolume({ chip }: TestBench, volume: number): Promise<boolean | null> {
  const reply = await chip.registers.send(getProperty(PROPERTY.volume.id));
  return reply && decodeProperty(reply) === volume;
}

/** The other steps run only if this one leaves the chip playing. */
export async function start(bench: TestBench): Promise<void> {
  const { chip, setup } = bench;
  await chip.holdInReset();
  await chip.boot();
  if (bench.hasSwitch) bench.band = setup.bands.atSwitch(bench.band.index);
  if (!(await bench.play(bench.band)) && bench.hasSwitch && chip.reading) {
    const { index, mode } = chip.reading;
    if (!setup.part.modes.includes(mode))
      throw faults.switchOutOfReach(chip.link.path, setup.part.name, bandAt(index).name);
    await bench.play((bench.band = setup.bands.atSwitch(index)));
  }
  const { identity, steadyReading } = chip;
  if (!steadyReading) return;
  bench.note("passed", "The chip starts.");
  const check = identity && checkIdentity(identity, setup.part, chip.link.path);
  if (check) bench.note(check.result, check.result === "passed" ? `It is an ${check.text}.` : check.text);
}

async function timePowerUps(bench: TestBench): Promise<void> {
  const { chip, traits, band, setup } = bench;
  const [tuning, clock] = [bench.tuningOf(band), clockWrites(bench.wantedIn(band), setup)];
  await chip.holdInReset();
  await chip.boot();
  const cold = await measurePowerUp(chip, tuning, [propertyWrite(PROPERTY.volume, MARKS.early), ...clock]);
  if (!cold) return;
  const { waitedFor } = cold;
  const isKept = await hasVolume(bench, MARKS.early);
  traits.lateCts = waitedFor && waitedFor === "powerUp";
  // Behind a late CTS no write is early.
  if (traits.lateCts === false) {
    traits.busyUntilReady = waitedFor === "nextCommand";
    traits.earlyWritesLost = isKept === null ? null : !isKept;
  }

  await chip.registers.apply([propertyWrite(PROPERTY.volume, MARKS.beforeRetune)]);
  const warm = await measurePowerUp(chip, tuning, [SILENCE, ...clock]);
  if (!warm) return;
  traits.settingsSurvive = await hasVolume(bench, MARKS.beforeRetune);
  traits.oldReadingLingers = warm.oldReadingLingers;
  traits.retuneMs = warm.readyMs && Math.round(warm.readyMs);
  if (!setup.divider && cold.readyMs && warm.readyMs)
    traits.crystalMs = Math.max(Math.round(cold.readyMs - warm.readyMs), 0);
}

async function watchJitter(bench: TestBench): Promise<void> {
  const { chip, band } = bench;
  const { clock } = chip.waits;
  if (!(await bench.play(band))) return;
  const seen = new Set<number>();
  const end = clock.now() + JITTER_WATCH.ms;
  while (clock.now() < end) {
    await chip.poll();
    if (!chip.steadyReading || !bench.isActive()) return;
    seen.add(chip.steadyReading.kHz);
    await chip.waits.sleep(JITTER_WATCH.pollMs);
  }
  const { bottomKHz, topKHz, spacingKHz } = rangeOf(band);
  const spreadKHz = Math.max(...seen) - Math.min(...seen);
  const channels = Math.round(spreadKHz / spacingKHz);
  bench.traits.jitter = channels > 0;
  const remedy = hasWheel(bench.setup)
    ? "If nobody touched the wheel, shorten its wires and check them for a bad contact."
    : "Check that TUNE2 is connected to TUNE1 with a short wire.";
  if (channels === 0) bench.note("passed", "The reading is steady.");
  else if (channels === 1 || spreadKHz <= HARMLESS_JITTER * (topKHz - bottomKHz))
    bench.note(
      "passed",
      `The reading flickers by ${channels === 1 ? "one channel" : `${channels} channels`}, which does no harm.`,
    );
  else
    bench.note(
      "warning",
      `The reading jumps across ${channels} channels, so a tuned frequency may be lost. ${remedy}`,
    );
}

async function tryMode(bench: TestBench, mode: Mode): Promise<void> {
  const { chip, setup } = bench;
  if (bench.hasSwitch && mode !== bench.band.mode) {
    bench.note("unknown", `${mode}: the band switch is on ${bench.band.mode}. Move it and test again.`);
    return;
  }
  const band = bench.hasSwitch ? bench.band : setup.bands.firstOf(mode);
  const [wasInAm, resets] = [chip.steadyReading?.mode === "AM", chip.resets];
  if (!(await bench.play(band))) return;
  if (mode === "SW" && wasInAm) bench.traits.amSwNeedsReset = chip.resets !== resets;

  const { bottomKHz, topKHz, spacingKHz } = reachableRange(band, setup);
  const kHz = channelAtOrBelow((bottomKHz + topKHz) / 2, spacingKHz);
  const visit = await bench.visit(band, kHz);
  if (visit.kind === "arrived" || visit.kind === "snapped")
    bench.note(
      "passed",
      `${mode} plays, and tunes by message to ${displayFrequency(mode, visit.reading.kHz)}.`,
    );
  else if (visit.kind !== "interrupted") {
    const isBroken = visit.kind === "notTunable" && !chip.wiring?.defaultsOnly;
    bench.note(
      isBroken ? "failed" : "warning",
      `${mode} plays, but did not tune by message. ${visit.error.message}`,
    );
  }
}

/** Tries what is likely first: what was playing, and the presets. */
async function findStation(bench: TestBench): Promise<number | undefined> {
  const { chip, band, wanted } = bench;
  const range = reachableRange(band, bench.setup);
  const { bottomKHz, spacingKHz } = range;
  const likely = [
    wanted.dial.tunedKHz,
    chip.reading?.kHz,
    ...wanted.presets.map((each) => each.frequencyKHz),
  ];
  const all = Array.from({ length: channelCount(range) }, (_, step) => bottomKHz + step * spacingKHz);
  const startedAt = chip.waits.clock.now();
  for (const kHz of new Set([...likely, ...all])) {
    const share = (chip.waits.clock.now() - startedAt) / STATION_HUNT_MS;
    if (share > 1 || !bench.isActive()) break;
    if (!kHz || !covers(band, kHz)) continue;
    bench.progress(share);
    const visit = await bench.visit(band, kHz);
    if ("reading" in visit && visit.reading.station) return channelAtOrBelow(visit.reading.kHz, spacingKHz);
    if (visit.kind === "wheelTurned") bench.tuner.release();
    if (visit.kind === "interrupted") break;
  }
  return undefined;
}

async function timeStation(bench: TestBench): Promise<void> {
  const { chip, band, traits } = bench;
  if (chip.wiring?.defaultsOnly || !(await bench.play(band))) return;
  const kHz = await findStation(bench);
  if (!bench.isActive()) return;
  if (kHz === undefined) {
    bench.note(
      "warning",
      `No station was found in ${band.mode}. Check the antenna, or choose a band that has a station. Then test again.`,
    );
    return;
  }
  bench.note("passed", `There is a station on ${displayFrequency(band.mode, kHz)}.`);
  const { spacingKHz } = rangeOf(band);
  const beside = await bench.visit(
    band,
    covers(band, kHz + spacingKHz) ? kHz + spacingKHz : kHz - spacingKHz,
  );
  if ("reading" in beside) traits.readingSnaps = beside.kind === "snapped";

  const visit = await bench.visit(band, kHz);
  if (visit.kind !== "arrived") return;
  const measured = await measurePowerUp(chip, visit.tuning, [
    SILENCE,
    ...clockWrites(bench.wantedIn(band), bench.setup),
  ]);
  const ms = measured?.stationMs ?? null;
  traits.stationDelayMs = ms && Math.round(ms);
}

export function stepsFor(modes: readonly Mode[]): TestStep[] {
  return [
    { text: "Timing the start", run: timePowerUps },
    { text: "Watching the reading", run: watchJitter },
    { text: "Looking for a station", run: timeStation },
    ...modes.map((mode) => ({ text: `Trying ${mode}`, run: (bench: TestBench) => tryMode(bench, mode) })),
  ];
}
