import { diff3Merge } from "node-diff3";
import { realigned } from "../history/realigned";

/** Each has every edit that does not clash, and its own side of those that do. */
export interface Merge {
  ours: string;
  theirs: string;
}

/** Joins two texts that were both made from `base`. Nothing clashes if the results are equal. */
export function merge(base: string | null, ours: string, theirs: string): Merge {
  if (ours === theirs || theirs === base) return { ours, theirs: ours };
  if (ours === base) return { ours: theirs, theirs };
  if (base === null) return { ours, theirs };
  const plain = mergeLines(base, ours, theirs);
  if (plain.ours === plain.theirs) return plain;
  // One longer cell moves every bar of a decision table, which is no edit of the other rows.
  return mergeLines(realigned(realigned(base, theirs), ours), ours, realigned(theirs, ours));
}

function mergeLines(base: string, ours: string, theirs: string): Merge {
  const regions = diff3Merge(ours.split("\n"), base.split("\n"), theirs.split("\n"));
  const side = (own: "a" | "b"): string =>
    regions
      .flatMap(({ ok, conflict }) => {
        if (!conflict) return ok;
        const { a, o, b } = conflict;
        return lineByLine(o, a, b) ?? conflict[own];
      })
      .join("\n");
  return { ours: side("a"), theirs: side("b") };
}

/** Neighbouring lines are often separate rules. They do not clash if each was edited in its place, on one side. */
function lineByLine(base: string[], ours: string[], theirs: string[]): string[] | undefined {
  if (ours.length !== base.length || theirs.length !== base.length) return undefined;
  const isApart = base.every((line, at) => ours[at] === line || theirs[at] === line);
  return isApart ? base.map((line, at) => (ours[at] === line ? theirs : ours)[at]) : undefined;
}
