/** Pattern matching as the manual words it: every match is found anew before each firing. */
import type { Engine } from "../../runtime/engine";
import type { Grounds } from "../../runtime/workingMemory";
import type { LiveBlock } from "../../runtime/program";
import type { Runtime } from "../../runtime/runtime";
import { extend } from "../patterns/aggregate";
import { runnerFor } from "../patterns/eachCall";
import {
  copyOf,
  type Firing,
  isUnchanged,
  newGrounds,
  PatternRunner,
  type Remembered,
  reportRearmed,
  testedValues,
  tupleKey,
  WhenRanking,
} from "../patterns/patternRunner";
import type { Binding, Faults, SelectorCode, WhenRule } from "../patterns/plan";

type LiteRule = WhenRule & { selectors: SelectorCode[] };
type LitePlan = (faults: Faults) => LiteRule[];

export const LITE: Engine<LitePlan> = {
  start: (block, runtime, plan) => runnerFor(block, () => new LiteRunner(block, runtime, plan)),
};

class LiteRunner extends PatternRunner {
  private readonly rules: LiteRule[];
  private ranking: WhenRanking | undefined;
  /** By rule, then by tuple. */
  private readonly remembered: Map<string | number, Remembered>[];

  constructor(block: LiveBlock, runtime: Runtime, plan: LitePlan) {
    super(block, runtime);
    this.rules = plan(this.faults);
    this.remembered = this.rules.map(() => new Map<string, Remembered>());
  }

  protected choose(): Firing | null {
    while (this.runtime.memory.withdraw(this.rules.flatMap((_, place) => this.observe(place))));
    this.ranking ??= new WhenRanking(this.rules, this.runtime);
    for (const place of this.ranking.current()) {
      const rule = this.rules[place];
      for (const values of this.matches(rule)) {
        const key = tupleKey(rule, values);
        const earlier = this.remembered[place].get(key);
        if (earlier?.fired) continue;
        const grounds = earlier?.grounds ?? newGrounds(rule);
        const seen = testedValues(rule, values);
        this.remembered[place].set(key, { values, seen, fired: true, grounds });
        return { rule, match: values, grounds };
      }
    }
    return null;
  }

  /** Most recent facts first, selector by selector. */
  private *matches(rule: LiteRule, earlier: Binding = []): Generator<Binding> {
    const selector = rule.selectors.at(earlier.length);
    if (!selector) {
      yield earlier;
      return;
    }
    const facts = this.runtime.memory.instances(selector.class);
    if (selector.kind === "fact") facts.reverse();
    for (const longer of extend(selector, earlier, facts)) yield* this.matches(rule, longer);
  }

  /** Forgets the tuples that have changed or stopped matching. Returns the grounds of the latter. */
  private observe(place: number): Grounds[] {
    const rule = this.rules[place];
    const unmatched = this.remembered[place];
    if (unmatched.size === 0) return [];
    const kept = new Map<string | number, Remembered>();
    for (const values of this.matches(rule)) {
      const key = tupleKey(rule, values);
      const earlier = unmatched.get(key);
      if (!earlier) continue;
      unmatched.delete(key);
      if (!isUnchanged(rule, earlier, values)) this.rearm(rule, earlier);
      kept.set(key, { ...earlier, values, seen: testedValues(rule, values) });
    }
    this.remembered[place] = kept;
    for (const gone of unmatched.values()) this.rearm(rule, gone);
    return [...unmatched.values()].flatMap(({ grounds }) => grounds ?? []);
  }

  private rearm(rule: WhenRule, match: Remembered): void {
    if (match.fired) reportRearmed(this.runtime.probe, rule, match.values);
    match.fired = false;
  }

  startCycle(): void {
    this.forget(({ perCycle }) => perCycle);
  }

  forget(applies: (rule: WhenRule) => boolean = () => true): void {
    this.rules.forEach((rule, place) => {
      if (applies(rule))
        for (const match of this.remembered[place].values()) this.rearm(rule, match);
    });
  }

  mark(): () => boolean {
    const marked = this.save().map((matches) => matches.map(copyOf));
    return () => {
      for (const matches of this.remembered) matches.clear();
      this.restore(marked.map((matches) => matches.map(copyOf)));
      return true;
    };
  }

  save(): Remembered[][] {
    return this.remembered.map((matches) => [...matches.values()]);
  }

  restore(saved: unknown): void {
    (saved as Remembered[][]).forEach((matches, place) => {
      const rule = this.rules[place];
      for (const match of matches) this.remembered[place].set(tupleKey(rule, match.values), match);
    });
  }
}
