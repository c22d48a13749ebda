import type { Struct, Value } from "../../../runtime/values";
import { type Firing, type Remembered, testedValues } from "../../patterns/patternRunner";
import type { WhenRule } from "../../patterns/plan";
import { Heap } from "../heap";
import { NONE } from "../none";
import type { IndexPlan, NodePlan } from "../plan";
import { Pool } from "../pool";
import { Chains } from "./chains";

/** The facts that pass a filter, oldest first. That of row 1 has place 0. */
export interface Rows {
  facts: Struct[];
  chains: Chains;
  hashOfFact: IndexPlan["hash"];
}

interface Selector extends Rows, Pick<NodePlan, "kind" | "test" | "hash"> {
  /** Its place in the rule. */
  at: number;
}

/** A selector that binds a fact, with the matches that have begun to go through its facts. */
interface Join extends Selector {
  /** The rows up to this one are known to all of those matches. */
  known: number;
  /** The latest of those that began since a fact last came. Until one does, none is hashed. */
  unhashed: Match;
  hashed: Match[];
  waiting: Chains;
}

/** A record of `Cell`s for the facts of the first few joins. */
type Match = number;

const enum Cell {
  /** How many facts it binds. */
  Depth,
  /** The next row for the following join to try, or a `Cursor`. */
  Cursor,
  NextUnhashed,
  FirstRow,
}

const enum Cursor {
  Fresh = -1,
  Fired = -2,
}

/** Finds the matches of one rule, best first, among facts that never change or go. */
export class GrowingRule extends Pool {
  private readonly joins: Join[] = [];
  private readonly negations: Selector[] = [];
  /** By depth, how many negations can be judged. */
  private readonly judged: number[] = [];
  private readonly binding: Value[];
  private readonly firing: Firing;
  /** The matches with work left. Most come in order, best last, and never need the heap. */
  private readonly stack: Match[] = [];
  private height = 0;
  private readonly heap = new Heap<Match>((a, b) => this.compare(a, b));

  /** Each test that fails takes one from the budget, and a search gives up when that is spent. */
  constructor(
    private readonly rule: WhenRule,
    selectors: readonly Selector[],
    private readonly budget: { left: number },
  ) {
    super(Cell.FirstRow + selectors.filter(({ kind }) => kind === "fact").length);
    // Written out, so that all selectors have one shape.
    for (const { kind, test, hash, hashOfFact, at, facts, chains } of selectors) {
      const [known, unhashed, hashed, waiting] = [0, NONE, [NONE], new Chains()];
      const join = {
        kind,
        test,
        hash,
        hashOfFact,
        at,
        facts,
        chains,
        known,
        unhashed,
        hashed,
        waiting,
      };
      if (kind === "fact") this.judged.push(this.negations.length);
      (kind === "fact" ? this.joins : this.negations).push(join);
    }
    this.judged.push(this.negations.length);
    this.binding = selectors.map(() => null);
    this.firing = { rule, match: this.binding, grounds: null };
    const root = this.allocate();
    this.cells[root + Cell.Cursor] = Cursor.Fresh;
    this.stack[this.height++] = root;
  }

  nextFiring(): Firing | null {
    const { joins } = this;
    for (let depth = 0; depth < joins.length; depth++) {
      const { chains, known } = joins[depth];
      if (chains.size === 0) return null;
      if (chains.size > known) this.deliver(joins[depth]);
    }
    while (this.height + this.heap.items.length > 0 && this.budget.left >= 0)
      if (this.search(this.takeBest())) return this.firing;
    return null;
  }

  /** The matches that have fired and that no negation has stopped since. */
  remembered(): Remembered[] {
    const found: Remembered[] = [];
    for (let match = this.recordSize; match < this.end; match += this.recordSize) {
      if (this.cells[match + Cell.Cursor] !== +Cursor.Fired) continue;
      this.load(match);
      if (this.isBlocked(0, this.negations.length)) continue;
      const values = this.binding.slice();
      found.push({ values, seen: testedValues(this.rule, values), fired: true, grounds: null });
    }
    return found;
  }

