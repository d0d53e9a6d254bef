import type { Node } from "node-red";
import { inScale } from "../shared/property-values";
import { defineRadioNode } from "../shared/radio-node";
import { isBlank } from "../shared/values";
import {
  actionOf,
  obeyVolumeOrder,
  readVolumeOrder,
  scaleOf,
  type Settings,
  type VolumeOrder,
} from "./request";

const haveDucked = new WeakSet<Node>();

export = defineRadioNode<Settings, VolumeOrder>({
  type: "si48xx-volume",
  read: ({ payload }, { dialog }) => readVolumeOrder(payload, dialog),
  async obey(order, { radio, node, dialog }) {
    if (order.action === "duck") haveDucked.add(node);
    const reply = await obeyVolumeOrder(radio, order);
    return { ...reply, payload: inScale(reply.payload, scaleOf(dialog)) };
  },
  // After a deploy, the flow that would have restored the volume may be gone.
  attach({ radio, node }) {
    return () => {
      if (haveDucked.delete(node) && radio.status.ducked) radio.restore().catch(() => undefined);
    };
  },
  subject({ status: { volume, volumePercent, muted, ducked }, dialog, word }) {
    const level = scaleOf(dialog) === "percent" ? `${volumePercent}%` : String(volume);
    return [
      muted || ducked ? level : `${word("volume")} ${level}`,
      muted && word("muted"),
      ducked && word("ducked"),
    ];
  },
  echoFields(dialog) {
    const volume = scaleOf(dialog) === "percent" ? "volumePercent" : "volume";
    const byAction = { set: [volume, "muted"], mute: ["muted"], change: [], duck: [] };
    return isBlank(dialog.value) ? byAction[actionOf(dialog)] : [];
  },
  echoReply: ({ radio, dialog }) => ({ payload: inScale(radio.status.volume, scaleOf(dialog)) }),
});
