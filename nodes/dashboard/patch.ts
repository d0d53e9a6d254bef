// The difference between two JSON values, so that only changes go to a page.
import { isRecord } from "../../src/objects";

/** `[value]` replaces, `[]` removes, and an object patches some of an object's keys. */
export type Patch = readonly [unknown?] | { readonly [key: string]: Patch };

type Keyed = Readonly<Record<string, unknown>>;

/** Undefined when nothing differs. A list that differs is sent whole. */
export function patchBetween(before: unknown, after: unknown): Patch | undefined {
  if (before === after) return undefined;
  if (after === undefined) return [];
  if (!isRecord(before) || !isRecord(after))
    return JSON.stringify(before) === JSON.stringify(after) ? undefined : [after];
  const changes = Object.keys({ ...before, ...after }).flatMap((key) => {
    const patch = patchBetween(before[key], after[key]);
    return patch ? [[key, patch] as const] : [];
  });
  return changes.length > 0 ? Object.fromEntries(changes) : undefined;
}

/** Makes a new value. What has not changed keeps its identity, so Lit does not draw it again. */
export function patched(before: unknown, patch: Patch): unknown {
  if (Array.isArray(patch)) return patch[0];
  const old = before as Keyed;
  const changed = Object.entries(patch as Record<string, Patch>).map(
    ([key, inner]) => [key, patched(old[key], inner)] as const,
  );
  const entries = Object.entries({ ...old, ...Object.fromEntries(changed) });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
