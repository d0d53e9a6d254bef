// Runs as the script of a Dashboard template. It loads the widget, and puts it on the page.
import { isTooOld, TOO_OLD } from "../../face/old-browser";
import { type ControlState, isDisabled, SCRIPT_PATH, WIDGET_TAG } from "../contract";
import type { PageSocket, Placement } from "./link";

type ById<Item> = Readonly<Record<string, Item | undefined>>;

/** The Vue component that Dashboard makes of the template. */
interface Template {
  readonly id: string;
  readonly props: {
    readonly script: string;
    readonly group: string;
    readonly height?: number | string | null;
  };
  readonly setup: { readonly basePath: string };
  readonly $store: { readonly state: { readonly ui: Layout } };
  readonly $socket: PageSocket;
  readonly $el: HTMLElement;
  readonly $watch: (read: () => boolean, act: (value: boolean) => void, options: { immediate: true }) => void;
}

interface Layout {
  readonly widgets: ById<{ readonly state: ControlState }>;
  readonly groups: ById<ControlState>;
}

/** What outlasts a template, which Dashboard builds again at each deploy. */
const kept = window as Window & { si48xxScript?: string; si48xxWidgets?: Map<string, HTMLElement> };

const RETRY_MS = 3000;
const LOAD_WITHIN_MS = 30_000;

const isLoaded = (): boolean => customElements.get(WIDGET_TAG) !== undefined;

function addScript(fields: Partial<HTMLScriptElement>): void {
  const id = "si48xx-face-script";
  document.getElementById(id)?.remove();
  document.head.append(Object.assign(document.createElement("script"), { id }, fields));
}

/** The first address can be cached. The second is for a proxy that passes only Dashboard's own path. */
async function load(src: string, postUrl: string): Promise<void> {
  await new Promise((done) => {
    addScript({ src, onload: done, onerror: done });
    setTimeout(done, LOAD_WITHIN_MS);
  });
  if (isLoaded()) return;
  const waiting = new AbortController();
  setTimeout(() => waiting.abort(), LOAD_WITHIN_MS);
  const text = await fetch(postUrl, { method: "POST", signal: waiting.signal })
    .then((response) => (response.headers.get("content-type")?.includes("javascript") ? response.text() : ""))
    .catch(() => "");
  if (text) addScript({ text });
  if (isLoaded()) return;
  // A script that arrived and did not run will never run here.
  say(
    text
      ? TOO_OLD
      : `The radio's controls did not load from ${src}, nor by POST from ${postUrl}. Trying again…`,
  );
  if (!text) setTimeout(() => void load(src, postUrl), RETRY_MS);
}

/** It shows until the widget's own code takes over. */
function say(text: string): void {
  for (const widget of kept.si48xxWidgets?.values() ?? []) {
    widget.textContent = text;
    widget.style.overflowWrap = "break-word";
  }
}

export function mount({ id, props, setup, $store, $socket, $el, $watch }: Template): void {
  const dashboardUrl = new URL(`${setup.basePath}/`, location.href).href;
  const src = new URL(props.script, dashboardUrl).href;
  // The package has been updated, and a page cannot replace an element's code.
  if (kept.si48xxScript && kept.si48xxScript !== src) location.reload();
  if (!kept.si48xxScript && !isTooOld) void load(src, dashboardUrl + SCRIPT_PATH);
  kept.si48xxScript = src;

  // The widget is kept, with its typing and its sound.
  const widgets = (kept.si48xxWidgets ??= new Map<string, HTMLElement>());
  const placement: Placement = { id, socket: $socket, dashboardUrl };
  const widget = widgets.get(id) ?? Object.assign(document.createElement(WIDGET_TAG), { placement });
  widgets.set(id, widget);
  if (isTooOld) say(TOO_OLD);

  // Only with a fixed height: inside a box that scrolls, a refusal cannot stay in the window.
  const setScrolling = (isFixed: boolean): void => void (widget.style.overflow = isFixed ? "auto" : "");
  $watch(() => Number(props.height) > 0, setScrolling, { immediate: true });
  const { ui } = $store.state;
  $watch(
    () => isDisabled(ui.widgets[id]?.state) || isDisabled(ui.groups[props.group]),
    (isLocked) => widget.toggleAttribute("disabled", isLocked),
    { immediate: true },
  );

  // Beside the template and not in it, so that it also keeps the focus where Dashboard keeps the cell.
  const cell = $el.parentElement;
  if (!cell || widget.parentElement === cell) return;
  // A cell that scrolls would cut off focus rings and the layout editor's handles.
  cell.style.overflow = "visible";
  cell.append(widget);
}
