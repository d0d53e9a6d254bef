// How the face gets onto a page. Dashboard loads another package's own component only if that package has
// "node-red-dashboard-2-" in its name. So the node registers as a template, whose few lines load the face.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import type { NodeAPI } from "node-red";
import { TICKET_PATH } from "./contract";
import type { Base } from "./host";

export interface TemplateProps {
  readonly type: "ui-template";
  readonly templateScope: "local";
  readonly format: string;
  /** Relative to Dashboard's path, which a proxy may have moved. */
  readonly script: string;
}

/** The build puts all nodes' code in dist/nodes/runtime.js. */
const built = (file: string): Buffer => readFileSync(`${__dirname}/dashboard/browser/${file}`);

/** Adds the routes that a page needs, and gives the template. Call it once, when the first node is deployed. */
export function openSite({ httpNode, settings }: NodeAPI, base: Base, ticket: string): TemplateProps {
  const root = settings.httpNodeRoot || "/";
  const folders = base.getBaseURL().slice(root.length).split("/").filter(Boolean);
  const gzipped = built("widget.js.gz");
  const script = `si48xx/face-${createHash("sha256").update(gzipped).digest("hex").slice(0, 12)}.js`;

  // Not below Dashboard's path, where Dashboard answers every GET with its own page.
  httpNode.get(`/${script}`, (request, response) => {
    response.type("text/javascript").vary("Accept-Encoding");
    response.set("Cache-Control", "private, max-age=31536000, immutable");
    if (request.acceptsEncodings("gzip")) response.set("Content-Encoding", "gzip").send(gzipped);
    else response.send(gunzipSync(gzipped));
  });
  httpNode.post(`/${[...folders, TICKET_PATH].join("/")}`, (_, response) => {
    response.set("Cache-Control", "no-store").json({ ticket });
  });

  return {
    type: "ui-template",
    templateScope: "local",
    format: `<template><p hidden></p></template><script>${built("loader.js").toString()};loader.mount(this)</script>`,
    script: "../".repeat(folders.length) + script,
  };
}
