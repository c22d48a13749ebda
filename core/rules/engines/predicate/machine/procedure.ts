import { call } from "./calls";
import { type Clause, type Key, keyOf, Link, NEVER } from "./clause";
import { PROCEED } from "./instructions";
import type { Slots } from "./patterns";
import type { Search } from "./search";
import type { Frame } from "./stacks";
import type { Term } from "./terms";

/** Tries a predicate's clauses from a position on, and returns the frame to go on with. */
type Entry = (
  search: Search,
  caller: Frame,
  depth: number,
  from: number,
  ...args: Slots
) => Frame | undefined;

type Known = NonNullable<Key>;

const isPosition = (key: Known): key is number =>
  typeof key === "number" && key >= 0 && key === (key | 0);

/**
 * A map for the keys of an index. Names and small integers are kept in objects without a prototype: V8
 * finds one there by its address or its place, where a large Map costs several more misses of the cache.
 */
class KeyMap<Value> {
  private readonly byName = Object.create(null) as Record<string, Value | undefined>;
  private readonly byPosition = Object.create(null) as Record<number, Value | undefined>;
  private readonly byNumber = new Map<number | bigint, Value>();

  get(key: Known): Value | undefined {
    if (typeof key === "string") return this.byName[key];
    return isPosition(key) ? this.byPosition[key] : this.byNumber.get(key);
  }

  set(key: Known, value: Value): void {
    if (typeof key === "string") this.byName[key] = value;
    else if (isPosition(key)) this.byPosition[key] = value;
    else this.byNumber.set(key, value);
  }

  delete(key: Known): void {
    if (typeof key === "string") Reflect.deleteProperty(this.byName, key);
    else if (isPosition(key)) Reflect.deleteProperty(this.byPosition, key);
    else this.byNumber.delete(key);
  }

  keys(): Known[] {
    const positions = Object.keys(this.byPosition).map(Number);
    return [...Object.keys(this.byName), ...positions, ...this.byNumber.keys()];
  }
}

const isGone = ({ died, isHeld }: Clause): boolean => died !== undefined && !isHeld;

/** Clauses in order. Links that a running call may hold are never cut, only left behind. */
class Chain {
  first: Link | undefined = undefined;
  private last: Link | undefined = undefined;
  size = 0;
  private dead = 0;

  add(clause: Clause, atFront = false): void {
    const link = new Link(clause, keyOf(clause.head[0]));
    this.size++;
    if (this.first === undefined || this.last === undefined) this.first = this.last = link;
    else if (atFront) [link.next, this.first] = [this.first, link];
    else this.last = this.last.next = link;
  }

  /** With those that are held. */
  living(): Clause[] {
    const clauses = [];
    for (let link = this.first; link; link = link.next) {
      if (!isGone(link.clause)) clauses.push(link.clause);
    }
    return clauses;
  }

  noteDeath(): void {
    this.dead++;
    this.size--;
    for (; this.first && isGone(this.first.clause); this.dead--) {
      this.first = this.first.next;
    }
    if (this.dead <= this.size) return;
    const clauses = this.living();
    this.first = undefined;
    this.size = this.dead = 0;
    for (const clause of clauses) this.add(clause);
  }
}

/**
 * The clauses that can match each key of one argument. Most keys have one, which needs no chain, and
 * that is mostly a fact of atoms and numbers, which is given by its place in the procedure's `rows`.
 */
class Index {
  private readonly keyed = new KeyMap<Chain | Clause | number>();
  private readonly open = new Chain();

  constructor(
    private readonly position: number,
    private readonly procedure: Procedure,
  ) {}

  find(key: NonNullable<Key>): Chain | Clause | number {
    return this.keyed.get(key) ?? this.open;
  }

  add(clause: Clause, atFront = false): void {
    const key = keyOf(clause.head[this.position]);
    if (key === undefined) {
      for (const other of this.keyed.keys()) this.chainOf(other).add(clause, atFront);
      this.open.add(clause, atFront);
    } else if (this.open.size === 0 && this.keyed.get(key) === undefined)
      this.keyed.set(key, this.procedure.rowOf(clause) ?? clause);
    else this.chainOf(key).add(clause, atFront);
  }

  noteDeath(clause: Clause): void {
    const key = keyOf(clause.head[this.position]);
    if (key === undefined) this.open.noteDeath();
    for (const affected of key === undefined ? this.keyed.keys() : [key]) {
      const found = this.keyed.get(affected);
      if (found instanceof Chain && found.size > 1) found.noteDeath();
      else this.keyed.delete(affected);
    }
  }

  private chainOf(key: NonNullable<Key>): Chain {
    const found = this.keyed.get(key);
    if (found instanceof Chain) return found;
    const chain = new Chain();
    const only = typeof found === "number" ? this.procedure.clauseAt(found) : found;
    for (const clause of only ? [only] : this.open.living()) chain.add(clause);
    this.keyed.set(key, chain);
    return chain;
  }
}

