import type { MemoryWatcher, WorkingMemory } from "../../../runtime/memory/workingMemory";
import type { Runtime } from "../../../runtime/runtime";
import { sameValue, type Struct, type Value } from "../../../runtime/values";
import type { Faults } from "../../patterns/faults";
import { INSPECTED, TESTED, UNREAD } from "../../patterns/fieldUse";
import { fieldOf } from "../../patterns/plan";
import type { NetworkPlan, RetePlan } from "../plan";
import { type Entry, firstEntry } from "./entry";
import { FactIndex } from "./factIndex";
import { caseOf, Gate } from "./gate";
import { mix } from "./hash";
import { Surroundings } from "./surroundings";

/** Hears the net changes since the last observation: all that goes, before anything comes. */
export interface AlphaListener {
  surroundingsChanged(reader: number): void;
  /** With `mayReturn`, neither a retraction nor a tested field is the cause. */
  removing(entry: Entry, mayReturn: boolean): void;
  /** A field that only later selectors read has changed. */
  changed(entry: Entry, field: number): void;
  added(entry: Entry): void;
}

const SHORT_QUEUE = 4096;

/** Keeps the indexes of a network. Changes are only noted until `observe` is called. */
export class AlphaNetwork implements MemoryWatcher {
  readonly plan: NetworkPlan;
  readonly indexes: FactIndex[];
  /** Set while tests run: a block that they call may change objects of its own. */
  isMatching = false;
  private readonly memory: WorkingMemory;
  private readonly surroundings: Surroundings;
  /** By class; null where no index cares. */
  private readonly gates: (Gate | null)[];
  private readonly fieldGates: (Gate | null)[][];
  /** The indexes whose keys depend on their surroundings, by reader. */
  private readonly rehashed: Map<number, FactIndex>;
  private readonly stale: Entry[] = [];
  /** Facts that may enter an index, each with the gate that leads to the indexes to try. */
  private offered: Struct[] = [];
  private offeredGates: Gate[] = [];
  private stamp = 0;

  constructor(makePlan: RetePlan, runtime: Runtime, faults: Faults) {
    const watch = (reader: number, value: Value): Value => {
      this.surroundings.watch(reader, value);
      return value;
    };
    const { classes } = runtime.outline;
    this.plan = makePlan({ faults, mix, watch });
    this.memory = runtime.memory;
    this.surroundings = new Surroundings(this.plan, classes.length);
    this.indexes = this.plan.indexes.map((plan, place) => new FactIndex(plan, place, this));
    this.rehashed = new Map(this.indexes.map((index) => [index.plan.surroundings, index]));
    const byClass = classes.map((): FactIndex[] => []);
    for (const index of this.indexes) byClass[index.plan.class].push(index);
    const gateOf = (indexes: FactIndex[]): Gate | null => (indexes[0] ? new Gate(indexes) : null);
    this.gates = byClass.map(gateOf);
    this.fieldGates = classes.map(({ fields }, owner) =>
      fields.map((_, field) => gateOf(byClass[owner].filter(({ plan }) => plan.use[field]))),
    );
    this.gates.forEach((gate, owner) => this.offerClass(owner, gate));
    this.memory.watch(this);
  }

  asserted(fact: Struct): void {
    this.surroundings.factsChanged();
    this.offer(fact, this.gates[fact.$class]);
  }

  retracted(fact: Struct): void {
    this.surroundings.factsChanged();
    for (let entry = firstEntry(fact); entry; entry = entry.nextOfFact) {
      if (entry.index.owner === this) this.markStale(entry);
    }
  }

  changing(object: Struct, field: number, before: Value): void {
    if (this.isMatching) return;
    this.surroundings.changing(object, field);
    for (let entry = firstEntry(object); entry; entry = entry.nextOfFact) {
      if (entry.index.owner !== this || entry.index.plan.useBelow[field] === UNREAD) continue;
      const changes = this.markStale(entry);
      if (!changes.some((change) => change[0] === field)) changes.push([field, before]);
    }
    if (object.$id !== 0) this.offer(object, this.fieldGates[object.$class][field]);
  }

  touched(collection: object): void {
    if (!this.isMatching) this.surroundings.touched(collection);
  }

  observe(listener: AlphaListener): void {
    const readers = this.surroundings.takeChanged();
    if (readers) this.reconsider(readers, listener);
    const { stale, offered, offeredGates } = this;
    while (stale.length > 0) this.refresh(stale.pop()!, listener);
    for (let at = 0; at < offered.length; at++) this.admit(offered[at], offeredGates[at], listener);
    while (offered.length > 0) {
      offered.pop();
      offeredGates.pop();
    }
  }

  private markStale(entry: Entry): NonNullable<Entry["before"]> {
    if (entry.before === null) this.stale.push(entry);
    return (entry.before ??= []);
  }

  private offerClass(owner: number, gate: Gate | null): void {
    if (!gate) return;
    for (const fact of this.memory.instances(owner)) {
      this.offered.push(fact);
      this.offeredGates.push(gate);
    }
  }

  private offer(fact: Struct, gate: Gate | null): void {
    if (!gate) return;
    this.offered.push(fact);
    if (this.offeredGates.push(gate) > SHORT_QUEUE + 2 * this.memory.size) this.dropRepeats();
  }

  /** Keeps the queue within bounds while the block is not called. */
  private dropRepeats(): void {
    this.offered = [...new Set(this.offered.filter((fact) => fact.$id !== 0))];
    this.offeredGates = this.offered.map((fact) => this.gates[fact.$class]!);
  }

  private reconsider(readers: Set<number>, listener: AlphaListener): void {
    for (const reader of readers) {
      listener.surroundingsChanged(reader);
      const index = this.rehashed.get(reader);
      if (!index) continue;
      for (const entry of index.entries()) this.remove(entry, true, listener);
      this.offerClass(index.plan.class, new Gate([index]));
    }
  }

  private refresh(entry: Entry, listener: AlphaListener): void {
    const { fact, index } = entry;
    if (entry.bucket === null) return;
    if (fact.$id === 0) return this.remove(entry, false, listener);
    let use = fact.$id === entry.id ? UNREAD : INSPECTED;
    for (const [field, before] of entry.before!) {
      if (sameValue(before, fieldOf(fact, field))) continue;
      if (index.plan.use[field] === TESTED) return this.remove(entry, false, listener);
      use = Math.max(use, index.plan.use[field]);
      listener.changed(entry, field);
    }
    if (use === INSPECTED) this.remove(entry, true, listener);
    entry.before = null;
  }

  private remove(entry: Entry, mayReturn: boolean, listener: AlphaListener): void {
    listener.removing(entry, mayReturn);
    entry.index.remove(entry);
  }

  private admit(fact: Struct, gate: Gate, listener: AlphaListener): void {
    if (fact.$id === 0) return;
    const stamp = ++this.stamp;
    for (let entry = firstEntry(fact); entry; entry = entry.nextOfFact) {
      if (entry.index.owner === this) entry.index.stamp = stamp;
    }
    this.admitTo(gate.always, fact, listener);
    for (let at = 0; at < gate.switches.length; at++) {
      const indexes = caseOf(gate.switches[at], fact);
      if (indexes) this.admitTo(indexes, fact, listener);
    }
  }

  private admitTo(indexes: readonly FactIndex[], fact: Struct, listener: AlphaListener): void {
    for (let at = 0; at < indexes.length; at++) {
      const entry = indexes[at].stamp === this.stamp ? null : indexes[at].offer(fact);
      if (entry) listener.added(entry);
    }
  }
}
