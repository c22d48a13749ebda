// Doubles. A result that is no finite number is NULL, and no function is given what it would refuse.
import { LARGEST_INTEGER } from "../operations/exact";
import { type Operand, type SqlTerm, type SqlWriter, traitsOfAny } from "./writer";

const LARGEST = Number.MAX_VALUE;
/** `exp` has a result other than 0 between these. */
const [LEAST_EXPONENT, MOST_EXPONENT] = [-745, 709.782712893384];

export type Operator = "+" | "-" | "*" | "/";

export const sizeOf = ({ size }: SqlTerm): number => size ?? LARGEST;

export function finite(sql: SqlWriter, x: SqlTerm): SqlTerm {
  return { ...sql.number("CASE WHEN abs($0) <= $1 THEN $0 END", x, LARGEST), loose: x };
}

export function compute(
  sql: SqlWriter,
  left: Operand,
  operator: Operator,
  right: Operand,
): SqlTerm {
  const [x, y] = [sql.term(left), sql.term(right)];
  const isDivision = operator === "/";
  const isSure = !isDivision || Boolean(y.value);
  const leastDivisor = Math.abs(Number(y.value ?? (y.places === 0 ? 1 : 0)));
  const size = isDivision
    ? sizeOf(x) / leastDivisor
    : operator === "*"
      ? sizeOf(x) * sizeOf(y)
      : sizeOf(x) + sizeOf(y);
  const text = isSure ? `$0 ${operator} $1` : "$0 / nullif($1, 0)";
  if (!(size <= LARGEST))
    return finite(sql, sql.number(text, x.loose ?? x, isDivision ? y : (y.loose ?? y)));
  const isWhole = !isDivision && x.places === 0 && y.places === 0;
  const isKnown = isSure && x.isKnown && y.isKnown;
  return { ...sql.number(text, x, y), size, isKnown, places: isWhole ? 0 : undefined };
}

/** Has no result beyond 2^53. A double rounds 2^53 + 1 down to that, so it is tried in integers too. */
export function computeWhole(sql: SqlWriter, x: SqlTerm, operator: Operator, y: SqlTerm): SqlTerm {
  const whole = (term: SqlTerm): SqlTerm => ({
    ...term,
    places: 0,
    size: Math.min(sizeOf(term), LARGEST_INTEGER),
  });
  const near = compute(sql, whole(x), operator, whole(y));
  if (sizeOf(near) < LARGEST_INTEGER) return near;
  const exactly = `abs(CAST($0 AS BIGINT) ${operator} CAST($1 AS BIGINT)) <= ${LARGEST_INTEGER}`;
  const text = `CASE WHEN abs($0 ${operator} $1) <= $2 THEN CASE WHEN ${exactly} THEN $0 ${operator} $1 END END`;
  return whole(sql.number(text, x, y, LARGEST_INTEGER));
}

const sameSize = (made: SqlTerm, { size, places, isKnown, isGiven }: SqlTerm): SqlTerm => ({
  ...made,
  size,
  places,
  isKnown,
  isGiven,
});

export const abs = (sql: SqlWriter, x: SqlTerm): SqlTerm => sameSize(sql.number("abs($0)", x), x);
export const negate = (sql: SqlWriter, x: SqlTerm): SqlTerm => sameSize(sql.number("0 - $0", x), x);

export function floor(sql: SqlWriter, x: SqlTerm): SqlTerm {
  if (x.places === 0) return x;
  return {
    ...sql.number(sql.dialect.patterns.floor, x),
    size: sizeOf(x) + 1,
    places: 0,
    isKnown: x.isKnown,
  };
}

export const ceil = (sql: SqlWriter, x: SqlTerm): SqlTerm =>
  x.places === 0 ? x : negate(sql, floor(sql, negate(sql, x)));

/** `size` with the sign of `x`. */
const signed = (sql: SqlWriter, x: SqlTerm, size: SqlTerm): SqlTerm =>
  sameSize(sql.number("CASE WHEN $0 < 0 THEN -1 ELSE 1 END * $1 + 0", x, size), size);

export const trunc = (sql: SqlWriter, x: SqlTerm): SqlTerm =>
  x.places === 0 ? x : signed(sql, x, floor(sql, abs(sql, x)));

export function extreme(
  sql: SqlWriter,
  way: "least" | "greatest",
  operands: readonly Operand[],
): SqlTerm {
  const terms = operands.map((operand) => sql.term(operand));
  const best = (some: SqlTerm[]): SqlTerm =>
    some.length === 1
      ? some[0]
      : sql.number(
          sql.dialect.patterns[way],
          best(some.slice(0, some.length >> 1)),
          best(some.slice(some.length >> 1)),
        );
  // Most databases pass over a NULL here.
  const tests = terms
    .filter(({ isKnown }) => !isKnown)
    .map((term) => sql.flag("$0 IS NOT NULL", term));
  const found =
    tests.length > 0 ? sql.where(sql.group("flag", "AND", tests), best(terms)) : best(terms);
  return { ...found, ...traitsOfAny(terms) };
}

