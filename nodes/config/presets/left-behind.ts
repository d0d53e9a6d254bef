// The files of radios that have been deleted. They stay on the disk, because Undo may bring their radios back.
import { readdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { NodeAPI } from "node-red";
import { type Fields, isFields } from "../../shared/values";
import { deployedNodes, deployedIds, userFolderOf } from "../../shared/deployed";
import { readIfPresent, replaceFile } from "../memory/disk";
import { idOfFile, pathFor } from "../memory/file-store";
import { fromText, type Records, toText } from "../memory/records";
import { type PresetRecord, readRecord } from "./record";

export interface LeftBehind {
  readonly file: string;
  readonly record: PresetRecord;
  /** Notes the answer in the file. Taken, it is offered to no radio again. Declined, it is still offered to the others. */
  readonly answer: (isTaken: boolean) => Promise<void>;
}

/** Empty for a file that is missing or cannot be read. */
export async function recordsIn(path: string): Promise<Records> {
  try {
    return fromText((await readIfPresent(path)) ?? "");
  } catch {
    return {};
  }
}

/** Those that are on offer to this radio. */
export async function leftBehind(RED: NodeAPI, radioId: string): Promise<LeftBehind[]> {
  const { userDir, readOnly } = userFolderOf(RED);
  if (!userDir || readOnly) return [];
  const folder = dirname(pathFor(userDir, radioId));
  const { ids, packaged } = deployedIds(deployedNodes(RED));
  const owned = new Set([...ids].map((id) => basename(pathFor(userDir, id))));
  const isLeft = (file: string): boolean => {
    const id = idOfFile(file);
    return !!id && !owned.has(file) && !packaged.some((instance) => id.startsWith(`${instance}-`));
  };

  const files = (await readdir(folder).catch(() => [])).filter(isLeft).sort();
  const found = await Promise.all(files.map((file) => open(join(folder, file), radioId)));
  return found.flatMap((each) => each ?? []);
}

async function open(path: string, radioId: string): Promise<LeftBehind | undefined> {
  const records = await recordsIn(path);
  const presets: Fields = isFields(records.presets) ? records.presets : {};
  const declinedBy: unknown[] = Array.isArray(presets.declinedBy) ? presets.declinedBy : [];
  if (presets.takenBy !== undefined || declinedBy.includes(radioId)) return undefined;
  return {
    file: basename(path),
    record: readRecord(presets),
    answer(isTaken) {
      const note = isTaken ? { takenBy: radioId } : { declinedBy: [...declinedBy, radioId] };
      return replaceFile(path, toText({ ...records, presets: { ...presets, ...note } }));
    },
  };
}
