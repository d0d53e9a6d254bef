import { quote } from "../../src/errors";
import { ALARM_DEFAULTS } from "../../src/wanted/alarm";
import { HIGHEST_PRESET } from "../../src/wanted/presets";
import { tuneTo } from "../../src/wanted/tune";
import { readSeconds } from "../shared/durations";
import { checkboxes } from "../shared/editor/controls";
import { blankChoice, type Context, type Control, worded } from "../shared/editor/field";
import { registerFlowNode } from "../shared/editor/flow-node";
import { fetchStoredPresets, playablePresets, presetChoices, runningRadio } from "../preset/editor/known";
import { nodes, t } from "../shared/editor/red";
import { holdsVariable, reasonAgainst } from "../shared/editor/stored";
import { isBlank, isVariable, readBoolean, unlessRefused } from "../shared/values";
import { DAYS } from "./contract";
import { isMissing, readAlarmMinutes, readAlarmVolume, readStation } from "./request";
import { readDays, readStartTimes, readTime, timesText } from "./times";

/** A bad station is no error, since the alarm rings all the same. */
function stationWarning(context: Context): string | undefined {
  const { radio, fields } = context;
  if (isBlank(fields.station) || isVariable(fields.station)) return undefined;
  const presets = playablePresets(context);
  const station = unlessRefused(() => readStation(fields.station, presets));
  if (station === undefined) return undefined;
  if (typeof station === "number" && station > HIGHEST_PRESET)
    return reasonAgainst(() => tuneTo(station)(radio.wanted, radio));
  return isMissing(station, presets) ? t("unknownStation", { station: quote(station) }) : undefined;
}

function volumeWarning({ fields, radio: { options } }: Context): string | undefined {
  const volume = unlessRefused(() => readAlarmVolume(fields.volume, "")) ?? ALARM_DEFAULTS.volume;
  return volume > options.maxVolume ? t("aboveMaximum", { maxVolume: options.maxVolume }) : undefined;
}

/** Says what a page or a message has changed since the deploy. */
function changeWarning(context: Context): string | undefined {
  const { fields } = context;
  const row = runningRadio(context)?.alarms.find(({ id }) => id === fields.id);
  const deployed = unlessRefused(() => readStartTimes({ ...nodes.node(fields.id) }));
  if (!row || !deployed) return undefined;
  const word = (key: string): string => t(`status.${key}`);
  const times = timesText(row, word);
  if (times === timesText(deployed, word)) return undefined;
  return t("inForce", {
    inForce: row.enabled && !deployed.enabled ? `${word("enabled")} · ${times}` : times,
  });
}

const hasTime = ({ fields }: Context): boolean => !isBlank(fields.at);

function dayBoxes(element: HTMLElement, stored: unknown): Control {
  const ticked = unlessRefused(() => readStartTimes({ days: stored }).days) ?? [];
  return checkboxes(element, stored, worded("days", DAYS)(), ticked);
}

registerFlowNode({
  onOpen: fetchStoredPresets,
  fields: {
    at: { check: readTime, warning: changeWarning },
    days: {
      initial: "daily",
      control: dayBoxes,
      matters: hasTime,
      check: (days, label, context) => !hasTime(context) || holdsVariable(days) || readDays(days, label),
    },
    enabled: {
      default: true,
      choices: worded("enabled", [true, false]),
      check: readBoolean,
      matters: hasTime,
    },
    station: {
      choices: (context) => [blankChoice("station"), ...presetChoices(context)],
      warning: stationWarning,
    },
    volume: { placeholder: ALARM_DEFAULTS.volume, check: readAlarmVolume, warning: volumeWarning },
    seconds: { placeholder: ALARM_DEFAULTS.seconds, check: readSeconds },
    snoozeMinutes: { placeholder: ALARM_DEFAULTS.snoozeMinutes, check: readAlarmMinutes },
    minutes: { placeholder: ALARM_DEFAULTS.minutes, check: readAlarmMinutes },
  },
  label: ({ station }) => t(station ? "label.station" : "label.blank", { station }),
});
