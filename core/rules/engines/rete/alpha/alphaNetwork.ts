import type { MemoryWatcher, WorkingMemory } from "../../../runtime/workingMemory";
import type { Runtime } from "../../../runtime/runtime";
import { sameValue, type Struct, type Value } from "../../../runtime/values";
import { INSPECTED, TESTED, UNREAD } from "../../patterns/fieldUse";
import { type Faults, fieldAt } from "../../patterns/plan";
import { FIRST_FEW, NONE } from "../none";
import type { NetworkPlan, RetePlan } from "../plan";
import { type Buckets, bucketsOf } from "./buckets";
import { type Entries, type Entry, EntryCell, firstEntry } from "./entries";
import { FactIndex, mix } from "./factIndex";
import { shift, span } from "./spanTree";
import { Surroundings } from "./surroundings";

/** Hears the net changes since the last observation: all that goes, before anything comes. */
export interface AlphaListener {
  surroundingsChanged(reader: number): void;
  /** With `mayReturn`, neither a retraction nor a tested field is the cause. */
  removing(entry: Entry, mayReturn: boolean): void;
  /** A field that only later selectors read has changed. */
  changed(entry: Entry, field: number): void;
  added(entry: Entry, index: FactIndex): void;
}

const SHORT_QUEUE = 4096;

/** Keeps the indexes of a network. Changes are only noted until `observe` is called. */
export class AlphaNetwork implements MemoryWatcher {
  readonly plan: NetworkPlan;
  readonly indexes: FactIndex[];
  readonly buckets: Buckets;
  readonly entries: Entries;
  readonly changes: Changes;
  /** Set while tests run: a block that they call may change objects of its own. */
  isMatching = false;
  private readonly memory: WorkingMemory;
  private readonly surroundings: Surroundings;
  /** By class; null where no index cares. */
  private readonly gates: (Gate | null)[];
  private readonly fieldGates: (Gate | null)[][];
  /** The indexes whose keys depend on their surroundings, by reader. */
  private readonly rehashed: Map<number, FactIndex>;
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
    this.plan = makePlan({ faults, mix, span, shift, watch });
    this.memory = runtime.memory;
    const buckets = (this.buckets = bucketsOf(this.memory));
    this.entries = buckets.entries;
    this.changes = new Changes(this.entries);
    this.surroundings = new Surroundings(this.plan, classes.length);
    this.indexes = this.plan.indexes.map(
      (plan, place) => new FactIndex(plan, place, this, buckets),
    );
    this.rehashed = new Map(this.indexes.map((index) => [index.plan.surroundings, index]));
    const byClass = classes.map((): FactIndex[] => []);
    for (const index of this.indexes) byClass[index.plan.class].push(index);
    const gateOf = (indexes: FactIndex[]): Gate | null => (indexes[0] ? new Gate(indexes) : null);
    this.gates = byClass.map(gateOf);
    this.fieldGates = classes.map(({ fields }, owner) =>
      fields.map((_, field) => gateOf(byClass[owner].filter(({ plan }) => plan.use[field]))),
    );
    this.offerAll();
    this.memory.watch(this);
  }

  asserted(fact: Struct): void {
    this.surroundings.factsChanged();
    this.offer(fact, this.gates[fact.$class]);
  }

  retracted(fact: Struct): void {
    this.surroundings.factsChanged();
    const { entries } = this;
    for (let entry = firstEntry(fact); entry !== NONE; entry = entries.nextOfFact(entry)) {
      if (entries.indexOf(entry).owner === this) this.changes.note(entry);
    }
  }

  changing(object: Struct, field: number, before: Value): void {
    if (this.isMatching) return;
    this.surroundings.changing(object, field);
    const { entries } = this;
    for (let entry = firstEntry(object); entry !== NONE; entry = entries.nextOfFact(entry)) {
      const { owner, plan } = entries.indexOf(entry);
      const matters = owner === this && plan.useBelow[field] !== UNREAD;
      if (matters) this.changes.noteField(entry, field, before);
    }
    if (object.$id !== 0) this.offer(object, this.fieldGates[object.$class][field]);
  }

  touched(collection: object): void {
    if (!this.isMatching) this.surroundings.touched(collection);
  }

  observe(listener: AlphaListener): void {
    const readers = this.surroundings.takeChanged();
    if (readers) this.reconsider(readers, listener);
    const { changes, offered, offeredGates } = this;
    for (const { list } = changes; list.length > 0; changes.dropLast()) {
      this.refresh(list[list.length - 1], listener);
    }
    for (let at = 0; at < offered.length; at++) this.admit(offered[at], offeredGates[at], listener);
    while (offered.length > 0) {
      offered.pop();
      offeredGates.pop();
    }
  }

  private offerAll(): void {
    const classes = this.gates.map((gate, owner) => (gate ? this.memory.instances(owner) : []));
    classes.forEach((facts, owner) =>
      this.offerEach(facts.slice(0, FIRST_FEW), this.gates[owner]!),
    );
    classes.forEach((facts, owner) => this.offerEach(facts.slice(FIRST_FEW), this.gates[owner]!));
  }

  private offerEach(facts: Struct[], gate: Gate): void {
    this.offered = this.offered.concat(facts);
    this.offeredGates = this.offeredGates.concat(new Array<Gate>(facts.length).fill(gate));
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
      this.offerEach(this.memory.instances(index.plan.class), new Gate([index]));
    }
  }

  private refresh({ entry, fields }: Change, listener: AlphaListener): void {
    const { entries } = this;
    if (entries.bucketOf(entry) === NONE) return;
    const fact = entries.factOf(entry);
    const index = entries.indexOf(entry);
    if (fact.$id === 0) return this.remove(entry, false, listener);
    let use = fact.$id === entries.idOf(entry) ? UNREAD : INSPECTED;
    for (let at = 0; at < fields.length; at++) {
      const { field, before } = fields[at];
      if (sameValue(before, fieldAt(fact, field))) continue;
      if (index.plan.use[field] === TESTED) return this.remove(entry, false, listener);
      use = Math.max(use, index.plan.use[field]);
      listener.changed(entry, field);
    }
    if (use === INSPECTED) this.remove(entry, true, listener);
  }

  private remove(entry: Entry, mayReturn: boolean, listener: AlphaListener): void {
    listener.removing(entry, mayReturn);
    this.entries.indexOf(entry).remove(entry);
  }

  private admit(fact: Struct, gate: Gate, listener: AlphaListener): void {
    if (fact.$id === 0) return;
    const stamp = ++this.stamp;
    const { entries } = this;
    for (let entry = firstEntry(fact); entry !== NONE; entry = entries.nextOfFact(entry)) {
      const index = entries.indexOf(entry);
      if (index.owner === this) index.stamp = stamp;
    }
    this.admitTo(gate.always, fact, listener);
    for (let at = 0; at < gate.switches.length; at++) {
      const indexes = caseOf(gate.switches[at], fact);
      if (indexes) this.admitTo(indexes, fact, listener);
    }
  }

  private admitTo(indexes: readonly FactIndex[], fact: Struct, listener: AlphaListener): void {
    for (let at = 0; at < indexes.length; at++) {
      const entry = indexes[at].stamp === this.stamp ? NONE : indexes[at].offer(fact);
      if (entry !== NONE) listener.added(entry, indexes[at]);
    }
  }
}

