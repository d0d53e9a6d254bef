import { setTimeout as sleep } from "node:timers/promises";
import { type BrokerNode, connectTo, disconnect, newClientId, retryMsOf } from "./broker";

const KEEPS_TRYING_MS = 60 * 60_000;

/**
 * Deletes retained topics over a connection of its own, which waits an hour for a broker that is down.
 * It asks for the topics each time, because a later deploy may use some again. False if it gave up.
 */
export async function removeRetained(
  broker: BrokerNode,
  unusedTopics: () => readonly string[],
): Promise<boolean> {
  const deadline = performance.now() + KEEPS_TRYING_MS;
  while (unusedTopics().length > 0) {
    const client = await connectTo(broker, { clientId: newClientId() }).catch(() => undefined);
    const emptied = unusedTopics().map((topic) => [topic, ""] as const);
    if (client && (await disconnect(client, emptied))) break;
    if (performance.now() > deadline) return false;
    await sleep(retryMsOf(broker), undefined, { ref: false });
  }
  return true;
}
