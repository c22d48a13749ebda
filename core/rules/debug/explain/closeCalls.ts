import { showNumber } from "../../../base";
import type { Expression } from "../../language/checked";
import { isVolatile } from "../journal/recorder";
import type { Bindings, RecordedRun } from "../recording/recordedRun";

/** Whether a comparison of numbers would seem to go another way if its sides were shown rounded. */
export function isCloseCall(
  run: RecordedRun,
  test: Expression,
  at: number,
  bindings: Bindings,
): boolean {
  if (test.kind !== "compare" || isVolatile(run.ruleset, test)) return false;
  const sides = [test.left, test.right];
  if (!sides.some(({ type }) => type.kind === "double" || type.kind === "object")) return false;
  const [left, right] = sides.map((side) => run.evaluate(side, at, bindings).value);
  if (typeof left !== "number" || typeof right !== "number") return false;
  const [shownLeft, shownRight] = [left, right].map((value, side) =>
    sides[side].kind === "literal" ? value : Number(showNumber(value)),
  );
  return Math.sign(shownLeft - shownRight) !== Math.sign(left - right);
}
