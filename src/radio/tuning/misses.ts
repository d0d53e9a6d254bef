import { refusal } from "../../errors";
import { displayFrequency } from "../../protocol/modes";
import { hasWheel, lowestTopKHz, tooLow } from "../../wanted/no-wheel";
import type { Setup } from "../../wanted/options";
import type { Target } from "./window";

/** Why a frequency was not reached, in words for the user. */
export interface Miss {
  readonly kind: "outOfReach" | "notTunable" | "wheelTurned";
  readonly error: Error;
}

const NO_WHEEL_REMEDY = "Check that TUNE2 is tied to TUNE1, as it must be with no wheel.";

export function outOfReach({ mode, kHz, spacingKHz }: Target, turn: "up" | "down", setup: Setup): Miss {
  if (!hasWheel(setup) && kHz < lowestTopKHz(mode, spacingKHz, setup.part))
    return { kind: "outOfReach", error: tooLow(mode, kHz, spacingKHz, setup.part) };
  const rest = hasWheel(setup)
    ? ` from where the wheel stands. Turn the wheel ${turn}, towards the ${turn === "up" ? "high" : "low"} frequencies, and try again.`
    : `. ${NO_WHEEL_REMEDY}`;
  return { kind: "outOfReach", error: refusal(`${displayFrequency(mode, kHz)} is out of reach${rest}`) };
}

export function unsettled({ mode, kHz }: Target, setup: Setup): Miss {
  const remedy = hasWheel(setup)
    ? "Check the tuning wheel and its wires for a bad contact."
    : NO_WHEEL_REMEDY;
  const text = `The chip's reading did not stay on ${displayFrequency(mode, kHz)}. ${remedy}`;
  return { kind: "notTunable", error: refusal(text) };
}

export function wheelTurned(): Miss {
  const text =
    "The wheel was turned during tuning, and the wheel wins. Send the request again when it is at rest.";
  return { kind: "wheelTurned", error: refusal(text) };
}
