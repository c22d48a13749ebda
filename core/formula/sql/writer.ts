// SQL expressions under construction. Each is made once, and `layers.ts` decides which become columns.
import { ReckonError } from "../../base";
import { type Dialect, DIALECTS, type SqlDialect } from "./dialects";
import { type Pattern, readPattern } from "./pattern";

/** A literal, a column of the table, or a pattern with its arguments. */
export type Piece = { id: number } & (
  { literal: string } | { cell: string } | { pattern: Pattern; args: Piece[] }
);

/** A value of one row. NULL is unknown, a `number` or a `date` is a double, and a `flag` is a Boolean. */
export interface SqlTerm extends Traits {
  piece: Piece;
  type: "number" | "date" | "flag" | "text" | "decimal" | "other";
}

interface Traits {
  isKnown?: boolean;
  /** Its size is at most this. */
  size?: number;
  /** A number's shortest digits have at most so many places. A Decimal in units counts the last of these. */
  places?: number;
  /** It is as the table holds it, and so probably has few digits. */
  isGiven?: boolean;
  /** Of a constant. A Decimal's is its digits. */
  value?: number | string;
  /** The same number, but infinite or NaN where that overflowed. Further arithmetic keeps it so. */
  loose?: SqlTerm;
  /** The term only stands in for this quotient of Decimals, which can be rounded but not held. */
  quotient?: [SqlTerm, SqlTerm];
}

/** A number or a string stands for its literal. */
export type Operand = SqlTerm | number | string;

const TYPE_WORDS = {
  number: "DOUBLE",
  date: "DOUBLE",
  flag: "BOOLEAN",
  text: "TEXT",
  decimal: "UNITS",
  other: "TEXT",
};
/** Of one run of an operator. */
const MOST_OPERANDS = 32;
const MOST_BRANCHES = 100;

/**
 * A piece may be computed for every row, whatever branch it serves. So a pattern must guard itself
 * against errors, and never holds a user's text.
 */
export class SqlWriter {
  readonly dialect: Dialect;
  /** The line of the ruleset that is being written. */
  line?: number;
  private readonly patterns = new Map<string, Pattern>();
  private readonly pieces = new Map<string, Piece>();
  private readonly stops = new Map<string, Map<Piece, SqlTerm>>();

  constructor(readonly name: SqlDialect) {
    this.dialect = DIALECTS[name];
  }

  make(type: SqlTerm["type"], text: string, ...operands: Operand[]): SqlTerm {
    return this.makeOf(type, text, operands);
  }

  makeOf(type: SqlTerm["type"], text: string, operands: readonly Operand[]): SqlTerm {
    const args = operands.map((operand) => this.term(operand).piece);
    if (text === "$0") return { type, piece: args[0] };
    let pattern = this.patterns.get(text);
    if (!pattern)
      this.patterns.set(text, (pattern = readPattern(this.worded(text), this.patterns.size)));
    const key = `${pattern.id}:${args.map(({ id }) => id).join()}`;
    return { type, piece: this.once(key, (id) => ({ id, pattern, args })) };
  }

  number = (text: string, ...operands: Operand[]): SqlTerm => this.makeOf("number", text, operands);
  flag = (text: string, ...operands: Operand[]): SqlTerm => this.makeOf("flag", text, operands);
  text = (text: string, ...operands: Operand[]): SqlTerm => this.makeOf("text", text, operands);
  /** An integer, a list, or a cell of any type. */
  other = (text: string, ...operands: Operand[]): SqlTerm => this.makeOf("other", text, operands);

  term(operand: Operand): SqlTerm {
    if (typeof operand === "object") return operand;
    if (typeof operand === "string") {
      if (this.dialect.unwritable.text.test(operand))
        this.refuse(`cannot hold the text ${JSON.stringify(operand)}`);
      return { ...this.literal("text", this.dialect.text(operand)), isKnown: true, value: operand };
    }
    const size = Math.abs(operand);
    const numeral = this.dialect.number(size);
    const [, fraction = "", exponent = 0] = /(?:\.(\d+))?(?:e(.*))?$/.exec(String(size))!;
    const places = Math.max(0, fraction.length - Number(exponent));
    const { piece } = this.literal("number", operand < 0 ? `(-${numeral})` : numeral);
    return { piece, type: "number", isKnown: true, value: operand, size, places };
  }

  /** `text` is SQL that needs no brackets. */
  literal(type: SqlTerm["type"], text: string): SqlTerm {
    return { type, piece: this.once(`=${text}`, (id) => ({ id, literal: text })) };
  }

  truth(holds: boolean): SqlTerm {
    return { ...this.literal("flag", holds ? "TRUE" : "FALSE"), isKnown: true, value: +holds };
  }

  unknown(type: SqlTerm["type"]): SqlTerm {
    const word = this.worded(TYPE_WORDS[type]);
    return { ...this.literal(type, `CAST(NULL AS ${word})`), size: 0, places: 0 };
  }

  cell(column: string): SqlTerm {
    const cell = this.identifier(column);
    return { type: "other", piece: this.once(`.${cell}`, (id) => ({ id, cell })) };
  }

  identifier(name: string): string {
    if (this.dialect.unwritable.name.test(name))
      this.refuse(`cannot have the name ${JSON.stringify(name)}`);
    return this.dialect.name(name);
  }

