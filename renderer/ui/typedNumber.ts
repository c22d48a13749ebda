import { type DecimalMark, parseNumber } from "../../core/data/values/numbers";

/**
 * A number with either decimal mark, or NaN. `decimal` settles one that fits both, as 1,375 does.
 * Fields for fractions use this and not `type="number"`, which drops a comma: 1,21 would be 121.
 */
export function typedNumber(text: string, decimal: DecimalMark = "."): number {
  const value = parseNumber(text, decimal);
  return Number.isNaN(value) ? parseNumber(text, decimal === "." ? "," : ".") : value;
}
