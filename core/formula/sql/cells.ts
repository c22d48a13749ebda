// Reading a cell whose type is not known until the query runs.
import { MISSING_WORDS, NOT_MISSING } from "../../data/values/words";
import { dateText, readClock, readDate } from "./dates";
import { applySql, asNumber, decimalsOf } from "./forms";
import { finite } from "./numbers";
import { flagText, hasAny, numberOf, numberText, numeralIn, trim } from "./texts";
import type { SqlTerm, SqlWriter } from "./writer";

/** How a column's text is to be read. */
export interface Spelling {
  missing?: readonly string[];
  decimal?: "." | ",";
}

/** A column of the table, or a value that the query has computed. */
export class SqlCell {
  constructor(
    private readonly sql: SqlWriter,
    private readonly name: string,
    private readonly value: SqlTerm = sql.cell(name),
  ) {}

  /** A whole number has no point, whatever its type. */
  text(): SqlTerm {
    const { sql, value } = this;
    if (value.type === "text") return value;
    if (value.type === "flag") return flagText(sql, value);
    if (value.type === "date") return dateText(sql, value);
    if (value.type === "number") return numberText(sql, value);
    if (value.type === "decimal") return applySql(sql, "decimalText", value);
    const { isNative, binary } = sql.dialect.patterns;
    const text = sql.text("CAST($0 AS TEXT)", value);
    const bare = `CASE WHEN ${isNative} AND $1 LIKE '%.0' THEN substr($1, 1, length($1) - 2) ELSE $1 END`;
    return sql.text(binary, isNative ? sql.text(bare, value, text) : text);
  }

  /**
   * Its text, but a cell that is a number stands for the one of `codes` that has its value, as 2134
   * does for 02134. It is an error if several have it, or if the codes are not known.
   */
  code(codes: readonly string[] | undefined): SqlTerm {
    const { sql, value } = this;
    const text = this.text();
    if (value.type !== "other") return text;
    const isNumber = sql.flag(sql.dialect.patterns.isNumber, value);
    const wanted = "text, since a number has lost its leading zeros";
    if (!codes) {
      this.refuse(sql.flag("$0 AND $1 IS NOT NULL", isNumber, text), wanted);
      return text;
    }
    const numerals = [...new Set(codes)].filter((code) => /^[+-]?\d{1,15}(\.\d+)?$/.test(code));
    if (numerals.length === 0) return text;
    const byNumber = new Map<number, string>();
    const shared = new Set<number>();
    for (const code of numerals) {
      if (byNumber.has(+code)) shared.add(+code);
      byNumber.set(+code, code);
    }
    const number = numberOf(sql, numeralIn(sql, sql.where(isNumber, text)));
    if (shared.size > 0) this.refuse(sql.isIn(number, [...shared]), wanted);
    // A database may write 3 as 3.00, or 30000000 as 3.0E7.
    const isWhole = sql.flag("$0 = $1 AND abs($0) < 1e15", number, applySql(sql, "floor", number));
    const digits = numberText(sql, { ...sql.where(isWhole, number), places: 0, size: 1e15 });
    const plain = sql.choose([[isWhole, digits]], text);
    const spelt = [...byNumber].filter(([number, code]) => code !== number.toFixed(0));
    return sql.text(
      sql.dialect.patterns.binary,
      spelt.length > 0 ? sql.lookUp(number, spelt, plain) : plain,
    );
  }

  /** With `isLenient`, what is no number is unknown, and no error. */
  number(spelling: Spelling = {}, isLenient = false): SqlTerm {
    const { sql, value } = this;
    if (value.type === "decimal") return decimalsOf(sql).toNumber(value);
    if (value.type !== "other" && value.type !== "text") return asNumber(sql, value);
    const word = this.word(true);
    const truth = sql.number(
      "CASE lower($0) WHEN 'true' THEN $1 WHEN 'false' THEN $2 END",
      word,
      1,
      0,
    );
    const read = sql.number("coalesce($0, $1)", numberOf(sql, this.numeral(spelling)), truth);
    const suspect = isLenient ? sql.where(hasAny(sql, word, "0-9"), word) : word;
    this.check(suspect, read, "a plain number", spelling);
    const native = this.native();
    return { ...(native ? sql.number("coalesce($0, $1)", native, read) : read), isGiven: true };
  }

