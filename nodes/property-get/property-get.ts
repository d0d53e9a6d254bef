import { propertySubject } from "../shared/property-subject";
import { readPropertyName } from "../shared/property-values";
import { defineRadioNode } from "../shared/radio-node";

export = defineRadioNode<{ property?: unknown }, string>({
  type: "si48xx-property-get",
  read: ({ topic }, { dialog }) => readPropertyName(dialog.property, topic),
  obey: async (name, { radio }) => ({ payload: await radio.get(name) }),
  onlyReads: true,
  subject: propertySubject,
});
