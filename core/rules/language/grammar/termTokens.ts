import { ExternalTokenizer } from "@lezer/lr";
import * as terms from "./generated/terms";
import type { Ahead } from "./soundRuns";

const SYMBOLS = "+-*/\\^<>=~:.?@#&";
const wordPartPattern = (): RegExp => /[\p{L}\p{M}\p{N}_\ud800-\udfff]/u;
const NUMBER =
  /^(?:0'(?:\\x[\da-f]+\\|\\\d+\\|\\.|''|[^\n])|0x[\da-f]+|0o[0-7]+|0b[01]+|\d+(?:_\d+)*(?:\.\d+)?(?:e[+-]?\d+)?)/i;
const LONGEST_NUMBER = 400;

/** The tokens of Prolog clauses. Brackets, commas, bars and comments are the grammar's own. */
export const termTokens = new ExternalTokenizer(
  (input, stack) => {
    const first = charAt(input, 0);
    if (first === "%") {
      if (!stack.canShift(terms.ClauseComment)) return;
      const length = runLength(input, 0, (char) => char !== "\n" && char !== "\r");
      input.acceptToken(terms.ClauseComment, length);
    } else if (first === ":" && charAt(input, 1) === "-" && stack.canShift(terms.Neck)) {
      input.acceptToken(terms.Neck, 2);
    } else if (first !== "" && (stack.canShift(terms.Atom) || stack.canShift(terms.TermSetting))) {
      // Before a clause has begun, two slashes start a comment.
      if (first === "/" && charAt(input, 1) === "/" && stack.canShift(terms.ClauseComment)) return;
      const token = readTermToken(input, first);
      if (token) input.acceptToken(...token);
    }
  },
  { contextual: true },
);

export function readTermToken(
  input: Ahead,
  first: string,
): [term: number, length: number] | undefined {
  if (first === "'") return [terms.Atom, quotedLength(input, 0)];
  if (first === '"') return [terms.TermString, quotedLength(input, 0)];
  if (first === "!" || first === ";") return [terms.Symbol, 1];
  if (first === "$") {
    const quoted = charAt(input, 1) === "`";
    return [terms.TermValue, quoted ? quotedLength(input, 1) : runLength(input, 1, isWordPart)];
  }
  if (first >= "0" && first <= "9") {
    const digits = runLength(
      input,
      0,
      (char, at) => char >= "0" && char <= "9" && at < LONGEST_NUMBER,
    );
    if (" ,)]".includes(charAt(input, digits))) return [terms.TermNumber, digits];
    const length = runLength(input, 0, (char, at) => char !== "\n" && at < 16);
    const longest = Math.max(length, runLength(input, 0, isNumberPart));
    return [terms.TermNumber, NUMBER.exec(textOf(input, longest))?.[0].length ?? 1];
  }
  if (SYMBOLS.includes(first)) return readSymbol(input, first);
  if (!isWordPart(first)) return undefined;
  const length = runLength(input, 0, isWordPart);
  if (length === 3 && first === "A" && textOf(input, 4) === "ARL.") {
    const end = runLength(input, runLength(input, 4, isWordPart), (char) => /\s/.test(char));
    if (charAt(input, end) === "=") return [terms.TermSetting, end + 1];
  }
  return [/[\p{Lu}\p{Lt}_]/u.test(first) ? terms.TermVariable : terms.Atom, length];
}

function readSymbol(input: Ahead, first: string): [term: number, length: number] | undefined {
  const second = charAt(input, 1);
  if (first === "." && /^[\s%}/]?$/.test(second)) return [terms.ClauseEnd, 1];
  const length = runLength(
    input,
    0,
    (char, at) => SYMBOLS.includes(char) && !(char === "/" && charAt(input, at + 1) === "*"),
  );
  return length > 0 ? [terms.Symbol, length] : undefined;
}

function isWordPart(char: string): boolean {
  if (char.charCodeAt(0) > 127) return wordPartPattern().test(char);
  return char >= "a"
    ? char <= "z"
    : char >= "A"
      ? char <= "Z" || char === "_"
      : char >= "0" && char <= "9";
}

function isNumberPart(char: string, at: number): boolean {
  return at < LONGEST_NUMBER && /[\w.+-]/.test(char);
}

/** Up to the closing quote, or else to the end of the line. */
function quotedLength(input: Ahead, start: number): number {
  const quote = charAt(input, start);
  for (let at = start + 1; ; at++) {
    const char = charAt(input, at);
    if (char === "" || char === "\n") return at;
    if (char === "\\" && quote !== "`") {
      const digits = runLength(input, at + 1, (next) => /[\dxa-fA-F]/.test(next));
      const numeric = /[\dx]/.test(charAt(input, at + 1)) && charAt(input, digits) === "\\";
      if (charAt(input, at + 1) !== "") at = numeric ? digits : at + 1;
    } else if (char === quote && charAt(input, ++at) !== quote) return at;
  }
}

function runLength(
  input: Ahead,
  start: number,
  accepts: (char: string, at: number) => boolean,
): number {
  let at = start;
  for (let char = charAt(input, at); char !== "" && accepts(char, at);) char = charAt(input, ++at);
  return at;
}

function textOf(input: Ahead, length: number): string {
  let text = "";
  for (let at = 0; at < length; at++) text += charAt(input, at);
  return text;
}

function charAt(input: Ahead, at: number): string {
  const code = input.peek(at);
  return code < 0 ? "" : String.fromCharCode(code);
}