/** So few clauses are scanned faster than they are looked up. */
export const FEW = 8;
/** Making an index costs as much as a dozen scans, which one question of many facts never repays. */
const MOST_SCANS = 3;
export const INDEXED_ARGUMENTS = 4;

/** The clauses of one predicate. An argument gets its index once a few calls have needed it. */
export class Procedure {
  readonly all = new Chain();
  private indexes: (Index | undefined)[] = [];
  private scans = 0;
  /** A row does not tell whether its clause is held. */
  private trustsRows = true;
  /**
   * The arguments of indexed facts, each followed by its clause. A lookup among many facts waits for
   * memory more than it computes, and these are close together.
   */
  rows: Term[] = [];
  /** The most slots that any of its clauses needs. */
  width: number;
  /** Calling a predicate that is not declared is an error rather than a failure. */
  declared = false;
  isTabled = false;
  /** Whether a table has been filled from its clauses. */
  isUnderTable = false;
  /** Generated code, which holds only while the clauses are those written, and all are active. */
  written: Entry | undefined = undefined;
  compiled: Entry | undefined = undefined;
  private readonly indirect: Entry = (search, caller, depth, _, ...args) =>
    call(this, args, caller, search, depth);
  /** What generated code calls. */
  enter = this.indirect;

  constructor(
    readonly name: string,
    readonly arity: number,
    readonly isLibrary: boolean,
  ) {
    this.width = arity;
  }

  attach(written: Entry | undefined): void {
    this.written = written;
    this.chooseCode();
  }

  /** Switches a clause on or off, with its rule. */
  setActive(clause: Clause, isActive: boolean): void {
    clause.born = isActive ? 0 : NEVER;
    if (clause.code === PROCEED) this.dropIndexes();
    this.chooseCode();
  }

  private chooseCode(): void {
    const isWhole = this.written && this.all.living().every(({ born }) => born !== NEVER);
    this.compiled = isWhole ? this.written : undefined;
    this.enter = (!this.isTabled && this.compiled) || this.indirect;
  }

  add(clause: Clause, atFront: boolean): void {
    this.declared = true;
    if (this.written) this.attach(undefined);
    this.width = Math.max(this.width, clause.width);
    this.all.add(clause, atFront);
    for (const index of this.indexes) index?.add(clause, atFront);
  }

  noteDeath(clause: Clause): void {
    if (this.written) this.attach(undefined);
    this.all.noteDeath();
    for (const index of this.indexes) index?.noteDeath(clause);
    if (this.rows.length > 8 * (this.arity + 1) * (this.all.size + FEW)) this.dropIndexes();
  }

  /** In place of `noteDeath`. */
  hold(clause: Clause): void {
    if (this.written) this.attach(undefined);
    clause.isHeld = true;
    this.trustsRows = false;
  }

  private dropIndexes(): void {
    this.indexes = [];
    this.rows = [];
  }

  /** Gives a plain fact a row. */
  rowOf(clause: Clause): number | undefined {
    if (clause.patterns || clause.code !== PROCEED || clause.born === NEVER) return undefined;
    const row = this.rows.length;
    for (const term of clause.head) this.rows.push(term);
    this.rows.push(clause as unknown as Term);
    return row;
  }

  clauseAt(row: number): Clause {
    return this.rows[row + this.arity] as unknown as Clause;
  }

  /** Where to start looking for the clauses that match these arguments. */
  start(args: Slots): Link | undefined {
    const found = this.narrow(args);
    return typeof found === "number" ? new Link(this.clauseAt(found), undefined) : found;
  }

  /** The same, or else the row of the only fact that can match. */
  narrow(args: Slots): Link | number | undefined {
    let best = this.all;
    const positions = Math.min(this.arity, INDEXED_ARGUMENTS);
    for (let position = 0; position < positions && best.size > FEW; position++) {
      const key = keyOf(args[position]);
      if (key === undefined) continue;
      const chain = this.indexes[position]?.find(key) ?? this.findWithoutIndex(position, key);
      if (typeof chain === "number")
        return this.trustsRows ? chain : new Link(this.clauseAt(chain), undefined);
      if (!(chain instanceof Chain)) return new Link(chain, undefined);
      if (chain.size < best.size) best = chain;
    }
    return best.first;
  }

  private findWithoutIndex(position: number, key: Known): Chain | Clause | number {
    const clauses = this.all.living();
    if (this.scans++ < MOST_SCANS) {
      const chain = new Chain();
      // `includes` compares as the index does, so it finds NaN.
      const keys = [key, undefined];
      for (const clause of clauses)
        if (keys.includes(keyOf(clause.head[position]))) chain.add(clause);
      return chain;
    }
    const index = (this.indexes[position] = new Index(position, this));
    for (const clause of clauses) index.add(clause);
    return index.find(key);
  }
}
