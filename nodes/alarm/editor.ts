import { quote } from "../../src/errors";
import { ALARM_DEFAULTS } from "../../src/wanted/alarm";
import { HIGHEST_PRESET } from "../../src/wanted/presets";
import { tuneTo } from "../../src/wanted/tune";
import { readSeconds } from "../shared/durations";
import { type Context, fieldText } from "../shared/editor/field";
import { registerFlowNode } from "../shared/editor/flow-node";
import { fetchStoredPresets, playablePresets, presetChoices } from "../shared/editor/presets";
import { t } from "../shared/editor/red";
import { isVariable, reasonAgainst, unlessRefused } from "../shared/editor/stored";
import { isBlank } from "../shared/values";
import { missingStation, readAlarmMinutes, readAlarmVolume, readStation } from "./request";

/** A bad station is no error, since the alarm rings all the same. */
function stationWarning(context: Context): string | undefined {
  const { radio, fields } = context;
  if (isBlank(fields.station) || isVariable(fields.station)) return undefined;
  const presets = playablePresets(context);
  const station = unlessRefused(() => readStation(fields.station, presets));
  if (typeof station === "number" && station > HIGHEST_PRESET)
    return reasonAgainst(() => tuneTo(station)(radio.wanted, radio));
  const missing = missingStation(fields.station, presets);
  return missing === undefined ? undefined : t("unknownStation", { station: quote(missing) });
}

function volumeWarning({ fields, radio: { options } }: Context): string | undefined {
  const volume = unlessRefused(() => readAlarmVolume(fields.volume, "")) ?? ALARM_DEFAULTS.volume;
  return volume > options.maxVolume ? t("aboveMaximum", { maxVolume: options.maxVolume }) : undefined;
}

registerFlowNode({
  onOpen: fetchStoredPresets,
  fields: {
    station: {
      choices: (context) => [{ value: "", label: fieldText("station", "blank") }, ...presetChoices(context)],
      warning: stationWarning,
    },
    volume: { check: readAlarmVolume, warning: volumeWarning },
    seconds: { check: readSeconds },
    snoozeMinutes: { check: readAlarmMinutes },
    minutes: { check: readAlarmMinutes },
  },
  label: ({ station }) => t(station ? "label.station" : "label.blank", { station }),
});
