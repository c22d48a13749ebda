import { ReckonError } from "../../../base";
import { checkExpression } from "../../language/check/check";
import type { Expression, Local, Ruleset } from "../../language/checked";
import { noticeOf } from "../../language/problem";
import { containsPart, hasEffect, hasTrait } from "../../language/walk";

/** Reads an expression that the user typed, and refuses one that could change anything. */
export function readExpression(
  ruleset: Ruleset,
  text: string,
  locals: readonly Local[],
): Expression {
  const { expression, findings } = checkExpression(ruleset, text, locals);
  if (!expression) throw ReckonError.from(noticeOf(findings[0]));
  const acts = (part: Expression): boolean =>
    hasEffect(part, ruleset) && !hasTrait(part, "onlyLooks");
  if (!containsPart(expression, acts)) return expression;
  throw new ReckonError("The debugger evaluates only what has no side effect and no randomness.");
}

export function readCondition(
  ruleset: Ruleset,
  text: string,
  locals: readonly Local[],
): Expression {
  const expression = readExpression(ruleset, text, locals);
  if (["boolean", "object"].includes(expression.type.kind)) return expression;
  throw new ReckonError("A condition must be true or false.", {
    hint: "Compare the value with something.",
  });
}