  /**
   * Follows the newest fact that passes each join, and puts back what has more to try. No blocking
   * fact ever goes, so a negation needs no memory: it is judged whenever a match is taken up.
   */
  private search(match: Match): boolean {
    const { joins, judged, binding } = this;
    for (let depth = this.load(match), from = 0; ; from = judged[depth++]) {
      if (this.isBlocked(from, judged[depth])) {
        if (this.cells[match + Cell.Cursor] === +Cursor.Fresh) this.free(match);
        return false;
      }
      if (depth === joins.length) break;
      const join = joins[depth];
      let row = this.cells[match + Cell.Cursor];
      if (row === +Cursor.Fresh) {
        this.cells[match + Cell.NextUnhashed] = join.unhashed;
        join.unhashed = match;
        row = this.newestFor(join);
      }
      row = this.firstToPass(join, row);
      const next = (this.cells[match + Cell.Cursor] = join.chains.older[row]);
      if (row === NONE) return false;
      if (next !== NONE) this.stack[this.height++] = match;
      binding[join.at] = join.facts[row - 1];
      match = this.extend(match, row);
    }
    this.cells[match + Cell.Cursor] = Cursor.Fired;
    return true;
  }

  private isBlocked(from: number, to: number): boolean {
    for (let at = from; at < to; at++) {
      const negation = this.negations[at];
      if (this.firstToPass(negation, this.newestFor(negation)) !== NONE) return true;
    }
    return false;
  }

  private newestFor({ hash, chains }: Selector): number {
    return chains.newest(hash === null ? 0 : hash(this.binding));
  }

  private firstToPass({ test, facts, chains }: Selector, row: number): number {
    for (; row !== NONE && !test(this.binding, facts[row - 1]); row = chains.older[row])
      this.budget.left--;
    return row;
  }

  /** Sets the new facts of a join against the matches that had started on it before they came. */
  private deliver(join: Join): void {
    const { hashed, waiting, facts, chains, hash } = join;
    for (; join.unhashed !== NONE; join.unhashed = this.cells[join.unhashed + Cell.NextUnhashed]) {
      hashed.push(join.unhashed);
      this.load(join.unhashed);
      waiting.add(hash === null ? 0 : hash(this.binding));
    }
    if (waiting.size === 0) join.known = chains.size;
    while (join.known < chains.size && this.budget.left >= 0) {
      const fact = facts[join.known++];
      let at = waiting.newest(join.hashOfFact === null ? 0 : join.hashOfFact(fact));
      for (; at !== NONE; at = waiting.older[at]) {
        this.load(hashed[at]);
        if (join.test(this.binding, fact)) this.enqueue(this.extend(hashed[at], join.known));
        else this.budget.left--;
      }
    }
  }

  private extend(match: Match, row: number): Match {
    const longer = this.allocate();
    const { cells } = this;
    const depth = cells[match + Cell.Depth];
    const last = Cell.FirstRow + depth;
    for (let cell = +Cell.FirstRow; cell < last; cell++) cells[longer + cell] = cells[match + cell];
    cells[longer + last] = row;
    cells[longer + Cell.Depth] = depth + 1;
    cells[longer + Cell.Cursor] = Cursor.Fresh;
    return longer;
  }

  /** Binds the facts of a match, and gives their number. */
  private load(match: Match): number {
    const { cells, joins, binding } = this;
    const depth = cells[match + Cell.Depth];
    for (let at = 0; at < depth; at++)
      binding[joins[at].at] = joins[at].facts[cells[match + Cell.FirstRow + at] - 1];
    return depth;
  }

  private enqueue(match: Match): void {
    const { stack, height } = this;
    if (height === 0 || this.compare(match, stack[height - 1]) > 0) stack[this.height++] = match;
    else this.heap.push(match);
  }

  private takeBest(): Match {
    const { stack, heap, height } = this;
    if (heap.items.length === 0) return stack[--this.height];
    const top = heap.items[0];
    if (height > 0 && this.compare(stack[height - 1], top) > 0) return stack[--this.height];
    heap.pop();
    return top;
  }

  /** Positive if `a` has the more recent facts. A match goes before the one that it extends. */
  private compare(a: Match, b: Match): number {
    const { cells } = this;
    const end = Cell.FirstRow + Math.min(cells[a + Cell.Depth], cells[b + Cell.Depth]);
    for (let cell = +Cell.FirstRow; cell < end; cell++)
      if (cells[a + cell] !== cells[b + cell]) return cells[a + cell] - cells[b + cell];
    return cells[a + Cell.Depth] - cells[b + Cell.Depth];
  }
}
