import type { Runtime } from "../../runtime/runtime";
import type { Struct } from "../../runtime/values";
import { extend } from "../patterns/aggregate";
import { type Binding, Faults } from "../patterns/plan";
import { type AlphaListener, AlphaNetwork } from "../rete/alpha/alphaNetwork";
import type { Bucket } from "../rete/alpha/buckets";
import type { Entry } from "../rete/alpha/entries";
import { NONE } from "../rete/none";
import type { NodePlan, RetePlan } from "../rete/plan";

/** A `when` in a Script block. It borrows Rete's indexes, and remembers no match. */
export function scriptWhen(runtime: Runtime, plan: RetePlan): () => void {
  let loops: NestedLoops | undefined;
  return () => (loops ??= new NestedLoops(runtime, plan)).run();
}

/**
 * Goes once through the tuples of the facts that were there at the start, oldest first, and fires
 * for each that matches when its turn comes.
 */
class NestedLoops implements AlphaListener {
  private readonly faults = new Faults();
  private readonly alpha: AlphaNetwork;
  /** Rises whenever something that the tests read has changed. */
  private version = 0;

  constructor(
    private readonly runtime: Runtime,
    plan: RetePlan,
  ) {
    this.alpha = new AlphaNetwork(plan, runtime, this.faults);
  }

  run(): void {
    this.alpha.observe(this);
    this.visit([], this.runtime.memory.lastId);
    this.faults.raise();
  }

  private visit(start: Binding, lastId: number): void {
    const node = this.alpha.plan.nodes.at(start.length);
    if (!node) return this.fire(start);
    if (node.kind === "fact") return this.loop(node, start, lastId);
    const longer = this.extendOnce(start);
    if (longer) this.visit(longer, lastId);
  }

  private loop({ test }: NodePlan, start: Binding, lastId: number): void {
    const { buckets, entries } = this.alpha;
    let earlier: Binding | undefined = start;
    let entry = buckets.oldest(this.bucketOf(start));
    while (entry !== NONE && entries.idOf(entry) <= lastId && !this.runtime.ending) {
      const { version } = this;
      const fact = entries.factOf(entry);
      const id = entries.idOf(entry);
      if (test(earlier, fact)) this.visit([...earlier, fact], lastId);
      if (this.version !== version) {
        // The firings may have moved any fact to another bucket, so the place is found by its id.
        earlier = this.rematch(start);
        if (!earlier) return;
        const bucket = this.bucketOf(earlier);
        const isInPlace = entries.bucketOf(entry) === bucket && entries.idOf(entry) === id;
        const passed: Entry = isInPlace && bucket !== NONE ? entry : buckets.newestUpTo(bucket, id);
        entry = passed === NONE ? buckets.oldest(bucket) : entries.newer(passed);
      } else entry = entries.newer(entry);
    }
  }

  private fire(match: Binding): void {
    this.faults.raise();
    this.alpha.plan.rules[0].act(match);
    this.runtime.endFiring();
    this.alpha.observe(this);
  }

  /** The same facts with current aggregates, unless they no longer match. */
  private rematch(match: Binding): Binding | undefined {
    let earlier: Binding | undefined = [];
    for (let at = 0; earlier && at < match.length; at++) {
      const { kind, index } = this.alpha.plan.nodes[at];
      const { filter } = this.alpha.indexes[index].plan;
      const facts = kind === "fact" ? [match[at] as Struct] : undefined;
      earlier = this.extendOnce(earlier, filter ? facts?.filter(filter) : facts);
    }
    return earlier;
  }

  private extendOnce(earlier: Binding, facts?: Struct[]): Binding | undefined {
    const node = this.alpha.plan.nodes[earlier.length];
    const [longer] = extend(node, earlier, facts ?? this.factsFor(earlier));
    return longer;
  }

  private *factsFor(earlier: Binding): Generator<Struct> {
    const { buckets, entries } = this.alpha;
    let entry = buckets.oldest(this.bucketOf(earlier));
    for (; entry !== NONE; entry = entries.newer(entry)) yield entries.factOf(entry);
  }

  private bucketOf(earlier: Binding): Bucket {
    const { index, hash } = this.alpha.plan.nodes[earlier.length];
    return this.alpha.indexes[index].find(hash ? hash(earlier) : 0);
  }

  surroundingsChanged(): void {
    this.version++;
  }

  removing(): void {
    this.version++;
  }

  changed(): void {
    this.version++;
  }

  added(): void {
    this.version++;
  }
}
