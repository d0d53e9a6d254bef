import { messageOf } from "../../../src/errors";
import { Latest } from "../../face/input/latest";
import { PATHS } from "../../shared/admin";
import { LEASE_MS, type Snapshot } from "../contract";
import { request } from "./api";

/** The radios whose traffic is shown; null when the sidebar is not shown at all. */
type Wish = readonly string[] | null;

const RENEW_MS = LEASE_MS / 3;

/** Tells the runtime that this editor is looking, for as long as it is. */
export class Lease {
  private readonly path = [PATHS.viewers, crypto.getRandomValues(new Uint32Array(2)).join("-")];
  private readonly wishes = new Latest<Wish>((wish) => this.tell(wish));
  private wish: Wish = null;
  private renewal: number | undefined;

  constructor(
    private readonly received: (snapshot: Snapshot) => void,
    private readonly failed: (reason: string) => void,
  ) {}

  get isHeld(): boolean {
    return this.wish !== null;
  }

  /** Tells the runtime only of a wish that is new. */
  change(wish: Wish): void {
    if (JSON.stringify(wish) !== JSON.stringify(this.wish)) this.set(wish);
  }

  set(wish: Wish): void {
    if (!wish && !this.wish) return;
    this.wish = wish;
    this.wishes.send(wish);
    window.clearTimeout(this.renewal);
    if (wish) this.renewal = window.setTimeout(() => this.set(wish), RENEW_MS);
  }

  private async tell(traffic: Wish): Promise<void> {
    try {
      this.received(await (traffic ? request("PUT", this.path, { traffic }) : request("DELETE", this.path)));
    } catch (error) {
      this.failed(messageOf(error));
    }
  }
}
