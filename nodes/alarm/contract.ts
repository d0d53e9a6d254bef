// An alarm that rings by the clock, as the face and MQTT see it and change it.

export const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as const;
export type Day = (typeof DAYS)[number];

/** What a user can change. A time is the computer's, such as "07:00". */
export interface AlarmTimes {
  readonly at: string;
  readonly days: readonly Day[];
  readonly enabled: boolean;
  /** The next ring is left out. */
  readonly skip: boolean;
  /** Another time, for one ring. */
  readonly once: string | null;
}

/** The order `alarm` changes it, with a payload such as `{ id, skip: true }`. */
export interface AlarmRow extends AlarmTimes {
  /** The alarm node's id. */
  readonly id: string;
  /** The alarm node's name, which may be empty. */
  readonly name: string;
  /** When it rings next, as ISO text. */
  readonly next: string | null;
  /** The ring that is left out, as ISO text. */
  readonly skipped: string | null;
}
