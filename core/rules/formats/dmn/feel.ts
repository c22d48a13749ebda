/** Reads FEEL, the expression language of DMN. */
import { oneLine } from "../translation";

export type Feel =
  | { kind: "number" | "string" | "name"; text: string }
  | { kind: "true" | "false" | "null" }
  | { kind: "negate"; operand: Feel }
  | { kind: "binary"; operator: string; left: Feel; right: Feel }
  | { kind: "in"; value: Feel; tests: Test[] }
  | { kind: "if"; condition: Feel; whenTrue: Feel; whenFalse: Feel }
  | { kind: "path"; object: Feel; name: string }
  | { kind: "filter"; list: Feel; test: Feel }
  | { kind: "call"; name: string; arguments: Argument[] }
  | { kind: "list"; items: Feel[] }
  | { kind: "context"; entries: [name: string, value: Feel][] }
  | { kind: "for" | "some" | "every"; loops: Loop[]; body: Feel }
  | Range;

type Range = { kind: "range"; low: Feel; high: Feel; lowOpen: boolean; highOpen: boolean };
type Loop = { name: string; list: Feel; last?: Feel };
type Argument = { name?: string; value: Feel };
export type Test =
  Range | { kind: "compare"; operator: string; value: Feel } | { kind: "value"; value: Feel };

/** One of the tests has to hold, or none if they are `negated`. */
export interface Tests {
  negated: boolean;
  tests: Test[];
}

export type Refuse = (reason: string, hint?: string) => never;

// Functions, since making a pattern of Unicode's classes would slow the start of every command.
const wordPattern = (): RegExp =>
  /[\p{L}\p{Extended_Pictographic}_?][\p{L}\p{M}\p{N}\p{Extended_Pictographic}_?]*/uy;