  /** `a + b + c`, from left to right. */
  join(type: SqlTerm["type"], operator: string, operands: readonly Operand[]): SqlTerm {
    let total = this.term(operands[0]);
    for (let at = 1; at < operands.length; at += MOST_OPERANDS) {
      const run = [total, ...operands.slice(at, at + MOST_OPERANDS)];
      total = this.makeOf(type, holes(run).join(` ${operator} `), run);
    }
    return total;
  }

  /** The same in any grouping, which keeps a long run shallow. */
  group(type: SqlTerm["type"], operator: string, operands: readonly Operand[]): SqlTerm {
    if (operands.length <= MOST_OPERANDS) return this.join(type, operator, operands);
    const runs: SqlTerm[] = [];
    for (let at = 0; at < operands.length; at += MOST_OPERANDS)
      runs.push(this.join(type, operator, operands.slice(at, at + MOST_OPERANDS)));
    return this.group(type, operator, runs);
  }

  /** The value of the first branch whose test is true. */
  choose(branches: readonly (readonly [SqlTerm, Operand])[], otherwise?: Operand): SqlTerm {
    let rest = otherwise === undefined ? undefined : this.term(otherwise);
    for (let end = branches.length; end > 0; end -= MOST_BRANCHES) {
      const run = branches.slice(Math.max(0, end - MOST_BRANCHES), end);
      const whens = run.map((_, at) => `WHEN $${2 * at} THEN $${2 * at + 1} `).join("");
      const text = `CASE ${whens}${rest ? `ELSE $${2 * run.length} ` : ""}END`;
      rest = this.makeOf(
        this.term(run[0][1]).type,
        text,
        rest ? [...run.flat(), rest] : run.flat(),
      );
    }
    return rest!;
  }

  /** The value of the entry whose key equals `key`. There is at least one. */
  lookUp(
    key: SqlTerm,
    entries: readonly (readonly [Operand, Operand])[],
    otherwise?: Operand,
  ): SqlTerm {
    const whens = entries.map((_, at) => `WHEN $${2 * at + 2} THEN $${2 * at + 3} `).join("");
    const text = `CASE $0 ${whens}${otherwise === undefined ? "" : "ELSE $1 "}END`;
    return this.makeOf(this.term(entries[0][1]).type, text, [
      key,
      otherwise ?? key,
      ...entries.flat(),
    ]);
  }

  isIn(x: SqlTerm, items: readonly Operand[]): SqlTerm {
    if (items.length === 0) return this.truth(false);
    const { contains } = this.dialect.patterns;
    if (contains && items.length > 4) return this.flag(contains, this.list(items), x);
    return this.makeOf("flag", `$${items.length} IN (${holes(items).join(", ")})`, [...items, x]);
  }

  list(items: readonly Operand[]): SqlTerm {
    return this.makeOf("other", `[${holes(items).join(", ")}]`, items);
  }

  /** `x` where `test` is true, and otherwise unknown. */
  where(test: SqlTerm, x: SqlTerm): SqlTerm {
    const { type, size, places, isGiven } = x;
    return { ...this.make(type, "CASE WHEN $0 THEN $1 END", test, x), size, places, isGiven };
  }

  /** A row for which `test` is true gets this error, and no answer. */
  stop(test: SqlTerm, message: string): void {
    if (!this.stops.has(message)) this.stops.set(message, new Map());
    this.stops.get(message)!.set(test.piece, test);
  }

  /** The same for a value that Reckon can work with, and the database cannot. */
  limit(test: SqlTerm, what: string): void {
    const place = this.line === undefined ? "" : `Line ${this.line}: `;
    this.stop(test, `${place}${this.dialect.title} has no exact answer for ${what}.`);
  }

  /** The first of a row's errors. */
  error(): SqlTerm {
    const branches = [...this.stops].map(
      ([message, tests]) => [this.group("flag", "OR", [...tests.values()]), message] as const,
    );
    return branches.length > 0 ? this.choose(branches) : this.unknown("text");
  }

  /** `reason` completes a sentence that starts with the database's name. */
  refuse(reason: string): never {
    throw new ReckonError(`${this.dialect.title} ${reason}.`, { code: "no-form", line: this.line });
  }

  /** With the dialect's own words for types. */
  worded(text: string): string {
    const { types } = this.dialect;
    return text.replace(
      /\b(?:DOUBLE|TEXT|UNITS|TIMESTAMP)\b(?!')/g,
      (word) => types[word as "TEXT"] ?? word,
    );
  }

  private once(key: string, make: (id: number) => Piece): Piece {
    let piece = this.pieces.get(key);
    if (!piece) this.pieces.set(key, (piece = make(this.pieces.size)));
    return piece;
  }
}

const holes = (items: readonly unknown[]): string[] => items.map((_, at) => `$${at}`);

/** What holds for a term that is always one of `terms`. */
export function traitsOfAny(terms: readonly SqlTerm[]): Traits {
  const most = (trait: "size" | "places"): number | undefined =>
    terms.every((term) => term[trait] !== undefined)
      ? terms.reduce((most, term) => Math.max(most, term[trait]!), 0)
      : undefined;
  return {
    isKnown: terms.every(({ isKnown }) => isKnown),
    isGiven: terms.every(({ isGiven, places }) => isGiven || places !== undefined),
    size: most("size"),
    places: most("places"),
  };
}
