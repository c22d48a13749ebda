/** The notation of a decision table's cells, as far as it does not depend on names and types. */
import type { Comparison } from "../checked";
import type { Name, Span } from "../syntax/tree";

/** One alternative of an input cell. */
export type CellTest = Span &
  (
    | { kind: "value"; value: Name }
    | { kind: "compare"; operator: Comparison; value: Name }
    | { kind: "range"; low: Name; high: Name; lowOpen: boolean; highOpen: boolean }
  );

const QUOTED = /"(?:[^"\\]|\\.)*"|`[^`]*`/g;
const OPERATORS = new Map<string, Comparison>([
  ["<=", "<="],
  [">=", ">="],
  ["==", "=="],
  ["!=", "!="],
  ["<>", "!="],
  ["≤", "<="],
  ["≥", ">="],
  ["≠", "!="],
  ["<", "<"],
  [">", ">"],
  ["=", "=="],
]);

/** The text with whatever is in quotes blotted out, so that marks can be looked for in it. */
export function masked(text: string): string {
  if (!text.includes('"') && !text.includes("`")) return text;
  return text.replace(QUOTED, (quoted) => "_".repeat(quoted.length));
}

/** A part of a cell, without the blanks around it. */
export function pieceOf({ text, from }: Name, start: number, end = text.length): Name {
  const part = text.slice(start, end);
  const inner = part.trim();
  const offset = from + start + (inner === "" ? 0 : part.length - part.trimStart().length);
  return { text: inner, from: offset, to: offset + inner.length };
}

export const isAny = (text: string): boolean => text === "" || text === "-";

/** What stands between a cell's commas. A range may open with `]` and close with `[`. */
export function itemsOf(cell: Name): Name[] {
  if (!cell.text.includes(",")) return [cell];
  const plain = masked(cell.text);
  const items: Name[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: mark, index } of plain.matchAll(/(?<=^|,)\s*\]|\[(?=\s*(?:,|$))|[,()[\]]/g)) {
    if (mark === ",") {
      if (depth > 0) continue;
      items.push(pieceOf(cell, start, index));
      start = index + 1;
    } else {
      const closes = mark === "[" ? /^\s*(,|$)/.test(plain.slice(index + 1)) : mark !== "(";
      depth = closes && index > start ? Math.max(0, depth - 1) : depth + 1;
    }
  }
  return [...items, pieceOf(cell, start)];
}

/**
 * The tests of an input cell, of which one must hold, or none if it is `negated`. Undefined for a
 * cell that takes anything. In a column of text, only a range in brackets is one.
 */
export function readInputCell(
  cell: Name,
  isText: boolean,
): { negated: boolean; tests: CellTest[] } | undefined {
  if (isAny(cell.text)) return undefined;
  const negated = /^not[\s(]/.test(cell.text);
  let list = negated ? pieceOf(cell, "not".length) : cell;
  const isWrapped = negated && /^\(.*\)$/.test(list.text) && itemsOf(list).length === 1;
  if (isWrapped && (cell.text[3] === "(" || !/^\([^([\]]*\.\./.test(masked(list.text))))
    list = pieceOf(list, 1, list.text.length - 1);
  return { negated, tests: itemsOf(list).map((item) => readTest(item, isText)) };
}

function readTest(item: Name, isText: boolean): CellTest {
  const { text, from, to } = item;
  const sign = OPERATORS.has(text.slice(0, 2)) ? text.slice(0, 2) : text.slice(0, 1);
  const operator = OPERATORS.get(sign);
  if (operator) return { kind: "compare", operator, value: pieceOf(item, sign.length), from, to };
  const dots = text.includes("..") ? masked(text).indexOf("..") : -1;
  const brackets = /^[[(\]].*[[)\]]$/.test(text) ? 1 : 0;
  if (dots < 0 || (isText && !brackets)) return { kind: "value", value: item, from, to };
  return {
    kind: "range",
    low: pieceOf(item, brackets, dots),
    high: pieceOf(item, dots + 2, text.length - brackets),
    lowOpen: brackets > 0 && !text.startsWith("["),
    highOpen: brackets > 0 && !text.endsWith("]"),
    from,
    to,
  };
}

/** A text as a cell or an item of one: bare where that means the same, and otherwise in quotes. */
export function textCell(text: string): string {
  const isPlain =
    /^[\p{L}\p{N}](?:[\p{L}\p{M}\p{N} _&'/+%:.-]*[\p{L}\p{M}\p{N}+%.])?$/u.test(text) &&
    !/^(?:null$|not )|(?:^| )(?:default|in)(?: |$)/.test(text);
  return isPlain ? text : JSON.stringify(text);
}

/** Whether a text can stand between two bars as it is. */
export function fitsCell(text: string): boolean {
  return !/[\n\r]|^\s*\/\//.test(text) && !/[|"`]/.test(masked(text));
}
