import type { Node, NodeAPI } from "node-red";
import { CONFIG_TYPE, type RadioConfigNode } from "./radio-config";

/** One listener serves all nodes, since Node.js warns of more than ten. */
const followers = new Set<() => void>();

function checkAll(): void {
  for (const check of followers) check();
}

/**
 * Calls `connect` with the node's config node, and again whenever a deploy has replaced it. Node-RED does not always
 * restart a node along with its config node: not in a subflow that gets the radio through a property, for one.
 * Returns what gives the newest connection.
 */
export function followRadio<Connection extends { close(): void }>(
  RED: NodeAPI,
  node: Node,
  radioId: string,
  connect: (config: RadioConfigNode | undefined) => Connection,
): () => Connection {
  const find = (): RadioConfigNode | undefined => {
    const found = RED.nodes.getNode(radioId) as Node | null;
    return found?.type === CONFIG_TYPE && "device" in found ? (found as RadioConfigNode) : undefined;
  };
  let config = find();
  let connection = connect(config);

  const current = (): Connection => {
    const found = find();
    if (found !== config && followers.has(current)) {
      connection.close();
      config = found;
      connection = connect(config);
    }
    return connection;
  };

  if (followers.size === 0) RED.events.on("flows:started", checkAll);
  followers.add(current);
  node.on("close", () => {
    followers.delete(current);
    if (followers.size === 0) RED.events.off("flows:started", checkAll);
    connection.close();
  });
  return current;
}