export function clamp(sql: SqlWriter, x: SqlTerm, low: number, high: number): SqlTerm {
  const { least, greatest } = sql.dialect.patterns;
  const kept = sql.number(least, sql.number(greatest, x, low), high);
  const size = Math.max(-low, high);
  return {
    ...(x.isKnown ? kept : sql.where(sql.flag("$0 IS NOT NULL", x), kept)),
    size,
    isKnown: x.isKnown,
  };
}

export const orElse = (sql: SqlWriter, x: SqlTerm, fallback: Operand): SqlTerm =>
  x.isKnown
    ? x
    : {
        ...sql.make(x.type, "coalesce($0, $1)", x, fallback),
        ...traitsOfAny([x, sql.term(fallback)]),
        isKnown: sql.term(fallback).isKnown,
      };

/** With the sign of `x`. */
export function remainder(sql: SqlWriter, x: SqlTerm, y: SqlTerm): SqlTerm {
  const traits = { size: sizeOf(y), places: x.places === 0 && y.places === 0 ? 0 : undefined };
  const divisor = y.value ? y : sql.number("nullif($0, 0)", y);
  const { remainder: native } = sql.dialect.patterns;
  if (native) return { ...sql.number(native, x, divisor), ...traits };
  if (y.value !== undefined && y.places !== 0)
    sql.refuse("has no exact remainder of a division by a fraction");
  const fits = sql.flag("abs($0) < 9e18 AND abs($1) < 9e18 AND $1 = floor($1)", x, y);
  sql.limit(
    sql.flag("$0 IS NOT NULL AND NOT $1", compute(sql, abs(sql, x), "-", abs(sql, divisor)), fits),
    "this remainder",
  );
  const text = "CASE WHEN $2 THEN CAST($3 AS BIGINT) % CAST($1 AS BIGINT) + ($0 - $3) END";
  return { ...sql.number(text, x, divisor, fits, trunc(sql, x)), ...traits };
}

export const exp = (sql: SqlWriter, x: SqlTerm): SqlTerm =>
  sql.number(
    "CASE WHEN $0 < $1 THEN 0 WHEN $0 <= $2 THEN exp($0) END",
    x,
    LEAST_EXPONENT,
    MOST_EXPONENT,
  );

export const log = (sql: SqlWriter, x: SqlTerm): SqlTerm => ({
  ...sql.number("CASE WHEN $0 > 0 THEN ln($0) END", x),
  size: -LEAST_EXPONENT,
});

/** Exact at the powers of `base`, where a `floor` would magnify the least error. */
export function logarithm(sql: SqlWriter, x: SqlTerm, base: number): SqlTerm {
  const near = compute(sql, log(sql, x), "/", Math.log(base));
  const whole = floor(sql, compute(sql, near, "+", 0.5));
  const isPower = sql.flag("$0 = $1", power(sql, sql.term(base), whole), x);
  return { ...sql.choose([[isPower, whole]], near), size: near.size };
}

export function power(sql: SqlWriter, x: SqlTerm, y: SqlTerm): SqlTerm {
  const exponent = sql.number("$0 * $1", clamp(sql, y, -1e300, 1e300), log(sql, abs(sql, x)));
  return sql.number(
    "CASE WHEN $0 = 0 THEN CASE WHEN $1 = 0 THEN 1 WHEN $1 > 0 THEN 0 END WHEN $0 < 0 AND $1 <> $2 THEN NULL WHEN $3 < $4 THEN 0 WHEN $3 < $5 THEN power($0, $1) END",
    ...[x, y, floor(sql, y), exponent, LEAST_EXPONENT, MOST_EXPONENT],
  );
}

export function cubeRoot(sql: SqlWriter, x: SqlTerm): SqlTerm {
  const { cbrt } = sql.dialect.patterns;
  const near = cbrt
    ? sql.number(cbrt, x)
    : signed(sql, x, sql.number("power(abs($0), $1)", x, 1 / 3));
  // A step of Newton's makes it exact for cubes.
  return sql.number("CASE WHEN $0 = 0 THEN 0 ELSE $0 - ($0 - $1 / $0 / $0) / 3 END", near, x);
}

