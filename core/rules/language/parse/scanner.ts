import { RESERVED } from "../grammar/keywords";
import type { Span } from "../syntax/tree";

/** Words that the grammar can take as keywords inside a rule. */
const KEYWORDS = new Map(
  [
    ...RESERVED.keys(),
    ..."when preconditions decisions exists disabled template variables is instanceof in until".split(
      " ",
    ),
  ].map((word) => [word, word]),
);

// As in the grammar, but for its rarer letters.
const LETTER = String.raw`A-Za-z_$\xc0-\xd6\xd8-\xf6\xf8-\u167f\u1681-\u1fff\u3005-\ud7ff`;
const QUOTED = "`(?:[^`]|``){0,999}`(?!`)";
const DIGITS = String.raw`\d+(?:_\d+)*`;
const sticky = (pattern: string): RegExp => new RegExp(pattern, "y");
const WORD = sticky(String.raw`(?!java\.)[${LETTER}][${LETTER}\d]*|${QUOTED}`);
const NUMBER = sticky(
  String.raw`0[xX][\da-fA-F]+[lL]?|${DIGITS}[lL]|(?:${DIGITS}(?:\.(?:${DIGITS})?)?|\.${DIGITS})(?:[eE][+-]?${DIGITS})?[fFdD]?`,
);
const STRING =
  /"[^"\\\n\r]*(?:\\[^\n\r][^"\\\n\r]*){0,999}"|'[^'\\\n\r]*(?:\\[^\n\r][^'\\\n\r]*){0,999}'/y;
const TYPE_ARGUMENT = sticky(
  String.raw`<(?:[${LETTER}]|${QUOTED})(?:[${LETTER}\d<]|\[\]){0,999}>(?:>|\[\]>)*`,
);
const EMPTY_BRACKETS = /\[[ \t]*\]/y;
const COMMENT = /\/\/[^\n\r]*|\/\*[^]*?\*\//y;
const TERM_COMMENT = /%[^\n\r]*|\/\*[^]*?\*\//y;

function afterBlanks(source: string, at: number): number {
  for (let code; (code = source.charCodeAt(at)) === 32 || code === 10 || code === 13 || code === 9;)
    at++;
  return at;
}

/** Passes the blanks and comments between two rules, and notes the comments. */
export function afterGap(
  source: string,
  at: number,
  isOfClauses: boolean,
  comments: Span[],
): number {
  for (let from = afterBlanks(source, at); ; from = afterBlanks(source, at)) {
    const pattern =
      source[from] === "/" ? COMMENT : isOfClauses && source[from] === "%" && TERM_COMMENT;
    if (!pattern) return from;
    pattern.lastIndex = from;
    if (!pattern.test(source)) return from;
    comments.push({ from, to: (at = pattern.lastIndex) });
  }
}

/** The grammar's tokens, one at a time and by their names in it. Any that it is unsure of is named "". */
export class Scanner {
  /** Those passed so far. */
  comments: Span[] = [];
  protected token = "";
  protected from = 0;
  to = 0;

  constructor(protected readonly source: string) {}

  /** For the grammar's own tokenizers. */
  peek(offset: number): number {
    const at = this.from + offset;
    return at < this.source.length ? this.source.charCodeAt(at) : -1;
  }

  /** Goes to the start of the next token, and gives its first character. */
  protected passGap(inClause: boolean): string {
    for (;;) {
      this.from = afterBlanks(this.source, this.to);
      const first = this.source.charAt(this.from);
      if ((first !== "/" && first !== "%") || !this.matches(inClause ? TERM_COMMENT : COMMENT))
        return first;
      this.comments.push({ from: this.from, to: this.to });
    }
  }

  protected scan(): void {
    const first = this.passGap(false);
    this.to = this.from + 1;
    this.token = this.tokenFrom(first, this.source.charAt(this.to));
  }

  /** The token that comes so many after this one. */
  protected ahead(count: number): string {
    const { token, from, to, comments } = this;
    const { length } = comments;
    while (count-- > 0) this.scan();
    const found = this.token;
    if (comments.length > length) comments.length = length;
    this.token = token;
    this.from = from;
    this.to = to;
    return found;
  }

  protected bracket(): string {
    return this.matches(EMPTY_BRACKETS) ? "EmptyBrackets" : "[";
  }

  private tokenFrom(first: string, second: string): string {
    switch (first) {
      case "(":
      case ")":
      case "{":
      case "}":
      case "]":
      case ",":
      case ";":
      case ":":
      case "?":
        return first;
      case "[":
        return this.bracket();
      case "=":
      case "!":
        return second === "=" ? this.pair("Compare") : first;
      case "<":
      case ">":
        if (second === "=") return this.pair("Compare");
        return second !== " " && this.matches(TYPE_ARGUMENT) ? "TypeArgument" : "Compare";
      case "+":
      case "-":
        return second === first ? this.pair("Step") : second === "=" ? this.pair("Update") : first;
      case "*":
      case "/":
      case "%":
        return second === "=" ? this.pair("Update") : first;
      case "&":
        return second === first ? this.pair("&&") : first;
      case "|":
        return second === first ? this.pair("||") : first;
      case '"':
      case "'":
        return this.matches(STRING) ? "String" : "";
      case ".":
        return this.matches(NUMBER) ? "Number" : first;
    }
    if (first >= "0" && first <= "9") return this.matches(NUMBER) ? "Number" : "";
    if (!this.matches(WORD)) return "";
    return KEYWORDS.get(this.source.slice(this.from, this.to)) ?? "name";
  }

  private pair(name: string): string {
    this.to++;
    return name;
  }

  private matches(pattern: RegExp): boolean {
    pattern.lastIndex = this.from;
    if (!pattern.test(this.source)) return false;
    this.to = pattern.lastIndex;
    return true;
  }
}
