import { exactJson } from "./longDecimal";

import { clamp } from "./numbers";

/** As many as a coordinate or any currency has. */
const MOST_DECIMALS = 8;
/** Below this, a long fraction gets an exponent. */
const TINY = 1e-4;

/**
 * A value for reading, in the window and in the terminal. A whole number or a short decimal is
 * somebody's figure, and shows whole: 5764.36, 37.774929. A long fraction came out of a
 * calculation, and is rounded: 0.9997, 1234567.89. Zeros fill up towards a column's `decimals`.
 */
export function showNumber(value: number, decimals = 0): string {
  const size = Math.abs(value);
  if (!Number.isFinite(value)) return String(value);
  const [mantissa, exponent] = size.toExponential(14).split("e");
  const digits = mantissa.replace(/\.?0*$/, "").replace(".", "").length;
  const power = Number(exponent);
  if (power > 20) return digits > 13 ? value.toExponential(3) : String(value);
  const written = Number.isInteger(value) ? 0 : Math.max(digits - 1 - power, 2 * +(power > 12));
  if (written <= 4 || (written <= MOST_DECIMALS && digits <= 13))
    return value.toFixed(Math.max(written, Math.min(decimals, usualDecimals(size), 4)));
  if (size < TINY) return roundStatistic(value).toExponential();
  // 0.499996 must not pass for 0.5, which may be a threshold.
  for (let places = usualDecimals(size); places <= MOST_DECIMALS; places++)
    if (!value.toFixed(places).endsWith("00")) return value.toFixed(places);
  return value.toFixed(usualDecimals(size));
}

/** A mean or the like, rounded even where it happens to come out short, as one of 1,000 rows does. */
export function roundStatistic(value: number): number {
  const size = Math.abs(value);
  return Number(size >= TINY ? value.toFixed(usualDecimals(size)) : value.toPrecision(4));
}

/** Six digits, but at least two decimals and at most four, or four digits of a fraction. */
function usualDecimals(size: number): number {
  const power = Math.floor(Math.log10(size || 1));
  return power < 0 ? 3 - power : clamp(5 - power, 2, 4);
}

/** JSON for reading, whose numbers have the digits of `showNumber`. */
export function showJson(value: unknown): string {
  const shown = (_: string, part: unknown): unknown =>
    typeof part === "number" ? Number(showNumber(part)) : part;
  return exactJson(value, { replacer: shown });
}

/** A count or a statistic, which may lose digits: thousands grouped, and `digits` significant digits in fractions. */
export function formatNumber(value: number | null | undefined, digits = 4): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "–";
  const size = Math.abs(value);
  if (size >= 1e15 || (size < 1e-4 && size > 0))
    return value.toExponential(Math.min(digits, 3) - 1);
  const precision =
    size >= 10 ** (digits - 1)
      ? { maximumFractionDigits: 0 }
      : { maximumSignificantDigits: digits };
  return (value || 0).toLocaleString("en-US", precision);
}

export function formatPercent(fraction: number | null | undefined): string {
  return typeof fraction === "number" && Number.isFinite(fraction)
    ? `${(100 * fraction).toFixed(1)}%`
    : "–";
}

/** How much something moved a figure, with its sign: +0.52, -1,204. */
export function formatEffect(effect: number): string {
  const text = formatNumber(Math.abs(effect) < 1e-12 ? 0 : effect, 3);
  return effect > 0 && text !== "0" ? `+${text}` : text;
}

export interface NumberRange {
  min: number;
  mean: number;
  max: number;
  /** Only of money, and exact. */
  total?: number;
}

/** As in "1.50 to 20.00, mean 8.2, total 82.00". */
export function describeRange({ min, mean, max, total }: NumberRange): string {
  const show = (value: number): string =>
    total === undefined ? showNumber(value) : value.toFixed(2);
  const spread = `${show(min)} to ${show(max)}, mean ${showNumber(roundStatistic(mean))}`;
  return total === undefined ? spread : `${spread}, total ${show(total)}`;
}
