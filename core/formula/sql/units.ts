// Decimals as whole numbers of their last place, which is known before any row is. The databases'
// own DECIMAL would round a product or a quotient without a word.
import { decimalOf, over, times, toFixed } from "../../base";
import { type Decimals, roundedQuotient } from "./decimals";
import { clamp, floor, sizeOf } from "./numbers";
import { concat, digitsOf, signOf, zeros } from "./texts";
import type { SqlTerm, SqlWriter } from "./writer";

/** Of a Decimal that comes from a table or a text. */
const GIVEN_PLACES = 6;
const GIVEN_DIGITS = 18;
/** A double keeps each whole number below this with any point. */
const SHORT = 1e15;
const TOO_LONG = "a Decimal of so many digits";

const ten = (power: number): number => Number(`1e${power}`);
const placesIn = (digits: string): number => digits.split(".").at(1)?.length ?? 0;

export function units(
  sql: SqlWriter,
  { limit, places: mostPlaces }: { limit: number; places: number },
): Decimals {
  const tooFine = (): never =>
    sql.refuse(`keeps a Decimal to ${mostPlaces} places, and this may have more`);
  const unitsIn = (x: SqlTerm): number => Math.min(sizeOf(x) * ten(x.places!), limit);
  const held = (x: SqlTerm): SqlTerm =>
    x.quotient
      ? sql.refuse(
          "cannot keep the 34 digits of a quotient of Decimals, unless it is rounded at once",
        )
      : x;
  const whole = (digits: string): SqlTerm =>
    sql.literal("decimal", sql.worded(`CAST(${digits} AS UNITS)`));
  const fixed = (places: SqlTerm): number =>
    (places.value as number | undefined) ??
    sql.refuse("can round a Decimal only to a fixed number of places");

  function constant(digits: string, places = placesIn(digits)): SqlTerm {
    const count = BigInt(digits.replace(".", "") + "0".repeat(places - placesIn(digits)));
    if (places > mostPlaces) tooFine();
    if (Math.abs(Number(count)) >= limit) sql.refuse(`cannot keep all the digits of ${digits}`);
    return {
      ...whole(String(count)),
      isKnown: true,
      value: digits,
      places,
      size: Math.abs(Number(digits)),
    };
  }

  /** The units of both, joined by `operator`, as a Decimal of so many places. */
  function combine(
    x: SqlTerm,
    operator: string,
    y: SqlTerm,
    places: number,
    most: number,
  ): SqlTerm {
    const traits = { places, size: (Math.min(most, limit) / ten(places)) * (1 + 1e-9) };
    const exact = `$0 ${operator} $1`;
    if (most < limit)
      return { ...sql.make("decimal", exact, x, y), ...traits, isKnown: x.isKnown && y.isKnown };
    const fits = sql.flag(
      `abs(CAST($0 AS DOUBLE) ${operator} CAST($1 AS DOUBLE)) < $2`,
      x,
      y,
      limit * (1 - 1e-9),
    );
    sql.limit(sql.flag("NOT $0", fits), TOO_LONG);
    return { ...sql.make("decimal", `CASE WHEN $2 THEN ${exact} END`, x, y, fits), ...traits };
  }

  function widened(x: SqlTerm, places: number): SqlTerm {
    const more = places - held(x).places!;
    if (more === 0) return x;
    if (x.value !== undefined && places <= mostPlaces) return constant(x.value as string, places);
    if (ten(more) >= limit) tooFine();
    const factor = { ...whole(`1${"0".repeat(more)}`), isKnown: true };
    return combine(x, "*", factor, places, unitsIn(x) * ten(more));
  }

  function aligned(terms: SqlTerm[]): SqlTerm[] {
    const places = terms.reduce((most, term) => Math.max(most, held(term).places!), 0);
    return terms.map((term) => widened(term, places));
  }

  /** Where a double times a power of ten surely gives the units. */
  function quickly(x: SqlTerm, places: number): SqlTerm {
    const near = floor(sql, sql.number("$0 * $1 + 0.5", clamp(sql, x, -SHORT, SHORT), ten(places)));
    const text =
      "CASE WHEN abs($1) < $3 AND $1 / $2 = $0 THEN CAST(CAST($1 AS BIGINT) AS UNITS) END";
    return sql.make("decimal", text, x, near, ten(places), SHORT);
  }

  function read(numeral: SqlTerm, number?: SqlTerm, places = GIVEN_PLACES): SqlTerm {
    const quick = number && quickly(number, places);
    const rest = quick ? sql.where(sql.flag("$0 IS NULL", quick), numeral) : numeral;
    const { digits, point } = digitsOf(sql, rest);
    const most = Math.min(GIVEN_DIGITS, Math.floor(Math.log10(limit)) - places);
    const padding = sql.other(`$1 + ${places} - length($0)`, digits, point);
    const fits = sql.flag(`$0 = '' OR $1 >= 0 AND $2 <= ${most}`, digits, padding, point);
    sql.limit(
      sql.flag("NOT $0", fits),
      `a Decimal of more than ${most} digits before the point or ${places} after it`,
    );
    const sign = sql.text("CASE WHEN substr($0, 1, 1) = '-' THEN '-0' ELSE '0' END", rest);
    const slow = sql.make(
      "decimal",
      "CAST($0 AS UNITS)",
      sql.where(fits, concat(sql, sign, digits, zeros(sql, padding))),
    );
    return {
      ...(quick ? sql.make("decimal", "coalesce($0, $1)", quick, slow) : slow),
      places,
      size: ten(most),
    };
  }

  function multiply(x: SqlTerm, y: SqlTerm): SqlTerm {
    const places = held(x).places! + held(y).places!;
    return places > mostPlaces ? tooFine() : combine(x, "*", y, places, unitsIn(x) * unitsIn(y));
  }

  /** A quotient of fewer than 33 digits by another is never so near a half that rounding it twice matters. */
  const round: Decimals["round"] = (x, count, way) => {
    const places = fixed(count);
    if (!x.quotient && x.places! <= places) return x;
    if (Math.abs(places) > mostPlaces) tooFine();
    const [top, bottom] = x.quotient ?? [x, constant("1")];
    const shift = places + bottom.places! - top.places!;
    const above = widened(top, top.places! + Math.max(0, shift));
    const below = widened(bottom, bottom.places! + Math.max(0, -shift));
    const divisor = below.value ? below : sql.make("decimal", "nullif($0, 0)", below);
    const size = x.quotient ? unitsIn(above) / ten(places) : 2 * sizeOf(x);
    const rounded = { ...roundedQuotient(sql, above, divisor, way), places, size };
    return places < 0 ? widened(rounded, 0) : rounded;
  };

  function toText(x: SqlTerm, count?: SqlTerm): SqlTerm {
    if (count && fixed(count) < 0) return sql.unknown("text");
    const shown = count ? widened(round(x, count, "halfAway"), fixed(count)) : held(x);
    const places = shown.places!;
    if (places === 0) return sql.text("CAST($0 AS TEXT)", shown);
    const bare = sql.text("CAST(abs($0) AS TEXT)", shown);
    const digits = concat(sql, zeros(sql, sql.other(`${places + 1} - length($0)`, bare)), bare);
    const all = sql.text(
      `$1 || substr($0, 1, length($0) - ${places}) || '.' || substr($0, length($0) - ${places - 1})`,
      digits,
      signOf(sql, shown),
    );
    const { trimEnd } = sql.dialect.patterns;
    return count ? all : sql.text(trimEnd, sql.text(trimEnd, all, "0"), ".");
  }

  function toNumber(x: SqlTerm): SqlTerm {
    const places = held(x).places!;
    const text = `CASE WHEN abs($0) < ${SHORT} THEN CAST(CAST($0 AS BIGINT) AS DOUBLE) / $1 ELSE CAST(CAST($0 AS TEXT) || 'e-${places}' AS DOUBLE) END`;
    return { ...sql.number(text, x, ten(places)), size: x.size, places };
  }

  return {
    constant,
    read,
    fromNumber(x) {
      if (x.places === 0 && sizeOf(x) <= 2 ** 53)
        return {
          ...sql.make("decimal", "CAST(CAST($0 AS BIGINT) AS UNITS)", x),
          places: 0,
          size: x.size,
          isKnown: x.isKnown,
        };
      if (x.places === undefined && !x.isGiven)
        sql.refuse(
          "cannot keep all the digits of a computed Double as a Decimal, unless it is rounded first",
        );
      if (x.places! > mostPlaces) tooFine();
      const made = read(sql.text(sql.dialect.patterns.digits, x), x, x.places);
      return { ...made, size: Math.min(sizeOf(made), sizeOf(x)) };
    },
    aligned,
    add(first, operator, second) {
      const [x, y] = aligned([first, second]);
      if (operator !== "%") return combine(x, operator, y, x.places!, unitsIn(x) + unitsIn(y));
      return { ...sql.make("decimal", "$0 % nullif($1, 0)", x, y), places: x.places, size: x.size };
    },
    multiply,
    divide(x, y) {
      const divisor = decimalOf((held(y).value as string | undefined) ?? "0");
      const inverse = divisor === 0 ? 0 : over(1, divisor);
      if (times(inverse, divisor) === 1) {
        const digits = plainDigits(inverse);
        if (held(x).places! + placesIn(digits) <= mostPlaces) return multiply(x, constant(digits));
      }
      return { ...sql.where(sql.flag("$0 <> 0", y), held(x)), quotient: [x, y] };
    },
    round,
    toNumber,
    toText,
    output(x) {
      if (sql.name !== "sqlite")
        return sql.other(`CAST($0 AS DECIMAL(38, ${x.places}))`, toText(x));
      // SQLite has only doubles, whose shortest digits are those of a Decimal of up to 15.
      sql.limit(sql.flag("length(rtrim(abs($0), '0')) > 15", x), TOO_LONG);
      return toNumber(x);
    },
  };
}

/** Without an exponent. */
export function plainDigits(x: Parameters<typeof toFixed>[0]): string {
  return typeof x === "number" ? toFixed(x, 340).replace(/\.?0*$/, "") : String(x);
}
