import { exactJson, isDecimal } from "../../base";
import { namesAnAmount, namesKey, nameTest } from "../../data";
import type { Json } from "../../rules";

const namesYear = nameTest("year|yr|jahr");
const namesCode = nameTest("zip|zipcode|postcode|plz");

/** A year or a code, whose digits nobody groups. */
function isLabel(digits: string, name: string): boolean {
  if (namesAnAmount(name)) return false;
  const years = namesYear(name) ? /^\d{4}$/ : /^(18|19|20)\d\d$/;
  return years.test(digits) || namesKey(name) || namesCode(name);
}

/** A variable's value in a sentence, with all its digits: 4,200.5, 1974, "car", unknown. */
export function showValue(value: Json, name: string): string {
  if (value === null) return "unknown";
  if (!isDecimal(value)) return exactJson(value);
  if (isLabel(String(value), name)) return String(value);
  return String(value).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

export const listOfWords = (
  words: readonly string[],
  type: "conjunction" | "disjunction" = "conjunction",
): string => new Intl.ListFormat("en-GB", { type }).format(words);
