// The SQL form of each operation. They stand apart from the table, because exported models embed that.
import type { Rounding } from "../../base";
import { parseDecimal } from "../../data/values/decimals";
import { DAY } from "../../data/values/dates";
import { type Formula, print } from "../formula";
import { LARGEST_INTEGER } from "../operations/exact";
import { patternAt, type ValueType } from "../operations/operation";
import { type OperationName, operationOf } from "../operations/table";
import { addendTo, chained, tracked } from "./chains";
import * as dates from "./dates";
import type { Decimals } from "./decimals";
import * as numbers from "./numbers";
import { numerics } from "./numerics";
import * as texts from "./texts";
import { plainDigits, units } from "./units";
import { type Operand, type SqlTerm, type SqlWriter, traitsOfAny } from "./writer";

type SqlForm = (sql: SqlWriter, ...args: SqlTerm[]) => SqlTerm;

const { compute } = numbers;
const { SECOND, MINUTE, HOUR } = dates;
const LONGEST_TEXT = 100_000;

export const decimalsOf = (sql: SqlWriter): Decimals =>
  sql.dialect.units ? units(sql, sql.dialect.units) : numerics(sql);

const double =
  (operator: numbers.Operator): SqlForm =>
  (sql, x, y) =>
    compute(sql, x, operator, y);
const integer =
  (operator: numbers.Operator): SqlForm =>
  (sql, x, y) =>
    numbers.computeWhole(sql, x, operator, y);
const decimal =
  (operator: "+" | "-" | "%"): SqlForm =>
  (sql, x, y) =>
    decimalsOf(sql).add(x, operator, y);
const rounding =
  (way: Rounding): SqlForm =>
  (sql, x, places = sql.term(0)) =>
    decimalsOf(sql).round(x, places, way);
const call =
  (pattern: string, size?: number): SqlForm =>
  (sql, ...args) => ({ ...sql.number(pattern, ...args), size });
const test =
  (pattern: string): SqlForm =>
  (sql, ...args) => ({
    ...sql.flag(pattern, ...args),
    isKnown: args.every(({ isKnown }) => isKnown),
  });
const sure = (term: SqlTerm): SqlTerm => ({ ...term, isKnown: true });
const part =
  (name: "year" | "month" | "day"): SqlForm =>
  (sql, date) =>
    dates.calendar(sql, date)[name];
const adding =
  (unit: number): SqlForm =>
  (sql, date, count) =>
    dates.addTime(sql, date, count, unit);
const chain =
  (operator: string): SqlForm =>
  (sql, ...flags) =>
    chained(sql, operator, flags);

const aligned = (sql: SqlWriter, terms: SqlTerm[]): SqlTerm[] =>
  terms[0].type === "decimal" ? decimalsOf(sql).aligned(terms) : terms;

const comparison =
  (operator: string): SqlForm =>
  (sql, ...args) => {
    const [x, y] = aligned(sql, args);
    if (x.type !== "text" || ["=", "<>"].includes(operator))
      return test(`$0 ${operator} $1`)(sql, x, y);
    const left = sql.text(sql.dialect.patterns.binary, texts.counted(sql, x));
    return sql.flag(`$0 ${operator} $1`, left, texts.counted(sql, y));
  };

const isIn: SqlForm = (sql, ...args) => {
  const [x, ...items] = aligned(sql, args);
  const constants = items.filter(({ value }) => value !== undefined);
  const others = items.filter(({ value }) => value === undefined);
  const isListed =
    constants.length === 1 ? sql.flag("$0 = $1", x, constants[0]) : sql.isIn(x, constants);
  const ways = others.map((item) => sql.flag("$0 IS NOT DISTINCT FROM $1", x, item));
  if (constants.length > 0) ways.push(x.isKnown ? isListed : sql.flag("$0 IS TRUE", isListed));
  return sure(sql.group("flag", "OR", ways));
};

function branch(sql: SqlWriter, flag: SqlTerm, ...sides: SqlTerm[]): SqlTerm {
  const sum = addendTo(sides[1], sides[0]);
  if (sum) {
    const nothing = sum.y.type === "decimal" ? decimalsOf(sql).constant("0") : sql.term(0);
    return sum.add(sql, sides[1], branch(sql, flag, sum.y, nothing));
  }
  const [x, y] = aligned(sql, sides);
  const traits = traitsOfAny([x, y]);
  if (flag.isKnown) return { ...sql.choose([[flag, x]], y), ...traits };
  return {
    ...sql.make(x.type, "CASE $0 WHEN TRUE THEN $1 WHEN FALSE THEN $2 END", flag, x, y),
    ...traits,
    isKnown: false,
  };
}

