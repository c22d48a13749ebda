import { isJsonLine } from "../../../core/agents";
import { ReckonError } from "../../../core/base";
import type { ReadOptions } from "../../../core/data";

/** Enough of a file to tell its kind, and to show its first rows. */
export const START_BYTES = 1 << 17;

/** Whether a file can be read line by line. Unless it may grow, one line of JSON is a document. */
export function hasRowsByLine(
  path: string,
  start: string,
  { format }: ReadOptions,
  mayGrow: boolean,
): boolean {
  if (format && format !== "json") return format === "delimited";
  if (start.slice(0, 512).includes("\0")) return false;
  const text = start.trimStart();
  if (format || /\.(json|jsonl|ndjson)$/i.test(path) || /^\[?\s*\{\s*"/.test(text)) {
    const [first, second] = text.split("\n", 2);
    if (!mayGrow) return isJsonLine(first) && isJsonLine(second ?? "");
    return second === undefined ? !first.startsWith("[") : isJsonLine(first);
  }
  return !/\.(xlsx?|arff|dfn|dat)$/i.test(path) && !/^@relation\s/i.test(text);
}

export function cannotFollow(path: string): ReckonError {
  return new ReckonError("Only a text log, delimited text or JSON Lines can be followed.", {
    file: path,
    hint: "Replay this file, or have it written with one row on each line.",
  });
}
