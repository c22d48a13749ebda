import { joined } from "../../base";
import { type Expression, nameOf, type RuleBody, type Statement } from "../language/checked";
import { isPatternEngine } from "../language/engines";
import { type Finding, warningAt } from "../language/problem";
import {
  conditionsOf,
  conjunctsOf,
  containsPart,
  containsStatement,
  testsOf,
  walkExpression,
  walkStatements,
} from "../language/walk";
import { type Analysis, type Assignment, callsBuiltin, endsBlock } from "./analysis";
import { allOf, constantOf } from "./cases/caseSets";
import { KNOWN, meet, type Ranges } from "./cases/ranges";
import type { Subject } from "./cases/subjects";
import { quote, textOf } from "../language/quote";

type When = Extract<RuleBody, { kind: "when" }>;

/** `self-loop`: a pattern rule whose own actions make it fire again. Counting to a limit is fine. */
export function selfLoopWarnings(analysis: Analysis): Finding[] {
  const { ruleset } = analysis;
  return joined(ruleset.rules, (rule) => {
    const { body } = rule;
    if (body.kind !== "when" || !isPatternEngine(ruleset.blocks[rule.block])) return [];
    const change = loopingAssignment(analysis, body);
    const assertion =
      change ?? body.actions.find((action) => assertsOwnMatch(analysis, body, action));
    if (!assertion || endsBlock(body.actions) || mayUndoMatch(body)) return [];
    const name = nameOf(rule, true);
    if (change) {
      const message = `${name} tests ${textOf(ruleset, change.target)} and changes it, so it fires again and again for the same fact.`;
      const hint = "Write the result to another field, or set a flag that the condition tests.";
      return [warningAt(change, "self-loop", message, hint)];
    }
    const message = `${name} matches the fact that ${quote(ruleset, assertion)} makes, so it never stops.`;
    return [warningAt(assertion, "self-loop", message, "Add a test that the new fact fails.")];
  });
}

function mayUndoMatch({ selectors, actions }: When): boolean {
  const hasNegation = selectors.some(({ kind }) => kind === "not" || kind === "aggregate");
  const undoes = (statement: Statement): boolean =>
    callsBuiltin(statement, "removes") ||
    (hasNegation && callsBuiltin(statement, "asserts")) ||
    (statement.kind === "evaluate" && statement.expression.kind === "callBlock");
  return containsStatement(actions, undoes);
}

function loopingAssignment({ caseSets }: Analysis, body: When): Assignment | undefined {
  const keyOf = (part: Expression): string => caseSets.subjects.keyOf(part);
  const assignments: Assignment[] = [];
  walkStatements(body.actions, (each) => each.kind === "assign" && assignments.push(each));
  if (!assignments.some(({ target }) => target.kind === "field")) return undefined;
  const tests = joined(conditionsOf(body), testsOf);
  const changes = assignments.filter(({ target }) => {
    const key = keyOf(target);
    const isIt = (part: Expression): boolean => part.kind === target.kind && keyOf(part) === key;
    return tests.some((test) => containsPart(test, isIt));
  });
  // A second change to what is tested may be a guard.
  const [change] = changes;
  if (changes.length !== 1 || !body.actions.includes(change)) return undefined;
  const { target, value } = change;
  if (target.kind !== "field") return undefined;
  const isTarget = (part: Expression): boolean => keyOf(part) === keyOf(target);
  const isToggle = toggles(value, isTarget);
  const step = value.kind === "arithmetic" && containsPart(value, isTarget) ? value : undefined;
  if (!step && !isToggle) return undefined;
  if (step && ["double", "decimal"].includes(target.type.kind) && scales(step, isTarget))
    return change;

  // Under a negation or in an aggregate, a test that stays true may be just what ends the match.
  const indirect = body.selectors.filter(({ kind }) => kind === "not" || kind === "aggregate");
  if (conditionsOf({ ...body, selectors: indirect }).some((test) => containsPart(test, isTarget)))
    return undefined;
  const direction = step ? directionOf(step, isTarget) : 0;
  const limits = conditionsOf(body)
    .flatMap(conjunctsOf)
    .filter((test) => containsPart(test, isTarget));
  if (step && limits.every((test) => staysTrue(test, direction, isTarget))) return change;

  const isPlain = (test: Expression): boolean =>
    isTarget(test) ||
    test.kind === "isNull" ||
    (test.kind === "compare" &&
      [test.left, test.right].every((side) => isTarget(side) || constantOf(side) !== undefined));
  if (!tests.filter((test) => containsPart(test, isTarget)).every(isPlain)) return undefined;
  const subject = caseSets.subjects.of(target);
  const allowed = allOf(conditionsOf(body).map((test) => caseSets.of(test)))?.map(
    (box) => box.get(subject) ?? KNOWN,
  );
  const goesOn = (ranges: Ranges): boolean =>
    isToggle ? meet(ranges, [0, 0]) && meet(ranges, [1, 1]) : isEndless(ranges, direction);
  return allowed?.some(goesOn) ? change : undefined;
}

