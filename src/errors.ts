/**
 * - `refused`: the request cannot be obeyed, and nothing has changed.
 * - `fault`: the chip or its wiring does not work.
 * - `closed`: the radio was closed before it could answer.
 */
export type ErrorCode = "refused" | "fault" | "closed";

/** Every error of the driver. Its message names the cause and the remedy. */
export class RadioError extends Error {
  override readonly name: string = "RadioError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** What has to work before a radio plays, in the order in which it is found out. */
export const CHECK_STEPS = ["bus", "speed", "pins", "reset", "irq", "answer", "identity"] as const;
export type CheckStep = (typeof CHECK_STEPS)[number];

/** A failure of the hardware, with the step of the wiring check that it belongs to. */
export class Fault extends RadioError {
  constructor(
    readonly step: CheckStep,
    message: string,
    options?: ErrorOptions,
  ) {
    super("fault", message, options);
  }
}

/** The link has to be opened anew. */
export function isLinkFault({ step }: Fault): boolean {
  return step === "bus" || step === "pins";
}

export function asFault(error: unknown): Fault {
  if (error instanceof Fault) return error;
  return new Fault(
    "bus",
    `The radio had an unexpected error (${messageOf(error)}). Please report it if it comes back.`,
    { cause: error },
  );
}

export function refusal(message: string): RadioError {
  return new RadioError("refused", message);
}

export function isRefusal(error: unknown): error is RadioError {
  return error instanceof RadioError && error.code === "refused";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const LONGEST_QUOTE = 60;

/** Shows a user's value in a message: short, on one line, and with control characters escaped. */
export function quote(value: unknown): string {
  const text = spell(value).replace(
    /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

function spell(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, LONGEST_QUOTE));
  if (typeof value === "function") return "a function";
  try {
    return (typeof value === "object" ? JSON.stringify : String)(value).slice(0, LONGEST_QUOTE + 1);
  } catch {
    return "an object";
  }
}

/** "a, b or c" */
export function anyOf(choices: readonly (string | number)[]): string {
  const last = choices.at(-1) ?? "";
  return choices.length > 1 ? `${choices.slice(0, -1).join(", ")} or ${last}` : String(last);
}
