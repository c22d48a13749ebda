import { errorAt, type Finding } from "../problem";

/** Levels of the parse tree. A pair of brackets or braces takes two, and an `else if` one. */
export const MOST_NESTING = 500;

/**
 * Operations applied one to the result of another, where arithmetic counts once and the rest twice.
 * A chain of `and` or `or` is one operation.
 */
export const MOST_HEIGHT = 1000;

export const MOST_CHARACTERS = 20_000_000;

/** With clauses and rows. Each takes about a kilobyte, however short it is. */
export const MOST_RULES = 1_000_000;

/** Tokens read while recovering from errors, which is slow. An error takes five or more. */
export const MOST_RECOVERY = 5000;

export function tooDeepAt(from: number): Finding {
  const hint = "Split it up with variables or blocks.";
  return errorAt({ from, to: from + 1 }, "too-deep", "This is nested too deeply.", hint);
}
