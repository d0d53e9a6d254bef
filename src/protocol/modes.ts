export const MODE_NAMES = ["FM", "AM", "SW"] as const;
export type Mode = (typeof MODE_NAMES)[number];

/** AM and SW share one firmware function. Going from one function to the other takes a reset. */
export const RECEIVERS = ["FM", "AM/SW"] as const;
export type Receiver = (typeof RECEIVERS)[number];

export interface ModeFacts {
  readonly receiver: Receiver;
  readonly lowestKHz: number;
  readonly highestKHz: number;
  readonly spacingsKHz: readonly number[];
  /** One unit of BANDBOT, BANDTOP and CHSPC. */
  readonly limitUnitKHz: number;
  /** What early parts need on top of BANDTOP to reach the last channel. */
  readonly topMarginKHz: number;
  /** One unit of CHFREQ's four digits. */
  readonly digitKHz: number;
  /** What CHFREQ's top bit adds. */
  readonly topBitKHz: number;
  readonly unit: "MHz" | "kHz";
  readonly decimals: number;
}

export const MODES: Readonly<Record<Mode, ModeFacts>> = {
  FM: {
    receiver: "FM",
    lowestKHz: 64000,
    highestKHz: 109000,
    spacingsKHz: [100],
    limitUnitKHz: 10,
    topMarginKHz: 70,
    digitKHz: 100,
    topBitKHz: 50,
    unit: "MHz",
    decimals: 1,
  },
  AM: {
    receiver: "AM/SW",
    lowestKHz: 504,
    highestKHz: 1750,
    spacingsKHz: [9, 10],
    limitUnitKHz: 1,
    topMarginKHz: 6,
    digitKHz: 1,
    topBitKHz: 0,
    unit: "kHz",
    decimals: 0,
  },
  SW: {
    receiver: "AM/SW",
    lowestKHz: 2300,
    highestKHz: 28500,
    spacingsKHz: [5],
    limitUnitKHz: 1,
    topMarginKHz: 4,
    digitKHz: 10,
    topBitKHz: 5,
    unit: "MHz",
    decimals: 3,
  },
};

/** The modes' ranges do not overlap, so a frequency tells its mode. */
export function modeOfFrequency(kHz: number): Mode | undefined {
  return MODE_NAMES.find((mode) => kHz >= MODES[mode].lowestKHz && kHz <= MODES[mode].highestKHz);
}

/** On one of its mode's channel grids. */
export function isChannel(kHz: number): boolean {
  const mode = modeOfFrequency(kHz);
  return !!mode && MODES[mode].spacingsKHz.some((spacing) => kHz % spacing === 0);
}

/** FM and SW have stations between our channels. AM has none, and two grids, so it is left as it is. */
export function nearestChannel(kHz: number): number {
  const mode = modeOfFrequency(kHz);
  const [spacingKHz, otherSpacing] = mode ? MODES[mode].spacingsKHz : [];
  return spacingKHz && !otherSpacing ? Math.round(kHz / spacingKHz) * spacingKHz : kHz;
}

/** A frequency in the unit of its mode. */
export function inUnit(mode: Mode, kHz: number): number {
  return MODES[mode].unit === "MHz" ? kHz / 1000 : kHz;
}

/** "98.1 MHz", "87.75 MHz", "1000 kHz", "9.410 MHz" */
export function displayFrequency(mode: Mode, kHz: number): string {
  const { unit, decimals } = MODES[mode];
  const value = inUnit(mode, kHz);
  const usual = value.toFixed(decimals);
  return `${Number(usual) === value ? usual : Number(value.toFixed(6))} ${unit}`;
}

export function displayRange(mode: Mode, bottomKHz: number, topKHz: number): string {
  return `${inUnit(mode, bottomKHz)}–${inUnit(mode, topKHz)} ${MODES[mode].unit}`;
}

/** "FM 64–109 MHz, AM 504–1750 kHz, SW 2.3–28.5 MHz" */
export function displayCoverage(modes: readonly Mode[] = MODE_NAMES): string {
  return modes
    .map((mode) => `${mode} ${displayRange(mode, MODES[mode].lowestKHz, MODES[mode].highestKHz)}`)
    .join(", ");
}

export function channelAtOrBelow(kHz: number, spacingKHz: number): number {
  return Math.floor(kHz / spacingKHz) * spacingKHz;
}

export function channelAtOrAbove(kHz: number, spacingKHz: number): number {
  return Math.ceil(kHz / spacingKHz) * spacingKHz;
}