/** A number whose digits are beyond doubt: it has at most 15. */
const format: SqlForm = (sql, x, places) => {
  const count =
    (places.value as number | undefined) ??
    sql.refuse("can format a number only with a fixed number of places");
  if (count < 0 || count > 20) return sql.unknown("text");
  const rounded = numbers.round(sql, x, places, false);
  const isShort = sql.flag("abs($0) < $1", rounded, Number(`1e${15 - count}`));
  sql.limit(sql.flag("NOT $0", isShort), "a number that is formatted with more than 15 digits");
  const decimals = decimalsOf(sql);
  return decimals.toText(decimals.fromNumber(sql.where(isShort, rounded)), places);
};

const SQL_FORMS: Partial<Record<OperationName, SqlForm>> = {
  add: tracked(double("+")),
  subtract: tracked(double("-")),
  multiply: double("*"),
  divide: double("/"),
  abs: numbers.abs,
  square: (sql, x) => compute(sql, x, "*", x),
  sqrt: call("CASE WHEN $0 >= 0 THEN sqrt($0) END", 1e155),
  log: numbers.log,
  log10: (sql, x) => numbers.logarithm(sql, x, 10),
  log2: (sql, x) => numbers.logarithm(sql, x, 2),
  exp: numbers.exp,
  sin: call("sin($0)", 1),
  cos: call("cos($0)", 1),
  tan: call("tan($0)"),
  asin: call("CASE WHEN abs($0) <= 1 THEN asin($0) END", 2),
  acos: call("CASE WHEN abs($0) <= 1 THEN acos($0) END", 4),
  atan: call("atan($0)", 2),
  atan2: call("atan2($0 + 0, $1 + 0)", 4),
  sinh: call("CASE WHEN abs($0) <= 710.4758600739439 THEN sinh($0) END"),
  cosh: call("CASE WHEN abs($0) <= 710.4758600739439 THEN cosh($0) END"),
  tanh: call("tanh($0)", 1),
  PI: (sql) => sql.term(Math.PI),
  E: (sql) => sql.term(Math.E),
  negate: numbers.negate,
  remainder: numbers.remainder,
  floorMod(sql, x, y) {
    const rest = numbers.remainder(sql, x, y);
    return {
      ...rest,
      ...sql.number("CASE WHEN sign($0) * sign($1) < 0 THEN $0 + $1 ELSE $0 END", rest, y),
    };
  },
  whole: (sql, x) =>
    x.places === 0
      ? x
      : { ...sql.where(sql.flag("$0 = $1", x, numbers.floor(sql, x)), x), places: 0 },
  sign: (sql, x) => ({ ...sql.number("CAST(sign($0) AS DOUBLE)", x), size: 1, places: 0 }),
  min: (sql, ...terms) => numbers.extreme(sql, "least", terms),
  max: (sql, ...terms) => numbers.extreme(sql, "greatest", terms),
  clamp: (sql, x, low, high) =>
    numbers.extreme(sql, "least", [numbers.extreme(sql, "greatest", [x, low]), high]),
  round: (sql, x, places) => numbers.round(sql, x, places, false),
  roundEven: (sql, x, places) => numbers.round(sql, x, places, true),
  floor: numbers.floor,
  ceil: numbers.ceil,
  trunc: numbers.trunc,
  pow: numbers.power,
  cbrt: numbers.cubeRoot,
  hypot: numbers.hypot,
  toRadians: (sql, x) => compute(sql, compute(sql, x, "/", 180), "*", Math.PI),
  toDegrees: (sql, x) => compute(sql, compute(sql, x, "/", Math.PI), "*", 180),

  true: (sql) => sql.truth(true),
  false: (sql) => sql.truth(false),
  eq: comparison("="),
  ne: comparison("<>"),
  lt: comparison("<"),
  le: comparison("<="),
  gt: comparison(">"),
  ge: comparison(">="),
  not: test("NOT $0"),
  and: chain("AND"),
  or: chain("OR"),
  isUnknown: (sql, x) => (x.isKnown ? sql.truth(false) : sure(sql.flag("$0 IS NULL", x))),
  isKnown: (sql, x) => (x.isKnown ? sql.truth(true) : sure(sql.flag("$0 IS NOT NULL", x))),
  isIn,
  if: branch,
  coalesce(sql, ...sides) {
    const [x, fallback] = aligned(sql, sides);
    return x.type === "flag" && fallback.value === 0
      ? sure(sql.flag("$0 IS TRUE", x))
      : numbers.orElse(sql, x, fallback);
  },

  concat: (sql, x, y) => ({ ...texts.concat(sql, x, y), isKnown: x.isKnown && y.isKnown }),
  length: (sql, text) => texts.countOf(sql, "length($0)", texts.counted(sql, text)),
  isEmpty: test("$0 = ''"),
  isBlank: (sql, text) => sql.flag("$0 = ''", texts.trim(sql, text)),
  toUpperCase: (sql, text) => texts.inCase(sql, text, "upper"),
  toLowerCase: (sql, text) => texts.inCase(sql, text, "lower"),
  trim: texts.trim,
  contains: (sql, text, part) => sql.flag("$0 > 0", texts.position(sql, text, part)),
  startsWith: test("substr($0, 1, length($1)) = $1"),
  endsWith: test(
    "CASE WHEN length($0) < length($1) THEN FALSE ELSE substr($0, length($0) - length($1) + 1) = $1 END",
  ),
  equalsIgnoreCase: (sql, ...both) =>
    sql.flag("$0 = $1", ...both.map((text) => texts.inCase(sql, text, "lower"))),
  compareTo: (sql, x, y) =>
    texts.countOf(
      sql,
      "CASE WHEN $0 THEN -1 WHEN $1 = $2 THEN 0 WHEN NOT $0 THEN 1 END",
      comparison("<")(sql, x, y),
      x,
      y,
    ),
  indexOf: texts.indexOf,
  lastIndexOf: texts.lastIndexOf,
  repeat(sql, text, times) {
    const isShort = sql.flag(
      `$1 <= ${LONGEST_TEXT} / (CAST(length($0) AS DOUBLE) + 1)`,
      text,
      times,
    );
    sql.limit(sql.flag("NOT $0", isShort), "so long a text");
    const count = sql.other(
      "CASE WHEN $0 >= 0 AND $1 THEN CAST($0 AS INTEGER) END",
      times,
      isShort,
    );
    return sql.where(
      sql.flag("$0 IS NOT NULL", count),
      sql.text(sql.dialect.patterns.repeat, text, count),
    );
  },
  charAt: (sql, text, index) =>
    sql.text(
      "CASE WHEN $1 >= 0 AND $1 < length($0) THEN substr($0, $1 + 1, 1) END",
      texts.counted(sql, text),
      texts.integerOf(sql, index),
    ),
  substring(sql, text, from, to?: SqlTerm) {
    const end = to ? texts.integerOf(sql, to) : sql.other("length($0)", text);
    const pattern =
      "CASE WHEN $1 >= 0 AND $1 <= $2 AND $2 <= length($0) THEN substr($0, $1 + 1, $2 - $1) END";
    return sql.text(pattern, texts.counted(sql, text), texts.integerOf(sql, from), end);
  },
  replace(sql, text, part, replacement) {
    if (!part.value) sql.limit(sql.flag("$0 = ''", part), "replacing an empty text");
    return sql.text("replace($0, $1, $2)", text, part, replacement);
  },
  piece: texts.piece,
  lastPiece: (sql, text, separator) =>
    texts.piece(sql, text, separator, compute(sql, texts.pieceCount(sql, text, separator), "-", 1)),
  pieceCount: texts.pieceCount,
  toDouble: (sql, text) => ({
    ...texts.parsed(sql, text, (bare) => texts.numberOf(sql, texts.numeralIn(sql, bare))),
    isGiven: true,
  }),
  numberText: texts.numberText,
  dateText: dates.dateText,
  flagText: texts.flagText,
  format,

  year: part("year"),
  month: part("month"),
  day: part("day"),
  dayOfYear: (sql, date) =>
    texts.countOf(
      sql,
      "$0 - $1 + 1",
      dates.dayNumber(sql, date),
      dates.monthStart(sql, dates.calendar(sql, date).year, 1),
    ),
  hour: (sql, date) => dates.cyclic(sql, date, HOUR, 24),
  minute: (sql, date) => dates.cyclic(sql, date, MINUTE, 60),
  second: (sql, date) => dates.cyclic(sql, date, SECOND, 60),
  weekday: (sql, date) => compute(sql, dates.cyclic(sql, date, DAY, 7, 3), "+", 1),
  addSeconds: adding(SECOND),
  addMinutes: adding(MINUTE),
  addHours: adding(HOUR),
  addDays: adding(DAY),
  addMonths: (sql, date, count) => dates.addMonths(sql, date, count, 1),
  addYears: (sql, date, count) => dates.addMonths(sql, date, count, 12),
  secondsAfter: (sql, date, other) => compute(sql, compute(sql, date, "-", other), "/", SECOND),
  daysBetween: (sql, from, to) =>
    texts.countOf(sql, "$0 - $1", dates.dayNumber(sql, to), dates.dayNumber(sql, from)),
  yearsBetween: dates.yearsBetween,
  parseDate: (sql, text) => texts.parsed(sql, text, (bare) => dates.readDate(sql, bare)),
  date: dates.dateOf,
  atTime: (sql, day, time) => dates.asDate(sql, compute(sql, day, "+", time)),
  dateAt: dates.asDate,

  addIntegers: tracked(integer("+")),
  subtractIntegers: tracked(integer("-")),
  multiplyIntegers: integer("*"),
  divideIntegers(sql, x, y) {
    const rest = numbers.remainder(sql, x, y);
    return { ...sql.number("($0 - $1) / nullif($2, 0)", x, rest, y), size: x.size, places: 0 };
  },
  decimal: (sql, x) =>
    typeof x.value === "number"
      ? decimalsOf(sql).constant(plainDigits(x.value))
      : decimalsOf(sql).fromNumber(x),
  parseDecimal(sql, text) {
    if (typeof text.value !== "string")
      return texts.parsed(sql, text, (bare) => decimalsOf(sql).read(texts.numeralIn(sql, bare)));
    const value = parseDecimal(text.value);
    return value === undefined
      ? sql.unknown("decimal")
      : decimalsOf(sql).constant(plainDigits(value));
  },
  decimalNumber: (sql, x) => decimalsOf(sql).toNumber(x),
  decimalInteger(sql, x) {
    const decimals = decimalsOf(sql);
    const whole = decimals.round(x, sql.term(0), "trunc");
    const fits = sql.flag(
      `$0 AND abs($1) <= ${LARGEST_INTEGER}`,
      comparison("=")(sql, x, whole),
      whole,
    );
    return {
      ...sql.where(fits, decimals.toNumber(whole)),
      places: 0,
      size: Math.min(numbers.sizeOf(x), LARGEST_INTEGER),
    };
  },
  decimalText(sql, x) {
    const decimals = decimalsOf(sql);
    // There, whether it is written with an exponent depends on whether a double can hold it.
    sql.limit(
      sql.flag("$0 <> 0 AND (abs($0) < $1 OR abs($0) >= $2)", decimals.toNumber(x), 1e-6, 1e21),
      "the text of so small or so large a Decimal",
    );
    return decimals.toText(x);
  },
  formatDecimal: (sql, x, places) => decimalsOf(sql).toText(x, places),
  addDecimals: tracked(decimal("+")),
  subtractDecimals: tracked(decimal("-")),
  remainderDecimals: decimal("%"),
  multiplyDecimals: (sql, x, y) => decimalsOf(sql).multiply(x, y),
  divideDecimals: (sql, x, y) => decimalsOf(sql).divide(x, y),
  roundDecimal: rounding("halfAway"),
  roundEvenDecimal: rounding("halfEven"),
  floorDecimal: rounding("floor"),
  ceilDecimal: rounding("ceil"),
  truncDecimal: rounding("trunc"),
};

