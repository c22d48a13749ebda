import { suggestName } from "../../../base";
import type { Engine, Runner } from "../../runtime/engine";
import { fail } from "../../runtime/errors";
import type { Question } from "../../runtime/host";
import { readAs, toJson } from "../../runtime/outside";
import type { LiveBlock, LiveRule } from "../../runtime/program";
import { choicesOf, Ranking } from "../../runtime/ranking";
import type { Runtime } from "../../runtime/runtime";
import { isScalar, NOBODY, Self, type Value } from "../../runtime/values";
import { tryRule } from "../script/script";

/** How the rules of a Backward block read variables. The runner fills it in. */
interface Seeker {
  need(variable: number): Value;
  self: Self;
  /** Rules whose actions change nothing before their last read of a variable. */
  restartable: Set<number>;
}

/** Below this many goals, a sub-goal is a plain call, which is quicker than postponing. */
const SHALLOW = 100;

/** Finds the goal by trying the rules that assign it, and what those read in turn. */
export const BACKWARD: Engine<Seeker> = {
  start: (block, runtime, seeker) => new Backward(block, runtime, seeker),
};

/** What one call of the block has done so far. */
class Search {
  /** The variables being sought, from the goal down, with the rule that is being tried for each. */
  readonly goals = new Map<number, LiveRule>();
  readonly fired = new Set<LiveRule>();
  readonly busy = new Set<LiveRule>();
  /**
   * Variables that were sought in vain. One whose search ran into a circle is worth seeking again
   * after an assignment, so it has the count of assignments at the time; the others have Infinity.
   */
  readonly failed = new Map<number, number>();
  circles = 0;
}

class Backward implements Runner {
  private readonly sources = new Map<number, Ranking>();
  private readonly asked = new Set<number>();
  private readonly postponer = new Postponer();
  private search = new Search();

  constructor(
    private readonly block: LiveBlock,
    private readonly runtime: Runtime,
    private readonly seeker: Seeker,
  ) {
    const writers = new Map<number, LiveRule[]>();
    for (const rule of block.rules) {
      for (const variable of rule.writes) {
        if (!writers.has(variable)) writers.set(variable, []);
        writers.get(variable)!.push(rule);
      }
    }
    for (const [variable, rules] of writers) {
      this.sources.set(variable, new Ranking(choicesOf(rules), runtime));
    }
    const need = (variable: number): Value => this.need(variable);
    seeker.need = (variable) => this.postponer.read(variable, need);
    seeker.self = new Self(runtime.self.indices, seeker.need);
  }

  startCycle(): void {
    this.asked.clear();
  }

  infer(): void {
    const outer = this.search;
    this.search = new Search();
    try {
      if (this.runtime.runAssertions(this.block)) this.need(this.goal());
    } finally {
      this.search = outer;
    }
  }

  private goal(): number {
    const { indices } = this.runtime.self;
    const name = this.block.setting("Goal");
    const goal = indices.get(name as string);
    if (goal !== undefined) return goal;
    if (typeof name !== "string") {
      const hint = "Write `using Backward(ARL.Goal = name)`.";
      return fail("The block has no variable as its goal.", this.block.line, hint);
    }
    const hint = suggestName(name, [...indices.keys()]);
    return fail(`The goal "${name}" is not a variable.`, this.block.line, hint);
  }

  /** An initial value does not count: it is only what remains when the search finds nothing. */
  private isKnown(variable: number): boolean {
    const { variables, writers } = this.runtime;
    return variables[variable] !== null && writers[variable] !== NOBODY;
  }

  private need(variable: number): Value {
    const { runtime, search } = this;
    if (this.isKnown(variable) || runtime.ending !== 0) return runtime.variables[variable];
    const isSimple = isScalar(runtime.outline.variables[variable].type);
    if (search.goals.has(variable)) {
      search.circles++;
      // A list or an object that is being sought must be there for its rule to fill.
      return isSimple ? null : runtime.variables[variable];
    }
    const failedAt = search.failed.get(variable) ?? -1;
    if (failedAt >= runtime.assignments) search.circles += failedAt === Infinity ? 0 : 1;
    else if (isSimple || this.sources.has(variable)) {
      this.postponer.postpone(variable);
      runNested(variable, (goal) => this.seek(goal));
    }
    return runtime.variables[variable];
  }

