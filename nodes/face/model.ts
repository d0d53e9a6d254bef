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

/** `RadioFace` explains what comes straight from the host. */
export interface FaceModel extends Model {
  readonly name: string;
  readonly place: string | undefined;
  readonly folded: boolean | undefined;
  readonly trouble: string | undefined;
  /** `mayAct`, and nothing else has taken over the radio. */
  readonly ready: boolean;
  readonly busy: string | undefined;
  readonly outOfDate: boolean;
  readonly dense: boolean;
  /** False while the page hides the face, which must not block the page then. */
  readonly atBedside: boolean;
  /** The face has room for two columns, or hardly for one. */
  readonly wide: boolean;
  readonly narrow: boolean;
  readonly clock: Clock;
  readonly shows: (part: PartName) => boolean;
}
