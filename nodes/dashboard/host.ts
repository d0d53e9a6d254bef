// All that the node knows of Dashboard 2.0. Dashboard loads another package's own component only if that package has
// "node-red-dashboard-2-" in its name. So the node registers as a template, whose few lines load the face.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import type { Node, NodeAPI } from "node-red";
import type { Socket } from "./channel";
import { type ControlState, isDisabled, SCRIPT_PATH, TICKET_PATH } from "./contract";
import type { Pages } from "./pages";

const PACKAGE = "@flowfuse/node-red-dashboard";
const OLDEST_VERSION = "1.27";

/** Dashboard's `ui-base` node. Dashboard has no types of its own. */
interface Base {
  /** `httpNodeRoot` and Dashboard's path. */
  getBaseURL(): string;
  readonly uiShared: { readonly connections: Readonly<Record<string, Socket>> };
  /** What ui-control nodes have set. */
  readonly stores: { readonly state: { getAll(id: string): ControlState | undefined } };
}

/** Dashboard's `ui-group` node. */
interface Group extends Node {
  register(node: Node, config: object, hooks: object): void;
  getBase?(): Base | undefined;
}

/** Node-RED's settings, which list the installed packages. */
interface Installed {
  get(key: "nodes"): Readonly<Record<string, { readonly version?: string } | undefined>> | undefined;
}

type Handler = ReturnType<NodeAPI["auth"]["needsPermission"]>;

const ignore = (): void => undefined;

/** The build puts this code into a bundle in dist/nodes. */
const built = (file: string): Buffer => readFileSync(`${__dirname}/dashboard/browser/${file}`);

export class Host {
  private template: object | undefined;

  constructor(
    private readonly RED: NodeAPI,
    private readonly pages: Pages,
  ) {}

  /** Puts a node into its group. Returns what tells whether a ui-control node has disabled either. */
  register(node: Node, dialog: { readonly group?: string }): () => boolean {
    const { RED, pages } = this;
    const version = (RED.settings as unknown as Installed).get("nodes")?.[PACKAGE]?.version;
    // Most of it may work all the same, so it goes on.
    if (version && version.localeCompare(OLDEST_VERSION, "en", { numeric: true }) < 0)
      node.warn(RED._("group.tooOld", { version, oldest: OLDEST_VERSION }));

    const group = RED.nodes.getNode(dialog.group ?? "") as Group | null;
    const base = group?.type === "ui-group" && group.getBase?.();
    if (!base) throw new Error(RED._("group.none"));

    const serve = (page: Socket): void => pages.serve(page);
    // Without the last two hooks, Dashboard would store whatever a page sends to this node.
    const hooks = { onSocket: { connection: serve }, onSend: ignore, onChange: ignore };
    group.register(node, { ...dialog, ...(this.template ??= this.addRoutes(base)) }, hooks);
    Object.values(base.uiShared.connections).forEach(serve);

    const { state } = base.stores;
    return () => [node, group].some(({ id }) => isDisabled(state.getAll(id)));
  }

  /** Gives the template that uses them. */
  private addRoutes(base: Base): object {
    const { httpNode, settings } = this.RED;
    const root = settings.httpNodeRoot || "/";
    const folders = base.getBaseURL().slice(root.length).split("/").filter(Boolean);
    const belowDashboard = (path: string): string => `/${[...folders, path].join("/")}`;
    const gzipped = built("widget.js.gz");
    const script = `si48xx/face-${createHash("sha256").update(gzipped).digest("hex").slice(0, 12)}.js`;

    const sendScript: Handler = (request, response) => {
      response.type("text/javascript").vary("Accept-Encoding");
      response.set("Cache-Control", "private, max-age=31536000, immutable");
      if (request.acceptsEncodings("gzip")) response.set("Content-Encoding", "gzip").send(gzipped);
      else response.send(gunzipSync(gzipped));
    };
    // Below its own path, Dashboard answers every GET with its page. And a browser caches no POST.
    httpNode.get(`/${script}`, sendScript);
    httpNode.post(belowDashboard(SCRIPT_PATH), sendScript);
    httpNode.post(belowDashboard(TICKET_PATH), (_, response) => {
      response.set("Cache-Control", "no-store").json({ ticket: this.pages.ticket });
    });

    return {
      type: "ui-template",
      templateScope: "local",
      format: `<template><p hidden></p></template><script>${built("loader.js").toString()};this.$nextTick(() => loader.mount(this))</script>`,
      // Relative to Dashboard's path, which a proxy may have moved.
      script: "../".repeat(folders.length) + script,
    };
  }
}
