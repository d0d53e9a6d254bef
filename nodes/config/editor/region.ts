import { REGION_NAMES, REGIONS } from "../../../src/wanted/regions";
import { type Choice, type Context, type Field, worded } from "../../shared/editor/field";
import { t } from "../../shared/editor/red";
import { textOf } from "../../shared/editor/stored";
import { unlessRefused } from "../../shared/values";
import { guessRegion } from "../guess-region";
import { RADIO_READERS } from "../settings";

/** A radio from before there were regions has its de-emphasis filled in, and that is folded away. */
function deemphasisWarning({ fields, radio }: Context): string | undefined {
  const { region } = radio.options;
  if (!region || !textOf(fields.deemphasis)) return undefined;
  const filled = unlessRefused(() => RADIO_READERS.deemphasis(fields.deemphasis, ""));
  const usual = REGIONS[region].deemphasis;
  return filled && filled !== usual ? t("warnings.ownDeemphasis", { filled, usual }) : undefined;
}

export const region: Field = {
  initial: guessRegion(Intl.DateTimeFormat().resolvedOptions().timeZone, navigator.language),
  choices: worded("region", REGION_NAMES),
  warning: deemphasisWarning,
};

/** For a field that the region decides while it is blank. The blank choice says what that comes to. */
export function byRegion(
  key: "band" | "deemphasis",
  choices: (context: Context) => readonly Choice[],
): Field {
  return {
    default: "",
    choices: (context) => {
      const { options } = context.radio;
      const label = t(`fields.${key}.${options.region ? "byRegion" : "byDefault"}`, { value: options[key] });
      return [{ value: "", label }, ...choices(context)];
    },
  };
}
