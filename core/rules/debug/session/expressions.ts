import { ReckonError } from "../../../base/errors";
import { checkExpression } from "../../language/check/watch";
import type { Expression, Local, Ruleset } from "../../language/checked";
import { noticeOf } from "../../language/problem";
import { containsPart, hasEffect } from "../../language/walk";

/** Built-ins that selectors may not use, but that only look. */
const ONLY_LOOKS = /^(wm\.findAllInstances|isEnabled|hasFired|firedCount)(#|$)/;

/** Reads an expression that the user typed, and refuses one that could change anything. */
export function readExpression(
  ruleset: Ruleset,
  text: string,
  locals: readonly Local[],
): Expression {
  const { expression, findings } = checkExpression(ruleset, text, locals);
  if (!expression) throw ReckonError.from(noticeOf(findings[0]));
  const acts = (part: Expression): boolean =>
    hasEffect(part, ruleset) && !(part.kind === "builtin" && ONLY_LOOKS.test(part.id));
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
