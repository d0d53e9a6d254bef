import type { Node, NodeAPI } from "node-red";
import { closedError } from "../../src/chip/waits";
import { messageOf, RadioError } from "../../src/errors";
import type { Status } from "../../src/radio/status";
import { definitionIdOf, deployedNodes } from "../shared/deployed";
import { withOldNames } from "../shared/radio-config";
import type { Surroundings } from "../shared/radio-node";
import { AlarmClock } from "./clock";
import type { AlarmTimes } from "./contract";
import { type AlarmList, alarmsOf, type ListedAlarm } from "./list";
import { AlarmMemory, type Fate } from "./memory";
import { readUsableOptions, type Settings } from "./request";
import { readStartTimes } from "./times";

/** An alarm stays listed for this long while a deploy restarts it, so that pages and flows see no gap. */
const RESTART_MS = 10_000;

/** One alarm node's clock, memory and place in its radio's list. It lasts from one deploy to the next. */
export class RunningAlarm implements ListedAlarm {
  readonly id: string;
  place = 0;
  isLoading = false;
  private readonly memory: AlarmMemory;
  private surroundings: Surroundings<Settings> | undefined;
  private list: AlarmList | undefined;
  private shown: ReturnType<ListedAlarm["times"]>;
  private starting: Promise<AlarmClock | undefined> | undefined;
  private clock: AlarmClock | undefined;
  /** A deploy closed the radio before it had answered the clock's ring. The next radio rings on. */
  private isReplyDue = false;
  private unlisting: NodeJS.Timeout | undefined;

  constructor(RED: NodeAPI, node: Node) {
    this.id = node.id;
    this.memory = new AlarmMemory(RED, node);
  }

  times(): ReturnType<ListedAlarm["times"]> {
    return this.shown;
  }

  /** A wrong field in the dialog must not keep it quiet. */
  async ring(): Promise<Status> {
    if (!this.surroundings) throw closedError();
    const { radio, dialog } = this.surroundings;
    return radio.alarm(readUsableOptions(dialog, withOldNames(radio)).options);
  }

  async change(changes: Partial<AlarmTimes>): Promise<void> {
    const clock = await this.starting;
    if (!clock || clock !== this.clock) throw closedError();
    return clock.change(changes);
  }

  /** Returns what undoes it. */
  attach(surroundings: Surroundings<Settings>, showDot: () => void): () => void {
    const { RED, node, radio } = surroundings;
    clearTimeout(this.unlisting);
    this.surroundings = surroundings;
    this.place = deployedNodes(RED).findIndex(({ id }) => id === definitionIdOf(node));
    this.isLoading = true;
    this.listIn(alarmsOf(radio));
    const show = (): void => {
      if (this.surroundings !== surroundings) return;
      this.shown = this.clock && { name: node.name ?? "", ...this.clock.shown };
      this.isLoading = false;
      showDot();
      this.list?.changed();
    };
    this.starting = this.startClock(surroundings, show);
    void this.starting.catch((error: unknown) => node.error(messageOf(error))).finally(show);
    return () => {
      this.clock?.stop();
      this.clock = this.surroundings = undefined;
      this.unlisting = setTimeout(() => this.listIn(undefined), RESTART_MS).unref();
    };
  }

  close(fate: Fate): Promise<void> {
    if (fate !== "restarted") this.listIn(undefined);
    return this.memory.close(fate);
  }

  private listIn(list: AlarmList | undefined): void {
    if (list !== this.list) this.list?.remove(this);
    (this.list = list)?.add(this);
  }

  private async startClock(
    surroundings: Surroundings<Settings>,
    changed: () => void,
  ): Promise<AlarmClock | undefined> {
    const { node, radio, dialog } = surroundings;
    const start = readStartTimes(dialog);
    const schedule = await this.memory.open(node, start);
    if (this.surroundings !== surroundings) return undefined;
    const { problems } = readUsableOptions(dialog, withOldNames(radio));
    for (const problem of schedule.at === null ? [] : problems)
      node.warn(`${problem} Until then, the alarm rings with the default.`);
    this.clock = new AlarmClock(schedule, {
      canRing: () => !radio.closed,
      ring: () => this.reply(node, this.ring()),
      warn: (text) => node.warn(text),
      // After the radio's file, or a power cut between the two would lose a ring that counts as done.
      save: (newer) => this.memory.save(newer, start, surroundings.alarmSaved?.()),
      changed,
    });
    if (this.isReplyDue && radio.status.alarm) this.reply(node, radio.settled());
    this.isReplyDue = false;
    this.clock.look();
    return this.clock;
  }

  private reply(node: Node, ringing: Promise<Status>): void {
    ringing
      .then((payload) => node.send({ payload }))
      .catch((error: unknown) => {
        if (error instanceof RadioError && error.code === "closed") this.isReplyDue = true;
        else node.error(error, {});
      });
  }
}
