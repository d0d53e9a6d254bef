import { LONGEST_STATION_DELAY_MS } from "../../../chip/station-delay";
import type { TestBench } from "./bench";
import type { SelfTestFinding } from "./result";

type Rule = (bench: TestBench) => SelfTestFinding | null;

/** What the traits mean for the user. */
const RULES: readonly Rule[] = [
  ({ traits: { crystalMs, retuneMs } }) => {
    const times = [
      crystalMs !== null && `starts in ${crystalMs} ms`,
      retuneMs !== null && `retunes in ${retuneMs} ms`,
    ];
    return times.some(Boolean)
      ? { result: "passed", text: `The chip ${times.filter(Boolean).join(" and ")}.` }
      : null;
  },

  ({ traits: { lateCts, earlyWritesLost, settingsSurvive }, chip }) => {
    const isLoud = lateCts ? true : earlyWritesLost;
    if (isLoud === null) return null;
    if (!isLoud)
      return {
        result: "passed",
        text: "The chip sets your volume before it plays, so changes of band and frequency are quiet.",
      };
    const when = settingsSurvive
      ? "at each start, and between FM and AM"
      : "at each change of band or frequency, and during a whole scan";
    const cause = `The chip plays before it sets your volume, so it is at full volume for a moment ${when}.`;
    return chip.link.setAmplifier
      ? { result: "passed", text: `${cause} The amplifier pin keeps the speaker off at those times.` }
      : {
          result: "warning",
          text: `${cause} Wire your amplifier's enable input to a free GPIO. Set that as the amplifier pin in the radio's settings.`,
        };
  },

  ({ traits: { stationDelayMs: ms } }) => {
    if (ms === null) return null;
    if (ms > LONGEST_STATION_DELAY_MS)
      return {
        result: "warning",
        text: `A station takes ${ms} ms to show, so seek and scan may miss some. Tune by frequency or preset, and please report this result.`,
      };
    return {
      result: "passed",
      text:
        ms > 0 ? `A station takes ${ms} ms to show. Seek and scan wait for it.` : "A station shows at once.",
    };
  },

  ({ traits }) =>
    traits.readingSnaps
      ? { result: "passed", text: "The channels beside a station play that station. Steps skip them." }
      : null,

  ({ chip }) =>
    chip.link.hasIrq && chip.interrupts.polling
      ? {
          result: "warning",
          text: 'No interrupts arrive. Check the IRQ wire and its pin number, or set the IRQ pin to "none".',
        }
      : null,

  ({ chip }) =>
    chip.steadyReading && !chip.link.setAmplifier
      ? {
          result: "unknown",
          text: "The test cannot hear the speaker. No amplifier pin is set, so an amplifier that is wired to a GPIO may stay off. If you hear nothing, set Amplifier pin in the radio's settings: 22 for this package's circuit.",
        }
      : null,
];

export function advise(bench: TestBench): SelfTestFinding[] {
  return RULES.flatMap((rule) => rule(bench) ?? []);
}
