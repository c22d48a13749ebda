import { countUpTo } from "../../../base";
import type { Rule } from "../../language/checked";
import type { Struct } from "../../runtime/values";
import { type Journal, StepIndex } from "../journal/journal";
import * as Kind from "../journal/kinds";
import type { Recorder } from "../journal/recorder";

const JUDGEMENTS = Kind.kinds(Kind.SKIP, Kind.DEGREE, Kind.CLAUSE, Kind.REARM);
const SWITCHES = Kind.kinds(Kind.ENABLE, Kind.PERIOD);
const OBJECT_EVENTS = Kind.kinds(Kind.FIELD, Kind.ASSERT, Kind.RETRACT);

const mix = (hash: number, fact: Struct): number => Math.imul(hash, 0x01000193) + fact.$serial;

/** Questions about the past that the journal answers without moving the cursor. */
export class History {
  readonly journal: Journal;
  readonly lastStep: number;
  readonly cycles: number[];
  private readonly firstRow: number;
  // The steps by variable, local, rule, block or site.
  readonly writes: StepIndex;
  readonly locals: StepIndex;
  readonly firings: StepIndex;
  readonly judgements: StepIndex;
  readonly calls: StepIndex;
  readonly tests: StepIndex;
  private readonly switches: StepIndex;
  private readonly tuples: StepIndex;
  private readonly objects: StepIndex;
  private readonly containers: StepIndex;
  /** By depth: the frame that was last looked for, and a step that is known to lie in it. */
  private readonly parents = new Map<number, { parent: number; until: number }>();
  private readonly containerKeys = new Map<object, number>();

  constructor(recorder: Recorder, firstRow: number) {
    const { journal } = recorder;
    this.journal = journal;
    this.lastStep = journal.length - 1;
    this.cycles = recorder.cycles;
    this.firstRow = firstRow;
    const index = (set: number, keyOf = (step: number) => journal.subject(step)): StepIndex =>
      new StepIndex(journal.holdsAny(set) ? journal.length : 0, (step) =>
        journal.isIn(set, step) ? keyOf(step) : -1,
      );
    this.writes = index(Kind.VARIABLE_WRITES);
    this.locals = index(Kind.kinds(Kind.LOCAL));
    this.firings = index(Kind.FIRINGS);
    this.judgements = index(JUDGEMENTS);
    this.calls = index(Kind.kinds(Kind.ENTER));
    this.tests = index(Kind.kinds(Kind.TEST));
    this.switches = index(SWITCHES);
    this.tuples = index(Kind.kinds(Kind.FIRE, Kind.REARM), (step) => {
      let hash = journal.subject(step);
      const count = journal.before(step) as number;
      for (let place = 0; place < count; place++) hash = mix(hash, journal.object(step, place));
      return this.bucketOf(hash);
    });
    this.objects = index(OBJECT_EVENTS, (step) => journal.object<Struct>(step).$serial);
    this.containers = index(Kind.CONTAINER_CHANGES, (step) =>
      this.containerKey(journal.object(step)),
    );
  }

  /** Builds the indices that every panel uses. */
  prepare(): void {
    for (const index of [this.writes, this.objects, this.firings, this.judgements, this.calls])
      index.upTo(0, 0);
  }

  /** Null before the first cycle. */
  rowAt(step: number): number | null {
    const count = countUpTo(this.cycles, step);
    return count === 0 ? null : this.firstRow + count - 1;
  }

  /** The step at which a row's cycle starts, if it was recorded. */
  rowStart(row: number): number | undefined {
    return this.cycles[row - this.firstRow];
  }

  cycleStart(step: number): number {
    return this.cycles[countUpTo(this.cycles, step) - 1] ?? 0;
  }

  /** A rule's firings from step `from` to step `to`. */
  firedCount(rule: number, from: number, to: number): number {
    return this.firings.upTo(rule, to).length - this.firings.upTo(rule, from - 1).length;
  }

  /** Why a rule is switched off at a step, if it is. */
  offReason(rule: Rule, step: number): "disabled" | "outside-period" | undefined {
    const stateOf = (kind: number, initial: boolean): unknown => {
      const latest = this.switches.latest(rule.index, step, (at) => this.journal.kind(at) === kind);
      return latest < 0 ? initial : this.journal.after(latest);
    };
    if (!stateOf(Kind.ENABLE, rule.enabled)) return "disabled";
    return stateOf(Kind.PERIOD, true) ? undefined : "outside-period";
  }

