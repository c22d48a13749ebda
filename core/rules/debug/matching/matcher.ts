import type { Budget } from "../../analysis/cases/boxes";
import { aggregateOf } from "../../engines/patterns/aggregate";
import type { AggregateCode } from "../../engines/patterns/plan";
import type { Selector } from "../../language/checked";
import type { Struct, Value } from "../../runtime/values";
import type { Bindings, RecordedRun } from "../recording/recordedRun";
import { indexBy, type Level, type Plan, planOf, type Slots, type Test } from "./levels";

/** Holds a binding selector to one fact. */
export interface Focus {
  local: number;
  fact: Struct;
}

/** Works out a rule's matches at one step, from the facts alone. The run must stay at that step. */
export class Matcher {
  readonly plan: Plan;
  readonly slots: Slots;
  private pinned: { level: Level; facts: Struct[] } | undefined;
  private readonly filtered = new Map<Level, Struct[]>();
  private readonly lookups = new Map<Level, (slots: Slots) => readonly Struct[]>();
  private readonly slipLookups = new Map<Level, (slots: Slots) => readonly Struct[]>();

  /** Each candidate that is tried costs 1 from the budget; the search stops when it is spent. */
  constructor(
    private readonly run: RecordedRun,
    selectors: Selector[],
    public step: number,
    outer: Bindings,
    readonly budget: Budget,
    private readonly focus?: Focus,
  ) {
    run.goTo(step);
    this.plan = planOf(run, selectors);
    this.slots = this.plan.locals.map((local) => outer.get(local)?.value ?? null);
  }

  /** All facts of a level's class, oldest first. */
  factsOf(level: Level): Struct[] {
    const { run, step, focus } = this;
    if (focus?.local !== level.pattern.local) return run.ledger.at(step, level.pattern.class);
    return run.history.isFact(focus.fact, step) ? [focus.fact] : [];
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
    this.slipLookups.clear();
    for (const level of this.filtered.keys()) {
      if (stale.has(level.pattern.class) && this.filtered.delete(level)) this.lookups.delete(level);
    }
  }

