// The names under which the runtime and the editor meet. docs/routes.md describes the routes.
import type { Node } from "node-red";
import type { Device } from "./radio-config";

export const SIDEBAR_ID = "si48xx-sidebar";
export const PERMISSIONS = { read: "si48xx.read", write: "si48xx.write" } as const;
export const PATHS = {
  radios: "si48xx/radios",
  viewers: "si48xx/viewers",
  presets: "si48xx/presets",
} as const;

/** What the sidebar offers to config nodes. */
export interface SidebarPlugin {
  readonly type: string;
  /** Returns what takes the radio out again. */
  readonly show: (node: Node, device: Promise<Device>) => () => void;
}
