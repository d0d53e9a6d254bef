// The presets of deleted radios, which are offered to the others. Their files stay, because Undo may bring them back.
import { readdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { NodeAPI } from "node-red";
import { modeOfFrequency } from "../../../src/protocol/modes";
import type { Radio } from "../../../src/radio/radio";
import type { NumberedPreset, Preset } from "../../../src/wanted/options";
import { isCopyOf, placeBeside } from "../../../src/wanted/presets";
import { isSamePreset, missingFrom } from "../../../src/wanted/removed-presets";
import { readLists, readSlots, slotsOf } from "../../../src/wanted/stored-presets";
import { deployedIds, deployedNodes, userFolderOf } from "../../shared/deployed";
import { isFields } from "../../shared/values";
import { readIfPresent, replaceFile } from "../memory/disk";
import { idOfFile, pathFor } from "../memory/file-store";
import { fromText, type Records, toText } from "../memory/records";
import type { Offer } from "./contract";

export interface OpenOffer {
  readonly offer: Offer;
  /** Taken, it is offered to no radio again. Declined, it is still offered to the others. */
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

export async function offersTo(RED: NodeAPI, radioId: string, radio: Radio): Promise<OpenOffer[]> {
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
  const found = await Promise.all(files.map((file) => open(join(folder, file), radioId, radio)));
  return found.flatMap((each) => each ?? []);
}

async function open(path: string, radioId: string, radio: Radio): Promise<OpenOffer | undefined> {
  const records = await recordsIn(path);
  const stored = isFields(records.presets) ? records.presets : {};
  const declinedBy: unknown[] = Array.isArray(stored.declinedBy) ? stored.declinedBy : [];
  if (stored.takenBy !== undefined || declinedBy.includes(radioId)) return undefined;
  const { add, remove, removed, isWhole } = planFor(radio, stored);
  if (add.length + remove.length + removed.length === 0) return undefined;
  const namesOf = (presets: readonly Preset[]): string[] => presets.map(({ name }) => name);
  return {
    offer: {
      file: basename(path),
      adds: namesOf(add),
      removes: namesOf(remove),
      ...(removed.length > 0 && { removed: namesOf(removed) }),
    },
    async answer(isTaken) {
      if (isTaken) {
        // First a trial, so that a list that is too full is left as it is.
        placeBeside(
          radio.presets.filter((own) => !remove.some(({ number }) => number === own.number)),
          add,
        );
        const removals = remove.map(({ number }) => radio.removePreset(number));
        await Promise.all([...removals, radio.addPresets(add, removed)]);
      } else await radio.addPresets([], [...add, ...removed]);
      // What this radio cannot receive stays on offer to the others.
      const note = isTaken && isWhole ? { takenBy: radioId } : { declinedBy: [...declinedBy, radioId] };
      await replaceFile(path, toText({ ...records, presets: { ...stored, ...note } }));
    },
  };
}

type Plan = Record<"add" | "remove" | "removed", NumberedPreset[]> & { isWhole: boolean };

/** A radio whose list is still just its rows also drops those rows that the user had removed from the other. */
function planFor(radio: Radio, stored: unknown): Plan {
  const { presets, removedPresets, part } = radio;
  const theirs = readLists(stored);
  const { slots } = readSlots(stored);
  const wasRemoved = (preset: Preset): boolean =>
    slots.some(({ replaces }) => isSamePreset(replaces, preset));
  const isReceivable = ({ frequencyKHz }: Preset): boolean =>
    part.modes.some((mode) => mode === modeOfFrequency(frequencyKHz));
  // One that the user has removed from this radio is not offered again.
  const isNew = (preset: Preset): boolean =>
    ![...presets, ...removedPresets].some((own) => isCopyOf(preset, own));
  return {
    add: theirs.presets.filter(isReceivable).filter(isNew),
    remove:
      slotsOf(presets, radio).length === 0 ? missingFrom(theirs.presets, presets).filter(wasRemoved) : [],
    removed: missingFrom([...presets, ...removedPresets, ...theirs.presets], theirs.removedPresets).filter(
      isReceivable,
    ),
    isWhole: theirs.presets.every(isReceivable),
  };
}
