// Decimal arithmetic. Up to 15 digits it is done in whole numbers, and beyond by decimal.js.
import type { Decimal as Wide } from "decimal.js";
import { Decimal as Library } from "decimal.js";
import { ReckonError } from "./errors";
import { type Decimal, LongDecimal } from "./longDecimal";

const MOST_DIGITS = 100_000;

// Made on first use, so that the command need not load the library for any other run.
let exact: Wide.Constructor | undefined;
let quotient: Wide.Constructor | undefined;
const quotients = (): Wide.Constructor =>
  (quotient ??= Library.clone({ precision: 34, rounding: Library.ROUND_HALF_EVEN }));

const ROUNDINGS = {
  halfAway: "ROUND_HALF_UP",
  halfEven: "ROUND_HALF_EVEN",
  floor: "ROUND_FLOOR",
  ceil: "ROUND_CEIL",
  trunc: "ROUND_DOWN",
} as const;
export type Rounding = keyof typeof ROUNDINGS;

/** Each decimal of fewer digits than this has a number of its own. */
const SHORT = 1e15;
/** The powers of ten that a number holds exactly. */
const TENS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

function wide(value: Decimal | string): Wide {
  exact ??= Library.clone({ precision: 1e9, modulo: Library.ROUND_DOWN });
  return new exact(String(value));
}

function narrow(value: Wide): Decimal {
  const nearest = value.toNumber();
  if (!Number.isFinite(nearest) || (nearest === 0 && !value.isZero())) {
    throw new ReckonError(`The result is too ${nearest ? "large" : "small"} for a Decimal.`);
  }
  const digits = value.sd();
  if (digits <= 17 && value.eq(nearest)) return nearest + 0;
  if (digits <= MOST_DIGITS) return new LongDecimal(value.toFixed());
  throw new ReckonError("The result has more than 100,000 digits.", {
    hint: "Round on the way, with round(x, places).",
  });
}

/** `numeral` is digits, with any sign, point and exponent. */
export function decimalOf(numeral: string): Decimal {
  return numeral.length <= 15 && !/e/i.test(numeral) ? Number(numeral) + 0 : narrow(wide(numeral));
}

/** The decimal places of a value of at most 15 digits. For any other it is past `TENS`. */
function placesOf(value: Decimal): number {
  if (typeof value !== "number") return TENS.length;
  for (let places = 0; places < TENS.length; places++) {
    const units = Math.round(value * TENS[places]);
    if (!(Math.abs(units) < SHORT)) break;
    if (units / TENS[places] === value) return places;
  }
  return TENS.length;
}

/** The value in units of its last place, or NaN if that is not short. */
function unitsOf(value: Decimal, places: number): number {
  const units = places < TENS.length ? Math.round((value as number) * TENS[places]) : NaN;
  return Math.abs(units) < SHORT ? units : NaN;
}

function fromUnits(units: number, places: number): number | undefined {
  return Math.abs(units) < SHORT && places < TENS.length ? units / TENS[places] + 0 : undefined;
}

export function plus(a: Decimal, b: Decimal): Decimal {
  if (typeof a === "number" && typeof b === "number") {
    // Most amounts have at most four places, and then need no search for how many.
    const [first, second] = [Math.round(a * 1e4), Math.round(b * 1e4)];
    const isShort = Math.abs(first) + Math.abs(second) < SHORT;
    if (isShort && first / 1e4 === a && second / 1e4 === b) return (first + second) / 1e4 + 0;
  }
  const places = Math.max(placesOf(a), placesOf(b));
  return fromUnits(unitsOf(a, places) + unitsOf(b, places), places) ?? narrow(wide(a).add(wide(b)));
}

export function negated(value: Decimal): Decimal {
  if (typeof value === "number") return 0 - value;
  const digits = value.$decimal;
  return new LongDecimal(digits[0] === "-" ? digits.slice(1) : `-${digits}`);
}

export const minus = (a: Decimal, b: Decimal): Decimal => plus(a, negated(b));

function shortProduct(a: Decimal, b: Decimal): number | undefined {
  const first = placesOf(a);
  const second = placesOf(b);
  return fromUnits(unitsOf(a, first) * unitsOf(b, second), first + second);
}

export const times = (a: Decimal, b: Decimal): Decimal =>
  shortProduct(a, b) ?? narrow(wide(a).mul(wide(b)));

/** To 34 digits, with a half going to the even one. `b` is not 0. */
export function over(a: Decimal, b: Decimal): Decimal {
  const places = Math.max(placesOf(a), placesOf(b));
  const guess = unitsOf(a, places) / unitsOf(b, places);
  return shortProduct(guess, b) === a ? guess + 0 : narrow(quotients().div(String(a), String(b)));
}

/** The remainder, with the sign of `a`. `b` is not 0. */
export function rest(a: Decimal, b: Decimal): Decimal {
  const places = Math.max(placesOf(a), placesOf(b));
  return fromUnits(unitsOf(a, places) % unitsOf(b, places), places) ?? narrow(wide(a).mod(wide(b)));
}

/** To 34 digits. */
export const toPower = (base: Decimal, power: Decimal): Decimal =>
  narrow(quotients().pow(String(base), String(power)));

/** −1, 0 or 1. */
export function compareDecimals(a: Decimal, b: Decimal): number {
  if (typeof a !== "number" || typeof b !== "number") return wide(a).cmp(wide(b));
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Negative places round to tens, hundreds and so on. */
export function rounded(value: Decimal, places: number, rounding: Rounding): Decimal {
  const has = placesOf(value);
  if (has < TENS.length && places >= 0) {
    if (has <= places) return value;
    if (rounding === "halfAway") {
      const units = unitsOf(value, has);
      const step = TENS[has - places];
      const cut = units % step;
      const away = 2 * Math.abs(cut) >= step ? Math.sign(units) : 0;
      return ((units - cut) / step + away) / TENS[places] + 0;
    }
  }
  if (places > MOST_DIGITS) return value;
  return narrow(
    wide(value).toNearest(`1e${-Math.max(places, -400)}`, Library[ROUNDINGS[rounding]]),
  );
}

/** With so many decimal places, of which there may be none. Halves go away from zero. */
export const toFixed = (value: Decimal, places: number): string =>
  wide(rounded(value, places, "halfAway")).toFixed(places);
