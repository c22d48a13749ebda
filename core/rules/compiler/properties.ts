import type { Expression, Field, Ruleset } from "../language/checked";
import { ENGINES } from "../language/engines";
import {
  actionsOf,
  conditionsOf,
  hasTrait,
  operandsOf,
  rulesetContains,
  walkExpression,
  walkStatements,
} from "../language/walk";
import { isScalar } from "../runtime/values";

const HARMLESS = new Set<Expression["kind"]>([
  "literal",
  "variable",
  "local",
  "this",
  "field",
  "list",
  "negate",
  "not",
  "and",
  "or",
  "isNull",
  "conditional",
]);

export function canFail(expression: Expression): boolean {
  const operands = operandsOf(expression);
  const isTypedComparison =
    expression.kind === "compare" && operands.every(({ type }) => type.kind !== "object");
  return !(HARMLESS.has(expression.kind) || isTypedComparison) || operands.some(canFail);
}

/** Whether the value can change, within a cycle, only by an assignment to a variable in it. */
export function isPlain(expression: Expression): boolean {
  const { kind } = expression;
  if (kind === "local" || kind === "callBlock" || kind === "callHost") return false;
  if (kind === "builtin" && !expression.pure) return false;
  return isScalar(expression.type) && operandsOf(expression).every(isPlain);
}

/** The fields that some condition reads and no rule assigns. */
export function fieldsOnlyTested({ classes, rules }: Ruleset): Set<Field> {
  const fields = new Set<Field>();
  if (classes.length === 0) return fields;
  const fieldOf = (part: Expression & { kind: "field" }): Field =>
    classes[part.class].fields[part.field];
  for (const condition of rules.flatMap(({ body }) => conditionsOf(body))) {
    walkExpression(condition, (part) => part.kind === "field" && fields.add(fieldOf(part)));
  }
  walkStatements(
    rules.flatMap(({ body }) => actionsOf(body)),
    (action) => {
      if (action.kind === "assign" && action.target.kind === "field")
        fields.delete(fieldOf(action.target));
    },
  );
  return fields;
}

/** Only a built-in with a side effect can change one of these in place. */
const UNCHANGING_TYPES = ["model", "table", "timePeriod"];

/** False only if it is certain that no cycle can affect a later one. */
export function remembers(ruleset: Ruleset): boolean {
  const written = new Set(ruleset.blocks.flatMap(({ writes }) => writes));
  const lasts = (part: Expression): boolean =>
    part.kind === "builtin" && !part.pure && !hasTrait(part, "onlyPrints");
  return (
    ruleset.classes.length > 0 ||
    ruleset.blocks.some(({ engine }) => !ENGINES.has(engine) || ENGINES.get(engine)!.remembers) ||
    rulesetContains(ruleset, lasts) ||
    ruleset.variables.some(
      ({ static: isStatic, type, index }) =>
        isStatic && (written.has(index) || !UNCHANGING_TYPES.includes(type.kind)),
    )
  );
}
