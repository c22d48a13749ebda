import type { Runtime } from "../../../runtime/runtime";
import type { Struct } from "../../../runtime/values";
import type { MemoryWatcher } from "../../../runtime/workingMemory";
import type { Firing, Remembered, WhenRanking } from "../../patterns/patternRunner";
import { NO_KEY } from "../none";
import type { IndexPlan, NetworkPlan, NodePlan } from "../plan";
import { nextFiringOf } from "../pool";
import { Chains } from "./chains";
import { GrowingRule, type Rows } from "./growingRule";

/** Each firing asks the rules in turn, and each fact is offered to every index of its class. */
const MOST_RULES = 24;
/** The tests that may fail for each fact and each firing. Beyond that, the full network's trees pay. */
const FAILURES = 8;

type Index = Rows & Pick<IndexPlan, "filter" | "use">;

export function canGrow({ onlyAdds, rules, nodes, surroundings }: NetworkPlan): boolean {
  return (
    onlyAdds &&
    surroundings.length === 0 &&
    rules.length <= MOST_RULES &&
    rules.every(({ logical, perCycle }) => !logical && !perCycle) &&
    nodes.every(({ kind }) => kind === "fact" || kind === "not")
  );
}

/**
 * Matches for as long as facts are only added, which needs none of the links by which the full
 * network takes matches back. At any other change it hands over what has fired, and is done.
 */
export class GrowingNetwork implements MemoryWatcher {
  /** By class. */
  private indexes: Index[][];
  private rules: GrowingRule[];
  /** The first `addedCount` of these. An array that is emptied gives up its room. */
  private readonly added: Struct[] = [];
  private addedCount = 0;
  private observedId = 0;
  private readonly budget = { left: 0 };

  constructor(
    plan: NetworkPlan,
    private readonly runtime: Runtime,
    private readonly ranking: WhenRanking,
    private readonly handOver: (fired: Remembered[][]) => void,
  ) {
    const { memory, outline } = runtime;
    this.indexes = outline.classes.map(() => []);
    const all = plan.indexes.map(({ class: owner, filter, hash, useBelow: use }) => {
      const facts = memory.instances(owner);
      const index = {
        facts,
        chains: new Chains(hash && !filter ? facts.length : 0),
        hashOfFact: hash,
        filter,
        use,
      };
      this.indexes[owner].push(index);
      // Those that pass move up within the list.
      for (let at = 0; at < facts.length; at++) this.admit(facts[at], index);
      facts.length = index.chains.size;
      return index;
    });
    const pathTo = (node: NodePlan): NodePlan[] =>
      node.parent < 0 ? [node] : [...pathTo(plan.nodes[node.parent]), node];
    this.rules = plan.rules.map((rule) => {
      const path = pathTo(plan.nodes[rule.node]);
      const selectors = path.map((node, at) => ({ ...all[node.index], ...node, at }));
      return new GrowingRule(rule, selectors, this.budget);
    });
    memory.watch(this);
  }

  /** Null also if it has handed over. */
  choose(): Firing | null {
    const { added, ranking, budget } = this;
    for (let at = 0; at < this.addedCount; at++) {
      const indexes = this.indexes[added[at].$class];
      for (let place = 0; place < indexes.length; place++) this.admit(added[at], indexes[place]);
    }
    this.addedCount = 0;
    this.observedId = this.runtime.memory.lastId;
    budget.left += FAILURES;
    const order = ranking.fixed!;
    for (let rank = 0; rank < order.length && budget.left >= 0; rank++) {
      const rule = ranking.rules[order[rank]];
      const firing = rule.active && nextFiringOf(rule, this.rules[order[rank]]);
      if (firing) return firing;
    }
    if (budget.left < 0) this.stop();
    return null;
  }

  /** As of the last observation, by rule. */
  save(): Remembered[][] {
    return this.rules.map((rule) => rule.remembered());
  }

  stop(): void {
    this.handOver(this.save());
    this.indexes = this.indexes.map(() => []);
    this.rules = [];
    this.added.length = 0;
  }

  asserted(fact: Struct): void {
    if (this.indexes[fact.$class].length > 0) this.added[this.addedCount++] = fact;
  }

  retracted(fact: Struct): void {
    if (this.indexes[fact.$class].length > 0) this.stop();
  }

  changing({ $id, $class }: Struct, field: number): void {
    if ($id === 0 || $id > this.observedId) return;
    if (this.indexes[$class].some(({ use }) => use[field])) this.stop();
  }

  touched(): void {}

  private admit(fact: Struct, { filter, hashOfFact, facts, chains }: Index): void {
    this.budget.left += FAILURES;
    if (filter !== null && !filter(fact)) return;
    const hash = hashOfFact === null ? 0 : hashOfFact(fact);
    if (hash === NO_KEY) return;
    facts[chains.size] = fact;
    chains.add(hash);
  }
}
