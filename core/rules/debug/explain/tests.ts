import type { Expression, Rule } from "../../language/checked";
import { holdsDecimals } from "../../language/check/typing";
import { fuzzyTest } from "../../language/fuzzy/hedges";
import { and, not, or } from "../../language/logic";
import { hasTrait, operandsOf } from "../../language/walk";
import { isVolatile } from "../journal/recorder";
import { textTestOf } from "../matching/slips";
import { namedValue } from "../recording/describe";
import type { Bindings, Outcome, RecordedRun } from "../recording/recordedRun";
import type { NamedValue, TestView } from "../views";
import { isCloseCall, isFarCall, shortQuotient } from "./closeCalls";
import { isExact, readsOf, resolve } from "./reads";

/** Whether a test does not go the way that its rule wants. */
export const fails = ({ result, negated }: TestView): boolean => result !== !negated;

/** Each test of a condition as it stands at a step, even those that a short circuit skips. */
export function testViews(
  run: RecordedRun,
  condition: Expression,
  at: number,
  bindings: Bindings,
  negated = false,
): TestView[] {
  if (condition.kind === "and" || condition.kind === "or") {
    const truth = truthOf(run, condition, at, bindings);
    return condition.operands.flatMap((operand) => {
      const views = testViews(run, operand, at, bindings, negated);
      if (!views.some(fails) || truthOf(run, operand, at, bindings) === truth) return views;
      return views.map((view) => (fails(view) ? { ...view, moot: true } : view));
    });
  }
  if (condition.kind === "not") return testViews(run, condition.operand, at, bindings, !negated);
  const { value, error } = judgeTest(run, condition, at, bindings);
  const degree = condition.kind === "is" ? degreeOf(run, condition, at) : NaN;
  const slip = value === negated ? slipIn(run, condition, at, bindings) : undefined;
  return [
    {
      text: run.places.text(condition),
      ...run.places.of(condition),
      result: value as boolean | null,
      ...valuesIn(run, condition, at, bindings),
      ...(negated && { negated }),
      ...(!Number.isNaN(degree) && { degree }),
      ...(slip && { slip }),
      ...(error && { error }),
    },
  ];
}

/** A condition's truth at a step. */
export function truthOf(
  run: RecordedRun,
  condition: Expression,
  at: number,
  bindings: Bindings,
): boolean | null {
  const truthOfPart = (part: Expression): boolean | null => truthOf(run, part, at, bindings);
  switch (condition.kind) {
    case "not":
      return not(truthOfPart(condition.operand));
    case "and":
      return condition.operands.map(truthOfPart).reduce((a, b) => (a === false ? a : and(a, b)));
    case "or":
      return condition.operands.map(truthOfPart).reduce((a, b) => (a === true ? a : or(a, b)));
    default:
      return judgeTest(run, condition, at, bindings).value as boolean | null;
  }
}

function judgeTest(run: RecordedRun, test: Expression, at: number, bindings: Bindings): Outcome {
  const { history, journal, ruleset } = run;
  const block = ruleset.blocks.find(({ from, to }) => from <= test.from && test.to <= to);
  const own = block && run.explainerOf(block.index).judge?.(run, block, test, at);
  if (own) return own;
  if (!isVolatile(ruleset, test)) return run.evaluate(test, at, bindings);
  const recorded = history.tests.latest(test.from, at);
  if (recorded > history.cycleStart(at)) return { value: journal.after(recorded) };
  return {
    value: null,
    error: "The run did not evaluate it here, and doing so now could have side effects.",
  };
}

function slipIn(
  run: RecordedRun,
  test: Expression,
  at: number,
  bindings: Bindings,
): TestView["slip"] {
  const textTest = isVolatile(run.ruleset, test) ? undefined : textTestOf(test);
  if (!textTest) return undefined;
  const [left, right] = textTest.sides.map((side) => run.evaluate(side, at, bindings).value);
  return textTest.slipOf(left, right);
}

export function degreeOf(
  run: RecordedRun,
  test: Extract<Expression, { kind: "is" }>,
  at: number,
): number {
  const value = run.variableAt(test.variable, at) as number | null;
  return fuzzyTest(run.ruleset.variables[test.variable].fuzzy!, test)(value);
}

export function valuesIn(
  run: RecordedRun,
  test: Expression,
  at: number,
  bindings: Bindings,
): Pick<TestView, "values" | "reads"> {
  const reads = new Map<string, NamedValue>();
  for (const read of readsOf(run, test, at, bindings)) {
    if (read.indirect || reads.has(read.name)) continue;
    const { value, step } = resolve(run, read);
    reads.set(read.name, namedValue(run, read.name, value, step, isExact(run, read)));
  }
  const isClose = isCloseCall(run, test, at, bindings);
  const resultOf = (part: Expression, name: string): NamedValue => {
    const { value } = run.evaluate(part, at, bindings);
    return namedValue(run, name, value, -1, isClose || holdsDecimals(part.type));
  };
  // What a call, a lookup or a template's parameter gave says more than the names in it do.
  const addResults = (part: Expression): void => {
    const isGiven = part.from < test.from || part.to > test.to;
    const parameter = isGiven ? run.places.parameterAt(part) : undefined;
    const isLookup =
      ["callBlock", "member", "index", "field"].includes(part.kind) || hasTrait(part, "asksModel");
    if (!isLookup && !parameter) return operandsOf(part).forEach(addResults);
    const name = parameter ?? run.places.text(part);
    if (reads.has(name) || isVolatile(run.ruleset, part)) return;
    reads.set(name, resultOf(part, name));
  };
  addResults(test);
  for (const side of isClose ? operandsOf(test) : []) {
    if (side.kind === "literal") continue;
    const name = run.places.text(side);
    const view = reads.get(name) ?? resultOf(side, name);
    reads.delete(name);
    reads.set(name, { ...view, decides: true });
  }
  const sides =
    test.kind === "compare" ? operandsOf(test).map((side) => run.places.text(side)) : [];
  for (const [name, view] of isClose || isVolatile(run.ruleset, test) ? [] : reads) {
    const text = shortQuotient(view.value);
    if (text && (sides.includes(name) || isFarCall(run, test, at, bindings, view.value)))
      reads.set(name, { ...view, text });
  }
  const values = Object.fromEntries([...reads].map(([name, { value }]) => [name, value]));
  return { values, reads: [...reads.values()] };
}

export function conditionOf({ body }: Rule): Expression | undefined {
  if (body.kind === "loop") return "condition" in body.loop ? body.loop.condition : undefined;
  return body.kind === "if" || body.kind === "policy" ? body.condition : undefined;
}