  /** Runs a search in which a level has one candidate, unless that one cannot match. */
  pinning(level: Level, fact: Struct, search: () => void): void {
    if (this.focus?.local === level.pattern.local && this.focus.fact !== fact) return;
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

  /** What a fact adds to an aggregate. */
  valueOf(level: Level, fact: Struct): Value {
    this.slots[level.slot] = fact;
    return level.value ? level.value(this.slots) : fact;
  }

  /**
   * The facts that fail a level's tests, nearest first. Those whose key ties them to another tuple
   * are left out, unless they are all that there is and `orAny`.
   */
  dropped(level: Level, orAny: boolean): Struct[] {
    const tests = [...level.filters, ...level.joins];
    const all = this.factsOf(level).flatMap((fact) => {
      this.slots[level.slot] = fact;
      const failed = tests.filter((test) => test.run(this.slots) !== true);
      const far = failed.filter((test) => !test.isClose?.(this.slots));
      const isForeign = far.some((test) => test === level.key?.test);
      return failed.length > 0 ? [{ fact, failed: failed.length, far: far.length, isForeign }] : [];
    });
    const own = all.filter(({ isForeign }) => !isForeign);
    return (own.length === 0 && orAny ? all : own)
      .sort((a, b) => a.far - b.far || a.failed - b.failed)
      .map(({ fact }) => fact);
  }

  /** Whether a level drops some fact only because of capitals or spaces. */
  dropsBySlip(level: Level): boolean {
    const { slots } = this;
    const { filters, joins } = level;
    const isNear = (tests: Test[], fact: Struct): boolean => {
      slots[level.slot] = fact;
      return tests.every((test) => test.run(slots) === true || test.isClose?.(slots));
    };
    const tests = [...filters, ...joins];
    if (!tests.some(({ isClose }) => isClose)) return false;
    if (!this.slipLookups.has(level)) {
      const near = this.factsOf(level).filter((fact) => isNear(filters, fact));
      this.slipLookups.set(
        level,
        indexBy(level, slots, near, (fact) => fact),
      );
    }
    return this.slipLookups.get(level)!(slots).some(
      (fact) => this.budget.left-- > 0 && isNear(joins, fact) && !this.passes(level, tests, fact),
    );
  }

  /** The places of the tests that a negation, an `exists` or an aggregate fails. */
  failures(level: Level): number[] {
    const { selector } = level;
    if (selector.kind !== "aggregate") {
      return (this.witness(level) !== undefined) === (selector.kind === "exists")
        ? []
        : [level.place];
    }
    const values = this.members(level).map((fact) => this.valueOf(level, fact));
    const code = { kind: selector.aggregate, numbers: selector.value?.type.kind };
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

/** How near a tuple comes: how many tests it fails, and the place of the first. */
interface Score {
  failed: number;
  first: number;
  /** The failures that are more than a matter of spelling. */
  far: number;
}

interface Candidate extends Score {
  fact: Struct;
}

/** A level's facts, nearest first by its filters alone. */
interface Pool {
  all: Candidate[];
  lookUp: (slots: Slots) => readonly Candidate[];
}

const PERFECT: Score = { failed: 0, first: 2 ** 30, far: 0 };

const compare = (a: Score, b: Score): number =>
  a.failed - b.failed || b.first - a.first || a.far - b.far;

const plus = (a: Score, b: Score): Score => ({
  failed: a.failed + b.failed,
  first: Math.min(a.first, b.first),
  far: a.far + b.far,
});

const failing = (place: number, failed = 1, far = failed): Score => ({ failed, first: place, far });

/**
 * The tuple that passes most tests; among equals, the one whose first failure comes last, and
 * then one that fails only by letter case. It has a fact for each binding selector, or null where the class has none. By branch and bound.
 */
export function nearestMiss(matcher: Matcher): {
  facts: (Struct | null)[];
  isMatch: boolean;
  cutShort: boolean;
} {
  const { plan, slots, budget } = matcher;
  const { levels } = plan;
  const scoreOf = (tests: readonly Test[], start: Score): Score => {
    let score = start;
    for (const test of tests)
      if (test.run(slots) !== true)
        score = plus(score, failing(test.place, 1, test.isClose?.(slots) ? 0 : 1));
    return score;
  };
  const poolOf = (level: Level): Pool => {
    const all = matcher.factsOf(level).map((fact) => {
      slots[level.slot] = fact;
      const { failed, first, far } = scoreOf(level.filters, PERFECT);
      return { fact, failed, first, far };
    });
    return { all: all.sort(compare), lookUp: indexBy(level, slots, all, ({ fact }) => fact) };
  };
  const pools = levels.map((level) => (level.selector.kind === "fact" ? poolOf(level) : undefined));
  // The least that the levels from each depth on must add.
  const floors = [...levels.map(() => PERFECT), PERFECT];
  for (let depth = levels.length - 1; depth >= 0; depth--) {
    const { place, size } = levels[depth];
    const own = pools[depth] ? (pools[depth]!.all[0] ?? failing(place, size)) : PERFECT;
    floors[depth] = plus(own, floors[depth + 1]);
  }

  let best = { score: failing(-1, Infinity), facts: [] as (Struct | null)[] };
  let cutShort = false;
  const facts: (Struct | null)[] = [];
  const canWin = (score: Score, depth: number): boolean =>
    compare(plus(score, floors[depth]), best.score) < 0;

  function bind(depth: number, fact: Struct | null, score: Score): void {
    slots[levels[depth].slot] = fact;
    facts.push(fact);
    descend(depth + 1, score);
    facts.pop();
  }

  function tryEach(
    depth: number,
    candidates: readonly Candidate[],
    score: Score,
    surcharge: Score,
  ): void {
    const level = levels[depth];
    for (const candidate of candidates) {
      const start = plus(score, candidate);
      if (!canWin(plus(start, surcharge), depth + 1)) return;
      if ((cutShort ||= budget.left-- < 0 && best.score.first >= 0)) return;
      slots[level.slot] = candidate.fact;
      bind(depth, candidate.fact, scoreOf(level.joins, start));
    }
  }

  function descend(depth: number, score: Score): void {
    if (!canWin(score, depth)) return;
    const level = levels[depth];
    const pool = pools[depth];
    if (!level) best = { score, facts: [...facts] };
    else if (!pool) {
      const places = matcher.failures(level);
      const isSlip =
        places.length > 0 && level.selector.kind !== "not" && matcher.dropsBySlip(level);
      const add = (sum: Score, place: number): Score =>
        plus(sum, failing(place, 1, isSlip ? 0 : 1));
      descend(depth + 1, places.reduce(add, score));
    } else if (pool.all.length === 0)
      bind(depth, null, plus(score, failing(level.place, level.size)));
    else {
      tryEach(depth, pool.lookUp(slots), score, PERFECT);
      // Any other candidate fails the key's test.
      if (level.key) tryEach(depth, pool.all, score, failing(level.key.test.place));
    }
  }

  descend(0, PERFECT);
  return { facts: best.facts, isMatch: best.score.failed === 0, cutShort };
}
