// Decimals as PostgreSQL's `numeric`, which has any number of digits.
import { type Decimals, roundedQuotient } from "./decimals";
import { clamp, sizeOf } from "./numbers";
import type { Operand, SqlTerm, SqlWriter } from "./writer";

const QUOTIENT_DIGITS = 34;

export function numerics(sql: SqlWriter): Decimals {
  const decimal = (pattern: string, ...operands: Operand[]): SqlTerm =>
    sql.makeOf("decimal", pattern, operands);
  /** A Decimal has the range of a double. */
  const inRange = (x: SqlTerm): SqlTerm =>
    decimal(
      "CASE WHEN $0 = 0 OR abs($0) BETWEEN 2.5e-324 AND 1.7976931348623158e308 THEN trim_scale($0) END",
      x,
    );
  const ten = (power: SqlTerm): SqlTerm => decimal("CAST('1e' || $0 AS UNITS)", power);
  /** The digits before the point, or less than 1 by the zeros after it. */
  const magnitude = (x: SqlTerm): SqlTerm =>
    sql.other("length(ltrim(replace(CAST(abs($0) AS TEXT), '.', ''), '0')) - scale($0)", x);
  const integer = (places: SqlTerm): SqlTerm =>
    sql.other("CAST($0 AS INTEGER)", clamp(sql, places, -400, 2000));
  const rounded = (
    x: SqlTerm,
    y: SqlTerm,
    places: SqlTerm,
    way: Parameters<typeof roundedQuotient>[3],
  ): SqlTerm =>
    inRange(
      decimal(
        "$0 * $1",
        roundedQuotient(sql, decimal("$0 * $1", x, ten(places)), y, way),
        ten(sql.other("0 - $0", places)),
      ),
    );

  const constant = (digits: string): SqlTerm => ({
    ...sql.literal("decimal", `(${digits}::numeric)`),
    ...{ isKnown: true, value: digits, size: Math.abs(Number(digits)) },
  });
  return {
    constant,
    read: (numeral) => inRange(decimal("CAST($0 AS UNITS)", numeral)),
    // Without the text it would keep only 15 digits.
    fromNumber: (x) => ({ ...decimal("CAST(CAST($0 AS TEXT) AS UNITS)", x), size: x.size }),
    aligned: (terms) => terms,
    add(x, operator, y) {
      if (operator === "%") return { ...decimal("$0 % nullif($1, 0)", x, y), size: x.size };
      const [sum, size] = [decimal(`$0 ${operator} $1`, x, y), sizeOf(x) + sizeOf(y)];
      return size < 1e300 ? { ...sum, size, isKnown: x.isKnown && y.isKnown } : inRange(sum);
    },
    multiply: (x, y) => inRange(decimal("$0 * $1", x, y)),
    divide(x, y) {
      const most = sql.other(`${QUOTIENT_DIGITS} - $0 + $1`, magnitude(x), magnitude(y));
      const places = sql.other(
        `CASE WHEN abs($0) * $2 >= abs($1) * 1e${QUOTIENT_DIGITS} THEN $3 - 1 ELSE $3 END`,
        x,
        y,
        ten(most),
        most,
      );
      return rounded(x, decimal("nullif($0, 0)", y), places, "halfEven");
    },
    round: (x, places, way) =>
      way === "halfAway"
        ? inRange(decimal("round($0, $1)", x, integer(places)))
        : rounded(x, constant("1"), integer(places), way),
    toNumber: (x) => ({ ...sql.number("CAST($0 AS DOUBLE)", x), size: x.size }),
    toText: (x, places) =>
      places
        ? sql.text(
            "CASE WHEN $1 BETWEEN 0 AND 100 THEN CAST(round($0, $1) AS TEXT) END",
            x,
            integer(places),
          )
        : sql.text("CAST(trim_scale($0) AS TEXT)", x),
    output: (x) => decimal("trim_scale($0)", x),
  };
}
