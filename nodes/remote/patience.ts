import type { Clock } from "../../src/clock";

/** How long a caller waits for its order. A scan can take minutes. */
const PATIENCE_MS = 1000;

/** Rejects when the order fails in that time. A later failure goes to `failedLate`. */
export async function waitBriefly(
  clock: Clock,
  finished: Promise<unknown>,
  failedLate: (error: unknown) => void,
): Promise<"done" | "running"> {
  const outcome = await new Promise<"done" | "running">((resolve, reject) => {
    const cancel = clock.after(PATIENCE_MS, () => resolve("running"));
    void finished.then(() => resolve("done"), reject).finally(cancel);
  });
  finished.catch(failedLate);
  return outcome;
}
