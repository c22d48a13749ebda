import type { Struct, Value } from "../../../runtime/values";
import { type Firing, type Remembered, testedValues } from "../../patterns/patternRunner";
import type { WhenRule } from "../../patterns/plan";
import { Heap } from "../heap";
import { NONE } from "../none";
import type { IndexPlan, NodePlan, Search } from "../plan";
import { Pool } from "../pool";
import { Chains, LEFT_OUT } from "./chains";
import { Cell, Cursor } from "./record";

/** The facts of a class, oldest first, with those that pass a filter in chains. Row 1 has place 0. */
export interface Rows {
  facts: readonly Struct[];
  chains: Chains;
  hashOfFact: IndexPlan["hash"];
  filter: IndexPlan["filter"];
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

/** So many rows of the first join are touched at once. */
const AHEAD = 32;

/** Finds the matches of one rule, best first, among facts that never change or go. */
export class GrowingRule extends Pool {
  private readonly joins: Join[] = [];
  private readonly negations: Selector[] = [];
  private readonly binding: Value[];
  private readonly firing: Firing;
  private readonly code: ReturnType<Search>;
  /** Kept only so that the reads are not optimised away. */
  touched = 0;
  /** The matches with work left. Most come in order, best last, and never need the heap. */
  private readonly stack: Match[] = [];
  private height = 0;
  private readonly heap = new Heap<Match>((a, b) => this.compare(a, b));

  /** Each test that fails takes one from the budget, and a search gives up when that is spent. */
  constructor(
    private readonly rule: WhenRule,
    selectors: readonly Selector[],
    makeSearch: Search,
    private readonly budget: { left: number },
  ) {
    super(Cell.FirstRow + selectors.filter(({ kind }) => kind === "fact").length);
    // Written out, so that all selectors have one shape.
    for (const { kind, test, hash, hashOfFact, filter, at, facts, chains } of selectors) {
      const [known, unhashed, hashed, waiting] = [0, NONE, [NONE], new Chains()];
      const join = {
        kind,
        test,
        hash,
        hashOfFact,
        filter,
        at,
        facts,
        chains,
        known,
        unhashed,
        hashed,
        waiting,
      };
      (kind === "fact" ? this.joins : this.negations).push(join);
    }
    this.binding = selectors.map(() => null);
    this.firing = { rule, match: this.binding, grounds: null };
    this.code = makeSearch(this, selectors, this.binding, budget);
    if (this.joins.length === 0) this.stack[this.height++] = this.create(0);
  }

  nextFiring(): Firing | null {
    const { joins } = this;
    for (let depth = 0; depth < joins.length; depth++) {
      const join = joins[depth];
      if (join.chains.hashCount === 0) return null;
      if (join.known === join.chains.size) continue;
      if (depth > 0) this.deliver(join);
      else {
        this.start(join.chains.size, join.known);
        join.known = join.chains.size;
      }
    }
    return this.code.search() ? this.firing : null;
  }

  /** The matches that have fired and that no negation has stopped since. */
  remembered(): Remembered[] {
    const found: Remembered[] = [];
    for (let match = this.recordSize; match < this.end; match += this.recordSize) {
      if (this.cells[match + Cell.Cursor] !== +Cursor.Fired) continue;
      this.load(match);
      if (this.negations.some((negation) => this.blocks(negation))) continue;
      const values = this.binding.slice();
      found.push({ values, seen: testedValues(this.rule, values), fired: true, grounds: null });
    }
    return found;
  }

  // The generated search calls these five.

  /** The best match with work left, if any. */
  take(): Match {
    const match = this.budget.left < 0 ? NONE : this.takeBest();
    const { cells } = this;
    const before = cells[match + Cell.RowsBefore];
    if (cells[match + Cell.Cursor] === +Cursor.Fresh && before > 0) {
      const row = cells[match + Cell.FirstRow] - 1;
      if (before % AHEAD === 0) this.touched = this.code.touch(row - AHEAD, row);
      this.start(row, row - before);
    }
    return match;
  }

  /** From now on, the match is to meet the facts that come to its next join. */
  begin(match: Match, depth: number): void {
    const join = this.joins[depth];
    this.cells[match + Cell.Cursor] = NONE;
    this.cells[match + Cell.NextUnhashed] = join.unhashed;
    join.unhashed = match;
  }

  putBack(match: Match, nextRow: number): void {
    this.cells[match + Cell.Cursor] = nextRow;
    if (nextRow !== NONE) this.stack[this.height++] = match;
  }

  /** For a match that a negation has stopped. */
  drop(match: Match): void {
    if (this.cells[match + Cell.Cursor] === +Cursor.Fresh) this.free(match);
  }

  extend(match: Match, row: number): Match {
    const depth = this.cells[match + Cell.Depth];
    const longer = this.create(depth + 1);
    const { cells } = this;
    const last = Cell.FirstRow + depth;
    for (let cell = +Cell.FirstRow; cell < last; cell++) cells[longer + cell] = cells[match + cell];
    cells[longer + last] = row;
    return longer;
  }

  private create(depth: number): Match {
    const match = this.allocate();
    this.cells[match + Cell.Depth] = depth;
    this.cells[match + Cell.Cursor] = Cursor.Fresh;
    this.cells[match + Cell.RowsBefore] = 0;
    return match;
  }

  /**
   * Queues the rows of the first join that come after `known`, each as the one after it is taken.
   * That join has only a filter, so a newer fact always makes a better match.
   */
  private start(row: number, known: number): void {
    const { filter, chains } = this.joins[0];
    if (filter !== null) while (row > known && chains.older[row] === LEFT_OUT) row--;
    if (row === known) return;
    const match = this.create(1);
    this.cells[match + Cell.FirstRow] = row;
    this.cells[match + Cell.RowsBefore] = row - known - 1;
    this.stack[this.height++] = match;
  }

  private blocks({ hash, test, facts, chains }: Selector): boolean {
    let row = chains.newest(hash === null ? 0 : hash(this.binding));
    while (row !== NONE && !test(this.binding, facts[row - 1])) row = chains.older[row];
    return row !== NONE;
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
      if (chains.older[join.known] === LEFT_OUT) continue;
      let at = waiting.newest(join.hashOfFact === null ? 0 : join.hashOfFact(fact));
      for (; at !== NONE; at = waiting.older[at]) {
        this.load(hashed[at]);
        if (join.test(this.binding, fact)) this.enqueue(this.extend(hashed[at], join.known));
        else this.budget.left--;
      }
    }
  }

  /** Binds the facts of a match. */
  private load(match: Match): void {
    const { cells, joins, binding } = this;
    const depth = cells[match + Cell.Depth];
    for (let at = 0; at < depth; at++)
      binding[joins[at].at] = joins[at].facts[cells[match + Cell.FirstRow + at] - 1];
  }

  private enqueue(match: Match): void {
    const { stack, height } = this;
    if (height === 0 || this.compare(match, stack[height - 1]) > 0) stack[this.height++] = match;
    else this.heap.push(match);
  }

  private takeBest(): Match {
    const { stack, heap, height } = this;
    if (heap.items.length === 0) return height === 0 ? NONE : stack[--this.height];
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