/** With fewer indexes than this, trying each filter is quicker than a look-up. */
const WORTH_A_TABLE = 4;

interface Switch {
  key: `f${number}`;
  cases: Map<Value, FactIndex[]>;
}

/** Routes a fact to indexes. A thousand rules that each want their own literal cost one look-up. */
class Gate {
  readonly always: FactIndex[] = [];
  readonly switches: Switch[] = [];

  constructor(indexes: readonly FactIndex[]) {
    const distinct = new Map<number, Set<Value>>();
    for (const [field, value] of indexes.flatMap((index) => index.plan.constants)) {
      distinct.set(field, (distinct.get(field) ?? new Set<Value>()).add(value));
    }
    const choices = (field: number): number => distinct.get(field)!.size;
    for (const index of indexes) {
      const best = index.plan.constants.toSorted(([a], [b]) => choices(b) - choices(a)).at(0);
      if (best && choices(best[0]) >= WORTH_A_TABLE) this.route(index, ...best);
      else this.always.push(index);
    }
  }

  private route(index: FactIndex, field: number, value: Value): void {
    const key = `f${field}` as const;
    let found = this.switches.find((other) => other.key === key);
    if (!found) this.switches.push((found = { key, cases: new Map() }));
    const indexes = found.cases.get(value);
    if (indexes) indexes.push(index);
    else found.cases.set(value, [index]);
  }
}

function caseOf({ key, cases }: Switch, fact: Struct): FactIndex[] | undefined {
  return cases.get(fact[key]);
}

interface Change {
  entry: Entry;
  /** Empty if the fact was only retracted. */
  fields: { field: number; before: Value }[];
}

/** The entries of a network whose facts were changed or retracted since the last observation. */
class Changes {
  readonly list: Change[] = [];

  constructor(private readonly entries: Entries) {}

  note(entry: Entry): Change {
    const { cells } = this.entries;
    cells[entry + EntryCell.Change] ||= this.list.push({ entry, fields: [] });
    return this.list[cells[entry + EntryCell.Change] - 1];
  }

  noteField(entry: Entry, field: number, before: Value): void {
    const { fields } = this.note(entry);
    for (let at = 0; at < fields.length; at++) if (fields[at].field === field) return;
    fields.push({ field, before });
  }

  dropLast(): void {
    this.entries.cells[this.list.pop()!.entry + EntryCell.Change] = 0;
  }

  /** A field as it was at the last observation. */
  observedValue(entry: Entry, field: number): Value {
    const place = this.entries.cells[entry + EntryCell.Change];
    const change = place > 0 && this.list[place - 1].fields.find((each) => each.field === field);
    return change ? change.before : fieldAt(this.entries.factOf(entry), field);
  }
}
