import { compareDecimals, type Decimal, isDecimal, longDigits, showNumber } from "../../../base";
import type { Expression } from "../../language/checked";
import { isVolatile } from "../journal/recorder";
import type { Bindings, RecordedRun } from "../recording/recordedRun";

/** A Decimal that a division has filled with digits, as a Double would be shown. */
export function shortQuotient(value: unknown): string | undefined {
  const isFilled = (longDigits(value)?.replace(/^[-0.]+/, "").length ?? 0) > 30;
  return isFilled && Math.abs(Number(value)) < 1e12 ? showNumber(Number(value)) : undefined;
}

/** Whether the sides of a comparison are too far apart for rounding `value` in one of them to mislead. */
export function isFarCall(
  run: RecordedRun,
  test: Expression,
  at: number,
  bindings: Bindings,
  value: unknown,
): boolean {
  if (test.kind !== "compare" || isVolatile(run.ruleset, test)) return false;
  const sides = [test.left, test.right].map((side) => run.evaluate(side, at, bindings).value);
  if (!sides.every(isDecimal)) return sides.includes(null);
  const [left, right] = sides.map(Number);
  const error = Math.abs(Number(value) - Number(showNumber(Number(value))));
  return Math.abs(left - right) > Math.max(1000 * error, Math.abs(left) / 100);
}

/** Whether a comparison of numbers would seem to go another way if its sides were shown rounded. */
export function isCloseCall(
  run: RecordedRun,
  test: Expression,
  at: number,
  bindings: Bindings,
): boolean {
  if (test.kind !== "compare" || isVolatile(run.ruleset, test)) return false;
  const sides = [test.left, test.right];
  if (!sides.some(({ type }) => ["double", "decimal", "object"].includes(type.kind))) return false;
  const [left, right] = sides.map((side) => run.evaluate(side, at, bindings).value);
  if (!isDecimal(left) || !isDecimal(right)) return false;
  const [shownLeft, shownRight] = [left, right].map((value, side): Decimal => {
    if (sides[side].kind === "literal") return value;
    if (typeof value !== "number")
      return shortQuotient(value) ? Number(shortQuotient(value)) : value;
    return sides[side].type.kind === "decimal" ? value : Number(showNumber(value));
  });
  return (
    Math.sign(compareDecimals(shownLeft, shownRight)) !== Math.sign(compareDecimals(left, right))
  );
}
