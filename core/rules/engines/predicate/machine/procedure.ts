import { type Instruction, PROCEED } from "./instructions";
import type { Pattern, Slots } from "./patterns";
import { Compound, resolve, type Term, Variable } from "./terms";

/** Terms with different keys cannot unify. A variable has none. */
export type Key = string | number | bigint | undefined;

export function keyOf(given: Term | undefined): Key {
  if (given === undefined) return undefined;
  const term = resolve(given);
  if (typeof term !== "object") return term;
  if (term instanceof Compound) return term.name;
  return term instanceof Variable ? undefined : term.value;
}

/** A `$name` of a clause: the variable that stands for it, and its slot. */
export interface Input {
  index: number;
  variable: Variable;
  slot: number;
}

export class Clause {
  /** Pattern n is matched with argument `positions[n]`; the other arguments need no work. */
  patterns: Pattern[] = [];
  positions: number[] = [];
  inputs: Input[] | undefined = undefined;
  code: Instruction = PROCEED;
  width = 0;
  /** A call sees the clauses that were alive in the generation in which it started. */
  born = 0;
  died = Infinity;
  /** How often its head has unified. */
  uses = 0;

  /** `rule` is −1 for a clause that was asserted, or is the library's. */
  constructor(
    readonly procedure: Procedure,
    readonly head: readonly Term[],
    readonly body: Term,
    readonly rule: number,
  ) {}
}

export class Link {
  next: Link | undefined = undefined;
  /** `key` is that of the clause's first argument. */
  constructor(
    readonly clause: Clause,
    readonly key: Key,
  ) {}
}

/** The first link from here on whose clause a call can see, and might match. */
export function nextCandidate(from: Link | undefined, key: Key, now: number): Link | undefined {
  for (let link = from; link !== undefined; link = link.next) {
    if (key !== undefined && link.key !== key && link.key !== undefined) continue;
    if (link.clause.born <= now && now < link.clause.died) return link;
  }
  return undefined;
}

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

  living(): Clause[] {
    const clauses = [];
    for (let link = this.first; link; link = link.next) {
      if (link.clause.died === Infinity) clauses.push(link.clause);
    }
    return clauses;
  }

  noteDeath(): void {
    this.dead++;
    this.size--;
    for (; this.first && this.first.clause.died !== Infinity; this.dead--) {
      this.first = this.first.next;
    }
    if (this.dead <= this.size) return;
    const clauses = this.living();
    this.first = undefined;
    this.size = this.dead = 0;
    for (const clause of clauses) this.add(clause);
  }
}

/** The clauses that can match each key of one argument. */
class Index {
  private readonly keyed = new Map<Key, Chain>();
  private readonly open = new Chain();

  constructor(private readonly position: number) {}

  find(key: Key): Chain {
    return this.keyed.get(key) ?? this.open;
  }

  add(clause: Clause, atFront = false): void {
    const key = keyOf(clause.head[this.position]);
    if (key !== undefined && !this.keyed.has(key)) {
      const chain = new Chain();
      for (const other of this.open.living()) chain.add(other);
      this.keyed.set(key, chain);
    }
    for (const chain of this.chainsOf(key)) chain.add(clause, atFront);
  }

  noteDeath(clause: Clause): void {
    const key = keyOf(clause.head[this.position]);
    for (const chain of this.chainsOf(key)) chain.noteDeath();
    if (this.keyed.get(key)?.size === 0) this.keyed.delete(key);
  }

  private chainsOf(key: Key): Chain[] {
    return key === undefined ? [this.open, ...this.keyed.values()] : [this.find(key)];
  }
}

/** So few clauses are scanned faster than they are looked up. */
const FEW = 8;
const INDEXED_ARGUMENTS = 4;

/** The clauses of one predicate. An argument gets its index when a call first needs it. */
export class Procedure {
  readonly all = new Chain();
  private readonly indexes: (Index | undefined)[] = [];
  /** The most slots that any of its clauses needs. */
  width: number;
  /** Calling a predicate that is not declared is an error rather than a failure. */
  declared = false;

  constructor(
    readonly name: string,
    readonly arity: number,
    readonly isLibrary: boolean,
  ) {
    this.width = arity;
  }

  add(clause: Clause, atFront: boolean): void {
    this.declared = true;
    this.width = Math.max(this.width, clause.width);
    this.all.add(clause, atFront);
    for (const index of this.indexes) index?.add(clause, atFront);
  }

  noteDeath(clause: Clause): void {
    this.all.noteDeath();
    for (const index of this.indexes) index?.noteDeath(clause);
  }

  /** Where to start looking for the clauses that match these arguments. */
  start(args: Slots): Link | undefined {
    return this.all.size <= FEW ? this.all.first : this.narrowest(args).first;
  }

  private narrowest(args: Slots): Chain {
    let best = this.all;
    const positions = Math.min(this.arity, INDEXED_ARGUMENTS);
    for (let position = 0; position < positions && best.size > FEW; position++) {
      const key = keyOf(args[position]);
      if (key === undefined) continue;
      const chain = (this.indexes[position] ?? this.makeIndex(position)).find(key);
      if (chain.size < best.size) best = chain;
    }
    return best;
  }

  private makeIndex(position: number): Index {
    const index = new Index(position);
    for (const clause of this.all.living()) index.add(clause);
    return (this.indexes[position] = index);
  }
}