  decimal(): SqlTerm {
    const { sql } = this;
    const numeral = this.numeral({});
    this.check(this.word(true), numeral, "a plain number");
    const native = this.native();
    if (!native) return decimalsOf(sql).read(numeral);
    // An integer past 2^53 has digits that its double lacks.
    const isLong = sql.flag("abs($0) >= 9e15", native);
    const text = sql.choose(
      [[isLong, sql.text("CAST($0 AS TEXT)", this.value)]],
      sql.text(sql.dialect.patterns.digits, native),
    );
    return decimalsOf(sql).read(sql.text("coalesce($0, $1)", numeral, text), native);
  }

  /** `truths` are the words for each, in small letters. */
  flag(truths: ReadonlyMap<string, boolean>): SqlTerm {
    const { sql } = this;
    const word = this.word();
    const read = sql.lookUp(
      sql.text("lower($0)", word),
      [...truths].map(([key, holds]) => [key, sql.truth(holds)]),
    );
    return this.check(word, read, "true or false");
  }

  date(spelling: Spelling = {}): SqlTerm {
    if (this.value.type === "date") return this.value;
    return this.check(
      this.word(),
      readDate(this.sql, this.word()),
      "a date such as 2024-03-01",
      spelling,
    );
  }

  time(spelling: Spelling = {}): SqlTerm {
    return this.check(
      this.word(),
      readClock(this.sql, this.word()),
      "a time such as 14:05",
      spelling,
    );
  }

  /** Gives the row an error where `test` is true. */
  refuse(test: SqlTerm, wanted: string): void {
    this.sql.stop(test, `"${this.name}" needs ${wanted}.`);
  }

  /** Of a trimmed text. */
  isMissing(word: SqlTerm, missing: readonly string[] = []): SqlTerm {
    const { sql } = this;
    const isUsual = sql.isIn(sql.text("lower($0)", word), [...MISSING_WORDS]);
    return sql.flag(
      "$0 AND NOT $1 OR $2",
      isUsual,
      sql.isIn(word, NOT_MISSING),
      sql.isIn(word, missing),
    );
  }

  /** The cell's double, if its type is a double's or an integer's. */
  private native(): SqlTerm | undefined {
    const { sql, value } = this;
    const { isNative } = sql.dialect.patterns;
    if (!isNative || value.type !== "other") return undefined;
    return finite(sql, sql.number(`CASE WHEN ${isNative} THEN CAST($0 AS DOUBLE) END`, value));
  }

  /** Its trimmed text. With `unlessNative`, only where `native` has not read it. */
  private word(unlessNative = false): SqlTerm {
    const { sql, value } = this;
    const { isNative } = sql.dialect.patterns;
    const isOpen = unlessNative && isNative && value.type === "other";
    const text = isOpen
      ? sql.text(`CASE WHEN NOT ${isNative} THEN CAST($0 AS TEXT) END`, value)
      : this.text();
    // Trimming is slow, and seldom needed.
    return sql.choose([[hasAny(sql, text, "^!-~"), trim(sql, text)]], text);
  }

  private numeral({ decimal }: Spelling): SqlTerm {
    const { sql, value } = this;
    const word = this.word(true);
    if (decimal !== ",") return numeralIn(sql, word);
    // In text, 1.200 is then more than a thousand.
    const isGrouped = sql.flag(
      "$0 AND $1 LIKE '%.___'",
      value.type === "text" ? sql.truth(true) : sql.flag(sql.dialect.patterns.isText, value),
      word,
    );
    return numeralIn(
      sql,
      sql.text("CASE WHEN NOT $1 THEN replace($0, ',', '.') END", word, isGrouped),
    );
  }

  private check(word: SqlTerm, read: SqlTerm, wanted: string, { missing }: Spelling = {}): SqlTerm {
    const isUnread = this.sql.flag("$0 IS NULL AND $1 IS NOT NULL", read, word);
    this.refuse(
      this.sql.where(isUnread, this.sql.flag("NOT $0", this.isMissing(word, missing))),
      wanted,
    );
    return read;
  }
}