export function hypot(sql: SqlWriter, x: SqlTerm, y: SqlTerm): SqlTerm {
  const [small, large] = (["least", "greatest"] as const).map((way) =>
    extreme(sql, way, [abs(sql, x), abs(sql, y)]),
  );
  const text =
    "CASE WHEN $0 = 0 OR ln($1 + $2) - ln($0 + $2) > 50 THEN $1 ELSE sqrt(1 + ($0 / $1) * ($0 / $1)) * $1 END";
  return finite(sql, sql.number(text, small, large, Number.MIN_VALUE));
}

/** The nearest number of single precision, for a known `x` in that range. */
export function singleInSql(sql: SqlWriter, x: SqlTerm): SqlTerm {
  // Veltkamp's splitting keeps the first 24 bits.
  const text = sql.dialect.patterns.single ?? "$0 * 536870913 - ($0 * 536870913 - $0)";
  return { ...sql.number(text, x), isKnown: true, size: x.size };
}

/** A numeral without its exponent, and that as an integer. */
export function splitExponent(sql: SqlWriter, numeral: SqlTerm): [SqlTerm, SqlTerm] {
  const text = sql.text("replace($0, 'E', 'e')", numeral);
  const at = sql.other(sql.dialect.patterns.position, sql.text("$0 || 'e'", text), "e");
  return [
    sql.text("substr($0, 1, $1 - 1)", text, at),
    sql.other(
      "CASE WHEN $1 < length($0) THEN CAST(substr($0, $1 + 1) AS INTEGER) ELSE 0 END",
      text,
      at,
    ),
  ];
}

/** Of two whole numbers that are equally near, the one away from zero, or the even one. */
function nearestWhole(sql: SqlWriter, size: SqlTerm, isToEven: boolean): SqlTerm {
  const below = floor(sql, size);
  const isOdd = sql.flag("$0 <> 2 * $1", below, floor(sql, compute(sql, below, "/", 2)));
  const test = isToEven ? "$0 - $1 > 0.5 OR $0 - $1 = 0.5 AND $2" : "$0 - $1 >= 0.5";
  return sameSize(
    sql.number(`$1 + CASE WHEN ${test} THEN 1 ELSE 0 END`, size, below, isOdd),
    below,
  );
}

const MOST_PLACES = 22;

/** As the number reads: near a half, the point is moved in its digits. */
export function round(
  sql: SqlWriter,
  x: SqlTerm,
  places: SqlTerm | undefined,
  isToEven: boolean,
): SqlTerm {
  const count = places ? (places.value as number | undefined) : 0;
  if (count !== undefined && (x.places ?? Infinity) <= count) return x;
  const size = abs(sql, x);
  if (count === 0) return signed(sql, x, nearestWhole(sql, size, isToEven));
  if (!places || !(Math.abs(count ?? 0) <= MOST_PLACES))
    return sql.refuse("cannot round to so many places");
  if (count === undefined)
    sql.limit(sql.flag(`abs($0) > ${MOST_PLACES}`, places), "so many places");
  const moves = sql.other(
    `CASE WHEN abs($0) <= ${MOST_PLACES} THEN CAST($0 AS INTEGER) END`,
    places,
  );
  const ten =
    count === undefined
      ? sql.number("CAST('1e' || CAST(abs($0) AS TEXT) AS DOUBLE)", moves)
      : Number(`1e${Math.abs(count)}`);
  const moved = (term: SqlTerm, up: string, down: string): SqlTerm =>
    sql.number(
      count === undefined
        ? `CASE WHEN $2 < 0 THEN $0 ${down} $1 ELSE $0 ${up} $1 END`
        : `$0 ${count < 0 ? down : up} $1`,
      term,
      ten,
      places,
    );
  // What is tiny rounds to 0 and what is huge to itself, and neither may overflow on the way.
  const kept = clamp(sql, size, 1e-40, 1e40);
  const near = moved(kept, "*", "/");
  const isClose = sql.flag("$0 >= 1e9 OR abs($0 - $1 - 0.5) < 0.001", near, floor(sql, near));
  const [digits, exponent] = splitExponent(
    sql,
    sql.text(sql.dialect.patterns.digits, sql.where(isClose, kept)),
  );
  const scaled = sql.number(
    "coalesce(CAST($0 || 'e' || CAST($1 + $2 AS TEXT) AS DOUBLE), $3)",
    digits,
    exponent,
    moves,
    near,
  );
  const rounded = signed(sql, x, moved(nearestWhole(sql, scaled, isToEven), "/", "*"));
  return {
    ...sql.choose([[sql.flag("$0 >= $1", scaled, LARGEST_INTEGER), x]], rounded),
    size: Math.min(2 * sizeOf(x), LARGEST),
    places: count === undefined ? undefined : Math.max(0, count),
  };
}
