import { asFault, isLinkFault } from "../../../errors";
import { noChange } from "../../../wanted/wanted";
import type { Hardware } from "../../lease";
import { STEERING } from "../../requests";
import type { Job, JobControl } from "../job";
import { advise } from "./advice";
import { TestBench } from "./bench";
import { resultOf, type SelfTestResult, unknownTraits } from "./result";
import { start, type TestStep, stepsFor } from "./steps";

/** After this long no further step begins, which keeps even a test full of timeouts under a minute. */
const LAST_STEP_MS = 48_000;

/** It has the chip to itself, and leaves the wanted state alone, so the radio returns to that by its usual way. */
export function selfTest(): Job<SelfTestResult> {
  return {
    request: (lease) => ({ kind: "test", change: noChange, lease }),
    stoppedBy: STEERING,

    async run(control) {
      const { lease, reporter, submit } = control;
      try {
        const tested = await lease.use(async (hardware) => ({
          kind: "tested",
          result: await test(hardware, control),
        }));
        return tested?.result ?? resultOf([], unknownTraits(), true);
      } finally {
        lease.end();
        await submit({ kind: "setting", change: noChange }).finally(() => reporter.emit("selfTest", null));
      }
    },
  };
}

async function test(
  hardware: Hardware,
  { lease, reporter, context, now }: JobControl,
): Promise<SelfTestResult> {
  const steps: TestStep[] = [{ text: "Starting the chip", run: start }, ...stepsFor(context().part.modes)];
  const startedAt = now();
  let position = 0;
  const progress = (share: number): void =>
    reporter.emit("selfTest", { done: (position + share) / steps.length, text: steps[position]?.text ?? "" });
  const bench = new TestBench(hardware, context(), () => lease.active, progress);

  for (const { text, run } of steps) {
    if (!lease.active) break;
    progress(0);
    if (now() - startedAt > LAST_STEP_MS) bench.note("unknown", `${text}: there was no time left.`);
    else {
      await run(bench).catch(async (error: unknown) => {
        if (isLinkFault(asFault(error))) throw error;
        bench.note("failed", `${text}: ${asFault(error).message}`);
        await bench.chip.holdInReset();
      });
    }
    if (run === start && !bench.chip.steadyReading) break;
    position += 1;
  }
  if (lease.active && bench.findings.length === 0)
    bench.note("failed", "The band switch moved during the test. Do not touch it, and test again.");
  return resultOf([...bench.findings, ...advise(bench)], bench.traits, !lease.active);
}
