import type { Expression, Rule, Selector } from "../../language/checked";
import { DEFAULT_METHODS, passesCut } from "../../language/fuzzy/combine";
import { operandsOf } from "../../language/walk";
import { fuzzyTest } from "../../language/fuzzy/hedges";
import type { Struct, Value } from "../../runtime/values";
import { factRef, namedValue } from "../describe/values";
import { isVolatile } from "../journal/volatile";
import type { Level } from "../matching/levels";
import type { Matcher } from "../matching/matcher";
import type { Bindings, Outcome, Scene } from "../recording/recordedRun";
import type { TestView } from "../views/explanations";
import type { NamedValue } from "../views/state";
import { isModelCall, readsOf, resolve } from "./reads";

/** Whether a test does not go the way that its rule wants. */
export const fails = ({ result, negated }: TestView): boolean => result !== !negated;

/** Each test of a condition as it stands at a step, even those that a short circuit skips. */
export function testViews(
  scene: Scene,
  condition: Expression,
  at: number,
  bindings: Bindings,
  negated = false,
): TestView[] {
  if (condition.kind === "and" || condition.kind === "or") {
    const truth = truthOf(scene, condition, at, bindings);
    return condition.operands.flatMap((operand) => {
      const views = testViews(scene, operand, at, bindings, negated);
      if (!views.some(fails) || truthOf(scene, operand, at, bindings) === truth) return views;
      return views.map((view) => (fails(view) ? { ...view, moot: true } : view));
    });
  }
  if (condition.kind === "not") return testViews(scene, condition.operand, at, bindings, !negated);
  const { value, error } = judgeTest(scene, condition, at, bindings);
  const degree = condition.kind === "is" ? degreeOf(scene, condition, at) : NaN;
  return [
    {
      text: scene.places.text(condition),
      ...scene.places.of(condition),
      result: value as boolean | null,
      ...valuesIn(scene, condition, at, bindings),
      ...(negated && { negated }),
      ...(!Number.isNaN(degree) && { degree }),
      ...(error && { error }),
    },
  ];
}

/** A condition's truth at a step, by Kleene's logic. */
export function truthOf(
  scene: Scene,
  condition: Expression,
  at: number,
  bindings: Bindings,
): boolean | null {
  const truths = (): (boolean | null)[] =>
    operandsOf(condition).map((part) => truthOf(scene, part, at, bindings));
  if (condition.kind === "not") return truths().map((truth) => (truth === null ? null : !truth))[0];
  if (condition.kind !== "and" && condition.kind !== "or") {
    return judgeTest(scene, condition, at, bindings).value as boolean | null;
  }
  const [all, decisive] = [truths(), condition.kind === "or"];
  return all.includes(decisive) ? decisive : all.includes(null) ? null : !decisive;
}

function judgeTest(scene: Scene, test: Expression, at: number, bindings: Bindings): Outcome {
  const { history, journal, ruleset } = scene;
  if (test.kind === "is") {
    const degree = degreeOf(scene, test, at);
    const block = ruleset.blocks.find(({ from, to }) => from <= test.from && test.to <= to);
    if (block?.engine === "Fuzzy") {
      return {
        value: Number.isNaN(degree) ? null : passesCut(degree, alphaCutOf(scene, block.index)),
      };
    }
  }
  if (!isVolatile(ruleset, test)) return scene.evaluate(test, at, bindings);
  const recorded = history.tests.latest(test.from, at);
  if (recorded > history.cycleStart(at)) return { value: journal.after(recorded) };
  return {
    value: null,
    error: "The run did not evaluate it here, and doing so now could have side effects.",
  };
}

export function alphaCutOf({ recording }: Scene, block: number): number {
  const setting = recording.runtime.blocks[block].setting("AlphaCut");
  return typeof setting === "number" ? setting : DEFAULT_METHODS.AlphaCut;
}

function degreeOf(scene: Scene, test: Extract<Expression, { kind: "is" }>, at: number): number {
  const value = scene.variableAt(test.variable, at) as number | null;
  return fuzzyTest(scene.ruleset.variables[test.variable].fuzzy!, test)(value);
}

function valuesIn(
  scene: Scene,
  test: Expression,
  at: number,
  bindings: Bindings,
): Pick<TestView, "values" | "reads"> {
  const reads = new Map<string, NamedValue>();
  for (const read of readsOf(scene, test, at, bindings)) {
    if (read.indirect || reads.has(read.name)) continue;
    const { value, step } = resolve(scene, read);
    reads.set(read.name, namedValue(scene, read.name, value, step));
  }
  // What a call, a lookup or a template's parameter gave says more than the names in it do.
  const addResults = (part: Expression): void => {
    const isGiven = part.from < test.from || part.to > test.to;
    const parameter = isGiven ? scene.places.parameterAt(part) : undefined;
    const isLookup =
      ["callBlock", "member", "index", "field"].includes(part.kind) || isModelCall(part);
    if (!isLookup && !parameter) return operandsOf(part).forEach(addResults);
    const name = parameter ?? scene.places.text(part);
    if (reads.has(name) || isVolatile(scene.ruleset, part)) return;
    reads.set(name, namedValue(scene, name, scene.evaluate(part, at, bindings).value, -1));
  };
  addResults(test);
  const values = Object.fromEntries([...reads].map(([name, { value }]) => [name, value]));
  return { values, reads: [...reads.values()] };
}

export function conditionOf({ body }: Rule): Expression | undefined {
  if (body.kind === "loop") return "condition" in body.loop ? body.loop.condition : undefined;
  return body.kind === "if" || body.kind === "policy" ? body.condition : undefined;
}

/** The tests of a pattern rule for one tuple, which has null where a class has no facts. */
export function tupleViews(
  scene: Scene,
  matcher: Matcher,
  tuple: readonly (Struct | null)[],
  outer: Bindings,
): TestView[] {
  const bindings = new Map(outer);
  const facts = [...tuple];
  const at = matcher.step;
  const bind = (local: number, slot: number, value: Value): void => {
    matcher.slots[slot] = value;
    bindings.set(local, { value, step: -1 });
  };
  const whole = (selector: Selector, result: boolean): TestView => ({
    text: scene.places.text(selector),
    ...scene.places.of(selector),
    result,
    values: {},
    reads: [],
  });
  return matcher.plan.levels.flatMap((level: Level): TestView[] => {
    const { selector } = level;
    scene.goTo(at);
    if (selector.kind === "fact") {
      const fact = facts.shift() ?? null;
      bind(selector.local, level.slot, fact);
      if (!fact)
        return [{ ...whole(selector, false), lacks: scene.ruleset.classes[selector.class].name }];
    } else if (selector.kind === "aggregate") {
      matcher.failures(level);
      bind(selector.local, level.resultSlot, matcher.slots[level.resultSlot]);
    } else {
      const witness = matcher.witness(level);
      bind(selector.local, level.slot, witness ?? null);
      const view = whole(selector, (witness !== undefined) === (selector.kind === "exists"));
      const own = `${scene.ruleset.locals[selector.local].name}.`;
      const all = selector.test ? valuesIn(scene, selector.test, at, bindings).reads : [];
      view.reads = all.filter(({ name }) => witness || !name.startsWith(own));
      view.values = Object.fromEntries(view.reads.map(({ name, value }) => [name, value]));
      if (witness && selector.kind === "not") view.blocker = factRef(scene, witness);
      if (!witness && selector.kind === "exists")
        view.lacks = scene.ruleset.classes[selector.class].name;
      return [view];
    }
    return selector.test ? testViews(scene, selector.test, at, bindings) : [];
  });
}
