// Runs as the script of a Dashboard template. It loads the widget, and puts it on the page.
import { WIDGET_TAG } from "../contract";
import type { PageSocket, Placement } from "./link";

/** The Vue component that Dashboard makes of the template. */
interface Template {
  readonly id: string;
  readonly props: { readonly script: string; readonly height?: number | string | null };
  readonly setup: { readonly basePath: string };
  readonly $socket: PageSocket;
  readonly $el: HTMLElement;
  readonly $watch: (read: () => boolean, act: (value: boolean) => void, options: { immediate: true }) => void;
}

type Keeper = Window & { si48xxWidgets?: Map<string, HTMLElement> };

const SCRIPT_ID = "si48xx-face-script";
const RETRY_MS = 3000;

function load(url: string): void {
  const loaded = document.getElementById(SCRIPT_ID);
  if (loaded instanceof HTMLScriptElement) {
    // The package has been updated, and a page cannot replace an element's code.
    if (loaded.src !== url) location.reload();
    return;
  }
  const script = Object.assign(document.createElement("script"), { id: SCRIPT_ID, src: url });
  script.onerror = () => {
    script.remove();
    for (const widget of document.querySelectorAll(WIDGET_TAG))
      widget.textContent = "The radio's controls did not load. Trying again…";
    setTimeout(() => load(url), RETRY_MS);
  };
  document.head.append(script);
}

export function mount({ id, props, setup, $socket, $el, $watch }: Template): void {
  const dashboardUrl = new URL(`${setup.basePath}/`, location.href).href;
  load(new URL(props.script, dashboardUrl).href);
  // Dashboard builds its templates again at each deploy. The widget is kept, with its typing and its sound.
  const widgets = ((window as Keeper).si48xxWidgets ??= new Map<string, HTMLElement>());
  const placement: Placement = { id, socket: $socket, dashboardUrl };
  const widget = widgets.get(id) ?? Object.assign(document.createElement(WIDGET_TAG), { placement });
  widgets.set(id, widget);
  // Only with a fixed height: inside a box that scrolls, a refusal cannot stay in the window.
  const setScrolling = (isFixed: boolean): void => void (widget.style.overflow = isFixed ? "auto" : "");
  $watch(() => Number(props.height) > 0, setScrolling, { immediate: true });
  // Beside the template and not in it, so that it also keeps the focus where Dashboard keeps the cell.
  const cell = $el.parentElement;
  if (!cell || widget.parentElement === cell) return;
  // A cell that scrolls would cut off focus rings and the layout editor's handles.
  cell.style.overflow = "visible";
  cell.append(widget);
}