/** A flag as 0 or 1. */
export function asNumber(sql: SqlWriter, x: SqlTerm): SqlTerm {
  if (x.type !== "flag") return x;
  return {
    ...sql.number("CAST(CAST($0 AS INTEGER) AS DOUBLE)", x),
    size: 1,
    places: 0,
    isKnown: x.isKnown,
  };
}

export function applySql(sql: SqlWriter, op: OperationName, ...operands: Operand[]): SqlTerm {
  const form =
    SQL_FORMS[op] ??
    sql.refuse(
      op === "powDecimals" ? "has no exact power of a Decimal" : `cannot compute ${op}(…)`,
    );
  const args = operands.map((operand, at) => {
    const term = sql.term(operand);
    return patternAt(operationOf({ op }), at) === "number" ? asNumber(sql, term) : term;
  });
  const made = form(sql, ...args);
  return operationOf({ op }).gives === "number" ? { ...made, type: "number" } : made;
}

export function printSql(
  sql: SqlWriter,
  formula: Formula,
  column: (name: string, as: ValueType) => SqlTerm,
): SqlTerm {
  return print(formula, {
    constant: (value, type) =>
      Number.isNaN(value)
        ? sql.unknown(type === "day" || type === "time" ? "date" : type)
        : sql.term(value),
    column,
    call: ({ op }, args) => applySql(sql, op, ...args),
  });
}
