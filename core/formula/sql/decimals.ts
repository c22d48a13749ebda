// What the two ways of keeping a Decimal have in common.
import type { Rounding } from "../../base";
import type { SqlTerm, SqlWriter } from "./writer";

/** Each is exact, or it refuses, or it gives the row an error. */
export interface Decimals {
  /** From plain digits, with any sign and point. */
  constant(digits: string): SqlTerm;
  /** `number` is the same value, where a double is known to hold it. */
  read(numeral: SqlTerm, number?: SqlTerm): SqlTerm;
  fromNumber(x: SqlTerm): SqlTerm;
  /** The same values, in a form in which they can be compared and chosen among. */
  aligned(terms: SqlTerm[]): SqlTerm[];
  add(x: SqlTerm, operator: "+" | "-" | "%", y: SqlTerm): SqlTerm;
  multiply(x: SqlTerm, y: SqlTerm): SqlTerm;
  divide(x: SqlTerm, y: SqlTerm): SqlTerm;
  round(x: SqlTerm, places: SqlTerm, way: Rounding): SqlTerm;
  toNumber(x: SqlTerm): SqlTerm;
  /** Without an exponent. With `places`, rounded to just so many. */
  toText(x: SqlTerm, places?: SqlTerm): SqlTerm;
  /** As a column of the result. */
  output(x: SqlTerm): SqlTerm;
}

/** When a quotient goes away from zero. `$0` is divided by `$1`, which gives `$2`. */
const AWAY: Record<Rounding, string> = {
  halfAway: "2 * abs($0 % $1) >= abs($1)",
  halfEven: "2 * abs($0 % $1) > abs($1) OR 2 * abs($0 % $1) = abs($1) AND $2 % 2 <> 0",
  floor: "$0 % $1 <> 0 AND ($0 < 0) <> ($1 < 0)",
  ceil: "$0 % $1 <> 0 AND ($0 < 0) = ($1 < 0)",
  trunc: "FALSE",
};

/** `x` / `y` as a whole number. `y` is not 0. */
export function roundedQuotient(sql: SqlWriter, x: SqlTerm, y: SqlTerm, way: Rounding): SqlTerm {
  const step = `CASE WHEN ${AWAY[way]} THEN CASE WHEN ($0 < 0) = ($1 < 0) THEN 1 ELSE -1 END ELSE 0 END`;
  return sql.make("decimal", `$2 + ${step}`, x, y, sql.other(sql.dialect.patterns.quotient, x, y));
}
