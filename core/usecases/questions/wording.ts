import { exactJson, isDecimal } from "../../base";
import type { Json } from "../../rules";

/** A value in a sentence, with all its digits: 4,200.5, "car", unknown. */
export function showValue(value: Json): string {
  if (value === null) return "unknown";
  if (!isDecimal(value)) return exactJson(value);
  return String(value).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

export const listOfWords = (
  words: readonly string[],
  type: "conjunction" | "disjunction" = "conjunction",
): string => new Intl.ListFormat("en-GB", { type }).format(words);
