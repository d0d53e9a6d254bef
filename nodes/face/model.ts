import type { OrderName, RemoteView } from "../remote/contract";
import type { PartName } from "./contract";
import type { Clock } from "./time";

/** Tells whether the radio took the order. It never rejects: the face shows the refusal. */
export type Order = (name: OrderName, payload: unknown) => Promise<boolean>;

/** All that a part of the face is drawn from. */
export interface Model<View extends RemoteView = RemoteView> {
  readonly view: View;
  readonly order: Order;
  /** The user may operate the radio, and the view is up to date. */
  readonly mayAct: boolean;
}

export interface FaceModel extends Model {
  /** `mayAct`, and nothing else has taken over the radio. */
  readonly ready: boolean;
  readonly busy: string | undefined;
  readonly outOfDate: boolean;
  readonly dense: boolean;
  /** The face has room for two columns, or hardly for one. */
  readonly wide: boolean;
  readonly narrow: boolean;
  readonly clock: Clock;
  readonly shows: (part: PartName) => boolean;
}
