import type { StoredArray } from "./types";

/** Undefined if the text is damaged. */
export function parseStored(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

export function isArrayList(value: unknown): value is StoredArray[] {
  const isArrayEntry = (entry: Partial<StoredArray> | null): boolean =>
    Array.isArray(entry?.path) && Number.isSafeInteger(entry.count) && Number(entry.count) >= 0;
  return Array.isArray(value) && value.every(isArrayEntry);
}
