import type { Runtime } from "../../runtime/runtime";
import type { Struct } from "../../runtime/values";
import { extend } from "../patterns/extend";
import { Faults } from "../patterns/faults";
import { type Binding, NO_BINDING, valuesOf } from "../patterns/plan";
import { type AlphaListener, AlphaNetwork } from "./alpha/alphaNetwork";
import { type Bucket, newestUpTo } from "./alpha/bucket";
import type { Entry } from "./alpha/entry";
import type { RetePlan } from "./plan";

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
    this.visit(NO_BINDING, 0, this.runtime.memory.lastId);
    this.faults.raise();
  }

  private visit(start: Binding, at: number, lastId: number): void {
    const { nodes } = this.alpha.plan;
    if (at === nodes.length) return this.fire(start);
    const node = nodes[at];
    if (node.kind !== "fact") {
      const longer = this.extendOnce(at, start);
      if (longer) this.visit(longer, at + 1, lastId);
      return;
    }
    let earlier: Binding | null = start;
    // The place is kept as an id, since a firing may move any fact to another bucket.
    for (let entry = this.bucketOf(at, start)?.oldest; entry && entry.id <= lastId; ) {
      const { version } = this;
      if (node.test(earlier, entry.fact)) {
        this.visit({ parent: earlier, value: entry.fact }, at + 1, lastId);
      }
      if (this.runtime.ending) return;
      if (this.version === version) {
        entry = entry.newer;
        continue;
      }
      earlier = this.rematch(start);
      const bucket: Bucket | null = earlier && this.bucketOf(at, earlier);
      if (!earlier || !bucket) return;
      const passed: Entry | null = entry.bucket === bucket ? entry : newestUpTo(bucket, entry.id);
      entry = passed ? passed.newer : bucket.oldest;
    }
  }

  private fire(match: Binding): void {
    this.faults.raise();
    this.alpha.plan.rules[0].act(match);
    this.runtime.endFiring();
    this.alpha.observe(this);
  }

  /** The same facts with current aggregates, or null if they no longer match. */
  private rematch(match: Binding): Binding | null {
    let earlier = NO_BINDING;
    for (const [at, value] of valuesOf(match).entries()) {
      const node = this.alpha.plan.nodes[at];
      const { filter } = this.alpha.indexes[node.index].plan;
      const isFact = node.kind === "fact";
      if (isFact && filter && !filter(value as Struct)) return null;
      const longer = this.extendOnce(at, earlier, isFact ? [value as Struct] : undefined);
      if (!longer) return null;
      earlier = longer;
    }
    return earlier;
  }

  private extendOnce(at: number, earlier: Binding, facts?: Struct[]): Binding | undefined {
    const [longer] = extend(this.alpha.plan.nodes[at], earlier, facts ?? this.factsFor(at, earlier));
    return longer;
  }

  private *factsFor(at: number, earlier: Binding): Generator<Struct> {
    for (let entry = this.bucketOf(at, earlier)?.oldest; entry; entry = entry.newer) yield entry.fact;
  }

  private bucketOf(at: number, earlier: Binding): Bucket | null {
    const { index, hash } = this.alpha.plan.nodes[at];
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
