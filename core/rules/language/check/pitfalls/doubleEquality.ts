import type { Expression, Ruleset } from "../../checked";
import { errorAt, type Finding, quickFix, warningAt } from "../../problem";
import { quote } from "../../quote";
import { walkExpression } from "../../walk";
import { holderOf, liesIn, numberIn, operandText, passedOn, type Use, wrappedIn } from "./uses";

type Comparison = Extract<Expression, { kind: "compare" }>;

const ADVICE =
  "Declare amounts as Decimal, or compare with a tolerance. To compare Doubles as they are, write toDouble(…).";

/** `double-equality`: `==` or `!=` on a result that was rounded in binary, as 1.1 + 2.2 is. */
export function doubleEqualityFindings(ruleset: Ruleset, uses: readonly Use[]): Finding[] {
  const found = new Map<number, Finding>();
  const stored = new Map<string | undefined, Expression>();
  for (const { value, as, holder } of uses)
    if (holder && as.kind === "double" && isRounded(value)) stored.set(holder, value);

  function check(test: Comparison): void {
    const sides = [test.left, test.right];
    const rounded = sides.filter(isRounded);
    const fault = `is worked out in Doubles, so ${test.operator} can be wrong in the last digit: 1.1 + 2.2 is not 3.3.`;
    if (rounded.length > 0) {
      const fixes = [
        quickFix(
          "Compare as Decimals",
          ...sides.flatMap(roundedIn).flatMap((part) => wrappedIn("toDecimal", part)),
        ),
        ...withTolerance(ruleset, test),
        quickFix(
          "Compare the Doubles as they are",
          ...rounded.flatMap((side) => wrappedIn("toDouble", side)),
        ),
      ];
      const message = `${quote(ruleset, rounded[0])} ${fault}`;
      found.set(rounded[0].from, errorAt(test, "double-equality", message, ADVICE, ...fixes));
      return;
    }
    // Which assignment reaches here is not known, and a test for 0 usually guards a division.
    const held = sides.find((side) => stored.has(holderOf(side)));
    if (!held || sides.some((side) => Number.isInteger(numberIn(side)))) return;
    const message = `${quote(ruleset, held)} ${fault}`;
    const fixes = withTolerance(ruleset, test);
    found.set(held.from, warningAt(test, "double-equality", message, ADVICE, ...fixes));
  }

  for (const { value } of uses) {
    walkExpression(value, (part) => {
      if (part.kind === "compare" && (part.operator === "==" || part.operator === "!="))
        check(part);
    });
  }
  return [...found.values()];
}

function withTolerance(ruleset: Ruleset, test: Comparison): Finding["remedies"] {
  const { left, right, operator, from, to } = test;
  if (!liesIn(test, left, right)) return [];
  const difference = `${operandText(ruleset, left)} - ${operandText(ruleset, right)}`;
  const insert = `abs(${difference}) ${operator === "==" ? "<" : ">="} 1e-9`;
  return [quickFix("Compare with a tolerance", { from, to, insert })];
}

const isRounded = (part: Expression): boolean => roundedIn(part).length > 0;

/** The arithmetic whose rounding may show in a value. A remainder by a whole number is exact. */
function roundedIn(part: Expression): Expression[] {
  if (part.type.kind !== "double") return [];
  if (part.kind !== "arithmetic") return passedOn(part).flatMap(roundedIn);
  if (part.operator === "%" && isWhole(part.right)) return roundedIn(part.left);
  return isWhole(part) ? [] : [part];
}

/** An Object and a span of time get the benefit of the doubt. */
function isWhole(part: Expression): boolean {
  if (part.type.kind !== "double") return part.type.kind !== "decimal";
  if (part.kind === "cast" || part.kind === "negate") return isWhole(part.operand);
  if (part.kind !== "arithmetic") return Number.isInteger(numberIn(part));
  return part.operator !== "/" && isWhole(part.left) && isWhole(part.right);
}
