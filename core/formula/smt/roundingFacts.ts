// What rounding never changes of a sum or a product.
import { absolute, allOf, anyOf, implication, ite } from "./syntax";
import type { SmtTerm } from "./term";

/** Whenever `x` is at least `y`, so is `result` at least `mark`, and likewise at most. */
export const follows = (result: string, mark: string, x: string, y: string): string =>
  allOf(
    [">=", "<="].map((side) => implication(`(${side} ${x} ${y})`, `(${side} ${result} ${mark})`)),
  );

/** A sum is 0 only if it truly is, and rounding never takes it past an operand. */
export function sumFacts(result: string, operator: string, x: SmtTerm, y: SmtTerm): string {
  const [added, taken] =
    operator === "+" ? [y.value, `(- ${y.value})`] : [`(- ${y.value})`, y.value];
  return allOf([
    `(= (> ${result} 0) (> ${x.value} ${taken}))`,
    `(= (< ${result} 0) (< ${x.value} ${taken}))`,
    follows(result, x.value, added, "0"),
    follows(result, added, x.value, "0"),
  ]);
}

export function signFacts(result: string, x: SmtTerm, y: SmtTerm): string {
  const isZero = anyOf([`(= ${x.value} 0)`, `(= ${y.value} 0)`]);
  const areAlike = `(= (> ${x.value} 0) (> ${y.value} 0))`;
  return ite(isZero, `(= ${result} 0)`, ite(areAlike, `(>= ${result} 0)`, `(<= ${result} 0)`));
}

/** A factor above 1 in size never makes the other smaller, nor one below 1 larger. */
export function productFacts(result: string, operator: string, x: SmtTerm, y: SmtTerm): string {
  const [size, left, right] = [result, x.value, y.value].map(absolute);
  return allOf([
    signFacts(result, x, y),
    operator === "*" ? follows(size, left, right, "1") : follows(size, left, "1", right),
    operator === "*" ? follows(size, right, left, "1") : follows(size, "1", left, right),
  ]);
}
