import { ReckonError } from "../../../base";

export interface Token {
  text: string;
  isQuoted: boolean;
}

const TOKEN = /\s*(?:([,{}])|([^\s,{}'"%][^\s,{}%]*)|(['"])|%|$)/y;
const ESCAPES = new Map(Object.entries({ n: "\n", r: "\r", t: "\t" }));

/** A line's words, quoted texts, commas and braces, without its comment. */
export function tokensOf(text: string, line: number): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (;;) {
    const [, sign, word, quote] = TOKEN.exec(text) ?? [];
    if (sign ?? word) tokens.push({ text: sign ?? word, isQuoted: false });
    else if (!quote) return tokens;
    else {
      let end = TOKEN.lastIndex;
      while (end < text.length && text[end] !== quote) end += text[end] === "\\" ? 2 : 1;
      if (end >= text.length)
        throw new ReckonError("A quote is never closed.", {
          line,
          hint: "Close it on the same line.",
        });
      tokens.push({ text: unescape(text.slice(TOKEN.lastIndex, end)), isQuoted: true });
      TOKEN.lastIndex = end + 1;
    }
  }
}

export function isSign(token: Token | undefined, sign: string): boolean {
  return token?.text === sign && !token.isQuoted;
}

/** The values of a list. Where it has commas, words between two of them are one value. */
export function valuesOf(tokens: Token[], expected?: number): Token[] {
  const words = tokens.filter((token) => !isSign(token, ","));
  if (words.length === expected || (words.length === tokens.length && expected !== 1)) return words;
  const values: Token[] = [{ text: "", isQuoted: false }];
  for (const token of tokens) {
    const { text } = values[values.length - 1];
    if (isSign(token, ",")) values.push({ text: "", isQuoted: false });
    else
      values[values.length - 1] = text === "" ? token : { ...token, text: `${text} ${token.text}` };
  }
  return values;
}

function unescape(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|.)/g, (_, code: string) =>
    code.length > 1
      ? String.fromCharCode(parseInt(code.slice(1), 16))
      : (ESCAPES.get(code) ?? code),
  );
}

/** `text` as one token. */
export function quote(text: string): string {
  if (/^[^\s,{}'"%\\?\p{Cc}]+$/u.test(text)) return text;
  const escaped = text
    .replace(/['\\]/g, "\\$&")
    .replaceAll("\n", "\\n")
    .replaceAll("\r", "\\r")
    .replaceAll("\t", "\\t");
  return `'${escaped}'`;
}
