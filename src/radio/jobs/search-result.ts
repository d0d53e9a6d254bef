export interface Station {
  readonly frequencyKHz: number;
  readonly display: string;
  readonly stereo: boolean;
}

export interface ScanResult {
  /** Lowest first. */
  readonly stations: readonly Station[];
  /** How many channels were out of reach. */
  readonly skipped: number;
  /** It was ended before the top of the band. */
  readonly stopped: boolean;
}

export interface Progress {
  readonly search: "seek" | "scan";
  /** Of the band's channels, from 0 to 1. */
  readonly done: number;
  readonly frequencyKHz: number;
  readonly display: string;
  readonly found: number;
}
