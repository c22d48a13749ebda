import { countWhile, ReckonError } from "../../base";
import type { Probe } from "./probe";
import type { Struct, Value } from "./values";

export const MAX_FACTS = 5_000_000;

/** Hears of every change as it happens. It must only take notes: an action is under way. */
export interface MemoryWatcher {
  asserted(fact: Struct): void;
  retracted(fact: Struct): void;
  changing(object: Struct, field: number, before: Value): void;
  touched(collection: object): void;
}

/** A match as the reason for the facts that its latest firing asserted logically. */
export interface Grounds {
  holds: boolean;
  /** Each with its id at the time, which tells it from a later assertion of the same object. */
  supported: { fact: Struct; id: number }[];
}

export interface SavedMemory {
  lastId: number;
  facts: Struct[];
  ids: number[];
  logical: [Struct, number][];
}

/** The facts of a run. A fact's `$id` rises with its recency, and is 0 outside working memory. */
export class WorkingMemory {
  /** The latest id given. */
  lastId = 0;
  size = 0;
  /** Of the match that is firing, if its rule can assert logically. */
  grounds: Grounds | null = null;
  private lists: FactList[];
  private readonly watchers: MemoryWatcher[] = [];
  /** How many matches support each logical fact. */
  private supports = new Map<Struct, number>();
  /** Once it has been rewound: what `supports` then had, for the facts where that has changed. */
  private earlierSupports: Map<Struct, number> | undefined;

  constructor(
    classCount: number,
    private readonly onFull: () => never,
    private readonly probe?: Probe,
  ) {
    this.lists = Array.from({ length: classCount }, () => new FactList());
  }

  watch(watcher: MemoryWatcher): void {
    this.watchers.push(watcher);
  }

  /** A logical fact that is asserted outright no longer depends on any match. */
  assert(fact: Struct): void {
    if (fact.$id !== 0) {
      this.setSupports(fact, undefined);
      return;
    }
    fact.$id = this.nextId();
    this.add(fact, fact.$class);
  }

  /** Generated code asserts a new object by these two, which then need not look into each class. */
  nextId(): number {
    if (this.size >= MAX_FACTS) this.onFull();
    return ++this.lastId;
  }

  add(fact: Struct, classIndex: number): void {
    this.size++;
    this.lists[classIndex].add(fact);
    for (let i = 0; i < this.watchers.length; i++) this.watchers[i].asserted(fact);
    this.probe?.assert(fact);
  }

  /** The fact stays while any match that asserted it so still holds. */
  assertLogical(fact: Struct): void {
    const { grounds } = this;
    if (!grounds) {
      throw new ReckonError("wm.assertLogical has no match here for the fact to depend on.", {
        hint: "Call it from a `when` rule of a PatternMatch block, or use wm.assert.",
      });
    }
    const supports = this.supports.get(fact) ?? 0;
    if (!grounds.holds || (fact.$id !== 0 && supports === 0)) return;
    if (fact.$id === 0) this.assert(fact);
    this.setSupports(fact, supports + 1);
    grounds.supported.push({ fact, id: fact.$id });
  }

  /** Retracts what rested only on matches that have stopped holding. True if there was any. */
  withdraw(lapsed: readonly Grounds[]): boolean {
    if (lapsed.length === 0) return false;
    for (const grounds of lapsed) grounds.holds = false;
    return this.release(lapsed.flatMap(({ supported }) => supported));
  }

  /** After a match has fired again: it no longer supports what it did before, unless it asserted that anew. */
  supersede(grounds: Grounds, earlier: Grounds["supported"]): void {
    if (!grounds.holds) return;
    const old = new Set(earlier);
    const released = grounds.supported.filter((support) => old.has(support));
    grounds.supported = grounds.supported.filter((support) => !old.has(support));
    this.release(released);
  }

  private release(supported: Grounds["supported"]): boolean {
    const unsupported: Struct[] = [];
    for (const { fact, id } of supported) {
      const supports = this.supports.get(fact);
      if (fact.$id !== id || supports === undefined) continue;
      this.setSupports(fact, supports - 1);
      if (supports === 1) unsupported.push(fact);
    }
    for (const fact of unsupported.sort(byAge)) this.retract(fact);
    return unsupported.length > 0;
  }

  private setSupports(fact: Struct, count: number | undefined): void {
    const { supports, earlierSupports } = this;
    if (earlierSupports?.has(fact) === false) earlierSupports.set(fact, supports.get(fact) ?? 0);
    if (count === undefined) supports.delete(fact);
    else supports.set(fact, count);
  }

  retract(fact: Struct): void {
    if (fact.$id === 0) return;
    this.lists[fact.$class].drop(fact);
    this.size--;
    if (this.supports.size > 0) this.setSupports(fact, undefined);
    for (let i = 0; i < this.watchers.length; i++) this.watchers[i].retracted(fact);
    this.probe?.retract(fact);
  }

