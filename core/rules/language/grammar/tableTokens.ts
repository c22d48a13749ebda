import { ExternalTokenizer, type InputStream } from "@lezer/lr";
import * as terms from "./generated/terms";
import type { Ahead } from "./soundRuns";

const NAME = String.raw`(?:[\p{ID_Continue}$]+(?![\p{ID_Continue}$])|\x60(?:[^\x60]|\x60\x60)*\x60)`;
/** Unlike a block that gives an object of a class named `table`. */
const TABLE_START = String.raw`^table\s+${NAME}\s*(?:\([^()]*\)\s*(?!using\b)[a-z]|[a-z{])`;
let tableStart: RegExp | undefined;
const LONGEST_START = 2000;
const [BAR, QUOTE, BACKQUOTE, BACKSLASH, LOWER_T] = [...'|"`\\t'].map((char) => char.charCodeAt(0));

const endsLine = (code: number): boolean => code < 0 || code === 10 || code === 13;

/** The word that starts a decision table, and the bars and cells of its rows. */
export const tableTokens = new ExternalTokenizer(
  (input, stack) => {
    if (input.next === BAR) {
      if (stack.canShift(terms.Bar)) input.acceptToken(terms.Bar, 1);
    } else if (stack.canShift(terms.rowEnd)) readCell(input);
    else if (input.next === LOWER_T && stack.canShift(terms.table)) {
      let start = "";
      while (start.length < LONGEST_START && !start.endsWith("{") && input.peek(start.length) >= 0)
        start += String.fromCharCode(input.peek(start.length));
      if (start.startsWith("table") && (tableStart ??= new RegExp(TABLE_START, "iu")).test(start))
        input.acceptToken(terms.table, "table".length);
    }
  },
  { contextual: true },
);

function readCell(input: InputStream): void {
  if (endsLine(input.next)) return input.acceptToken(terms.rowEnd);
  const length = cellLength(input);
  let text = "";
  for (; text.length < length; input.advance()) text += String.fromCharCode(input.next);
  if (/^[ \t]*\/\//.test(text)) return input.acceptToken(terms.CellNote);
  const isFigure = /^[-\d\s<>=!≤≥.,:%()[\]]*$/.test(text);
  input.acceptToken(isFigure ? terms.CellFigure : terms.CellText);
}

/** Up to the next bar or the end of the line. A note takes the rest of its line. */
export function cellLength(input: Ahead): number {
  let at = 0;
  while (input.peek(at) === 32 || input.peek(at) === 9) at++;
  const isNote = input.peek(at) === 47 && input.peek(at + 1) === 47;
  for (let code; !endsLine((code = input.peek(at))) && (isNote || code !== BAR);)
    at = code === QUOTE || code === BACKQUOTE ? afterQuoted(input, at) : at + 1;
  return at;
}

/** In quotes, a bar is no bar. A quote that is not closed is a character like any other. */
function afterQuoted(input: Ahead, start: number): number {
  const quote = input.peek(start);
  for (let at = start + 1; !endsLine(input.peek(at)); at++) {
    if (input.peek(at) === quote) return at + 1;
    if (quote === QUOTE && input.peek(at) === BACKSLASH && !endsLine(input.peek(at + 1))) at++;
  }
  return start + 1;
}
