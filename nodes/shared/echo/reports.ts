// A report is a message that a status node sends by itself. An echo is a report that comes back unchanged to the
// node that sets the same thing. It is late, and would undo what the user has done since.
import { EventEmitter } from "node:events";
import type { Node } from "node-red";
import { type Fields, isFields, plainOrNothing, unlessRefused } from "../values";

/** How long after a report its id still marks an echo. Later, a whole status may be feeding a rule. */
const KNOWN_FOR_MS = { field: 30_000, whole: 500 } as const;

/** Taken from a whole status, these can read as "off" while the radio is on. */
const MISLEADING_FIELDS = ["bandIndex", "playing"];

export interface Report {
  readonly radio: object;
  /** The fields that it told of. */
  readonly values: Fields;
  /** Those of them whose value alone, as a payload, is an echo. */
  readonly bareFields: readonly string[];
  readonly knownUntil: number;
}

export interface Message {
  readonly _msgid?: string;
  readonly payload?: unknown;
}

/** By `_msgid`, which most nodes keep. */
const reports = new Map<unknown, Report>();

/** Tells the status nodes of each obeyed command that may have come from a loop. */
export const commands = new EventEmitter<{ obeyed: [radio: object, setter: Node] }>().setMaxListeners(0);

/** `field` is undefined for the whole status. */
export function makeReport(radio: object, field: string | undefined, payload: unknown, now: number): Report {
  if (field !== undefined)
    return { radio, values: { [field]: payload }, bareFields: [field], knownUntil: now + KNOWN_FOR_MS.field };
  const status = payload as Fields;
  const values: Fields = { ...status, on: status.state !== "off" };
  const bareFields = Object.keys(values).filter(
    (key) => values[key] !== null && !MISLEADING_FIELDS.includes(key),
  );
  return { radio, values, bareFields, knownUntil: now + KNOWN_FOR_MS.whole };
}

export function keepReport(id: unknown, report: Report, now: number): void {
  for (const [oldId, { knownUntil }] of reports) {
    if (knownUntil >= now) break;
    reports.delete(oldId);
  }
  reports.set(id, report);
}

/** A dashboard sends its user's value in the last message that it got, and adds the user's connection to it. */
export function isFromDashboardUser(msg: Message): boolean {
  return "_client" in msg || "socketid" in msg;
}

export function reportIn(msg: Message, now: number): Report | undefined {
  const report = reports.get(msg._msgid);
  return report && now <= report.knownUntil && !isFromDashboardUser(msg) ? report : undefined;
}

/** For an id under which the radio obeys a command. Whatever else comes under it is a command too. */
export function forgetReport(radio: object, { _msgid }: Message): void {
  if (reports.get(_msgid)?.radio === radio) reports.delete(_msgid);
}

/** `ownFields` are the status fields that the message would set. */
export function isEcho(radio: object, msg: Message, ownFields: readonly string[], now: number): boolean {
  const report = reportIn(msg, now);
  if (report?.radio !== radio) return false;
  const { values, bareFields } = report;
  const repeats = (key: string, value: unknown): boolean =>
    Object.hasOwn(values, key) && textOf(value) === textOf(values[key]);
  if (ownFields.some((key) => bareFields.includes(key) && repeats(key, msg.payload))) return true;
  const sent = plainOrNothing(msg.payload);
  return (
    isFields(sent) &&
    ownFields.some((key) => key in sent) &&
    Object.entries(sent).every(([key, value]) => repeats(key, value))
  );
}

/** As MQTT carries it, so that 20 and "20" are the same value. */
export function textOf(value: unknown): string | undefined {
  if (typeof value === "string" || Buffer.isBuffer(value)) return String(value);
  return value === null || value === undefined ? "" : unlessRefused(() => JSON.stringify(value));
}
