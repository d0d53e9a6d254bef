import type { Clock } from "../../src/clock";
import type { Traffic } from "../../src/chip/bus";
import type { Radio } from "../../src/radio/radio";
import type { TrafficBatch, TrafficLine } from "./contract";
import { Throttle } from "../remote/throttle";

const BATCH = { everyMs: 250, mostLines: 60 } as const;

/** Passes on a radio's bus traffic in batches. While it is shut, the radio has no listener and describes nothing. */
export class TrafficTap {
  private open = false;
  private lines: TrafficLine[] = [];
  private dropped = 0;
  private readonly batches: Throttle;

  constructor(
    private readonly radio: Radio,
    clock: Clock,
    send: (batch: Pick<TrafficBatch, "dropped" | "lines">) => void,
  ) {
    this.batches = new Throttle(clock, BATCH.everyMs, () => {
      send({ dropped: this.dropped, lines: this.lines });
      this.empty();
    });
  }

  setOpen(open: boolean): void {
    if (open === this.open) return;
    this.open = open;
    this.radio[open ? "on" : "off"]("traffic", this.collect);
    this.empty();
  }

  private readonly collect = (traffic: Traffic): void => {
    if (this.lines.push({ ...traffic, time: Date.now() }) > BATCH.mostLines) {
      this.lines.shift();
      this.dropped += 1;
    }
    this.batches.request();
  };

  private empty(): void {
    this.batches.cancel();
    this.lines = [];
    this.dropped = 0;
  }
}