  private *seek(variable: number): Task<Value> {
    const { runtime, search } = this;
    const { rule } = runtime;
    const { circles } = search;
    if (--runtime.budget < 0) runtime.outOfSteps();
    runtime.probe?.seek(variable);
    const sources = this.sources.get(variable);
    if (sources) yield* this.derive(variable, sources);
    else this.ask(variable);
    search.failed.set(variable, search.circles === circles ? Infinity : runtime.assignments);
    runtime.probe?.sought();
    runtime.rule = rule;
    return runtime.variables[variable];
  }

  private *derive(variable: number, sources: Ranking): Task<void> {
    const { runtime } = this;
    const { goals, fired, busy } = this.search;
    const tried = new Set<LiveRule>();
    while (!this.isKnown(variable) && runtime.ending === 0) {
      const rules = sources.now;
      const rule = sources.isFixed ? rules[tried.size] : rules.find((each) => !tried.has(each));
      if (!rule) break;
      tried.add(rule);
      if (busy.has(rule)) this.search.circles++;
      if (busy.has(rule) || fired.has(rule) || !rule.active) continue;
      goals.set(variable, rule);
      busy.add(rule);
      // The debugger would record a restarted test twice.
      const isDeep = goals.size > SHALLOW && !runtime.probe;
      if (isDeep ? yield* this.tryPostponing(rule) : tryRule(rule, runtime)) fired.add(rule);
      busy.delete(rule);
    }
    goals.delete(variable);
  }

  private *tryPostponing(rule: LiveRule): Task<boolean> {
    const { runtime, postponer } = this;
    const test = (): boolean | null => runtime.test(rule);
    const truth = rule.plain ? yield* postponer.attempt(test) : test();
    if (truth === null || (!truth && rule.otherwise === null)) return false;
    const act = (): void => (truth ? rule.actions : rule.otherwise)?.();
    runtime.startFiring(rule, !truth);
    if (this.seeker.restartable.has(rule.index)) yield* postponer.attempt(act);
    else act();
    runtime.endFiring();
    return true;
  }

  private ask(variable: number): void {
    const { runtime } = this;
    if (!runtime.host.ask || this.asked.has(variable)) return;
    this.asked.add(variable);
    const answer = runtime.host.ask(this.question(variable));
    const value = readAs(answer, runtime.outline.variables[variable], runtime);
    if (value !== null) runtime.input(variable, value);
  }

  private question(variable: number): Question {
    const { outline, variables } = this.runtime;
    const { name, type, domain, prompt } = outline.variables[variable];
    const reasons = [...this.search.goals].reverse().map(([goal, { label, line, ...rule }]) => ({
      seeking: outline.variables[goal].name,
      label,
      line,
      comment: rule.comment,
      prompt: rule.prompt,
    }));
    const fallback = toJson(variables[variable]);
    return { name, type, domain, prompt: prompt ?? `What is ${name}?`, fallback, reasons };
  }
}

// Keeps a long chain of sub-goals off JavaScript's stack. Code that needs a sub-goal is abandoned,
// and run again once the sub-goal has been sought.

/** Yields each variable that it needs, and is resumed with its value. */
type Task<Result> = Generator<number, Result, Value>;

/** Runs the task of a variable, and those of the variables that it needs in turn. */
function runNested(variable: number, taskOf: (variable: number) => Task<Value>): void {
  const tasks = [taskOf(variable)];
  let found: Value = null;
  while (tasks.length > 0) {
    const step: IteratorResult<number, Value> = tasks[tasks.length - 1].next(found);
    if (step.done) {
      tasks.pop();
      found = step.value;
    } else tasks.push(taskOf(step.value));
  }
}

const POSTPONED = new Error("a sub-goal was postponed outside an attempt");

class Postponer {
  /** What the running attempt has read, so that it sees the same each time that it starts. */
  private reads: Value[] | undefined;
  private position = 0;
  private wanted = 0;

  /** Runs work that changes nothing before its last read. */
  *attempt<Result>(work: () => Result): Task<Result> {
    const reads: Value[] = [];
    for (;;) {
      this.reads = reads;
      this.position = 0;
      try {
        return work();
      } catch (error) {
        if (error !== POSTPONED) throw error;
      } finally {
        this.reads = undefined;
      }
      reads.push(yield this.wanted);
    }
  }

  read(variable: number, find: (variable: number) => Value): Value {
    const { reads } = this;
    if (!reads) return find(variable);
    if (this.position === reads.length) reads.push(find(variable));
    return reads[this.position++];
  }

  /** Abandons the running attempt, if there is one, until the variable has been sought. */
  postpone(variable: number): void {
    if (!this.reads) return;
    this.wanted = variable;
    throw POSTPONED;
  }
}
