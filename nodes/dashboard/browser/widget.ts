// The face's host on a Dashboard page.
import "../../face";
import { type Face, FACE_TAG } from "../../face/contract";
import { WIDGET_TAG } from "../contract";
import { Link, type Placement } from "./link";

/** Dashboard's theme colours are three numbers each. */
const STYLE = `
  :host {
    display: block;
    grid-row: 1 / -1;
    min-width: 0;
  }
  ${FACE_TAG} {
    --si48xx-background: rgb(var(--v-theme-group-background));
    --si48xx-text: rgb(var(--v-theme-on-group-background));
    --si48xx-accent: rgb(var(--v-theme-primary));
  }`;

class Widget extends HTMLElement {
  /** The loader sets it before the element is on the page. */
  declare readonly placement: Placement;
  private readonly face = document.createElement(FACE_TAG) as HTMLElement & Face;
  private link: Link | undefined;

  constructor() {
    super();
    const style = Object.assign(document.createElement("style"), { textContent: STYLE });
    this.attachShadow({ mode: "open" }).append(style, this.face);
  }

  connectedCallback(): void {
    const { face } = this;
    const link = new Link(this.placement, {
      show: ({ name, hide, view, trouble }) => Object.assign(face, { name, hide, view, trouble }),
      refuse: (text) => face.showRefusal(text),
    });
    this.link = link;
    this.textContent = "";
    face.send = (name, msg) => link.send(name, msg);
  }

  disconnectedCallback(): void {
    this.link?.close();
  }
}

customElements.define(WIDGET_TAG, Widget);
