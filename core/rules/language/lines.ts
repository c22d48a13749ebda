import { countUpTo } from "../../base";

/** The offset at which each line of `text` starts. */
export function findLineStarts(text: string): number[] {
  const starts = [0];
  for (const ending = /\r\n?|\n/g; ending.test(text);) starts.push(ending.lastIndex);
  return starts;
}

/** The line and column of an offset, counted from 1. */
export function placeOf(
  lineStarts: readonly number[],
  offset: number,
): { line: number; column: number } {
  const low = stretchAt(lineStarts, offset);
  return { line: low + 1, column: offset - lineStarts[low] + 1 };
}

/** The index of the last of some rising offsets that is not after `offset`. The first is 0. */
export function stretchAt(starts: readonly number[], offset: number): number {
  return Math.max(0, countUpTo(starts, offset) - 1);
}

/** For each stretch of a text, the line on which its author wrote it. */
export interface LineMap {
  starts: number[];
  lines: number[];
}

/** The line that a user is told for an offset in a ruleset's text: in the XML, if that was given. */
export function lineAt(
  { lineStarts, xmlLines }: { lineStarts: number[]; xmlLines?: LineMap },
  offset: number,
): number {
  return xmlLines
    ? xmlLines.lines[stretchAt(xmlLines.starts, offset)]
    : stretchAt(lineStarts, offset) + 1;
}
