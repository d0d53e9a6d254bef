import type { OrderName, RemoteView } from "../remote/contract";
import type { PartName } from "./contract";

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
  readonly shows: (part: PartName) => boolean;
}
