import type { MemoryWatcher } from "../../runtime/workingMemory";
import type { BlankMatches } from "../../runtime/program";
import type { Runtime } from "../../runtime/runtime";
import type { Struct } from "../../runtime/values";
import { extend } from "./aggregate";
import { type Binding, Faults, fieldAt, type SelectorCode } from "./plan";

interface DoubtedSelector {
  /** As the engines take it, and with an unknown test taken to pass. */
  strict: SelectorCode;
  lenient: SelectorCode;
  /** The fields that the rule's tests read on its fact. */
  tested: number[];
}

interface DoubtedRule {
  /** Those that its tests read. */
  variables: number[];
  selectors: DoubtedSelector[];
}

type DoubtPlan = (faults: Faults) => [rule: number, DoubtedRule][];

/** Searches may try this many facts in all, and a few more for each call of the block. */
const MOST_TRIED = 1_000_000;
const TRIED_FOR_A_CALL = 50;

/**
 * Finds out whether a `when` rule is unknown: some facts fail none of its tests, and still do not
 * match. The engines never see such facts, so this looks for them, and only where there is a blank.
 */
export class UnknownMatches implements BlankMatches, MemoryWatcher {
  private readonly rules: Map<number, DoubtedRule>;
  private readonly variables: number[];
  /** By class. */
  private readonly tested: number[][];
  /** Every fact with a blank in a tested field, among others that may have one. */
  private suspects: Set<Struct> | undefined;
  private left = MOST_TRIED;

  constructor(
    private readonly runtime: Runtime,
    plan: DoubtPlan,
  ) {
    this.rules = new Map(plan(new Faults()));
    const rules = [...this.rules.values()];
    const selectors = rules.flatMap((rule) => rule.selectors);
    this.variables = [...new Set(rules.flatMap((rule) => rule.variables))];
    this.tested = runtime.outline.classes.map(({ index }) => [
      ...new Set(selectors.flatMap(({ strict, tested }) => (strict.class === index ? tested : []))),
    ]);
  }

  mayExist(): boolean {
    this.left = Math.min(MOST_TRIED, this.left + TRIED_FOR_A_CALL);
    if (this.left <= 0) return false;
    const suspects = (this.suspects ??= this.startWatching());
    this.left -= suspects.size;
    for (const fact of suspects) if (!this.hasBlank(fact)) suspects.delete(fact);
    return suspects.size > 0 || this.variables.some((at) => this.runtime.variables[at] === null);
  }

  lacksOf(index: number): string[] | undefined {
    const rule = this.rules.get(index);
    if (!rule) return undefined;
    const { selectors, variables } = rule;
    if (variables.some((at) => this.runtime.variables[at] === null))
      return this.search(selectors, -1);
    for (const [at, { strict }] of selectors.entries()) {
      const lacks =
        strict.kind === "fact" || strict.kind === "exists" ? this.search(selectors, at) : undefined;
      if (lacks) return lacks;
    }
    return undefined;
  }

  asserted(fact: Struct): void {
    if (this.hasBlank(fact)) this.suspects!.add(fact);
  }

  retracted(fact: Struct): void {
    this.suspects!.delete(fact);
  }

  changing(object: Struct, field: number): void {
    if (object.$id !== 0 && this.tested[object.$class].includes(field)) this.suspects!.add(object);
  }

  touched(): void {}

  private startWatching(): Set<Struct> {
    const { memory } = this.runtime;
    memory.watch(this);
    const suspects = new Set<Struct>();
    this.tested.forEach((fields, index) => {
      for (const fact of fields.length > 0 ? memory.instances(index) : [])
        if (hasBlank(fact, fields)) suspects.add(fact);
    });
    return suspects;
  }

  private hasBlank(fact: Struct): boolean {
    return hasBlank(fact, this.tested[fact.$class]);
  }

  /** The selector at `pinned`, if there is one, takes its doubt from the suspects alone. */
  private search(selectors: DoubtedSelector[], pinned: number): string[] | undefined {
    if (this.left <= 0) return undefined;
    const suspects = [...this.suspects!].filter(
      (fact) => fact.$class === selectors[pinned]?.strict.class,
    );
    this.left -= 1 + this.suspects!.size;
    if (pinned >= 0 && suspects.length === 0) return undefined;
    const facts: Struct[][] = [];

    const descend = (
      earlier: Binding,
      isInDoubt: boolean,
      lacks: string[],
    ): string[] | undefined => {
      const at = earlier.length;
      if (at === selectors.length) return isInDoubt ? lacks : undefined;
      const { strict, lenient, tested } = selectors[at];
      const all =
        at === pinned && strict.kind === "fact"
          ? suspects
          : (facts[at] ??= this.runtime.memory.instances(strict.class));
      if (this.left <= 0) return undefined;
      this.left -= all.length;
      const [sure] = strict.kind === "fact" ? [] : extend(strict, earlier, all);
      if (sure) return descend(sure, isInDoubt, lacks);
      if (strict.kind === "not") return undefined;
      if (strict.kind === "aggregate") {
        const [doubted] = extend(lenient, earlier, all);
        return doubted && descend(doubted, true, lacks);
      }
      for (const fact of all) {
        if (!lenient.test(earlier, fact)) continue;
        const { name, fields } = fact.type;
        const blanks = tested
          .filter((field) => fieldAt(fact, field) === null)
          .map((field) => `${name}.${fields[field].name}`);
        const found = descend([...earlier, fact], isInDoubt || !strict.test(earlier, fact), [
          ...lacks,
          ...blanks,
        ]);
        if (found || this.left <= 0) return found;
      }
      return undefined;
    };
    return descend([], false, []);
  }
}

function hasBlank(fact: Struct, fields: readonly number[]): boolean {
  for (let at = 0; at < fields.length; at++) if (fieldAt(fact, fields[at]) === null) return true;
  return false;
}
