// All runs of a ruleset at once. Each branch is followed, and then what it changed is merged.
import type { Formula } from "../../../formula";
import type { Obstacle } from "./flat";
import { FALSE, Graph, NULL, TooLarge, TRUE } from "./graph";
import type { Guarded, Items, Plain, Value } from "./values";
import { choicesIn, either, eitherItems, firstOf, isSameValue } from "./values";

/** A place that a run can change. */
export interface Cell<Held = Value> {
  readonly id: number;
  /** What an obstacle calls it. */
  readonly name: string;
  readonly isList: boolean;
  held: Held;
}

type Held = Value | Items;

/** Of expressions and statements, counted each time that they are met. */
const MOST_WORK = 3_000_000;

export class State {
  readonly graph = new Graph();
  readonly obstacles = new Map<string, Obstacle>();
  /** Any of them is an error, if the present branch is taken. */
  failures: Formula[] = [];
  /** Every change so far, in order. */
  readonly changes: Cell<Held>[] = [];
  /** While it is set, it gathers the cells that are read. */
  reads: Set<Cell<Held>> | undefined;
  private cellCount = 0;
  private work = 0;
  /** The cells before this one would take a change into the next row. */
  private firstOfRow = 0;
  /** What the present branch has changed among the cells that are older, with what they held. */
  private branch: { firstCell: number; before: Map<Cell<Held>, Held> } | undefined;
  private readonly assumed = new Set<Formula>([TRUE]);
  /** Where an error will be caught: whether there has been one, after which nothing changes. */
  private hasFailed: Cell<Formula> | undefined;

  cell<Start extends Value = Value>(held: NoInfer<Start>, name = ""): Cell<Start> {
    return { id: this.cellCount++, name, isList: false, held };
  }

  listCell(held: Items): Cell<Items> {
    return { id: this.cellCount++, name: "A list of a static variable", isList: true, held };
  }

  read<Read extends Held>(cell: Cell<Read>): Read {
    this.reads?.add(cell);
    return cell.held;
  }

  write<Written extends Held>(cell: Cell<Written>, held: NoInfer<Written>): void {
    if (cell.id < this.firstOfRow) {
      this.refuse(`${cell.name} is changed here, so one row can affect the next.`);
      return;
    }
    const goesOn = this.hasFailed ? this.graph.not(this.hasFailed.held) : TRUE;
    this.put(cell, goesOn === TRUE ? held : this.merged(cell, goesOn, held, cell.held));
  }

  /** From here on, a change to any cell that exists now is an obstacle, unless `lasts` is false. */
  startRow(lasts = true): void {
    this.firstOfRow = lasts ? this.cellCount : 0;
  }

  /** Notes an obstacle, and gives a value to go on with. */
  refuse(message: string, line = this.graph.line): Formula {
    this.obstacles.set(`${line} ${message}`, { line, message });
    return this.graph.opaque("number", { line, message });
  }

  spend(): void {
    if (++this.work > MOST_WORK) throw new TooLarge();
  }

  /** The run ends in an error here, if `when` is true. */
  fail(when: Formula = TRUE): Formula {
    if (when === FALSE) return NULL;
    this.failures.push(when);
    if (this.hasFailed) this.put(this.hasFailed, this.graph.or(this.hasFailed.held, when));
    return NULL;
  }

  /** Does `work` as far as its first error, and says whether it has one. The run goes on. */
  attempt<Result>(work: () => Result): { result: Result; fails: Formula } {
    const { failures, hasFailed } = this;
    this.failures = [];
    this.hasFailed = this.cell<Formula>(hasFailed?.held ?? FALSE);
    const result = work();
    const fails = this.graph.chain("or", this.failures);
    Object.assign(this, { failures, hasFailed });
    return { result, fails };
  }

  /** What `work` would give, and whether it would fail. It leaves no trace. */
  suppose<Result>(work: () => Result): { result: Result; fails: Formula } {
    return this.aside(TRUE, work);
  }

  /** Does `work` where `when`, which is never unknown, is true. Its result holds only there. */
  where<Result>(when: Formula, work: () => Result): Result | undefined {
    if (when === FALSE) return undefined;
    return this.assumed.has(when) ? work() : this.branches([{ when, value: work }])[0];
  }

  /** The same for branches of which at most one is taken, so that each starts from the same state. */
  branches<Result>(branches: readonly Guarded<() => Result>[]): (Result | undefined)[] {
    const sure = branches.find(({ when }) => this.assumed.has(when));
    if (sure) return branches.map((each) => (each === sure ? each.value() : undefined));
    const taken = branches.map(({ when, value }) =>
      when === FALSE ? undefined : { when, ...this.aside(when, value) },
    );
    for (const each of taken) {
      if (!each) continue;
      if (each.fails !== FALSE) this.failures.push(this.graph.and(each.when, each.fails));
      for (const [cell, held, base] of each.changed)
        this.put(cell, this.merged(cell, each.when, held, cell.held, base));
    }
    return taken.map((each) => each?.result);
  }

  /** Works on each of the things that a value may be. */
  over(value: Value, work: (plain: Plain) => Value): Value {
    const choices = choicesIn(this.graph, value);
    if (choices.length === 1) return work(choices[0].value);
    const results = this.branches(
      choices.map(({ when, value }) => ({ when, value: () => work(value) })),
    );
    const found = choices.flatMap(({ when }, at) =>
      results[at] === undefined ? [] : { when, value: results[at] },
    );
    return firstOf(this.graph, found.slice(0, -1), found.at(-1)?.value ?? NULL);
  }

  private aside<Result>(
    when: Formula,
    work: () => Result,
  ): { result: Result; fails: Formula; changed: [cell: Cell<Held>, held: Held, base: Held][] } {
    const { failures, branch } = this;
    const before = new Map<Cell<Held>, Held>();
    this.failures = [];
    this.branch = { firstCell: this.cellCount, before };
    this.assumed.add(when);
    const result = work();
    if (when !== TRUE) this.assumed.delete(when);
    const fails = this.graph.chain("or", this.failures);
    this.failures = failures;
    this.branch = branch;
    const changed: [Cell<Held>, Held, Held][] = [];
    for (const [cell, held] of before) {
      changed.push([cell, cell.held, held]);
      cell.held = held;
    }
    return { result, fails, changed };
  }

  private merged(cell: Cell<Held>, when: Formula, yes: Held, no: Held, base = no): Held {
    if (!cell.isList) return either(this.graph, when, yes as Value, no as Value);
    return eitherItems(this.graph, when, yes as Items, no as Items, base as Items);
  }

  private put(cell: Cell<Held>, held: Held): void {
    if (cell.isList ? held === cell.held : isSameValue(held as Value, cell.held as Value)) return;
    const { branch } = this;
    if (branch && cell.id < branch.firstCell && !branch.before.has(cell))
      branch.before.set(cell, cell.held);
    cell.held = held;
    this.changes.push(cell);
  }
}
