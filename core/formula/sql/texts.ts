// Texts, and numbers to and from them.
import { abs, finite, splitExponent } from "./numbers";
import type { Operand, SqlTerm, SqlWriter } from "./writer";

/** What JavaScript trims. */
const SPACES =
  " \t\n\v\f\r\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000\ufeff";
const ZEROS = "0".repeat(40);

/** `shape` has characters, sets such as `[+-]`, `#` for a digit, and `*` for anything. */
export function fits(sql: SqlWriter, text: SqlTerm, shape: string): SqlTerm {
  const glob = shape.replaceAll("#", "[0-9]");
  const { matches } = sql.dialect.patterns;
  if (!matches) return sql.flag("$0 GLOB $1", text, glob);
  return sql.flag(matches, text, `^${glob}$`.replace(/^\^\*|\*\$$/g, "").replaceAll("*", ".*"));
}

/** `set` is the inside of a `[…]`. */
export const hasAny = (sql: SqlWriter, text: SqlTerm, set: string): SqlTerm =>
  fits(sql, text, `*[${set}]*`);

export const trim = (sql: SqlWriter, text: SqlTerm): SqlTerm =>
  sql.text(sql.dialect.patterns.trim, text, SPACES);

export const concat = (sql: SqlWriter, ...texts: Operand[]): SqlTerm =>
  sql.group("text", "||", texts);

/** From 1, or 0 if the part is not there. */
export const position = (sql: SqlWriter, text: SqlTerm, part: Operand): SqlTerm =>
  sql.other(sql.dialect.patterns.position, text, part);

/** A text whose characters are to be counted or put in order. JavaScript has two units for some. */
export function counted(sql: SqlWriter, text: SqlTerm): SqlTerm {
  if (typeof text.value !== "string" || /[\u{10000}-\u{10ffff}]/u.test(text.value))
    sql.limit(
      hasAny(sql, text, "\u{10000}-\u{10ffff}"),
      "the length or order of a text with an emoji or the like",
    );
  return text;
}

export function inCase(sql: SqlWriter, text: SqlTerm, way: "upper" | "lower"): SqlTerm {
  if (typeof text.value === "string")
    return sql.term(way === "upper" ? text.value.toUpperCase() : text.value.toLowerCase());
  const { oddCase, patterns } = sql.dialect;
  if (oddCase) sql.limit(hasAny(sql, text, oddCase), "the case of this text");
  return sql.text(patterns[way], text);
}

/** The text if it is plain digits, with any sign, point and exponent. */
export const numeralIn = (sql: SqlWriter, text: SqlTerm): SqlTerm =>
  sql.where(sql.flag(sql.dialect.patterns.isNumeral, text), text);

export const numberOf = (sql: SqlWriter, numeral: SqlTerm): SqlTerm => ({
  ...finite(sql, sql.number("CAST($0 AS DOUBLE)", numeral)),
  loose: undefined,
});

/** Reckon reads many more spellings of numbers and dates than `read` does, but none without a digit. */
export function parsed(
  sql: SqlWriter,
  text: SqlTerm,
  read: (trimmed: SqlTerm) => SqlTerm,
): SqlTerm {
  const value = read(trim(sql, text));
  sql.limit(
    sql.flag("$0 IS NULL AND $1", value, hasAny(sql, text, "0-9０-９")),
    "this spelling of a number or a date",
  );
  return value;
}

/** A numeral's size is 0.`digits` × 10 to the power of `point`. The digits neither start nor end with 0. */
export function digitsOf(sql: SqlWriter, numeral: SqlTerm): { digits: SqlTerm; point: SqlTerm } {
  const { trimStart, trimEnd } = sql.dialect.patterns;
  const [plain, exponent] = splitExponent(sql, numeral);
  const all = sql.text("replace($0, '.', '')", plain);
  const rest = sql.text(trimStart, all, "+-0");
  const dot = position(sql, concat(sql, plain, "."), ".");
  return {
    digits: sql.text(trimEnd, rest, "0"),
    point: sql.other("$0 - 1 + $1 - length($2) + length($3)", dot, exponent, all, rest),
  };
}

/** Up to 40, for an integer. */
export const zeros = (sql: SqlWriter, count: SqlTerm): SqlTerm =>
  sql.text("CASE WHEN $1 > 0 THEN substr($0, 1, $1) ELSE '' END", ZEROS, count);

export const signOf = (sql: SqlWriter, x: SqlTerm): SqlTerm =>
  sql.text("CASE WHEN $0 < 0 THEN '-' ELSE '' END", x);

export const wholeText = (sql: SqlWriter, x: SqlTerm): SqlTerm =>
  sql.text("CAST(CAST($0 AS BIGINT) AS TEXT)", x);

