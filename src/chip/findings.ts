import type { CheckStep } from "../errors";
import type { Finding } from "../link/link";
import { type Part, PARTS } from "../protocol/parts";
import type { ChipIdentity } from "../protocol/replies";

export function untested(step: CheckStep): Finding {
  return { step, result: "unknown", text: "Not tested yet" };
}

const passed = (step: CheckStep, text: string): Finding => ({ step, result: "passed", text });

/** Compares what GET_REV says with the configured part. */
export function checkIdentity(identity: ChipIdentity, configured: Part, path: string): Finding {
  const { part, revision, firmware } = identity;
  const otherRevision = /[AB]/.test(revision) && revision !== (configured.revision ?? revision);
  if (part === `Si48${configured.number}` && !otherRevision)
    return passed("identity", `${part}, revision ${revision}, firmware ${firmware}`);
  if (!Object.values(PARTS).some(({ number }) => part === `Si48${number}`)) {
    const text = `The chip on ${path} gives ${part.slice(4)} as its part number, so it is probably not an Si4822, 26, 27, 40 or 44. Read the number on the chip.`;
    return { step: "identity", result: "warning", text };
  }
  const found = part === "Si4844" ? `${part}${revision}` : part;
  const text = `The radio chip on ${path} says that it is an ${found}, but the radio's settings say ${configured.name}. Choose the part that is printed on the chip.`;
  return { step: "identity", result: "warning", text };
}

/** What the first status after a reset shows. */
export function checkReset(stillPlaying: boolean, path: string): Finding[] {
  const notReset =
    `The radio chip on ${path} went on playing through a reset, so it cannot change between FM and AM. ` +
    "Check the RST wire and the reset pin number.";
  return [
    passed("answer", `The chip answers at 0x11 on ${path}`),
    stillPlaying
      ? { step: "reset", result: "warning", text: notReset }
      : passed("reset", "The chip starts again after a reset"),
  ];
}
