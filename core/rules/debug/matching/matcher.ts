import type { Budget } from "../../analysis/regions/boxes";
import { aggregateOf } from "../../engines/patterns/aggregate";
import type { AggregateCode } from "../../engines/patterns/plan";
import type { Selector } from "../../language/checked";
import type { Struct } from "../../runtime/values";
import type { Bindings, RecordedRun } from "../recording/recordedRun";
import { indexBy, type Level, type Plan, planOf, type Slots, type Test } from "./levels";

/** Works out a rule's matches at one step, from the facts alone. The run must stay at that step. */
export class Matcher {
  readonly plan: Plan;
  readonly slots: Slots;
  private pinned: { level: Level; facts: Struct[] } | undefined;
  private readonly filtered = new Map<Level, Struct[]>();
  private readonly lookups = new Map<Level, (slots: Slots) => readonly Struct[]>();

  /** Each candidate that is tried costs 1 from the budget; the search stops when it is spent. */
  constructor(
    private readonly run: RecordedRun,
    selectors: Selector[],
    public step: number,
    outer: Bindings,
    readonly budget: Budget,
  ) {
    run.goTo(step);
    this.plan = planOf(run, selectors);
    this.slots = this.plan.locals.map((local) => outer.get(local)?.value ?? null);
  }

  /** All facts of a level's class, oldest first. */
  factsOf(level: Level): Struct[] {
    return this.run.ledger.at(this.step, level.pattern.class);
  }

  /** The facts that pass a level's filters, oldest first. */
  passing(level: Level): Struct[] {
    if (!this.filtered.has(level)) {
      const facts = this.factsOf(level);
      this.budget.left -= 2 * facts.length;
      this.filtered.set(
        level,
        facts.filter((fact) => this.passes(level, level.filters, fact)),
      );
    }
    return this.filtered.get(level)!;
  }

  /** Goes to another step, at which only the facts of the `stale` classes give other results. */
  moveTo(step: number, stale: ReadonlySet<number>): void {
    this.run.goTo((this.step = step));
    for (const level of this.filtered.keys()) {
      if (stale.has(level.pattern.class) && this.filtered.delete(level)) this.lookups.delete(level);
    }
  }

  /** Runs a search in which a level has one candidate, unless that one cannot match. */
  pinning(level: Level, fact: Struct, search: () => void): void {
    if (!this.passes(level, level.filters, fact) || !this.run.history.isFact(fact, this.step))
      return;
    this.budget.left -= 10;
    this.pinned = { level, facts: [fact] };
    search();
    this.pinned = undefined;
  }

  passes(level: Level, tests: readonly Test[], fact: Struct): boolean {
    this.slots[level.slot] = fact;
    for (const test of tests) if (test.run(this.slots) !== true) return false;
    return true;
  }

  /** The oldest fact that passes all of a level's tests, given the slots of the earlier levels. */
  witness(level: Level): Struct | undefined {
    return this.candidates(level).find((fact) => {
      this.budget.left--;
      return this.passes(level, level.joins, fact);
    });
  }

  members(level: Level): Struct[] {
    const candidates = this.candidates(level);
    this.budget.left -= candidates.length;
    return candidates.filter((fact) => this.passes(level, level.joins, fact));
  }

  /** The places of the tests that a negation, an `exists` or an aggregate fails. */
  failures(level: Level): number[] {
    const { selector } = level;
    if (selector.kind !== "aggregate") {
      return (this.witness(level) !== undefined) === (selector.kind === "exists")
        ? []
        : [level.place];
    }
    const values = this.members(level).map((fact) => {
      this.slots[level.slot] = fact;
      return level.value ? level.value(this.slots) : fact;
    });
    const code = { kind: selector.aggregate, integer: selector.value?.type.kind === "integer" };
    this.slots[level.resultSlot] = aggregateOf(
      code as AggregateCode,
      values.filter((value) => value !== null),
    );
    return level.afterwards
      .filter((test) => test.run(this.slots) !== true)
      .map((test) => test.place);
  }

  /**
   * Visits each partial match, in the order of firing: `depth` levels have passed, and `facts` are
   * those bound so far. Returns false if `visit` did, or if the budget ran out.
   */
  search(
    visit: (facts: readonly Struct[], depth: number) => boolean,
    oldestFirst = false,
  ): boolean {
    const { levels } = this.plan;
    const facts: Struct[] = [];
    const descend = (depth: number): boolean => {
      if (depth > 0 && !visit(facts, depth)) return false;
      const level = levels[depth];
      if (!level) return true;
      if (level.selector.kind !== "fact")
        return this.failures(level).length > 0 || descend(depth + 1);
      const candidates = this.candidates(level);
      for (let at = 0; at < candidates.length; at++) {
        if (this.budget.left-- < 0) return false;
        const fact = candidates[oldestFirst ? at : candidates.length - 1 - at];
        if (!this.passes(level, level.joins, fact)) continue;
        facts.push(fact);
        if (!descend(depth + 1)) return false;
        facts.pop();
      }
      return true;
    };
    return descend(0);
  }

  /** Visits each whole match. */
  matches(visit: (facts: readonly Struct[]) => boolean, oldestFirst = false): boolean {
    const { length } = this.plan.levels;
    return this.search((facts, depth) => depth < length || visit(facts), oldestFirst);
  }

  private candidates(level: Level): readonly Struct[] {
    if (this.pinned?.level === level) return this.pinned.facts;
    if (!this.lookups.has(level)) {
      this.lookups.set(
        level,
        indexBy(level, this.slots, this.passing(level), (fact) => fact),
      );
    }
    return this.lookups.get(level)!(this.slots);
  }
}