  clear(): void {
    for (const fact of this.all()) this.retract(fact);
  }

  /** To be called before a field of any object gets a different value. */
  changing(object: Struct, field: number, before: Value): void {
    for (let i = 0; i < this.watchers.length; i++) this.watchers[i].changing(object, field, before);
  }

  /** To be called after any change to a list, a series or a table. */
  touched(collection: object): void {
    for (let i = 0; i < this.watchers.length; i++) this.watchers[i].touched(collection);
  }

  /** A new list of a class's facts, oldest first. */
  instances(classIndex: number): Struct[] {
    return this.lists[classIndex].toArray();
  }

  /** The same as a list that gains each new fact, until one of the class is retracted. */
  growingList(classIndex: number): readonly Struct[] {
    return this.lists[classIndex].shared();
  }

  /** Every fact, oldest first. */
  all(): Struct[] {
    return this.lists.flatMap((list) => list.toArray()).sort(byAge);
  }

  save(): SavedMemory {
    const facts = this.all();
    const ids = facts.map((fact) => fact.$id);
    return { lastId: this.lastId, facts, ids, logical: [...this.supports] };
  }

  /** For a new instance, whose engines have not yet looked at the facts. */
  restore({ lastId, facts, ids, logical }: SavedMemory): void {
    this.replace(facts, ids);
    this.lastId = lastId;
    this.supports = new Map(logical);
  }

  /** Goes back to one earlier state, always the same, once all later facts are retracted. `facts` are those that return. */
  rewind({ lastId, facts, ids, logical }: SavedMemory): void {
    facts.forEach((fact, place) => (fact.$id = ids[place]));
    this.lists.forEach((list, index) =>
      list.rewind(
        lastId,
        facts.filter((fact) => fact.$class === index),
      ),
    );
    this.size += facts.length;
    this.lastId = lastId;
    if (!this.earlierSupports) this.supports = new Map(logical);
    const earlier = (this.earlierSupports ??= new Map<Struct, number>());
    for (const [fact, count] of earlier) this.setSupports(fact, count || undefined);
    if (earlier.size > 0) earlier.clear();
    for (const fact of facts) for (const watcher of this.watchers) watcher.asserted(fact);
  }

  /** Holds just these facts, oldest first, without telling an engine: for inspection only. */
  replace(facts: readonly Struct[], ids?: readonly number[]): void {
    for (const list of this.lists) for (const fact of list.toArray()) fact.$id = 0;
    this.lists = this.lists.map(() => new FactList());
    facts.forEach((fact, place) => {
      fact.$id = ids?.[place] ?? place + 1;
      this.lists[fact.$class].add(fact);
    });
    this.size = facts.length;
    this.lastId = facts.at(-1)?.$id ?? 0;
  }
}

function byAge(a: Struct, b: Struct): number {
  return a.$id - b.$id;
}

/** The facts of one class, oldest first. A retracted fact lingers until half the list is stale. */
class FactList {
  private facts: Struct[] = [];
  /** Once any has gone, the id of each when it was added: one asserted again has a later place too. */
  private ids: number[] | null = null;
  private stale = 0;

  add(fact: Struct): void {
    this.facts.push(fact);
    this.ids?.push(fact.$id);
  }

  /** Takes a fact's id away. */
  drop(fact: Struct): void {
    this.ids ??= this.facts.map(({ $id }) => $id);
    fact.$id = 0;
    if (++this.stale < 16 + this.facts.length / 2) return;
    this.hold(this.toArray());
  }

  /** Drops the places after an id. Some facts have their old ids again, and most still their places. */
  rewind(lastId: number, returning: Struct[]): void {
    const { facts, ids } = this;
    if (!ids) return;
    for (; ids.length > 0 && ids.at(-1)! > lastId; this.stale--) {
      facts.pop();
      ids.pop();
    }
    const lost = returning.filter(
      ({ $id }) => ids[countWhile(ids.length, (at) => ids[at] < $id)] !== $id,
    );
    this.stale -= returning.length - lost.length;
    if (lost.length > 0) this.hold(this.toArray().concat(lost).sort(byAge));
  }

  private hold(facts: Struct[]): void {
    this.facts = facts;
    this.ids = facts.map((fact) => fact.$id);
    this.stale = 0;
  }

  shared(): readonly Struct[] {
    if (this.stale > 0) this.hold(this.toArray());
    return this.facts;
  }

  toArray(): Struct[] {
    if (this.stale === 0) return this.facts.slice();
    return this.facts.filter((fact, place) => fact.$id === this.ids![place]);
  }
}
