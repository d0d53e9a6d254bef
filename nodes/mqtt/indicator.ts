import type { Node, NodeAPI, NodeStatus } from "node-red";
import type { Radio } from "../../src/radio/radio";
import { noRadioDot, StatusDot } from "../shared/status-dot";
import type { Problem } from "./problems";

/** These need no change in the flow, so they are warnings. */
const PASSING: readonly Problem["kind"][] = ["lost", "unreachable", "manual"];

/** The dot under the node, and its lines in the log. A problem is logged once, until the node is connected again. */
export class Indicator {
  private readonly logged = new Set<string>();
  private radioDot: StatusDot | undefined;
  private stopRadioDot: (() => void) | undefined;
  private problem: Problem | undefined;

  constructor(
    private readonly RED: NodeAPI,
    private readonly node: Node,
  ) {}

  connecting(): void {
    this.show({ fill: "yellow", shape: "ring", text: this.RED._("connection.connecting") });
  }

  connected(radio: Radio): void {
    if (this.radioDot) return;
    // A conflict or a missing right comes after each connection anew, and is no news then.
    if (this.problem?.kind !== "sameTopic" && this.problem?.kind !== "rights") this.logged.clear();
    this.problem = undefined;
    const connected = this.RED._("connection.connected");
    this.radioDot = new StatusDot(this.RED, this.node, ({ status }) => [connected, status.label]);
    this.stopRadioDot = this.radioDot.follow(radio);
  }

  noRadio(): void {
    this.show(noRadioDot(this.RED));
  }

  refused(reason: string): void {
    this.radioDot?.flash(reason);
  }

  report(problem: Problem): void {
    const { kind, message } = problem;
    if (kind !== this.problem?.kind)
      this.show({ fill: "red", shape: "ring", text: this.RED._(`problems.${kind}`) });
    this.problem = problem;
    if (this.logged.has(kind)) return;
    this.logged.add(kind);
    if (PASSING.includes(kind)) this.node.warn(message);
    else this.node.error(message);
  }

  stop(): void {
    this.stopRadioDot?.();
    this.radioDot = this.stopRadioDot = this.problem = undefined;
  }

  private show(dot: NodeStatus): void {
    this.stop();
    this.node.status(dot);
  }
}
