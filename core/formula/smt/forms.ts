// The SMT form of each operation. One that has none is any function of its arguments, which is
// never wrong. They stand apart from the table, because exported models embed that.
import { DAY } from "../../data/values/dates";
import { LARGEST_INTEGER } from "../operations/exact";
import { type OperationName, OPERATIONS } from "../operations/table";
import type { Rounding } from "./numbers";
import type { Operator } from "./operators";
import { FALSE, negation, TRUE } from "./syntax";
import type { SmtForm } from "./term";

const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];

const double =
  (operator: Operator): SmtForm =>
  ({ numbers }, x, y) =>
    numbers.double(operator, x, y);

const integer =
  (operator: Operator): SmtForm =>
  ({ numbers }, x, y) =>
    numbers.integer(operator, x, y);

const decimal =
  (operator: Operator): SmtForm =>
  ({ numbers }, x, y) =>
    numbers.decimal(operator, x, y);

const rounding =
  (way: Rounding, ofDouble?: (x: number, places: number) => number): SmtForm =>
  ({ numbers }, x, places) =>
    numbers.toPlaces(way, x, places, ofDouble);

const monotone =
  (compute: (x: number) => number, from?: number, to?: number): SmtForm =>
  ({ numbers }, x) =>
    numbers.monotone(x, compute, from, to);

const bounded =
  (size: number): SmtForm =>
  () => ({ low: -size, high: size, sure: TRUE });

const part =
  (name: "month" | "day" | "dayOfYear"): SmtForm =>
  ({ calendar }, date) =>
    calendar.part(date, name);

const adding =
  (unit: number): SmtForm =>
  ({ calendar }, date, count) =>
    calendar.add(date, count, unit);

export const SMT_FORMS: Partial<Record<OperationName, SmtForm>> = {
  add: double("+"),
  subtract: double("-"),
  multiply: double("*"),
  divide: double("/"),
  square: ({ numbers }, x) => numbers.double("*", x, x),
  abs: ({ numbers }, x) => numbers.abs(x),
  negate: ({ numbers }, x) => numbers.negate(x),
  sign: ({ numbers }, x) => numbers.sign(x),
  whole: ({ numbers }, x) => numbers.whole(x),
  remainder: ({ numbers }, x, y) => numbers.remainder("trunc", x, y),
  floorMod: ({ numbers }, x, y) => numbers.remainder("floor", x, y),
  min: ({ numbers }, ...terms) => numbers.extreme("min", terms),
  max: ({ numbers }, ...terms) => numbers.extreme("max", terms),
  clamp: ({ numbers }, x, low, high) =>
    numbers.extreme("min", [numbers.extreme("max", [x, low]), high]),
  round: rounding("halfAway", OPERATIONS.round.row),
  roundEven: rounding("halfEven", OPERATIONS.roundEven.row),
  floor: rounding("floor"),
  ceil: rounding("ceil"),
  trunc: rounding("trunc"),
  pow: ({ numbers }, x, y) => numbers.power(x, y),
  sqrt: monotone(Math.sqrt, 0),
  cbrt: monotone(Math.cbrt),
  exp: monotone(Math.exp),
  log: monotone(Math.log, Number.MIN_VALUE),
  log2: monotone(Math.log2, Number.MIN_VALUE),
  log10: monotone(Math.log10, Number.MIN_VALUE),
  asin: monotone(Math.asin, -1, 1),
  acos: monotone(Math.acos, -1, 1),
  atan: monotone(Math.atan),
  sinh: monotone(Math.sinh),
  tanh: monotone(Math.tanh),
  toRadians: monotone(OPERATIONS.toRadians.row),
  toDegrees: monotone(OPERATIONS.toDegrees.row),
  sin: bounded(1),
  cos: bounded(1),
  atan2: bounded(Math.PI),
  cosh: () => ({ low: 1 }),
  hypot: () => ({ low: 0 }),

  eq: (smt, x, y) => smt.flag(smt.equal(x, y)),
  ne: (smt, x, y) => smt.flag(negation(smt.equal(x, y))),
  lt: (smt, x, y) => smt.less("<", x, y),
  le: (smt, x, y) => smt.less("<=", x, y),
  gt: (smt, x, y) => smt.less("<", y, x),
  ge: (smt, x, y) => smt.less("<=", y, x),
  not: (smt, x) => smt.not(x),
  and: (smt, ...flags) => smt.chain(0, flags),
  or: (smt, ...flags) => smt.chain(1, flags),
  isKnown: (smt, x) => smt.flag(x.known),
  isUnknown: (smt, x) => smt.flag(negation(x.known)),
  isIn: (smt, x, ...items) => smt.isIn(x, items),
  if: (smt, test, x, y) => smt.branch(test, x, y),
  coalesce: (smt, x, fallback) => smt.choose(x.known, x, fallback),

  isEmpty: (smt, text) => smt.flag(smt.is(text, "")),
  length: (smt) => smt.count(0),
  indexOf: (smt) => smt.count(-1),
  lastIndexOf: (smt) => smt.count(-1),
  pieceCount: (smt) => smt.count(0),
  compareTo: (smt) => smt.count(-1, 1),
  // An empty text that is split at nothing has no piece.
  lastPiece: () => ({ sure: FALSE }),

  year: ({ calendar }, date) => calendar.year(date),
  month: part("month"),
  day: part("day"),
  dayOfYear: part("dayOfYear"),
  hour: ({ calendar }, date) => calendar.cyclic(date, HOUR, 24, 0, 0),
  minute: ({ calendar }, date) => calendar.cyclic(date, MINUTE, 60, 0, 0),
  second: ({ calendar }, date) => calendar.cyclic(date, SECOND, 60, 0, 0),
  weekday: ({ calendar }, date) => calendar.cyclic(date, DAY, 7, 3, 1),
  addSeconds: adding(SECOND),
  addMinutes: adding(MINUTE),
  addHours: adding(HOUR),
  addDays: adding(DAY),
  addMonths: ({ calendar }, date, count) => calendar.addMonths(date, count, 1),
  addYears: ({ calendar }, date, count) => calendar.addMonths(date, count, 12),
  daysBetween: ({ calendar }, from, to) => calendar.daysBetween(from, to),
  yearsBetween: ({ calendar }, from, to) => calendar.yearsBetween(from, to),
  secondsAfter: ({ calendar }, date, other) => calendar.secondsAfter(date, other),
  dateAt: ({ calendar }, time) => calendar.at(time),

  addIntegers: integer("+"),
  subtractIntegers: integer("-"),
  multiplyIntegers: integer("*"),
  divideIntegers: integer("/"),
  decimal: (_, x) => x,
  decimalNumber: ({ numbers }, x) => numbers.nearest(x, [1]),
  decimalInteger: ({ numbers }, x) => numbers.whole(x, LARGEST_INTEGER),
  addDecimals: decimal("+"),
  subtractDecimals: decimal("-"),
  multiplyDecimals: decimal("*"),
  divideDecimals: decimal("/"),
  powDecimals: ({ numbers }, x, y) => numbers.power(x, y),
  remainderDecimals: ({ numbers }, x, y) => numbers.remainder("trunc", x, y, true),
  roundDecimal: rounding("halfAway"),
  roundEvenDecimal: rounding("halfEven"),
  floorDecimal: rounding("floor"),
  ceilDecimal: rounding("ceil"),
  truncDecimal: rounding("trunc"),
};
