import type { Request, RequestHandler } from "express";
import type { Node, NodeAPI } from "node-red";
import { isRefusal, messageOf, quote, refusal } from "../../../src/errors";
import type { Fields } from "../../shared/values";
import { PERMISSIONS } from "../../sidebar/contract";
import type { OpenDevice } from "../device";
import { deployedNodes, definitionIdOf, userFolderOf } from "../../shared/deployed";
import { pathFor } from "../memory/file-store";
import { type Offer, PRESETS_PATH, type PresetState } from "./contract";
import { leftBehind, recordsIn } from "./left-behind";
import { readRecord } from "./record";
import { filledRowsOf, readPreset } from "./rows";
import { carryOut, planFor } from "./take";

export interface Running {
  readonly node: Node;
  /** With its variables replaced. */
  readonly dialog: Fields;
  readonly opened: Promise<OpenDevice>;
}

const HTTP = { refused: 409, broken: 500 } as const;

/** Each route answers with the radio's `PresetState`, or else with `{ error }`. */
export function addPresetRoutes(RED: NodeAPI, running: ReadonlySet<Running>): void {
  /** By its own id, or by that of its config node in a subflow with one instance. */
  const find = (id: string): Running | undefined => {
    const found = [...running].filter(({ node }) => node.id === id || definitionIdOf(node) === id);
    return found.length === 1 ? found[0] : undefined;
  };

  async function stateOf(id: string): Promise<PresetState> {
    const radio = find(id);
    const definitionId = radio ? definitionIdOf(radio.node) : id;
    const device = await radio?.opened;
    const { userDir } = userFolderOf(RED);
    const records =
      device?.memory?.records ?? (userDir ? await recordsIn(pathFor(userDir, radio?.node.id ?? id)) : {});
    return {
      record: readRecord(records.presets),
      deployedRows: radio ? deployedRowsOf(RED, radio) : [],
      sharesRows: [...running].filter(({ node }) => definitionIdOf(node) === definitionId).length > 1,
      offers: radio ? await offersTo(RED, radio) : [],
    };
  }

  async function answerOffer({ params }: Request, isTaken: boolean): Promise<void> {
    const radio = find(String(params.id));
    const offer = radio && (await leftBehind(RED, radio.node.id)).find(({ file }) => file === params.file);
    if (!offer)
      throw refusal(`${quote(params.file)} is no longer on offer to this radio. Reload the editor.`);
    const { device } = await radio.opened;
    const plan = planFor(device.radio, offer.record);
    if (isTaken) await carryOut(device.radio, plan);
    // What this radio cannot receive stays on offer to the others.
    await offer.answer(isTaken && plan.isWhole);
  }

  const route = (permission: string, act?: (request: Request) => Promise<void>): RequestHandler[] => [
    RED.auth.needsPermission(permission),
    async (request, response) => {
      response.set("Cache-Control", "no-store");
      try {
        await act?.(request);
        response.json(await stateOf(String(request.params.id)));
      } catch (error) {
        response.status(isRefusal(error) ? HTTP.refused : HTTP.broken).json({ error: messageOf(error) });
      }
    },
  ];
  const offerPath = `/${PRESETS_PATH}/:id/offers/:file`;
  RED.httpAdmin.get(`/${PRESETS_PATH}/:id`, route(PERMISSIONS.read));
  RED.httpAdmin.post(
    offerPath,
    route(PERMISSIONS.write, (request) => answerOffer(request, true)),
  );
  RED.httpAdmin.delete(
    offerPath,
    route(PERMISSIONS.write, (request) => answerOffer(request, false)),
  );
}

async function offersTo(RED: NodeAPI, { node, opened }: Running): Promise<Offer[]> {
  const { device, isUsable } = await opened;
  if (!isUsable) return [];
  const offers = (await leftBehind(RED, node.id)).map(({ file, record }) => {
    const { add, remove } = planFor(device.radio, record);
    return { file, adds: add.map(({ name }) => name), removes: remove.map(({ name }) => name) };
  });
  return offers.filter(({ adds, removes }) => adds.length + removes.length > 0);
}

function deployedRowsOf(RED: NodeAPI, { node, dialog }: Running): PresetState["deployedRows"] {
  const definition = deployedNodes(RED).find(({ id }) => id === definitionIdOf(node)) as Fields | undefined;
  if (!Array.isArray(definition?.presets)) return [];
  const replaced = filledRowsOf(dialog.presets);
  return filledRowsOf(definition.presets).flatMap((row, place) => {
    try {
      return { row, preset: readPreset(replaced[place] ?? {}) };
    } catch {
      return [];
    }
  });
}