  fieldWrite(object: Struct, field: number, step: number): number {
    return this.objects.latest(object.$serial, step, (at) => this.writesField(at, field));
  }

  firstFieldWrite(object: Struct, field: number): number {
    const events = this.objects.upTo(object.$serial, this.lastStep);
    return events.find((at) => this.writesField(at, field)) ?? -1;
  }

  assertion(fact: Struct, step: number): number {
    return this.objects.latest(fact.$serial, step, (at) => this.journal.kind(at) === Kind.ASSERT);
  }

  retraction(fact: Struct, step: number): number {
    return this.objects.latest(fact.$serial, step, (at) => this.journal.kind(at) === Kind.RETRACT);
  }

  isFact(object: Struct, step: number): boolean {
    const { journal } = this;
    const latest = this.objects.latest(
      object.$serial,
      step,
      (at) => journal.kind(at) !== Kind.FIELD,
    );
    return latest >= 0 && journal.kind(latest) === Kind.ASSERT;
  }

  /** The latest change within a list, a series or a table. */
  containerChange(container: object, step: number): number {
    return this.containers.latest(this.containerKey(container), step);
  }

  /** The latest step at which a rule fired for these facts, or became free to again; or −1. */
  tupleEvent(rule: number, facts: readonly Struct[], step: number): number {
    const { journal } = this;
    const isOwn = (at: number): boolean =>
      journal.subject(at) === rule &&
      facts.every((fact, place) => fact === journal.object(at, place));
    return this.tuples.latest(this.bucketOf(facts.reduce(mix, rule)), step, isOwn);
  }

  factsOf(firing: number): Struct[] {
    const length = this.journal.before(firing) as number;
    return Array.from({ length }, (_, place) => this.journal.object<Struct>(firing, place));
  }

  /** The record that opened the block, firing or goal in which a step lies, or −1. */
  parentOf(step: number): number {
    const { journal } = this;
    const kind = journal.kind(step);
    if (Kind.isIn(Kind.IN_PROOF, kind)) {
      const isLinked = kind === Kind.CLAUSE || kind === Kind.PROVED;
      const parent = isLinked ? journal.link(step) : journal.subject(step);
      if (parent >= 0) return parent;
    }
    const depth = journal.depth(step);
    if (depth === 0) return -1;
    // Neighbouring steps share their parent, which may lie millions of steps back.
    const known = this.parents.get(depth) ?? { parent: -1, until: -1 };
    if (step > known.parent && step <= known.until) return known.parent;
    let parent = step - 1;
    while (parent !== known.until && journal.depth(parent) >= depth) parent--;
    if (parent === known.until) parent = known.parent;
    this.parents.set(depth, { parent, until: step });
    return parent;
  }

  /** The steps that opened what is open at a step, innermost first. An opening step counts. */
  *frames(step: number): Generator<number> {
    if (this.journal.isIn(Kind.OPENERS, step)) yield step;
    for (let frame = this.parentOf(step); frame >= 0; frame = this.parentOf(frame)) yield frame;
  }

  /** The innermost open frame of one of these kinds, or −1. */
  frameOf(step: number, set: number): number {
    for (const frame of this.frames(step)) if (this.journal.isIn(set, frame)) return frame;
    return -1;
  }

  /** The last step within a frame that is not after `limit`. */
  endOf(frame: number, limit: number): number {
    const depth = this.journal.depth(frame);
    let end = frame;
    while (end < limit && this.journal.depth(end + 1) > depth) end++;
    return end;
  }

  /** The records of some kinds directly inside a frame, up to `limit`. */
  childrenOf(frame: number, limit: number, set: number): number[] {
    const { journal } = this;
    const depth = journal.depth(frame) + 1;
    const children: number[] = [];
    for (let step = frame + 1; step <= limit && journal.depth(step) >= depth; step++) {
      if (journal.depth(step) === depth && journal.isIn(set, step)) children.push(step);
    }
    return children;
  }

  private bucketOf(hash: number): number {
    return (hash >>> 1) % (this.lastStep + 1);
  }

  private writesField(step: number, field: number): boolean {
    return this.journal.kind(step) === Kind.FIELD && this.journal.subject(step) === field;
  }

  private containerKey(container: object): number {
    if (!this.containerKeys.has(container))
      this.containerKeys.set(container, this.containerKeys.size);
    return this.containerKeys.get(container)!;
  }
}