const isNamePart = (text: string): boolean => /[\p{L}\p{M}\p{N}_]/u.test(text);
const BLANKS = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
const NUMBER = /(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?/iy;
const STRING = /"[^"\\]*(?:\\[^][^"\\]*)*"/y;
const COMPARISON = /<=|>=|!=|<|>|=/y;
const KEYWORDS = new Set("and or then else in between instance return satisfies".split(" "));
const ESCAPES: Partial<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };
const MOST_DEPTH = 60;
const MOST_OPERATORS = 500;

/** Names may hold spaces, keywords and signs, so a reader has to know them: by their first word. */
export class KnownNames {
  private readonly byWord = new Map<string, string[]>();

  add(name: string): void {
    const word = wordPattern().exec(name)?.[0] ?? name;
    if (word === name) return;
    const names = this.byWord.get(word) ?? [];
    this.byWord.set(word, names);
    names.push(name);
  }

  startingWith(word: string): string[] {
    return this.byWord.get(word) ?? [];
  }
}

export function readExpression(text: string, names: KnownNames, refuse: Refuse): Feel {
  const reader = new Reader(text, names, refuse);
  return reader.whole(reader.expression());
}

/** Undefined for tests that take anything. */
export function readTests(text: string, names: KnownNames, refuse: Refuse): Tests | undefined {
  if (/^\s*-?\s*$/.test(text)) return undefined;
  const reader = new Reader(text, names, refuse);
  const negated = /^\s*not\s*\([^]*\)\s*$/.test(text) && reader.eat("not") && reader.eat("(");
  const tests = reader.separated(() => reader.test());
  if (negated) reader.expect(")");
  return reader.whole({ negated, tests });
}

class Reader {
  private at = 0;
  private depth = 0;
  private operators = 0;

  constructor(
    private readonly text: string,
    private readonly names: KnownNames,
    private readonly refuse: Refuse,
  ) {}

  whole<Result>(result: Result): Result {
    this.match(BLANKS);
    return this.at < this.text.length ? this.stumble() : result;
  }

  eat(mark: string): boolean {
    this.match(BLANKS);
    if (!this.text.startsWith(mark, this.at)) return false;
    if (isNamePart(mark) && isNamePart(this.text.charAt(this.at + mark.length))) return false;
    this.at += mark.length;
    return true;
  }

  expect(mark: string): void {
    if (!this.eat(mark)) this.stumble(`It needs "${mark}".`);
  }

  separated<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    const { operators } = this;
    do {
      this.operators = operators;
      items.push(read());
    } while (this.eat(","));
    return items;
  }

  test(read = (): Feel => this.expression()): Test {
    const operator = this.match(COMPARISON);
    if (operator) return { kind: "compare", operator, value: this.sum() };
    const value = read();
    return value.kind === "range" ? value : { kind: "value", value };
  }

  expression(): Feel {
    return this.chain(["or"], () => this.chain(["and"], () => this.comparison()));
  }

  private match(pattern: RegExp): string | undefined {
    if (pattern !== BLANKS) this.match(BLANKS);
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private stumble(hint?: string): never {
    const rest = oneLine(this.text.slice(this.at)).slice(0, 30);
    const all = oneLine(this.text);
    const shown = all.length > 60 ? `${all.slice(0, 60)}…` : all;
    return this.refuse(`${shown} cannot be read ${rest ? `from ${rest}` : "at its end"}.`, hint);
  }

  private count(): void {
    if (++this.operators > MOST_OPERATORS)
      this.refuse(`An expression has more than ${MOST_OPERATORS} operators.`);
  }

  private chain(operators: string[], operand: () => Feel): Feel {
    let left = operand();
    for (let operator; (operator = operators.find((each) => this.eat(each)));) {
      this.count();
      left = { kind: "binary", operator, left, right: operand() };
    }
    return left;
  }

  private comparison(): Feel {
    const value = this.sum();
    const operator = this.match(COMPARISON);
    if (operator) return { kind: "binary", operator, left: value, right: this.sum() };
    if (this.eat("instance")) return this.refuse('"instance of" cannot be translated.');
    if (this.eat("between")) {
      const low = this.sum();
      this.expect("and");
      const high = this.sum();
      const range = { kind: "range", low, high, lowOpen: false, highOpen: false } as const;
      return { kind: "in", value, tests: [range] };
    }
    if (!this.eat("in")) return value;
    if (!this.eat("(")) return { kind: "in", value, tests: [this.test(() => this.sum())] };
    const tests = this.nested(() => this.separated(() => this.test()));
    const [first] = tests;
    if (tests.length === 1 && first.kind === "value" && this.eat(".."))
      return { kind: "in", value, tests: [this.range(first.value, true)] };
    this.expect(")");
    return { kind: "in", value, tests };
  }

  private sum(): Feel {
    return this.chain(["+", "-"], () =>
      this.chain(["*", "/"], () => this.chain(["**"], () => this.operand())),
    );
  }

  private nested<Result>(read: () => Result): Result {
    if (++this.depth > MOST_DEPTH) this.refuse("An expression is nested too deeply.");
    const result = read();
    this.depth--;
    return result;
  }

  private operand(): Feel {
    if (this.eat("-")) return { kind: "negate", operand: this.nested(() => this.operand()) };
    let value = this.nested(() => this.primary());
    for (; ; this.count()) {
      if (this.match(/\.(?!\.)/y)) value = { kind: "path", object: value, name: this.name() };
      // A bracket that nothing follows closes a range.
      else if (this.match(/\[(?!\s*(?:[,)\]]|$|(?:and|or|then|else)\b))/y)) {
        value = { kind: "filter", list: value, test: this.nested(() => this.expression()) };
        this.expect("]");
      } else return value;
    }
  }

  private primary(): Feel {
    const number = this.match(NUMBER);
    if (number) return { kind: "number", text: number };
    const string = this.match(STRING);
    if (string) return { kind: "string", text: unquoted(string) };
    if (this.eat("@")) return this.temporal();
    if (this.eat("{")) return { kind: "context", entries: this.until("}", () => this.entry()) };
    const bracket = this.match(/[[(\]]/y);
    if (bracket) return this.bracketed(bracket);
    const word = this.knownName() ? undefined : this.keyword();
    if (word) return word;
    const name = this.name();
    if (!this.eat("(")) return { kind: "name", text: name };
    if (name === "function") this.refuse("A function can be defined only as a knowledge model.");
    return { kind: "call", name, arguments: this.until(")", () => this.argument()) };
  }

  private keyword(): Feel | undefined {
    const constant = (["true", "false", "null"] as const).find((word) => this.eat(word));
    if (constant) return { kind: constant };
    if (this.eat("if")) {
      const condition = this.expression();
      this.expect("then");
      const whenTrue = this.expression();
      this.expect("else");
      return { kind: "if", condition, whenTrue, whenFalse: this.expression() };
    }
    const kind = (["for", "some", "every"] as const).find((word) => this.eat(word));
    if (!kind) return undefined;
    const loops = this.separated((): Loop => {
      const name = this.name();
      this.expect("in");
      this.count();
      return { name, list: this.sum(), last: this.eat("..") ? this.sum() : undefined };
    });
    this.expect(kind === "for" ? "return" : "satisfies");
    return { kind, loops, body: this.expression() };
  }

  private temporal(): Feel {
    const text = unquoted(this.match(STRING) ?? this.stumble());
    const name = /^-?P/.test(text) ? "duration" : /^\d\d:/.test(text) ? "time" : "date and time";
    return { kind: "call", name, arguments: [{ value: { kind: "string", text } }] };
  }

  private bracketed(bracket: string): Feel {
    if (bracket === "[" && this.eat("]")) return { kind: "list", items: [] };
    const first = this.expression();
    if (this.eat("..")) return this.range(first, bracket !== "[");
    if (bracket === "]") this.stumble();
    if (bracket === "(") {
      this.expect(")");
      return first;
    }
    const others = this.eat(",") ? this.separated(() => this.expression()) : [];
    this.expect("]");
    return { kind: "list", items: [first, ...others] };
  }

  private range(low: Feel, lowOpen: boolean): Range {
    const high = this.sum();
    const end = this.match(/[[)\]]/y) ?? this.stumble("The range needs its closing bracket.");
    return { kind: "range", low, high, lowOpen, highOpen: end !== "]" };
  }

  private until<Item>(end: string, read: () => Item): Item[] {
    if (this.eat(end)) return [];
    const items = this.separated(read);
    this.expect(end);
    return items;
  }

  private entry(): [string, Feel] {
    const string = this.match(STRING);
    const name = string ? unquoted(string) : this.name();
    this.names.add(name);
    this.expect(":");
    return [name, this.expression()];
  }

  private argument(): Argument {
    const start = this.at;
    const name = this.match(/[\p{L}_][^:"(){}[\],]{0,200}:/uy);
    if (!name) this.at = start;
    return { name: name && oneLine(name.slice(0, -1)), value: this.expression() };
  }

  /** The longest known name of several words that stands here, with its end. */
  private knownName(): [name: string, end: number] | undefined {
    const start = this.at;
    const word = this.match(wordPattern());
    const from = this.at - (word?.length ?? 0);
    this.at = start;
    let best: [string, number] | undefined;
    for (const name of word ? this.names.startingWith(word) : []) {
      const end = endOfName(this.text, from, name);
      if (end > (best?.[1] ?? 0)) best = [name, end];
    }
    return best;
  }

  private name(): string {
    const quoted = this.match(/`[^`]+`/y);
    if (quoted) return quoted.slice(1, -1);
    const known = this.knownName();
    let name = this.match(wordPattern()) ?? this.stumble();
    const nextWord = /\s+([\p{L}\p{N}_][\p{L}\p{M}\p{N}_]*)/uy;
    for (;;) {
      nextWord.lastIndex = this.at;
      const word = nextWord.exec(this.text)?.[1];
      if (!word || KEYWORDS.has(word)) break;
      name += ` ${word}`;
      this.at = nextWord.lastIndex;
    }
    if (known && known[1] >= this.at) [name, this.at] = known;
    return name;
  }
}

/** Where a name ends if it stands at `at`, with any blanks for its spaces, and otherwise 0. */
function endOfName(text: string, at: number, name: string): number {
  for (const part of name.split(" ")) {
    while (/\s/.test(text.charAt(at))) at++;
    if (!text.startsWith(part, at)) return 0;
    at += part.length;
  }
  return isNamePart(text.charAt(at)) && isNamePart(text.charAt(at - 1)) ? 0 : at;
}

function unquoted(string: string): string {
  return string
    .slice(1, -1)
    .replace(/\\(?:u[\da-fA-F]{4}|U0[\da-fA-F]{5}|["'\\nrt])/g, (escape) =>
      escape.length > 2
        ? String.fromCodePoint(parseInt(escape.slice(2), 16))
        : (ESCAPES[escape[1]] ?? escape[1]),
    );
}
