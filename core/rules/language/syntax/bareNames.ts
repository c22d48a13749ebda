import { errorAt, type Finding, quickFix } from "../problem";
import { backquote, isPlainName, unquoteName } from "./names";

const QUOTED = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\n]|``)*`|\/\/.*/g;
const wordPartPattern = (): RegExp => /[\p{L}\p{N}_$]/u;
const labelWithBlanksPattern = (): RegExp =>
  /^\s*(\p{L}[\p{L}\p{N}_]*(?: +[\p{L}\p{N}_]+)+)\s*(?:\[[^\]]*\]\s*)?:/u;
const MOST_NAMES = 1000;
const REACH = 200;

/** The names that a ruleset writes in backquotes for their blanks or signs, the longest first. */
export function backquotedNames(source: string): string[] {
  const names = new Set<string>();
  for (const [written] of source.matchAll(QUOTED)) {
    const name = unquoteName(written);
    if (/^`\p{L}/u.test(written) && !isPlainName(name)) names.add(name);
    if (names.size === MOST_NAMES) break;
  }
  return [...names].sort((a, b) => b.length - a.length);
}

/** Explains a fault at `at` by one of `names`, or a label, that lacks its backquotes on that line. */
export function findBareName(
  source: string,
  at: number,
  names: readonly string[],
): Finding | undefined {
  const before = source.slice(Math.max(0, at - REACH), at);
  const start = at - before.length + before.lastIndexOf("\n") + 1;
  const [written] = source.slice(start, at + REACH).split("\n", 1);
  const line = written.replace(QUOTED, (text) => " ".repeat(text.length));
  const label = labelWithBlanksPattern().exec(written);
  const isInLabel = label !== null && at - start < label[0].length - 1;
  for (const name of isInLabel ? [label[1]] : names) {
    const found = line.indexOf(name);
    const [from, to] = [start + found, start + found + name.length];
    if (
      found < 0 ||
      from > at ||
      wordPartPattern().test(source.charAt(from - 1) + source.charAt(to))
    )
      continue;
    const insert = backquote(name);
    const message = "A name with blanks or signs goes in backquotes.";
    const fix = quickFix("Add backquotes", { from, to, insert });
    return errorAt({ from, to }, "syntax", message, `Write ${insert}.`, fix);
  }
  return undefined;
}
