import type { Request, RequestHandler } from "express";
import type { Node, NodeAPI } from "node-red";
import { quote, refusal } from "../../../src/errors";
import type { NumberedPreset } from "../../../src/wanted/options";
import { isSamePreset, underOldNames } from "../../../src/wanted/removed-presets";
import { readLists } from "../../../src/wanted/stored-presets";
import { PATHS, PERMISSIONS } from "../../shared/admin";
import { definitionIdOf, deployedNodes, userFolderOf } from "../../shared/deployed";
import { guarded } from "../../shared/route";
import { type Fields, unlessRefused } from "../../shared/values";
import type { OpenDevice } from "../device";
import { pathFor } from "../memory/file-store";
import type { PresetState } from "./contract";
import { offersTo, type OpenOffer, recordsIn } from "./offers";
import { readRecord } from "./receipt";
import { filledRowsOf, readPreset } from "./rows";

export interface Running {
  readonly node: Node;
  /** With its variables replaced. */
  readonly dialog: Fields;
  readonly opened: Promise<OpenDevice>;
}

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
      renamedPresets: underOldNames(readLists(records.presets)),
      deployedRows: radio ? deployedRowsOf(RED, radio) : [],
      sharesRows: [...running].filter(({ node }) => definitionIdOf(node) === definitionId).length > 1,
      offers: (await offersOf(radio)).map(({ offer }) => offer),
      takenOut: device ? stillOut(device) : [],
    };
  }

  async function offersOf(radio?: Running): Promise<OpenOffer[]> {
    const opened = await radio?.opened;
    return radio && opened?.isUsable ? offersTo(RED, radio.node.id, opened.device.radio) : [];
  }

  async function answerOffer({ id, file }: Request["params"], isTaken: boolean): Promise<void> {
    const open = (await offersOf(find(String(id)))).find(({ offer }) => offer.file === file);
    if (!open) throw refusal(`${quote(file)} is no longer on offer to this radio. Reload the editor.`);
    await open.answer(isTaken);
  }

  async function answerTakenOut({ id }: Request["params"], putsBack: boolean): Promise<void> {
    const opened = await find(String(id))?.opened;
    if (!opened) throw refusal(`No radio with the id ${quote(id)} is deployed. Reload the editor.`);
    // At once, so that each gets its old number where that is free.
    if (putsBack) await opened.device.radio.addPresets(stillOut(opened));
    opened.takenOut = [];
  }

  const route = (permission: string, act?: (request: Request) => Promise<void>): RequestHandler[] =>
    guarded(RED, permission, async (request, response) => {
      await act?.(request);
      response.json(await stateOf(String(request.params.id)));
    });
  RED.httpAdmin.get(`/${PATHS.presets}/:id`, route(PERMISSIONS.read));
  for (const [path, answer] of Object.entries({ "offers/:file": answerOffer, "taken-out": answerTakenOut }))
    RED.httpAdmin
      .route(`/${PATHS.presets}/:id/${path}`)
      .post(route(PERMISSIONS.write, ({ params }) => answer(params, true)))
      .delete(route(PERMISSIONS.write, ({ params }) => answer(params, false)));
}

function stillOut({ takenOut, device: { radio } }: OpenDevice): NumberedPreset[] {
  const { removedPresets } = radio;
  return takenOut.filter((preset) => removedPresets.some((other) => isSamePreset(other, preset)));
}

function deployedRowsOf(RED: NodeAPI, { node, dialog }: Running): PresetState["deployedRows"] {
  const definition = deployedNodes(RED).find(({ id }) => id === definitionIdOf(node)) as Fields | undefined;
  if (!Array.isArray(definition?.presets)) return [];
  const replaced = filledRowsOf(dialog.presets);
  return filledRowsOf(definition.presets).flatMap((row, place) => {
    const preset = unlessRefused(() => readPreset(replaced[place] ?? {}));
    return preset ? { row, preset } : [];
  });
}
