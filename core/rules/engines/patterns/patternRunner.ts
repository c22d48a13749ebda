import type { Grounds } from "../../runtime/memory/workingMemory";
import type { LiveBlock } from "../../runtime/program";
import type { Runtime } from "../../runtime/runtime";
import type { Runner } from "../../runtime/engine";
import { Faults } from "./faults";
import type { Binding, WhenRule } from "./plan";

export interface Firing {
  rule: WhenRule;
  match: Binding;
  grounds: Grounds | null;
}

/** The cycle that Rete and Lite share: observe, choose, fire. */
export abstract class PatternRunner implements Runner {
  protected readonly faults = new Faults();

  constructor(
    private readonly block: LiveBlock,
    protected readonly runtime: Runtime,
  ) {}

  /** Observes the matches, and marks the best one that may fire as fired. */
  protected abstract choose(): Firing | null;

  infer(): void {
    const { runtime } = this;
    if (!runtime.runAssertions(this.block)) return;
    const { memory } = runtime;
    const outerGrounds = memory.grounds;
    try {
      while (!runtime.ending) {
        const firing = this.choose();
        this.faults.raise();
        if (!firing) return;
        memory.grounds = firing.grounds;
        firing.rule.act(firing.match);
        runtime.endFiring();
      }
    } finally {
      memory.grounds = outerGrounds;
    }
  }
}

/** For the first firing of a match. */
export function newGrounds(rule: WhenRule): Grounds | null {
  return rule.logical ? { holds: true, supported: [] } : null;
}
