// The face's host on a Dashboard page.
import { css } from "lit";
import { RadioFace } from "../../face";
import { WIDGET_TAG } from "../contract";
import { Link, type Placement } from "./link";

/** A colour that the user has set on the widget's class wins over the theme's, which is three numbers. */
const STYLE = css`
  :host {
    --host-background: var(--si48xx-background, rgb(var(--v-theme-group-background)));
    --host-text: var(--si48xx-text, rgb(var(--v-theme-on-group-background)));
    --host-accent: var(--si48xx-accent, rgb(var(--v-theme-primary)));
    display: block;
    grid-row: 1 / -1;
    margin: -4px;
    padding: 4px;
  }
  si48xx-face {
    --si48xx-background: var(--host-background);
    --si48xx-text: var(--host-text);
    --si48xx-accent: var(--host-accent);
  }
`;

class Widget extends HTMLElement {
  static readonly observedAttributes = ["disabled"];
  /** The loader sets it before the element is on the page. */
  declare readonly placement: Placement;
  private readonly face = new RadioFace();
  private link: Link | undefined;

  constructor() {
    super();
    const style = Object.assign(document.createElement("style"), { textContent: STYLE.cssText });
    this.attachShadow({ mode: "open" }).append(style, this.face);
  }

  connectedCallback(): void {
    const { face } = this;
    const link = new Link(this.placement, {
      show: (shown) => Object.assign(face, { view: undefined }, shown),
      refuse: (text) => face.showRefusal(text),
    });
    this.link = link;
    this.textContent = "";
    face.send = (name, msg) => link.send(name, msg);
    face.now = () => link.now();
  }

  attributeChangedCallback(): void {
    this.face.readOnly = this.hasAttribute("disabled");
  }

  disconnectedCallback(): void {
    this.link?.close();
    this.face.view = undefined;
  }
}

customElements.define(WIDGET_TAG, Widget);
