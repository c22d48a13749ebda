import type { Span } from "../syntax/tree";
import type { Reader } from "./reader";

const ESCAPES = new Map(
  Object.entries({
    n: "\n",
    t: "\t",
    r: "\r",
    b: "\b",
    f: "\f",
    "0": "\0",
    "\\": "\\",
    '"': '"',
    "'": "'",
    "`": "`",
    "/": "/",
    $: "$",
  }),
);
const TERM_ESCAPES = new Map([
  ...ESCAPES,
  ...Object.entries({ a: "\x07", e: "\x1b", s: " ", v: "\v", "\n": "" }),
]);

/** The value of a string literal. */
export function readString(reader: Reader, span: Span): string {
  const written = reader.text(span);
  const inside = insideQuotes(reader, span, written);
  if (!inside.includes("\\")) return inside;
  return inside.replace(/\\(?:u([\da-fA-F]{4})|([^]))/g, (escape, code?: string, char?: string) =>
    code
      ? String.fromCharCode(parseInt(code, 16))
      : unescaped(reader, span, escape, ESCAPES.get(char ?? "")),
  );
}

/** The text of a quoted atom or a string in a clause. */
export function readTermText(reader: Reader, span: Span): string {
  const written = reader.text(span);
  if (written.length < 2 || written[0] !== written.at(-1)) unclosed(reader, span);
  return unescapeTerm(reader, span, written.slice(1, -1), written[0]);
}

export function unescapeTerm(reader: Reader, span: Span, text: string, quote: string): string {
  const pattern = /''|""|\\(?:x([\da-fA-F]+)\\?|([0-7]+)\\?|u([\da-fA-F]{4})|([^]))/g;
  return text.replace(
    pattern,
    (escape, hex?: string, octal?: string, unit?: string, char?: string) => {
      if (!escape.startsWith("\\")) return escape[0] === quote ? quote : escape;
      if (char !== undefined) return unescaped(reader, span, escape, TERM_ESCAPES.get(char));
      const code = octal ? parseInt(octal, 8) : parseInt(hex ?? unit ?? "", 16);
      return unescaped(
        reader,
        span,
        escape,
        code <= 0x10ffff ? String.fromCodePoint(code) : undefined,
      );
    },
  );
}

function insideQuotes(reader: Reader, span: Span, written: string): string {
  let backslashes = 0;
  while (written[written.length - 2 - backslashes] === "\\") backslashes++;
  if (written.length < 2 || written[0] !== written.at(-1) || backslashes % 2 === 1)
    unclosed(reader, span);
  return written.slice(1, -1);
}

function unclosed(reader: Reader, span: Span): never {
  reader.abandon(span, "This text has no closing quote.", "Text ends on the line where it starts.");
}

function unescaped(reader: Reader, span: Span, escape: string, value: string | undefined): string {
  return (
    value ?? reader.abandon(span, `${escape} is not an escape.`, "For a backslash, write two.")
  );
}
