import { RADIO_DEFAULTS } from "../../src/wanted/options";
import { registerDialog } from "../shared/editor/dialog";
import type { ProfileSource } from "../shared/editor/radio-profile";
import { nodes, t } from "../shared/editor/red";
import { textOf } from "../shared/editor/stored";
import { CONFIG_TYPE } from "../shared/radio-config";
import { FIELDS } from "./editor/fields";
import { isSimulated, profileOf } from "./editor/profile";

/** Offers "Radio 2" for a new radio beside another, so that the two can be told apart. */
function suggestName(id: string): void {
  if (nodes.node(id)) return;
  const taken: unknown[] = [];
  nodes.eachConfig(({ type, name }) => {
    if (type === CONFIG_TYPE) taken.push(name);
  });
  if (taken.length === 0) return;
  let number = taken.length + 1;
  while (taken.includes(t("label.numbered", { number }))) number += 1;
  $("#node-config-input-name").val(t("label.numbered", { number }));
}

registerDialog(
  {
    prefix: "node-config-input",
    fields: FIELDS,
    contextOf: (fields) => ({ fields, radio: profileOf(fields) }),
    onOpen: ({ id }) => suggestName(id),
  },
  {
    ...({ profileOf } satisfies ProfileSource),
    category: "config",
    label() {
      const name = textOf(this.name) || textOf(this.part) || RADIO_DEFAULTS.part;
      return isSimulated(this) ? t("label.simulated", { name }) : name;
    },
  },
);
