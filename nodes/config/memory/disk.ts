// File operations that a power cut cannot leave half done.
import fs from "node:fs/promises";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { decode } from "./encoding";

const NO_SUCH_FILE = ["ENOENT", "ENOTDIR"];
/** Windows and some network drives cannot sync a folder. */
const NO_FOLDER_SYNC = ["EPERM", "EISDIR", "EINVAL", "ENOTSUP"];

/** What Windows answers while a virus scanner, a backup or an editor has the file open. */
const LOCKED = ["EBUSY", "EPERM", ...(process.platform === "win32" ? ["EACCES"] : [])];
const RETRY_AFTER_MS = [25, 50, 100, 200, 400, 800, 1000, 1000, 1000];

export function isLocked(error: unknown): boolean {
  return LOCKED.includes((error as NodeJS.ErrnoException).code ?? "");
}

async function whenUnlocked<Result>(work: () => Promise<Result>): Promise<Result> {
  for (const ms of RETRY_AFTER_MS) {
    try {
      return await work();
    } catch (error) {
      if (!isLocked(error)) throw error;
    }
    await sleep(ms);
  }
  return work();
}

function ignoring(codes: readonly string[]): (error: NodeJS.ErrnoException) => undefined {
  return (error) => {
    if (!codes.includes(error.code ?? "")) throw error;
  };
}

export function readIfPresent(path: string): Promise<string | undefined> {
  return whenUnlocked(() => fs.readFile(path)).then(decode, ignoring(NO_SUCH_FILE));
}

/** In ms since 1970, and 0 when it is not known. */
export function modifiedAt(path: string): Promise<number> {
  return fs.stat(path).then(
    ({ mtimeMs }) => mtimeMs,
    () => 0,
  );
}

export function renameIfPresent(path: string, newPath: string): Promise<void> {
  return whenUnlocked(() => fs.rename(path, newPath)).catch(ignoring(NO_SUCH_FILE));
}

export async function removeIfPresent(path: string): Promise<void> {
  await whenUnlocked(() => fs.unlink(path)).then(() => syncFolder(dirname(path)), ignoring(NO_SUCH_FILE));
}

/** At every moment the file has all of its old text or all of the new. Once this resolves, the new is on the disk. */
export async function replaceFile(path: string, text: string): Promise<void> {
  const folder = dirname(path);
  const temporary = `${path}.tmp`;
  if (await fs.mkdir(folder, { recursive: true })) await syncFolder(dirname(folder));
  try {
    await whenUnlocked(() => openAndSync(temporary, "w", text));
    await whenUnlocked(() => fs.rename(temporary, path));
  } catch (error) {
    await fs.unlink(temporary).catch(() => undefined);
    throw error;
  }
  await syncFolder(folder);
}

function syncFolder(path: string): Promise<void> {
  return openAndSync(path, "r").catch(ignoring(NO_FOLDER_SYNC));
}

async function openAndSync(path: string, flags: "r" | "w", text?: string): Promise<void> {
  const handle = await fs.open(path, flags);
  try {
    if (text !== undefined) await handle.writeFile(text);
    await handle.sync();
  } finally {
    await handle.close();
  }
}
