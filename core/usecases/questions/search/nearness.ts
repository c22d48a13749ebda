// How near a run came to making a test turn. It only guides the search, so it may be rough: it judges
// every test by the values at the end of the run.
import { isDecimal, ReckonError, sum } from "../../../base";
import type { Expression, Rule, Ruleset, Selector, Statement, Value } from "../../../rules";
import { actionsOf, localsIn, walkExpression, walkStatements } from "../../../rules";
import { withoutCast } from "./constants";

/** The end of the latest run. */
export interface EndState {
  evaluate(expression: Expression, locals: readonly number[]): Value;
  /** By index. Selectors are bound here. */
  locals: Value[];
  factsOf(type: number): readonly Value[];
}

/** A rule's assignment to a variable, and the tests within the rule that lead to it. */
interface Writer {
  rule: Rule;
  value: Expression;
  path: [condition: Expression, wanted: boolean][];
}

const DEEPEST = 6;
const MOST_FACTS = 30;
/** The least gap of a test that is not met, so that a search holds on to those that are. */
const UNMET = 0.2;

function squashed(size: number): number {
  const log = Math.log1p(size);
  return UNMET + ((1 - UNMET) * log) / (1 + log);
}

const least = (gaps: number[]): number => gaps.reduce((a, b) => Math.min(a, b), Infinity);

/** Each gap is 0 for what is met, and up to 1 for each test that is not. */
export class Nearness {
  private readonly writers: Writer[][];
  private readonly callers: Rule[][];
  private readonly locals = new Map<Expression, number[]>();
  private readonly known = [new Map<Expression, number>(), new Map<Expression, number>()];

  constructor(
    private readonly ruleset: Ruleset,
    private readonly state: EndState,
  ) {
    this.writers = ruleset.variables.map(() => []);
    this.callers = ruleset.blocks.map(() => []);
    for (const rule of ruleset.rules) {
      const { body } = rule;
      if (body.kind === "if" || body.kind === "policy")
        this.index(rule, [{ ...rule, ...body, kind: "if" }], []);
      else this.index(rule, actionsOf(body), []);
    }
  }

  /** To be called after each run. */
  forget(): void {
    for (const gaps of this.known) gaps.clear();
  }

  toFire(rule: Rule, depth = 0): number {
    const { body } = rule;
    const isTested = body.kind === "policy" || (body.kind === "if" && !body.otherwise);
    const own = isTested ? this.toTruth(body.condition, true, depth) : this.toMatch(rule);
    const callers = depth < DEEPEST ? this.callers[rule.block] : [];
    if (callers.length === 0) return own;
    return own + least(callers.slice(0, 4).map((caller) => this.toFire(caller, depth + 3)));
  }

  toTruth(test: Expression, wanted: boolean, depth = 0): number {
    if (test.kind === "not") return this.toTruth(test.operand, !wanted, depth);
    if (test.kind === "and" || test.kind === "or") {
      const gaps = test.operands.map((operand) => this.toTruth(operand, wanted, depth));
      return (test.kind === "and") === wanted ? sum(gaps) : least(gaps);
    }
    const known = this.known[Number(wanted)];
    const earlier = known.get(test);
    if (earlier !== undefined) return earlier;
    // A test may depend on itself, through the rules that assign what it reads.
    known.set(test, 1);
    const gap = this.valueOf(test) === wanted ? 0 : this.toTurn(test, wanted, depth);
    const isBound = (local: number): boolean => this.ruleset.locals[local].role === "binding";
    if (this.locals.get(test)?.some(isBound)) known.delete(test);
    else known.set(test, gap);
    return gap;
  }

