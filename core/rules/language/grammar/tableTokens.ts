import { ExternalTokenizer, type InputStream } from "@lezer/lr";
import * as terms from "./generated/terms";

const NAME = String.raw`(?:[\p{ID_Continue}$]+(?![\p{ID_Continue}$])|\x60(?:[^\x60]|\x60\x60)*\x60)`;
/** Unlike a block that gives an object of a class named `table`. */
const TABLE_START = new RegExp(
  String.raw`^table\s+${NAME}\s*(?:\([^()]*\)\s*(?!using\b)[a-z]|[a-z{])`,
  "iu",
);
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
      if (start.startsWith("table") && TABLE_START.test(start))
        input.acceptToken(terms.table, "table".length);
    }
  },
  { contextual: true },
);

function readCell(input: InputStream): void {
  if (endsLine(input.next)) return input.acceptToken(terms.rowEnd);
  let text = "";
  const take = (count: number): void => {
    for (; count > 0; count--, input.advance()) text += String.fromCharCode(input.next);
  };
  while (input.next === 32 || input.next === 9) input.advance();
  if (input.next === 47 && input.peek(1) === 47) {
    while (!endsLine(input.next)) input.advance();
    return input.acceptToken(terms.CellNote);
  }
  while (input.next !== BAR && !endsLine(input.next)) take(quotedLength(input));
  const isFigure = /^[-\d\s<>=!≤≥.,:%()[\]]*$/.test(text);
  input.acceptToken(isFigure ? terms.CellFigure : terms.CellText);
}

/** Of what is in quotes from here on, where a bar is no bar. 1 for anything else. */
function quotedLength(input: InputStream): number {
  const quote = input.next;
  if (quote !== QUOTE && quote !== BACKQUOTE) return 1;
  for (let at = 1; !endsLine(input.peek(at)); at++) {
    if (input.peek(at) === quote) return at + 1;
    if (quote === QUOTE && input.peek(at) === BACKSLASH && !endsLine(input.peek(at + 1))) at++;
  }
  return 1;
}
