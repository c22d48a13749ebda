import {
  compareDecimals,
  type Decimal,
  isDecimal,
  negated,
  over,
  plus,
  rounded,
  type Rounding,
  toFixed,
  toPower,
} from "../../../base";
import { parseDecimal } from "../../../data";
import { OPERATIONS } from "../../../formula";
import { fail } from "../errors";
import { overflow } from "../operations/arithmetic";
import { describeValue } from "../text";
import type { Value } from "../values";
import type { Library } from "./library";

const MOST_PLACES = 100;

function toDecimal(value: Value): Decimal | null {
  if (value === null || isDecimal(value)) return value;
  const read = typeof value === "string" ? parseDecimal(value) : undefined;
  return read ?? fail(`${describeValue(value)} is not a number.`);
}

/** Without places, it gives an Integer. */
const rounder =
  (rounding: Rounding) =>
  (x: Decimal, places?: number): Decimal => {
    const result = rounded(x, places ?? 0, rounding);
    return places === undefined && typeof result !== "number" ? overflow() : result;
  };

const least = (all: Decimal[]): Decimal =>
  all.reduce((a, b) => (compareDecimals(b, a) < 0 ? b : a));
const greatest = (all: Decimal[]): Decimal =>
  all.reduce((a, b) => (compareDecimals(b, a) > 0 ? b : a));
const total = (all: Decimal[]): Decimal => all.reduce(plus, 0);
const mean = (all: Decimal[]): Decimal => over(total(all), all.length);

function median(all: Decimal[]): Decimal {
  all.sort(compareDecimals);
  return all.length % 2 === 1
    ? all[all.length >> 1]
    : mean(all.slice((all.length >> 1) - 1, (all.length >> 1) + 1));
}

/** A statistic of a list's known items, which is `none` if there is none. */
const statistic =
  (compute: (all: Decimal[]) => Decimal, none: Decimal | null = null) =>
  (list: Value[]): Decimal | null => {
    const stray = list.find((item) => item !== null && !isDecimal(item));
    if (stray !== undefined) fail(`The list holds ${describeValue(stray)}, which is not a number.`);
    const known = list.filter(isDecimal);
    return known.length > 0 ? compute(known) : none;
  };

export const DECIMAL_FUNCTIONS: Library<"decimals"> = {
  toDecimal,
  "new Decimal": toDecimal,
  roundEven: OPERATIONS.roundEven.row,
  "Decimal.roundEven": rounder("halfEven"),
  "Decimal.round": rounder("halfAway"),
  "Decimal.floor": rounder("floor"),
  "Decimal.ceil": rounder("ceil"),
  "Decimal.trunc": rounder("trunc"),
  "Decimal.abs": (x: Decimal) => (Number(x) < 0 ? negated(x) : x),
  "Decimal.min": (...all: Decimal[]) => least(all),
  "Decimal.max": (...all: Decimal[]) => greatest(all),
  "Decimal.clamp": (x: Decimal, low: Decimal, high: Decimal) => least([greatest([x, low]), high]),
  "Decimal.pow"(x: Decimal, power: Decimal) {
    if (Number.isFinite(Number(x) ** Number(power))) return toPower(x, power);
    return fail("pow has no finite result for these arguments.");
  },
  "Decimal.format"(x: Decimal, places: number) {
    if (places >= 0 && places <= MOST_PLACES) return toFixed(x, places);
    return fail(`The number of decimal places must be from 0 to ${MOST_PLACES}.`);
  },
  "Decimal[].sum": statistic(total, 0),
  "Decimal[].min": statistic(least),
  "Decimal[].max": statistic(greatest),
  "Decimal[].mean": statistic(mean),
  "Decimal[].median": statistic(median),
};
