import { bodiesOf, OPERATIONS, split } from "../../../formula";
import { fail } from "../errors";
import { checkIndex, checkLength, LONGEST_LIST } from "../operations/access";
import type { Library } from "./library";

export function checkStretch(from: number, to: number, length: number): void {
  if (from >= 0 && from <= to && to <= length) return;
  fail(`The stretch from ${from} to ${to} does not lie within a length of ${length}.`);
}

// prettier-ignore
const AS_IN_FORMULAS = [
  "length", "isEmpty", "isBlank", "toUpperCase", "toLowerCase", "trim", "contains", "startsWith",
  "endsWith", "equalsIgnoreCase", "compareTo", "indexOf", "lastIndexOf", "concat", "replace",
] as const;

const { repeat, charAt, substring } = bodiesOf(["repeat", "charAt", "substring"]);

export const STRING_FUNCTIONS: Library<"strings"> = {
  ...bodiesOf(AS_IN_FORMULAS, "String."),
  "String.equals": OPERATIONS.eq.row,
  "String.repeat": (text: string, times: number) =>
    times < 0 ? fail(`A text cannot be repeated ${times} times.`) : repeat(text, times),
  "String.charAt": (text: string, index: number) => charAt(text, checkIndex(index, text.length)),
  "String.substring"(text: string, from: number, to: number = text.length) {
    checkStretch(from, to, text.length);
    return substring(text, from, to);
  },
  "String.split"(text: string, separator: string) {
    // Too long a list would end the process as it was made.
    if (text.length > LONGEST_LIST) checkLength(text.split(separator, LONGEST_LIST + 1).length);
    return split(text, separator);
  },
};
