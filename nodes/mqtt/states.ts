// What is retained on the broker.
import type { NodeAPI } from "node-red";
import { LOUDEST } from "../../src/protocol/properties";
import type { Status } from "../../src/radio/status";
import { alarmsOf } from "../alarm/list";
import type { RemoteView } from "../remote/contract";
import { liveViewOf } from "../remote/live-view";
import { definitionIdOf, deployedIds, deployedNodes } from "../shared/deployed";
import type { Device, RadioConfigNode } from "../shared/radio-config";
import { isVariable } from "../shared/values";
import { discoveryOf } from "./discovery";
import { deletion, type Message, type Retained } from "./publisher";
import { safeId, STATE_NAMES, type StateName, type Topics } from "./topics";

export const ONLINE = "online";
export const OFFLINE = "offline";
/** Home Assistant's word for no value. */
const NONE = "None";
const ALARM_TYPE = "si48xx-alarm";

export interface Source {
  readonly RED: NodeAPI;
  readonly config: RadioConfigNode;
  readonly device: Device;
  readonly topics: Topics;
}

export class States {
  /** The last refusal or fault. */
  lastError: string | undefined;
  /** From the last command on `volume_level`. */
  askedLevel = NaN;
  private fault: string | undefined;

  constructor(
    private readonly source: Source,
    private readonly withoutFlicker: (status: Status) => Status,
  ) {}

  /** A fault counts when it begins, so that it does not hide the refusals after it. */
  noteFault(): void {
    const { error } = this.source.device.radio.status;
    if (error !== undefined && error !== this.fault) this.lastError = error;
    this.fault = error;
  }

  /** The old example's radio is called "Home Assistant", and its device "Radio". */
  get deviceName(): string {
    const name = this.source.config.name?.trim();
    return !name || (name === "Home Assistant" && this.source.topics.base === "si48xx") ? "Radio" : name;
  }

  /** All that the broker should have. `alarmKeys` names the alarms that it has topics of, and gains the new ones. */
  retained(alarmKeys: Set<string>): Retained {
    const { device, topics } = this.source;
    const view = liveViewOf(device).current;
    const running = view.alarms.map(({ id }) => safeId(id));
    for (const key of running) alarmKeys.add(key);
    const missing = [...alarmKeys].filter((key) => !running.includes(key));
    const paused = missing.filter((key) => this.mayComeBack(key));
    const deleted = missing.filter((key) => !paused.includes(key));
    return {
      discovery: discoveryOf(view, this.deviceName, topics, deleted),
      states: [
        ...view.alarms.flatMap(({ id, at, enabled, skip }): Message[] => [
          [topics.ofAlarm(safeId(id), "at"), at],
          [topics.ofAlarm(safeId(id), "enabled"), enabled ? "ON" : "OFF"],
          [topics.ofAlarm(safeId(id), "skip"), skip ? "ON" : "OFF"],
          [topics.ofAlarm(safeId(id), "available"), ONLINE],
        ]),
        ...paused.map((key): Message => [topics.ofAlarm(key, "available"), OFFLINE]),
        ...deleted.flatMap((key) => topics.allOfAlarm(key)).map(deletion),
        ...this.ofRadio(view),
      ],
    };
  }

  private ofRadio({ status: newest, tone, nextAlarm }: RemoteView): Message[] {
    const { askedLevel, lastError, source } = this;
    const status = this.withoutFlicker(newest);
    // The chip has 64 volumes. A level that snapped to one of them would undo each small step.
    const level =
      Math.round(askedLevel * LOUDEST) === status.volume ? askedLevel * 100 : status.volumePercent;
    const texts: Record<StateName, string | undefined> = {
      status: JSON.stringify(status),
      power: String(status.state !== "off"),
      preset: status.preset ?? NONE,
      volume_level: String(Math.round(level) / 100),
      tone: String(tone.value),
      next_alarm: nextAlarm ?? NONE,
      last_error: lastError,
      chip: status.state === "fault" ? OFFLINE : ONLINE,
      connection: ONLINE,
    };
    return STATE_NAMES.flatMap((name): Message[] =>
      texts[name] ? [[source.topics.of(name), texts[name]]] : [],
    );
  }

  /** An alarm is also missing while its node is disabled, restarts or reads its file. */
  private mayComeBack(key: string): boolean {
    const { RED, config, device } = this.source;
    const ours = deployedNodes(RED).filter(
      (node) => !("radio" in node) || node.radio === definitionIdOf(config) || isVariable(node.radio),
    );
    const id = [...deployedIds(ours, ALARM_TYPE).ids].find((each) => safeId(each) === key);
    const running = alarmsOf(device.radio).find(id ?? key);
    return running ? !running.times() : id !== undefined;
  }
}
