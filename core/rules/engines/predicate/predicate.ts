import { countOf } from "../../../base/words";
import { fail, LimitError } from "../../runtime/errors";
import type { LiveBlock } from "../../runtime/program";
import type { Runtime } from "../../runtime/runtime";
import type { Value } from "../../runtime/values";
import type { Engine, Runner } from "../../runtime/engine";
import { BlockDatabase, type SavedClauses } from "./blockDatabase";
import { SolutionReader, toTerm } from "./conversion";
import { describeBall } from "./describeBall";
import { Decoder, type Encoded } from "./machine/encoding";
import { Ball, OutOfSteps, Overload } from "./machine/errors";
import { Search } from "./machine/search";
import { solve } from "./machine/solve";
import type { Term, Variable } from "./machine/terms";
import type { PredicatePlan } from "./plan";

const MOST_SOLUTIONS = 2_000_000;

class PredicateRunner implements Runner {
  private readonly clauses: BlockDatabase;

  constructor(
    private readonly block: LiveBlock,
    private readonly runtime: Runtime,
    private readonly plan: PredicatePlan,
  ) {
    this.clauses = new BlockDatabase(block, plan, runtime.probe !== undefined);
  }

  infer(): void {
    const { goal } = this.plan;
    if (!goal) return;
    const search = new Search(this.clauses.database, this.runtime);
    this.clauses.followRules();
    try {
      this.findSolutions(goal, search);
    } catch (error) {
      this.report(error, search);
    } finally {
      search.flush();
    }
  }

  save(): SavedClauses {
    return this.clauses.save();
  }

  restore(saved: unknown): void {
    this.clauses.restore(saved as SavedClauses);
  }

  private findSolutions(encoded: Encoded, search: Search): void {
    const { runtime, plan, block } = this;
    const most = block.setting("MaxSolutions") ?? Infinity;
    if (typeof most !== "number" || most < 0) {
      return fail("ARL.MaxSolutions must be a number, and not negative.", block.line);
    }
    for (const index of plan.inputs) {
      search.inputs[index] = toTerm(
        runtime.variables[index],
        runtime.outline.variables[index].type,
      );
    }
    const decoder = new Decoder();
    const written = decoder.decode(encoded);
    const values = new Map<Variable, Term>();
    for (const variable of decoder.variables) values.set(variable, search.bindings.fresh());
    for (const [index, variable] of decoder.inputs ?? [])
      values.set(variable, search.inputs[index]);
    const shown = plan.shown.map(([name, at]) => ({
      name,
      term: values.get(decoder.variables[at]) as Term,
    }));

    const solutions: Value[] = (runtime.solutions = []);
    if (most === 0) return;
    const reader = new SolutionReader();
    solve(search.bindings.copy(written, values), search, () => {
      if (solutions.length === MOST_SOLUTIONS) {
        throw new Overload("The goal has more than 2,000,000 solutions. Set ARL.MaxSolutions.");
      }
      reader.startSolution();
      const solution = new Map<string, Value>();
      for (const { name, term } of shown) solution.set(name, reader.toValue(term));
      runtime.probe?.solution(solution);
      return solutions.push(solution) < most;
    });
  }

  private report(error: unknown, { culprit }: Search): never {
    const { runtime, block } = this;
    const rule = culprit && culprit.rule >= 0 ? runtime.rules[culprit.rule] : null;
    const { line } = rule ?? block;
    runtime.rule = rule;
    if (error instanceof Ball) {
      const { reason, hint } = describeBall(error.term);
      return fail(reason, line, hint);
    }
    if (error instanceof OutOfSteps) return runtime.outOfSteps();
    if (error instanceof Overload)
      throw new LimitError(error.message, { line, hint: this.busiest() });
    throw error;
  }

  private busiest(): string | undefined {
    const named = this.clauses.written
      .filter(({ uses }) => uses > 1000)
      .sort((a, b) => b.uses - a.uses)
      .slice(0, 3)
      .map(({ rule, uses }) => {
        const { label, line } = this.runtime.rules[rule];
        return `${label ?? `the clause at line ${line}`} (${countOf(uses, "time")})`;
      });
    return named.length > 0 ? `Tried most: ${named.join(", ")}.` : undefined;
  }
}

export const PREDICATE: Engine<PredicatePlan> = {
  start: (block, runtime, plan) => new PredicateRunner(block, runtime, plan),
};
