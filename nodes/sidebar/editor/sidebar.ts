import { html, LitElement, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { define } from "../../face/element";
import { PERMISSIONS } from "../../shared/admin";
import { type RadioView, type Snapshot, TOPICS, type TrafficBatch } from "../contract";
import { type Card, CARD_TAG } from "./card";
import { type NotRunning, notRunning, openFlowFirst } from "./flows";
import { Lease } from "./lease";
import { editor, FLOW_EVENTS, text } from "./red";

export const SIDEBAR_TAG = "si48xx-sidebar";

/** A card for each deployed radio, kept up to date while the sidebar can be seen or heard. */
export class Sidebar extends LitElement {
  /** A card is kept when its radio goes, so that the next one finds the same folds open. */
  private readonly cards = new Map<string, Card>();
  private readonly lease = new Lease(
    (snapshot) => this.receive(snapshot),
    (reason) => this.distrust(reason),
  );
  private readonly observer = new IntersectionObserver((entries) => {
    this.onScreen = entries.at(-1)?.isIntersecting ?? false;
    this.look();
  });
  private onScreen = false;
  private snapshot: Snapshot | undefined;
  /** Why what is shown may be out of date. */
  private trouble: string | undefined;
  /** How far the computer's clock is ahead of the browser's. */
  private clockOffsetMs = 0;

  open(): void {
    this.className = "si48xx-sidebar";
    this.observer.observe(this);
    this.listen(true);
  }

  close(): void {
    this.observer.disconnect();
    this.listen(false);
    this.lease.set(null);
  }

  /** No shadow DOM, so that editor.css and the editor's icons reach it. */
  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  override render(): TemplateResult {
    const { trouble } = this;
    const mayWrite = editor.user.hasPermission(PERMISSIONS.write);
    const radios = openFlowFirst(this.snapshot?.radios ?? []);
    const others = trouble ? [] : notRunning(radios);
    // Each face tells of trouble itself.
    const notice = radios.length === 0 ? trouble : !mayWrite && text("notices.readOnly");
    const card = (view: RadioView, position: number): Card =>
      this.cardFor(view, mayWrite, radios.length > 1 ? position > 0 : undefined);
    return html`${notice ? html`<p class="si48xx-notice" role="status">${notice}</p>` : nothing}
    ${this.snapshot && radios.length === 0 && !trouble ? noRadios(others.length === 0) : nothing}
    ${repeat(radios, ({ id }) => id, card)} ${others.map(notRunningRow)}`;
  }

  override updated(): void {
    this.lease.change(this.wish);
  }

  private cardFor(view: RadioView, mayWrite: boolean, foldedAtFirst: boolean | undefined): Card {
    const card = this.cards.get(view.id) ?? document.createElement(CARD_TAG);
    this.cards.set(view.id, card);
    const { snapshot, trouble, now, receive: received, redraw: toggled } = this;
    card.model = { view, run: snapshot?.run ?? 0, mayWrite, trouble, foldedAtFirst, now, received, toggled };
    return card;
  }

  private listen(on: boolean): void {
    document[on ? "addEventListener" : "removeEventListener"]("visibilitychange", this.look);
    editor.events[on ? "on" : "off"]("login", this.look);
    for (const event of FLOW_EVENTS) editor.events[on ? "on" : "off"](event, this.redraw);
    editor.comms[on ? "on" : "off"]("connect", this.look);
    editor.comms[on ? "subscribe" : "unsubscribe"](TOPICS.radios, this.onRadios);
    editor.comms[on ? "subscribe" : "unsubscribe"](TOPICS.traffic, this.onTraffic);
  }

  /** The radios whose traffic is shown. Null when the sidebar needs no updates at all. */
  private get wish(): string[] | null {
    if (!editor.user.hasPermission(PERMISSIONS.read)) return null;
    const cards = [...this.cards];
    if (this.onScreen && !document.hidden)
      return cards.filter(([, card]) => card.shownTraffic).map(([id]) => id);
    return cards.some(([, card]) => card.isConnected && card.listening) ? [] : null;
  }

  private readonly now = (): number => Date.now() + this.clockOffsetMs;

  private readonly look = (): void => {
    if (!editor.user.hasPermission(PERMISSIONS.read)) this.distrust(text("notices.noAccess"));
    this.lease.set(this.wish);
  };

  private readonly redraw = (): void => {
    if (this.lease.isHeld) this.requestUpdate();
  };

  private readonly onRadios = (_topic: string, snapshot: Snapshot): void => this.receive(snapshot);

  private readonly onTraffic = (_topic: string, batch: TrafficBatch): void => {
    const card = this.cards.get(batch.id);
    if (this.lease.isHeld && card?.model.view.generation === batch.generation) card.shownTraffic?.add(batch);
  };

  private readonly receive = (snapshot: Snapshot): void => {
    if (!this.lease.isHeld) return;
    if (snapshot.run !== this.snapshot?.run || snapshot.revision > this.snapshot.revision)
      this.snapshot = snapshot;
    this.clockOffsetMs = snapshot.time - Date.now();
    this.trouble = undefined;
    this.requestUpdate();
  };

  private distrust(reason: string): void {
    this.trouble = reason;
    this.requestUpdate();
  }
}

function noRadios(withSteps: boolean): TemplateResult {
  const steps = html`<ol>
      ${["add", "choose", "deploy"].map((step) => html`<li>${text(`empty.${step}`)}</li>`)}
    </ol>
    <p>${text("empty.examples")}</p>`;
  return html`<div class="si48xx-empty">
    <i class="fa fa-podcast" aria-hidden="true"></i>
    <h2>${text("empty.title")}</h2>
    ${withSteps ? steps : nothing}
  </div>`;
}

function notRunningRow({ name, reason }: NotRunning): TemplateResult {
  return html`<p class="si48xx-not-running">
    <b>${name || text("title")}</b> ${text(`notRunning.${reason}`)}
  </p>`;
}

define(SIDEBAR_TAG, Sidebar);

declare global {
  interface HTMLElementTagNameMap {
    [SIDEBAR_TAG]: Sidebar;
  }
}
