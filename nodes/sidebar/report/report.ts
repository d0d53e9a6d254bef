// The text of "Copy report". It is in English whatever the editor's language, as the driver's errors are.
import type { NodeAPI } from "node-red";
import { quote } from "../../../src/errors";
import type { Finding } from "../../../src/link/link";
import { unlessRefused } from "../../shared/values";
import type { Board } from "../board";
import type { RadioView, TrafficLine } from "../contract";
import { hex, verdictOn } from "../diagnosis";
import type { ShownRadio } from "../shown-radio";
import { type Computer, describeComputer } from "./computer";
import { type Mask, maskFor, privateNames } from "./mask";

export interface Facts {
  readonly versions: { readonly package: string; readonly nodeRed: string };
  readonly computer: Computer;
  readonly settings: Readonly<Record<string, unknown>>;
  readonly view: RadioView;
  readonly traffic: readonly TrafficLine[];
}

type Row = readonly string[];

const RESULTS: Readonly<Record<Finding["result"], string>> = {
  passed: "passed",
  warning: "WARNING",
  failed: "FAILED",
  unknown: "not tested",
};
const DIRECTIONS: Readonly<Record<TrafficLine["direction"], string>> = { write: ">", read: "<", reset: "*" };
const LONGEST_SETTING = 300;
/** Forums that know Markdown keep the columns inside it. */
const FENCE = "```";

/** It asks nothing of the chip, so it works in a fault too. */
export async function reportOn(
  RED: NodeAPI,
  board: Board,
  shown: ShownRadio,
  release: string,
): Promise<string> {
  const computer = await describeComputer();
  const versions = { package: release, nodeRed: await RED.version() };
  const { device, view } = shown;
  const radioNames = board.snapshot().radios.map(({ name }) => name);
  return reportText(
    { versions, computer, view, settings: device.settings, traffic: device.radio.recentTraffic },
    maskFor(privateNames(RED.settings.userDir, radioNames)),
  );
}

/** `mask` gets every text that is not made of our own words and numbers alone. */
export function reportText(facts: Facts, mask: Mask): string {
  const sections = [software, radio, settings, wiringCheck, selfTest, traffic];
  return `${FENCE}\n${sections.map((section) => section(facts, mask)).join("\n\n")}\n${FENCE}\n`;
}

function software({ versions, computer }: Facts, mask: Mask): string {
  return section("Si48xx radio report", [
    ["Package", versions.package],
    ["Node-RED", versions.nodeRed],
    ["Node.js", computer.nodeJs],
    ["Kernel", mask(computer.kernel)],
    ["System", mask(computer.system)],
    ["Board", mask(computer.board)],
  ]);
}

function radio({ view: { status, part } }: Facts, mask: Mask): string {
  const { state, error, chip, band, display, station, stereo, volume, muted } = status;
  return section(`Radio: ${state === "fault" ? "FAULT" : state}`, [
    ["Fault", mask(error ?? "")],
    ["Part", status.simulated ? `${part}, simulated` : part],
    [
      "Chip says",
      chip ? `${chip.part}, revision ${chip.revision}, firmware ${chip.firmware}` : "nothing yet",
    ],
    ["Band", list(mask(band ?? ""), status.bandSelect === "switch" && "by the band switch")],
    [
      "Tuned to",
      display ? list(display, `by ${status.tunedBy}`, station && "station", stereo && "stereo") : "",
    ],
    ["Volume", list(String(volume), muted && "muted")],
  ]);
}

function settings(facts: Facts, mask: Mask): string {
  const spell = (value: unknown): string => {
    // A variable gives a list as JSON text.
    const items = typeof value === "string" ? unlessRefused((): unknown => JSON.parse(value)) : value;
    if (Array.isArray(items))
      return items.every(Number.isFinite) ? items.join(" ") : `${items.length} in the list`;
    // Masked before it is cut short, which could leave half a name.
    return typeof value === "string" ? mask(value).slice(0, LONGEST_SETTING) : mask(quote(value));
  };
  const given = Object.entries(facts.settings).filter(([, value]) => value !== undefined);
  return section(
    "Settings",
    given.map(([name, value]) => [name, spell(value)]),
  );
}

function wiringCheck({ view: { checks, status } }: Facts, mask: Mask): string {
  const { result, count } = verdictOn(checks, status.state);
  const verdict =
    result === "unknown"
      ? `NOT COMPLETE, the radio is ${status.state === "fault" ? "in a fault" : status.state}`
      : `${count} of ${checks.length} ${RESULTS[result]}`;
  return section(
    `Wiring check: ${verdict}`,
    checks.map((check) => [
      check.step,
      RESULTS[check.result],
      check.result === "unknown" ? "" : mask(check.text),
    ]),
  );
}

function selfTest({ view }: Facts, mask: Mask): string {
  const { progress, result } = view.selfTest;
  if (!result) return `Self-test: ${progress ? "still running" : "not run"}`;
  const outcome = result.stopped ? "STOPPED before its end" : RESULTS[result.passed ? "passed" : "failed"];
  const measured = Object.values(result.traits).some((trait) => trait !== null);
  return section(`Self-test: ${outcome}`, [
    ...result.findings.map((finding) => [RESULTS[finding.result], mask(finding.text)]),
    ["Traits:", measured ? JSON.stringify(result.traits) : ""],
  ]);
}

function traffic({ traffic: lines }: Facts): string {
  const end = lines.at(-1)?.time;
  if (end === undefined) return "Last traffic: none";
  return section(
    "Last traffic: seconds before the last line, > to the chip, < from it, * reset pin",
    withoutRepeats(lines).map(({ line: { time, direction, bytes, text }, times }) => [
      ((end - time) / 1000).toFixed(3),
      DIRECTIONS[direction],
      hex(bytes),
      times > 1 ? `${text} (${times} times)` : text,
    ]),
  );
}

/** A wait for the chip is one reply over and over. */
function withoutRepeats(lines: readonly TrafficLine[]): { line: TrafficLine; times: number }[] {
  const keyOf = ({ direction, bytes, text }: TrafficLine): string => [direction, hex(bytes), text].join();
  const runs: { line: TrafficLine; times: number }[] = [];
  for (const line of lines) {
    const last = runs.at(-1);
    if (last && keyOf(last.line) === keyOf(line)) Object.assign(last, { line, times: last.times + 1 });
    else runs.push({ line, times: 1 });
  }
  return runs;
}

function list(...items: readonly (string | false | null)[]): string {
  return items.filter(Boolean).join(", ");
}

/** A heading over aligned columns. A row with nothing but its first cell is left out. */
function section(heading: string, rows: readonly Row[]): string {
  const filled = rows.filter((row) => row.slice(1).some(Boolean));
  const width = (column: number): number => Math.max(...filled.map((row) => row[column]?.length ?? 0));
  const lines = filled.map((row) =>
    row.map((cell, column) => oneLine(cell).padEnd(width(column))).join("  "),
  );
  return [heading, ...lines.map((line) => `  ${line.trimEnd()}`)].join("\n");
}

function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]+/gu, " ");
}
