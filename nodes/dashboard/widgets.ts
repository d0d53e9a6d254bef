import type { Node, NodeAPI, NodeDef } from "node-red";
import { systemClock } from "../../src/clock";
import { isRefusal, messageOf, refusal } from "../../src/errors";
import { liveViewOf } from "../remote/live-view";
import type { Device, RadioConfigNode } from "../shared/radio-config";
import { followRadio } from "../shared/radio-follower";
import { noRadioDot, StatusDot } from "../shared/status-dot";
import { troubled } from "./channel";
import { Host } from "./host";
import { Pages } from "./pages";
import { readSettings, type Settings } from "./settings";
import { readVisitorOrder, visitorView } from "./visitor";

export interface Dialog extends NodeDef {
  readonly radio?: string;
  readonly group?: string;
  readonly hide?: unknown;
  readonly bedside?: unknown;
}

/** Shows each dashboard node's radio on its pages, and under the node. */
export class Widgets {
  private readonly pages = new Pages(systemClock);
  private readonly host: Host;

  constructor(private readonly RED: NodeAPI) {
    this.host = new Host(RED, this.pages);
  }

  add(node: Node, dialog: Dialog): void {
    try {
      const settings = readSettings(dialog);
      const isDisabled = this.host.register(node, dialog);
      followRadio(this.RED, node, dialog.radio ?? "", (config) =>
        this.connect(node, config, settings, isDisabled),
      );
      node.on("close", (isRemoved: boolean, done: () => void) => {
        if (isRemoved) this.pages.forget(node.id);
        done();
      });
    } catch (error) {
      const [cause] = messageOf(error).split(/[.:] /);
      node.status({ fill: "red", shape: "ring", text: cause });
      node.error(messageOf(error));
    }
  }

  private connect(
    node: Node,
    config: RadioConfigNode | undefined,
    settings: Settings,
    isDisabled: () => boolean,
  ): { close(): void } {
    const { RED, pages } = this;
    const shown = { name: node.name || config?.name || RED._("page.name"), ...settings };
    const pause = (): void => pages.pause(node.id, RED._("page.deploying"));
    if (!config) {
      node.status(noRadioDot(RED));
      pages.show(node.id, troubled(shown, RED._("page.noRadio")));
      return { close: pause };
    }

    const dot = new StatusDot(RED, node, ({ search, status }) => [search ?? status.label]);
    let stopDot: (() => void) | undefined;
    let isClosed = false;

    function show(device: Device): void {
      stopDot = dot.follow(device.radio);
      pages.show(node.id, {
        shown: () => ({ ...shown, view: visitorView(device) }),
        watch: (changed) => liveViewOf(device).watch(changed),
        async obey(order, msg) {
          try {
            if (isDisabled()) throw refusal(RED._("page.disabled"));
            await readVisitorOrder(order, msg, device, settings.hide)();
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
}
