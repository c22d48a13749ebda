// Forward fires the best-ranked rule that can fire and has not yet, and then starts from the top again.
import { type Formula, typeOf } from "../../../formula";
import type { Block, Rule } from "../../language/checked";
import { conditionsOf, containsPart } from "../../language/walk";
import type { Cycle } from "./cycle";
import { FALSE, NULL, TRUE } from "./graph";
import { acts, byRank, firstToFire, inTurn, isFixed, MOST_FIRINGS } from "./ranking";
import { prioritiesOf, settingOf, strategyOf } from "./ranking";
import type { Cell } from "./state";
import { isFormula } from "./values";

/** Asks for a new start, with this block unrolled in rounds. */
export class Tangled extends Error {
  constructor(readonly block: Block) {
    super();
  }
}

export function runForward(cycle: Cycle, choices: Rule[], block: Block): void {
  const rules = byRank(choices);
  const most = mostFirings(cycle, block);
  const conditions = rules.flatMap(({ body }) => conditionsOf(body));
  const has = (is: Parameters<typeof containsPart>[1]): boolean =>
    conditions.some((condition) => containsPart(condition, is));
  // A block that a test calls fires rules of its own, which another test could see.
  const seesTests =
    has((part) => part.kind === "builtin" && ["hasFired", "rulesFired"].includes(part.id)) &&
    has((part) => part.kind === "callBlock");
  const isOrderly = isFixed(rules) && !seesTests && !conditions.some((each) => acts(cycle, each));
  const call = new ForwardCall(cycle, rules, most);
  if (isOrderly && most !== 1 && !cycle.inRounds.has(block)) call.inOnePass();
  else call.inRounds(typeof most === "number" ? Math.min(most, rules.length) : rules.length);
}

/** Nothing if there is no limit. */
function mostFirings(cycle: Cycle, block: Block): Formula | undefined {
  const { graph } = cycle;
  const count = settingOf(cycle, block, "FireN");
  const strategy =
    strategyOf(cycle, block, ["FIRE_ALL", "FIRE_ONE", "FIRE_N"]) ??
    (count === undefined ? "FIRE_ALL" : "FIRE_N");
  if (strategy !== "FIRE_N") return strategy === "FIRE_ONE" ? 1 : undefined;
  const given = count ?? NULL;
  if (!isFormula(given) || typeOf(given) !== "number") return cycle.refuseValue(given);
  const isCount = graph.holds(graph.call("ge", graph.call("whole", given), 0));
  cycle.fail(graph.not(isCount));
  return graph.call("if", isCount, given, 0);
}

class ForwardCall {
  private readonly hasFired: Cell<Formula>[];
  private readonly left: Cell<Formula> | undefined;
  /** By cell, the places of the rules whose conditions have read it. */
  private readonly readers = new Map<unknown, Set<number>>();
  /** By place, when the first judging of a rule's condition is an error. */
  private readonly firstFailures: Formula[] = [];
  private firings = 0;

  constructor(
    private readonly cycle: Cycle,
    private readonly rules: readonly Rule[],
    most: Formula | undefined,
  ) {
    this.hasFired = rules.map(() => cycle.cell<Formula>(FALSE));
    this.left = most === undefined ? undefined : cycle.cell<Formula>(most);
  }

  /** Each rule is judged once, and again only after a firing that changes what it reads. */
  inOnePass(): void {
    for (let place = 0; place < this.rules.length; place++) this.settle(place);
  }

  /** Each round finds one firing among all the rules. That is always exact, but its size is a square. */
  inRounds(count: number): void {
    const { cycle, rules } = this;
    const { graph } = cycle;
    let priorities = prioritiesOf(cycle, rules);
    let hasJustFired: Formula = TRUE;
    inTurn(cycle, rules, count, () => {
      const isHeld = graph.and(hasJustFired, this.mayFire());
      const chosen = cycle.where(isHeld, () => {
        const open = rules.map((_, place) => this.isOpen(place));
        const { chosen, truths } = firstToFire(cycle, rules, open, priorities);
        cycle.branches(
          chosen.map((when, at) => ({ when, value: () => this.fire(at, truths[at]) })),
        );
        return graph.chain("or", chosen);
      });
      hasJustFired = graph.and(isHeld, chosen ?? FALSE, cycle.goesOn());
      priorities = cycle.where(hasJustFired, () => prioritiesOf(cycle, rules));
    });
  }

  /** With no better rule able to fire, judges this one, and leaves none up to it able to fire. */
  private settle(place: number): void {
    const { cycle, rules } = this;
    cycle.where(cycle.graph.and(this.isOpen(place), cycle.goesOn(), this.mayFire()), () => {
      const truth = this.judge(place);
      cycle.where(cycle.fires(rules[place], truth), () => {
        if (++this.firings > Math.min(rules.length ** 2, MOST_FIRINGS) + rules.length)
          throw new Tangled(cycle.frame!.block);
        const seen = cycle.changes.length;
        this.fire(place, truth);
        this.settleBefore(place, seen);
      });
    });
  }

  /** Judges again the better rules that have read what was changed since `seen`. */
  private settleBefore(place: number, seen: number): void {
    const { changes } = this.cycle;
    const changed = new Set<unknown>();
    const stale = new Set<number>();
    for (let earlier = 0; earlier < place; earlier++) {
      for (; seen < changes.length; seen++) {
        if (changed.has(changes[seen])) continue;
        changed.add(changes[seen]);
        for (const reader of this.readers.get(changes[seen]) ?? [])
          if (reader >= earlier && reader < place) stale.add(reader);
      }
      if (stale.size === 0) return;
      if (stale.delete(earlier)) this.settle(earlier);
    }
  }

  private judge(place: number): Formula {
    const { cycle, readers } = this;
    const { reads: outer, failures } = cycle;
    const failed = failures.length;
    const reads = (cycle.reads = new Set([cycle.enabled[this.rules[place].index]]));
    const truth = cycle.test(this.rules[place]);
    cycle.reads = outer;
    for (const cell of reads) {
      outer?.add(cell);
      readers.set(cell, (readers.get(cell) ?? new Set()).add(place));
    }
    const fails = cycle.graph.chain("or", failures.slice(failed));
    if (this.firstFailures[place] === undefined) this.firstFailures[place] = fails;
    // To judge it again must add nothing to the formulas if it can add nothing to the run.
    else if (fails === this.firstFailures[place]) failures.length = failed;
    return truth;
  }

  private fire(place: number, truth: Formula): void {
    const { cycle, left } = this;
    cycle.write(this.hasFired[place], TRUE);
    if (left) cycle.write(left, cycle.graph.call("subtract", left.held, 1));
    cycle.fire(this.rules[place], truth);
  }

  private isOpen(place: number): Formula {
    const { graph } = this.cycle;
    return graph.and(graph.not(this.hasFired[place].held), this.cycle.isActive(this.rules[place]));
  }

  private mayFire(): Formula {
    const { graph } = this.cycle;
    return this.left ? graph.holds(graph.call("gt", this.left.held, 0)) : TRUE;
  }
}
