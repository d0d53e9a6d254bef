import type { Node, NodeAPI, NodeDef } from "node-red";
import { CONFIG_TYPE } from "./radio-config";

/** As in the flow file: a subflow's nodes are there once, and not for each instance. */
export function deployedNodes(RED: NodeAPI): NodeDef[] {
  const definitions: NodeDef[] = [];
  RED.nodes.eachNode((definition) => definitions.push(definition));
  return definitions;
}

/** Node-RED makes a copy of the node for each instance of a subflow, with the id "<instance>-<node>". */
export function definitionIdOf(node: Node): string {
  return "_alias" in node && typeof node._alias === "string" ? node._alias : node.id;
}

export function isInSubflow(node: Node): boolean {
  return definitionIdOf(node) !== node.id;
}

interface DeployedIds {
  /** The id that each node of the type has when it runs. Disabled nodes count too. */
  readonly ids: ReadonlySet<string>;
  /** The nodes that may be subflows from a package. What is inside those is not among the deployed nodes. */
  readonly packaged: readonly string[];
}

export function deployedIds(deployed: readonly NodeDef[], type = CONFIG_TYPE): DeployedIds {
  const ids = new Set<string>();
  const packaged: string[] = [];
  const visit = (nodes: readonly NodeDef[], prefix: string, within: readonly string[]): void => {
    for (const node of nodes) {
      const [, subflow] = /^subflow:(.+)/.exec(node.type) ?? [];
      const id = prefix + node.id;
      if (node.type === type) ids.add(id);
      else if (subflow === undefined && "x" in node) packaged.push(id);
      else if (subflow !== undefined && !within.includes(subflow)) {
        const inside = deployed.filter(({ z }) => z === subflow);
        visit(inside, `${id}-`, [...within, subflow]);
      }
    }
  };
  const subflows = new Set(deployed.filter((node) => node.type === "subflow").map(({ id }) => id));
  const outsideSubflows = deployed.filter(({ z }) => !subflows.has(z));
  visit(outsideSubflows, "", []);
  return { ids, packaged };
}

/**
 * Whether the flows that are being deployed lack the node. The `removed` flag of "close" does not tell:
 * it is also set for a disabled node or tab, and never inside a subflow.
 */
export function isDeleted(RED: NodeAPI, node: Node): boolean {
  const { ids, packaged } = deployedIds(deployedNodes(RED), node.type);
  return !ids.has(node.id) && !(isInSubflow(node) && packaged.some((id) => node.id.startsWith(`${id}-`)));
}

/** The ids of its tab, of any subflow instances, and its own, as the editor knows them. */
export function pathOf(RED: NodeAPI, node: Node): string[] {
  return (RED.util.getSetting(node, "NR_NODE_PATH") as string | undefined)?.split("/") ?? [node.id];
}

/** Whether the flows that are being deployed disable the node, its tab, or a subflow instance that it is in. */
export function isDisabled(RED: NodeAPI, node: Node): boolean {
  const path = pathOf(RED, node);
  return deployedNodes(RED).some(({ id, ...fields }) => {
    const { d, disabled } = fields as { d?: unknown; disabled?: unknown };
    return (d === true || disabled === true) && path.includes(id);
  });
}

interface UserFolder {
  /** Undefined where Node-RED is embedded in a program that gives it none. */
  readonly userDir?: string;
  /** Forbids writing to the user folder. */
  readonly readOnly?: boolean;
}

export function userFolderOf({ settings }: NodeAPI): UserFolder {
  return settings;
}
