import type { Expression, RuleBody, Statement } from "../checked";
import type { Finding } from "../problem";
import { conditionsOf, testsOf, walkExpression, walkStatements } from "../walk";
import type { Analysis } from "./analysis";
import { type Assignment, callsBuiltin, containsPart, endsBlock, isPatternEngine } from "./parts";
import { KNOWN } from "./regions/ranges";
import { allOf, constantOf } from "./regions/regions";
import { nameOf, quote, textOf, warning } from "./wording";

type When = Extract<RuleBody, { kind: "when" }>;

/** `self-loop`: a pattern rule whose own actions make it fire again. Counting to a limit is fine. */
export function selfLoopWarnings(analysis: Analysis): Finding[] {
  const { ruleset } = analysis;
  return ruleset.rules.flatMap((rule) => {
    const { body } = rule;
    if (body.kind !== "when" || !isPatternEngine(ruleset.blocks[rule.block])) return [];
    if (endsBlock(body.actions) || mayUndoMatch(body)) return [];
    const name = nameOf(rule, true);
    const change = loopingAssignment(analysis, body);
    if (change) {
      const message = `${name} tests ${textOf(ruleset, change.target)} and changes it, so it fires again and again for the same fact.`;
      const hint = "Write the result to another field, or set a flag that the condition tests.";
      return [warning("self-loop", change, message, hint)];
    }
    const assertion = body.actions.find((action) => assertsOwnMatch(body, action));
    if (!assertion) return [];
    const message = `${name} matches the fact that ${quote(ruleset, assertion)} makes, so it never stops.`;
    return [warning("self-loop", assertion, message, "Add a test that the new fact fails.")];
  });
}

function mayUndoMatch({ selectors, actions }: When): boolean {
  const hasNegation = selectors.some(({ kind }) => kind === "not" || kind === "aggregate");
  let may = false;
  walkStatements(actions, (statement) => {
    may ||= callsBuiltin(statement, hasNegation ? /retract|clear|assert/ : /retract|clear/);
    may ||= statement.kind === "evaluate" && statement.expression.kind === "callBlock";
  });
  return may;
}

function loopingAssignment({ regions }: Analysis, body: When): Assignment | undefined {
  const keyOf = (part: Expression): string => regions.subjects.keyOf(part);
  const tests = conditionsOf(body).flatMap(testsOf);
  const tested = new Set<string>();
  for (const test of tests) walkExpression(test, (part) => tested.add(keyOf(part)));
  const changes: Assignment[] = [];
  walkStatements(body.actions, (statement) => {
    if (statement.kind === "assign" && tested.has(keyOf(statement.target))) changes.push(statement);
  });
  // A second change to what is tested may be a guard.
  const [change] = changes;
  if (changes.length !== 1 || !body.actions.includes(change)) return undefined;
  const { target, value } = change;
  if (target.kind !== "field") return undefined;
  const isTarget = (part: Expression): boolean => keyOf(part) === keyOf(target);
  if (value.kind !== "arithmetic" || !containsPart(value, isTarget)) return undefined;
  if (target.type.kind === "double" && scales(value, isTarget)) return change;

  const isPlain = (test: Expression): boolean =>
    test.kind === "isNull" ||
    (test.kind === "compare" &&
      [test.left, test.right].every((side) => isTarget(side) || constantOf(side) !== undefined));
  if (!tests.filter((test) => containsPart(test, isTarget)).every(isPlain)) return undefined;
  const subject = regions.subjects.of(target);
  const allowed = allOf(conditionsOf(body).map((test) => regions.of(test)))?.map(
    (box) => box.get(subject) ?? KNOWN,
  );
  const direction = directionOf(value, isTarget);
  // `n != 0` has a hole that counting may well stop in.
  const runsAway = allowed?.some(
    (ranges) =>
      ranges.length === 2 &&
      ((direction > 0 && ranges[1] === KNOWN[1]) || (direction < 0 && ranges[0] === KNOWN[0])),
  );
  return runsAway ? change : undefined;
}

type Arithmetic = Extract<Expression, { kind: "arithmetic" }>;

/** `total * 0.9`, or `total - total * 0.1`: meant once, and applied until the test fails. */
function scales(
  { operator, left, right }: Arithmetic,
  isTarget: (part: Expression) => boolean,
): boolean {
  if (operator !== "*") return operator !== "/" && isTarget(left) && containsPart(right, isTarget);
  const factor = constantOf(isTarget(left) ? right : left);
  return (isTarget(left) || isTarget(right)) && !Number.isInteger(factor);
}

/** 1 if the value grows at each firing, −1 if it shrinks, 0 if that cannot be told. */
function directionOf(
  { operator, left, right, type }: Arithmetic,
  isTarget: (part: Expression) => boolean,
): number {
  const amount = isTarget(left)
    ? constantOf(right)
    : isTarget(right) && operator !== "-" && constantOf(left);
  if (type.kind === "string") return amount ? 1 : 0;
  if (typeof amount !== "number") return 0;
  if (operator === "*") return amount > 1 ? 1 : 0;
  return operator === "+" ? Math.sign(amount) : operator === "-" ? -Math.sign(amount) : 0;
}

function assertsOwnMatch({ selectors }: When, action: Statement): boolean {
  if (action.kind !== "evaluate" || !callsBuiltin(action, /assert/)) return false;
  if (selectors.some((selector) => selector.test)) return false;
  const isMatched = (part: Expression): boolean =>
    part.kind === "new" && selectors.some((s) => s.kind === "fact" && s.class === part.class);
  return action.expression.kind === "builtin" && action.expression.arguments.some(isMatched);
}
