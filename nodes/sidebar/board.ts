import type { Node } from "node-red";
import type { Clock } from "../../src/clock";
import type { Device } from "../shared/radio-config";
import { type Snapshot, TOPICS, type TrafficBatch } from "./contract";
import { type Label, ShownRadio } from "./shown-radio";
import { Throttle } from "../remote/throttle";
import { TrafficTap } from "./traffic-tap";
import { Viewers } from "./viewers";

export type Publish = (topic: string, data: Snapshot | TrafficBatch) => void;

const PUBLISH_EVERY_MS = 100;

/** The deployed radios. It publishes their changes while somebody looks, and is otherwise still. */
export class Board {
  readonly viewers: Viewers;
  private readonly entries = new Map<string, { readonly shown: ShownRadio; readonly tap: TrafficTap }>();
  private readonly opening = new Map<string, Promise<unknown>>();
  private readonly publishes: Throttle;
  private readonly run = Date.now();
  private revision = 0;
  private generation = 0;

  constructor(
    private readonly publish: Publish,
    private readonly clock: Clock,
  ) {
    this.viewers = new Viewers(clock, () => this.adjustTaps());
    this.publishes = new Throttle(clock, PUBLISH_EVERY_MS, () => publish(TOPICS.radios, this.snapshot()));
  }

  /** Returns what takes the radio out again. */
  show({ id, name = "" }: Pick<Node, "id" | "name">, device: Promise<Device>, path = [id]): () => void {
    const label = { id, name, path, generation: ++this.generation };
    const added = device.then((ready) => this.add(label, ready));
    this.opening.set(id, added);
    return () => {
      if (this.opening.get(id) === added) this.opening.delete(id);
      void added.then((remove) => remove());
    };
  }

  /** Waits for a radio that has just been deployed, and is still reading its file. */
  async find(id: string): Promise<ShownRadio | undefined> {
    await this.opening.get(id);
    return this.entries.get(id)?.shown;
  }

  snapshot(): Snapshot {
    const radios = [...this.entries.values()].map(({ shown }) => shown.view);
    return { run: this.run, revision: ++this.revision, time: Date.now(), radios };
  }

  private add(label: Label, device: Device): () => void {
    const { id, generation } = label;
    const shown = new ShownRadio(label, device, this.clock, this.changed);
    const tap = new TrafficTap(device.radio, this.clock, (batch) =>
      this.publish(TOPICS.traffic, { id, generation, ...batch }),
    );
    this.entries.set(id, { shown, tap });
    this.adjustTaps();
    this.changed();
    return () => {
      shown.close();
      tap.setOpen(false);
      if (this.entries.get(id)?.shown === shown) this.entries.delete(id);
      this.changed();
    };
  }

  private adjustTaps(): void {
    for (const [id, { tap }] of this.entries) tap.setOpen(this.viewers.wantTraffic(id));
  }

  private readonly changed = (): void => {
    if (this.viewers.any) this.publishes.request();
  };
}
