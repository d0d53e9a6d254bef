import type { Clock } from "../../src/clock";
import { messageOf } from "../../src/errors";
import type { SelfTestProgress, SelfTestResult } from "../../src/radio/jobs/self-test/result";
import { liveViewOf } from "../remote/live-view";
import type { Order } from "../remote/orders";
import { waitBriefly } from "../remote/patience";
import type { Device } from "../shared/radio-config";
import type { RadioView } from "./contract";

export type Label = Pick<RadioView, "id" | "name" | "path" | "generation">;

/** One deployed radio, and what the sidebar knows of it that the radio does not keep. */
export class ShownRadio {
  private selfTest: RadioView["selfTest"] = { progress: null, result: null };
  private lateFailure: RadioView["lateFailure"] = null;
  private readonly stopWatching: () => void;

  constructor(
    private readonly label: Label,
    readonly device: Device,
    private readonly clock: Clock,
    private readonly changed: () => void,
  ) {
    this.stopWatching = liveViewOf(device).watch(changed);
    this.listen("on");
  }

  get view(): RadioView {
    const { label, device, selfTest, lateFailure } = this;
    const { checks, renamedPresets } = device.radio;
    return { ...label, ...liveViewOf(device).current, renamedPresets, checks, selfTest, lateFailure };
  }

  /** What becomes of an order that is still `running` shows in the view. */
  async obey(order: Order): Promise<"done" | "running"> {
    return waitBriefly(this.clock, order(), (error) => {
      this.lateFailure = { count: (this.lateFailure?.count ?? 0) + 1, error: messageOf(error) };
      this.changed();
    });
  }

  close(): void {
    this.stopWatching();
    this.listen("off");
  }

  private listen(method: "on" | "off"): void {
    const { radio } = this.device;
    radio[method]("checks", this.changed);
    radio[method]("selfTest", this.onSelfTest);
    radio[method]("selfTested", this.onSelfTested);
  }

  private readonly onSelfTest = (progress: SelfTestProgress | null): void => {
    this.selfTest = { progress, result: progress ? null : this.selfTest.result };
    this.changed();
  };

  private readonly onSelfTested = (result: SelfTestResult): void => {
    this.selfTest = { progress: null, result };
    this.changed();
  };
}
