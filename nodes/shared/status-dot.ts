import type { Node, NodeAPI, NodeStatus } from "node-red";
import type { Radio } from "../../src/radio/radio";
import type { State, Status } from "../../src/radio/status";
import type { Progress } from "../../src/radio/jobs/search-result";

export interface DotContext {
  readonly radio: Radio;
  readonly status: Status;
  /** "scanning 45%" while a seek or scan runs. */
  readonly search: string | null;
  /** The payload of the node's last reply, and that message's topic. */
  readonly last?: { readonly payload: unknown; readonly topic: unknown };
  /** A text under `status` in the catalogue. */
  readonly word: (key: string) => string;
}

/** The parts of the text, most important first. Those that are false, null or empty are left out. */
export type Parts = readonly (string | false | null | undefined)[];
export type Subject<Settings> = (context: DotContext & { readonly dialog: Settings }) => Parts;

const LOOKS: Readonly<Record<State, NodeStatus>> = {
  on: { fill: "green", shape: "dot" },
  starting: { fill: "yellow", shape: "ring" },
  off: { fill: "grey", shape: "ring" },
  fault: { fill: "red", shape: "ring" },
};

const WARNING: NodeStatus = { fill: "yellow", shape: "dot" };

/** About as wide as a node with its wires. */
const LONGEST_TEXT = 30;
const WHERE = /( at address 0x11)? on (the simulated bus|\/dev\/i2c-\d+|GPIO\d+ and GPIO\d+)/;
const REFUSAL_SHOWN_MS = 5000;

/** The first clause of an error, without the device. The whole of it is in the log. */
function causeOf(error: string): string {
  const [cause = error] = error.replace(WHERE, "").split(/[.:,;] /);
  return cause;
}

/** Cuts the first part short if it must, and adds the others that fit. */
function fitted(parts: Parts): string {
  const [first = "", ...rest] = new Set(parts.filter((part): part is string => !!part));
  const letters = Array.from(first);
  const cut = letters.slice(0, LONGEST_TEXT - 1).join("");
  let text = letters.length > LONGEST_TEXT ? `${cut.trimEnd()}…` : first;
  for (const part of rest) {
    const longer = `${text} · ${part}`;
    if (longer.length <= LONGEST_TEXT) text = longer;
  }
  return text;
}

export function noRadioDot(RED: NodeAPI): NodeStatus {
  return { ...LOOKS.fault, text: RED._("status.noRadio") };
}

/** The dot under a flow node: the radio's state and the node's subject, or for a moment why it refused a message. */
export class StatusDot {
  private radio: Radio | undefined;
  private status: Status | undefined;
  private progress: Progress | null = null;
  private last: DotContext["last"];
  private readonly words: Record<string, string> = {};
  private shown: string | undefined;
  private flashing: NodeJS.Timeout | undefined;

  constructor(
    private readonly RED: NodeAPI,
    private readonly node: Node,
    private readonly subject: (context: DotContext) => Parts,
    private readonly missingPreset: (radio: Radio) => string | number | undefined = () => undefined,
  ) {}

  /** Returns what stops it. */
  follow(radio: Radio): () => void {
    this.radio = radio
      .on("status", this.onStatus)
      .on("progress", this.onProgress)
      .on("presets", this.showRadio);
    this.onStatus(radio.status);
    return () => {
      radio.off("status", this.onStatus).off("progress", this.onProgress).off("presets", this.showRadio);
      clearTimeout(this.flashing);
      this.status = undefined;
    };
  }

  noteReply(payload: unknown, topic: unknown): void {
    this.last = { payload, topic };
    this.showRadio();
  }

  flash(refusal: string): void {
    if (!this.status) return;
    this.show({ ...WARNING, text: fitted([causeOf(refusal)]) });
    this.flashing = setTimeout(this.showRadio, REFUSAL_SHOWN_MS);
  }

  private readonly onStatus = (status: Status): void => {
    this.status = status;
    this.showRadio();
  };

  private readonly onProgress = (progress: Progress | null): void => {
    this.progress = progress;
    this.showRadio();
  };

  private readonly word: DotContext["word"] = (key) => (this.words[key] ??= this.RED._(`status.${key}`));

  readonly showRadio = (): void => {
    const { radio, status, progress, last, word } = this;
    if (!radio || !status) return;
    const { state, error, simulated } = status;
    const missing = error ? undefined : this.missingPreset(radio);
    if (missing !== undefined) {
      this.show({ ...WARNING, text: fitted([`${missing}: ${word("noPreset")}`]) });
      return;
    }
    const search = progress && `${word(progress.search)} ${Math.floor(progress.done * 20) * 5}%`;
    const parts = error ? [causeOf(error)] : this.subject({ radio, status, search, last, word });
    const isBusy = search !== null && parts.includes(search);
    const text = fitted([...parts, state !== "on" && !error && word(state), simulated && word("simulated")]);
    this.show({ ...(isBusy ? { fill: "blue", shape: "dot" } : LOOKS[state]), text });
  };

  private show(dot: NodeStatus): void {
    clearTimeout(this.flashing);
    const look = `${dot.fill} ${dot.shape} ${dot.text}`;
    if (look !== this.shown) this.node.status(dot);
    this.shown = look;
  }
}
