import type { Progress, ScanResult } from "../../src/radio/jobs/search";
import type { Device } from "../shared/radio-config";
import type { RemoteView } from "./contract";

/** One radio's view. It keeps what the radio does not: a search's progress, and each band's last scan. */
export class LiveView {
  private progress: Progress | null = null;
  private readonly scansByBand = new Map<string | null, ScanResult>();
  private readonly watchers = new Set<() => void>();

  constructor(private readonly device: Device) {
    const { radio, simulator } = device;
    const changed = (): void => {
      for (const watcher of this.watchers) watcher();
    };
    radio.on("progress", (progress) => (this.progress = progress));
    radio.on("scan", (result, band) => this.scansByBand.set(band, result));
    // The tone is not in the status, so only "memory" tells of a new one.
    for (const event of ["status", "presets", "memory", "progress", "scan"] as const)
      radio.on(event, changed);
    simulator?.on("panel", changed);
  }

  get current(): RemoteView {
    const { radio, simulator } = this.device;
    const { status, part, tone, bands, presets, options } = radio;
    return {
      part: part.name,
      wheel: options.wheel,
      maxVolume: options.maxVolume,
      status,
      tone,
      bands,
      presets,
      progress: this.progress,
      scan: this.scansByBand.get(status.band) ?? null,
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