/** `not on`, `on == false` or `on != true`. */
function toggles(value: Expression, isTarget: (part: Expression) => boolean): boolean {
  if (value.kind === "not") return isTarget(value.operand);
  if (value.kind !== "compare" || !isTarget(value.left)) return false;
  return constantOf(value.right) === (value.operator === "!=");
}

/** `n != 0` has a hole that counting may well stop in. */
function isEndless(ranges: Ranges, direction: number): boolean {
  if (ranges.length !== 2 || direction === 0) return false;
  return direction > 0 ? ranges[1] === KNOWN[1] : ranges[0] === KNOWN[0];
}

/** `n > least` holds for ever while n grows. */
function staysTrue(
  test: Expression,
  direction: number,
  isTarget: (part: Expression) => boolean,
): boolean {
  if (test.kind !== "compare" || test.operator === "==" || test.operator === "!=") return false;
  const [own, other] = isTarget(test.left) ? [test.left, test.right] : [test.right, test.left];
  if (!isTarget(own) || containsPart(other, isTarget)) return false;
  return direction === (test.operator.startsWith(">") === (own === test.left) ? 1 : -1);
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

/**
 * 1 if the value grows at each firing, −1 if it shrinks, 0 if that cannot be told. An amount that is
 * added or taken away by name is taken to be positive.
 */
function directionOf(
  { operator, left, right, type }: Arithmetic,
  isTarget: (part: Expression) => boolean,
): number {
  const other = isTarget(left) ? right : isTarget(right) && operator !== "-" ? left : undefined;
  if (!other) return 0;
  const isNamed = other.kind === "variable" || other.kind === "field";
  const amount = isNamed ? 1 : constantOf(other);
  if (type.kind === "string") return amount ? 1 : 0;
  if (typeof amount !== "number") return 0;
  if (operator === "*") return amount > 1 ? 1 : 0;
  return operator === "+" ? Math.sign(amount) : operator === "-" ? -Math.sign(amount) : 0;
}

function assertsOwnMatch(analysis: Analysis, { selectors }: When, action: Statement): boolean {
  if (action.kind !== "evaluate" || !callsBuiltin(action, "asserts")) return false;
  const made = action.expression.kind === "builtin" ? action.expression.arguments[0] : undefined;
  if (made?.kind !== "new") return false;
  const own = selectors.find((each) => each.kind === "fact" && each.class === made.class);
  if (!own || selectors.some((each) => each !== own && each.test)) return false;
  return !own.test || passes(analysis, own.test, own.local, made.arguments);
}

/** Whether a fact with these fields passes a test whenever the fact in `local` does. */
function passes(
  { caseSets }: Analysis,
  test: Expression,
  local: number,
  fields: Expression[],
): boolean {
  const { subjects } = caseSets;
  const given = new Map<Subject, Expression | undefined>();
  walkExpression(test, (part) => {
    if (part.kind === "field" && part.object.kind === "local" && part.object.local === local)
      given.set(subjects.of(part), fields[part.field]);
  });
  const fits = ([subject, ranges]: [Subject, Ranges]): boolean => {
    const value = given.get(subject);
    if (!value) return false;
    const isOld = (part: Expression): boolean => subjects.of(part) === subject;
    if (value.kind === "arithmetic")
      return subject.kind === "number" && isEndless(ranges, directionOf(value, isOld));
    const constant = constantOf(value);
    if (constant === undefined) return isOld(value);
    const point = subjects.numberOf(constant);
    return meet(ranges, [point, point]);
  };
  return caseSets.of(test)?.some((box) => [...box].every(fits)) ?? false;
}
