import type { StoredArray } from "./types";

export function isArrayList(value: unknown): value is StoredArray[] {
  const isArrayEntry = (entry: Partial<StoredArray> | null): boolean =>
    Array.isArray(entry?.path) && Number.isSafeInteger(entry.count) && Number(entry.count) >= 0;
  return Array.isArray(value) && value.every(isArrayEntry);
}
