import type { Node, NodeAPI } from "node-red";
import { isRefusal, messageOf } from "../../src/errors";
import type { PartName } from "../face/contract";
import { liveViewOf } from "../remote/live-view";
import type { Device, RadioConfigNode } from "../shared/radio-config";
import { noRadioDot, StatusDot } from "../shared/status-dot";
import { troubled } from "./channel";
import type { Pages } from "./pages";
import { readVisitorOrder, visitorView } from "./visitor";

export interface Widget {
  readonly node: Node;
  readonly hide: readonly PartName[];
  readonly pages: Pages;
}

/** Shows one radio on a node's pages and under the node, until it is closed. */
export function connect(
  RED: NodeAPI,
  { node, hide, pages }: Widget,
  config: RadioConfigNode | undefined,
): { close(): void } {
  const name = node.name || config?.name || RED._("page.name");
  const pause = (): void => pages.pause(node.id, RED._("page.deploying"));
  if (!config) {
    node.status(noRadioDot(RED));
    pages.show(node.id, troubled({ name, hide }, RED._("page.noRadio")));
    return { close: pause };
  }

  const dot = new StatusDot(RED, node, ({ search, status }) => [search ?? status.label]);
  let stopDot: (() => void) | undefined;
  let isClosed = false;

  function show(device: Device): void {
    stopDot = dot.follow(device.radio);
    pages.show(node.id, {
      shown: () => ({ name, hide, view: visitorView(device) }),
      watch: (changed) => liveViewOf(device).watch(changed),
      async obey(order, msg) {
        try {
          await readVisitorOrder(order, msg, device, hide)();
        } catch (error) {
          if (isRefusal(error)) dot.flash(error.message);
          throw error;
        }
      },
    });
  }

  pause();
  config.device
    .then((device) => isClosed || show(device))
    .catch((error: unknown) => node.error(messageOf(error)));
  return {
    close() {
      isClosed = true;
      stopDot?.();
      pause();
    },
  };
}
