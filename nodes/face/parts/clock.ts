// What the display, the night screen, the cover and the alarms share.
import { html, nothing, type TemplateResult } from "lit";
import { icon, ICONS } from "../icons";
import type { FaceModel } from "../model";
import { strings } from "../strings";
import { timeParts } from "../time";

/** The digits can be larger than the "am" or "pm". */
export function largeTime(minutes: number): TemplateResult {
  const [digits, half] = timeParts(minutes);
  return html`<span class="time"><span class="digits">${digits}</span> ${half}</span>`;
}

/** Undefined if the radio has no alarm with a time: a flow may still ring it, so "No alarm" could be wrong. */
export function nextAlarm({ view, clock }: FaceModel): TemplateResult | undefined {
  const { nextAlarm: next, alarms } = view;
  if (!next)
    return alarms.length > 0 ? html`<span class="next-alarm">${strings.alarms.none}</span>` : undefined;
  const left = clock.timeUntil(next);
  return html`<span class="next-alarm row">
    <span class="row" role="img" aria-label=${strings.alarms.next}>${icon(ICONS.alarm)}</span>
    <span><b>${clock.dayAndTimeAt(next)}</b>${left ? `, ${left}` : nothing}</span>
  </span>`;
}