  private toTurn(test: Expression, wanted: boolean, depth: number): number {
    if (test.kind === "variable") return this.toAssign(test, (value) => value === wanted, depth);
    if (test.kind === "isNull") {
      const fits = (value: Value): boolean => ((value === null) !== test.negated) === wanted;
      return this.toAssign(test.operand, fits, depth);
    }
    if (test.kind !== "compare") return 1;
    const [left, right] = [this.valueOf(test.left), this.valueOf(test.right)];
    const apart = Math.abs(placeOf(left) - placeOf(right));
    const [subject, other] = test.left.kind === "literal" ? [test.right, left] : [test.left, right];
    const isEquality = test.operator === "==" || test.operator === "!=";
    const side = Math.sign(placeOf(other) - placeOf(subject === test.left ? left : right));
    const fits = (value: Value): boolean =>
      isEquality
        ? (value === other) === (wanted === (test.operator === "=="))
        : Math.sign(placeOf(other) - placeOf(value)) !== side && value !== null;
    const chained = this.toAssign(subject, fits, depth);
    if (Number.isNaN(apart)) return chained;
    // The second part leads on where the value moves only in steps, as rules fire.
    return 0.9 * squashed(apart) + 0.1 * chained;
  }

  /** How near some rule is to giving a variable a value that fits. */
  private toAssign(subject: Expression, fits: (value: Value) => boolean, depth: number): number {
    const variable = withoutCast(subject);
    if (variable.kind !== "variable" || depth >= DEEPEST) return 1;
    const gaps = this.writers[variable.variable].flatMap(({ rule, value, path }) => {
      const isFlag = value.type.kind === "boolean" && value.kind !== "literal";
      if (!isFlag && !fits(this.valueOf(value))) return [];
      const tests = path.map(([test, wanted]) => this.toTruth(test, wanted, depth + 1));
      const reach = path.length > 0 ? sum(tests) : this.toFire(rule, depth + 1);
      return reach + (isFlag ? this.toTruth(value, fits(true), depth + 1) : 0);
    });
    const gap = least(gaps);
    return gap === Infinity ? 1 : squashed(gap);
  }

  /** Binds each selector in turn to the fact that suits it best. */
  private toMatch({ body }: Rule): number {
    const toSelect = (selector: Selector): number => {
      if (selector.kind !== "fact" && selector.kind !== "exists") return 0;
      const { local, test } = selector;
      const facts = this.state.factsOf(selector.class).slice(0, MOST_FACTS);
      const gaps = facts.map((fact) => {
        this.state.locals[local] = fact;
        return test ? this.toTruth(test, true, DEEPEST - 1) : 0;
      });
      this.state.locals[local] = facts[gaps.indexOf(least(gaps))] ?? null;
      return facts.length > 0 ? least(gaps) : 2;
    };
    return body.kind === "when" ? sum(body.selectors.map(toSelect)) : 0;
  }

  private valueOf(expression: Expression): Value {
    if (expression.kind === "literal" && expression.type.kind !== "boolean")
      return expression.value;
    if (!this.locals.has(expression)) this.locals.set(expression, localsIn(expression));
    try {
      return this.state.evaluate(expression, this.locals.get(expression)!);
    } catch (error) {
      // Compiled code takes a selector's fact for granted, and here there may be none.
      if (error instanceof ReckonError || error instanceof TypeError) return null;
      throw error;
    }
  }

  private index(rule: Rule, statements: readonly Statement[], path: Writer["path"]): void {
    for (const statement of statements) {
      if (statement.kind === "if") {
        this.index(rule, statement.actions, [...path, [statement.condition, true]]);
        this.index(rule, statement.otherwise ?? [], [...path, [statement.condition, false]]);
        continue;
      }
      walkStatements([statement], (inner) => {
        if (inner.kind === "assign" && inner.target.kind === "variable")
          this.writers[inner.target.variable].push({ rule, value: inner.value, path });
        if (inner.kind !== "assign" && inner.kind !== "evaluate") return;
        walkExpression(inner.kind === "assign" ? inner.value : inner.expression, (part) => {
          if (part.kind === "callBlock") this.callers[part.block].push(rule);
        });
      });
    }
  }
}

/** A number as it is, a date in days, and NaN for anything else. */
function placeOf(value: Value): number {
  if (value instanceof Date) return value.getTime() / 86_400_000;
  return isDecimal(value) ? Number(value) : NaN;
}