/** As JavaScript writes it. */
export function numberText(sql: SqlWriter, x: SqlTerm): SqlTerm {
  if (x.places === 0 && x.size! <= 2 ** 53) return wholeText(sql, x);
  const { digits, point } = digitsOf(sql, sql.text(sql.dialect.patterns.digits, abs(sql, x)));
  const scientific = sql.text(
    "substr($0, 1, 1) || CASE WHEN length($0) > 1 THEN '.' || substr($0, 2) ELSE '' END || CASE WHEN $1 > 0 THEN 'e+' ELSE 'e' END || CAST($1 - 1 AS TEXT)",
    digits,
    point,
  );
  const size = sql.choose(
    [
      [sql.flag("$0 = 0", x), "0"],
      [sql.flag("$0 > 21 OR $0 < -5", point), scientific],
      [
        sql.flag("$0 <= 0", point),
        concat(sql, "0.", zeros(sql, sql.other("0 - $0", point)), digits),
      ],
      [
        sql.flag("$1 >= length($0)", digits, point),
        concat(sql, digits, zeros(sql, sql.other("$1 - length($0)", digits, point))),
      ],
    ],
    sql.text("substr($0, 1, $1) || '.' || substr($0, $1 + 1)", digits, point),
  );
  return concat(sql, signOf(sql, x), size);
}

export const flagText = (sql: SqlWriter, flag: SqlTerm): SqlTerm =>
  sql.text("CASE $0 WHEN TRUE THEN 'true' WHEN FALSE THEN 'false' END", flag);

/** An index or a count, as an integer. No text is as long as its limits. */
export const integerOf = (sql: SqlWriter, x: SqlTerm): SqlTerm =>
  typeof x.value === "number" && Math.abs(x.value) < 1e9
    ? sql.literal("other", x.value < 0 ? `(${x.value})` : String(x.value))
    : sql.other(
        "CASE WHEN $0 > 1e9 THEN 1000000000 WHEN $0 < -1e9 THEN -1000000000 ELSE CAST($0 AS INTEGER) END",
        x,
      );

/** The reverse of `integerOf`. */
export const countOf = (sql: SqlWriter, pattern: string, ...operands: Operand[]): SqlTerm => ({
  ...sql.number(`CAST(${pattern} AS DOUBLE)`, ...operands),
  places: 0,
  size: 2 ** 31,
});

export function indexOf(sql: SqlWriter, text: SqlTerm, part: SqlTerm, from?: SqlTerm): SqlTerm {
  if (!from) return countOf(sql, "$0 - 1", position(sql, counted(sql, text), part));
  const start = sql.other(
    "CASE WHEN $1 < 0 THEN 0 WHEN $1 > length($0) THEN length($0) ELSE $1 END",
    counted(sql, text),
    integerOf(sql, from),
  );
  const found = position(sql, sql.text("substr($0, $1 + 1)", text, start), part);
  return countOf(sql, "CASE WHEN $0 = 0 THEN -1 ELSE $0 + $1 - 1 END", found, start);
}

export function lastIndexOf(sql: SqlWriter, text: SqlTerm, part: SqlTerm): SqlTerm {
  const reverse = sql.dialect.patterns.reverse ?? sql.refuse("cannot search a text from its end");
  // DuckDB reverses whole letters, with their accents.
  sql.limit(
    hasAny(sql, concat(sql, text, part), "\r\u0300-\u{10ffff}"),
    "a search from the end of this text",
  );
  const found = position(sql, sql.text(reverse, text), sql.text(reverse, part));
  return countOf(
    sql,
    "CASE WHEN $0 = 0 THEN -1 ELSE length($1) - length($2) - $0 + 1 END",
    found,
    text,
    part,
  );
}

export const pieceCount = (sql: SqlWriter, text: SqlTerm, separator: SqlTerm): SqlTerm =>
  countOf(
    sql,
    "CASE WHEN $1 = '' THEN length($0) ELSE (length($0) - length(replace($0, $1, ''))) / nullif(length($1), 0) + 1 END",
    text,
    separator,
  );

export function piece(sql: SqlWriter, text: SqlTerm, separator: SqlTerm, index: SqlTerm): SqlTerm {
  const at = sql.other(
    "CASE WHEN $0 >= 0 AND $0 < $1 THEN CAST($0 AS INTEGER) + 1 END",
    index,
    pieceCount(sql, text, separator),
  );
  const letter = sql.text("substr($0, $1, 1)", text, at);
  if (separator.value === "") return letter;
  const pattern = sql.dialect.patterns.piece ?? sql.refuse("cannot split a text");
  const part = sql.where(sql.flag("$0 IS NOT NULL", at), sql.text(pattern, text, separator, at));
  return sql.choose([[sql.flag("$0 = ''", separator), letter]], part);
}
