import type { Runtime } from "../../../runtime/runtime";
import type { Struct } from "../../../runtime/values";
import type { MemoryWatcher } from "../../../runtime/workingMemory";
import type { Firing, Remembered, WhenRanking } from "../../patterns/patternRunner";
import { FIRST_FEW, NO_KEY } from "../none";
import type { IndexPlan, NetworkPlan, NodePlan } from "../plan";
import { nextFiringOf } from "../pool";
import { Chains } from "./chains";
import { GrowingRule, type Rows } from "./growingRule";

/** The tests that may fail for each fact and each firing. Beyond that, the full network's trees pay. */
const FAILURES = 8;

/** A first join without a filter needs no chains, so an index that serves only such `isOnlyCounted`. */
type Index = Rows & Pick<IndexPlan, "use"> & { isOnlyCounted: boolean };

/**
 * Matches for as long as facts are only added, which needs none of the links by which the full
 * network takes matches back. At any other change it hands over what has fired, and is done.
 */
export class GrowingNetwork implements MemoryWatcher {
  private indexes: Index[];
  /** By class. */
  private watched: Index[][];
  private rules: GrowingRule[];
  private observedId = 0;
  private readonly budget = { left: 0 };

  constructor(
    plan: NetworkPlan,
    private readonly runtime: Runtime,
    private readonly ranking: WhenRanking,
    private readonly handOver: (fired: Remembered[][]) => void,
  ) {
    const { memory, outline } = runtime;
    this.indexes = plan.indexes.map(({ class: owner, filter, hash, useBelow: use }, place) => {
      const facts = memory.growingList(owner);
      const isOnlyCounted =
        !filter &&
        plan.nodes.every(
          ({ index, parent, kind }) => index !== place || (parent < 0 && kind === "fact"),
        );
      const rows = isOnlyCounted ? 0 : facts.length;
      const chains = new Chains(rows, hash && !filter ? rows : 0);
      return { facts, chains, hashOfFact: hash, filter, use, isOnlyCounted };
    });
    for (const index of this.indexes) this.admit(index, Math.min(index.facts.length, FIRST_FEW));
    for (const index of this.indexes) this.admit(index, index.facts.length);
    this.watched = outline.classes.map((_, owner) =>
      this.indexes.filter((_, place) => plan.indexes[place].class === owner),
    );
    const pathTo = (node: NodePlan): NodePlan[] =>
      node.parent < 0 ? [node] : [...pathTo(plan.nodes[node.parent]), node];
    this.rules = plan.rules.map((rule, place) => {
      const path = pathTo(plan.nodes[rule.node]);
      const selectors = path.map((node, at) => ({ ...this.indexes[node.index], ...node, at }));
      return new GrowingRule(rule, selectors, plan.searches![place], this.budget);
    });
    memory.watch(this);
  }

  /** Null also if it has handed over. */
  choose(): Firing | null {
    const { indexes, ranking, budget } = this;
    for (let at = 0; at < indexes.length; at++) {
      const { facts, chains } = indexes[at];
      if (chains.size < facts.length) this.admit(indexes[at], facts.length);
    }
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
    this.watched = this.watched.map(() => []);
    this.indexes = [];
    this.rules = [];
  }

  asserted(): void {}

  retracted(fact: Struct): void {
    if (this.watched[fact.$class].length > 0) this.stop();
  }

  changing({ $id, $class }: Struct, field: number): void {
    if ($id === 0 || $id > this.observedId) return;
    if (this.watched[$class].some(({ use }) => use[field])) this.stop();
  }

  touched(): void {}

  private admit({ filter, hashOfFact, facts, chains, isOnlyCounted }: Index, upTo: number): void {
    this.budget.left += FAILURES * (upTo - chains.size);
    if (isOnlyCounted) chains.hashCount = chains.size = upTo;
    while (chains.size < upTo) {
      const fact = facts[chains.size];
      const passes = filter === null || filter(fact);
      chains.add(passes ? (hashOfFact === null ? 0 : hashOfFact(fact)) : NO_KEY);
    }
  }
}
