import type { Progress, ScanResult } from "../../src/radio/jobs/search-result";
import type { Status } from "../../src/radio/status";
import { alarmsOf } from "../alarm/list";
import type { Device } from "../shared/radio-config";
import type { RemoteView } from "./contract";

/** It takes long to find out, so that is done once, and only when it is needed. */
let timeZone: string | undefined;

/** With its range, since one name also serves for the frequencies outside it. */
const bandOf = ({ band, range }: Status): string => JSON.stringify([band, range]);

/** One radio's view. It keeps what the radio does not: a search's progress, and each band's last scan. */
class LiveView {
  private progress: Progress | null = null;
  private readonly scansByBand = new Map<string, ScanResult>();
  private searchedBand = "";
  private readonly watchers = new Set<() => void>();

  constructor(private readonly device: Device) {
    const { radio, simulator } = device;
    const changed = (): void => {
      for (const watcher of this.watchers) watcher();
    };
    radio.on("progress", (progress) => {
      if (progress && !this.progress) this.searchedBand = bandOf(radio.status);
      this.progress = progress;
    });
    radio.on("scan", (result) => this.scansByBand.set(this.searchedBand, result));
    // The tone is not in the status, so only "memory" tells of a new one.
    for (const event of ["status", "presets", "memory", "progress", "scan", "checks"] as const)
      radio.on(event, changed);
    alarmsOf(radio).watch(changed);
    simulator?.on("panel", changed).on("sound", changed);
  }

  get current(): RemoteView {
    const { radio, simulator } = this.device;
    const { status, part, tone, bands, presets, options } = radio;
    const alarms = alarmsOf(radio);
    return {
      part: part.name,
      wheel: options.wheel,
      maxVolume: options.maxVolume,
      status,
      tone,
      bands,
      presets,
      removedPresets: radio.removedPresets,
      alarms: alarms.rows,
      nextAlarm: alarms.next,
      snoozedUntil: alarms.snoozedUntil,
      timeZone: (timeZone ??= Intl.DateTimeFormat().resolvedOptions().timeZone),
      fault: status.error ?? this.device.lastFault?.() ?? null,
      progress: this.progress,
      scan: this.scansByBand.get(bandOf(status)) ?? null,
      simulator: simulator?.panel ?? null,
    };
  }

  /** Calls back whenever the view may have changed. Returns what stops it. */
  watch(watcher: () => void): () => void {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }
}

const views = new WeakMap<Device["radio"], LiveView>();

/** All hosts share one, so that a scan shows everywhere. It lasts as long as the radio. */
export function liveViewOf(device: Device): LiveView {
  const view = views.get(device.radio) ?? new LiveView(device);
  views.set(device.radio, view);
  return view;
}
