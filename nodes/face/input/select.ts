import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { displayRange } from "../../../src/protocol/modes";
import type { BandInfo } from "../../../src/radio/radio";
import type { Follower } from "./follower";

export type Choice = readonly [value: string, label: string];

interface Select {
  readonly label: string;
  readonly choices: readonly Choice[];
  readonly value: string | null;
  readonly disabled: boolean;
  readonly title?: string;
}

export function select(follower: Follower<string>, options: Select): TemplateResult {
  const { label, choices, disabled, title } = options;
  const shown = follower.shown(options.value);
  const all = choices.some(([value]) => value === shown) ? choices : [[shown ?? "", shown], ...choices];
  return html`<select
    aria-label=${label}
    title=${title ?? nothing}
    ?disabled=${disabled}
    @change=${({ target }: Event) => follower.move((target as HTMLSelectElement).value)}
  >
    ${all.map(([value, text]) => html`<option value=${value} .selected=${live(value === shown)}>${text}</option>`)}
  </select>`;
}

export function bandChoice({ name, mode, bottomKHz, topKHz }: BandInfo): Choice {
  return [name, `${name} · ${displayRange(mode, bottomKHz, topKHz)}`];
}
