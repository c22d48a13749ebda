/**
 * The one interface of engines, built in or plugged in. An engine has a run-time half, which an
 * exported ruleset carries, and may have a compile-time half, the compiler's `Planner`.
 */
import type { LiveBlock, LiveRule, Reader } from "./program";
import type { Runtime } from "./runtime";

export interface Engine<Plan = unknown> {
  /** Called once for each block of each instance, before any variable has a value. */
  start(block: LiveBlock, runtime: Runtime, plan: Plan): Runner;
}

export interface Runner {
  /** One call of the block. It must return as soon as a firing leaves `runtime.ending` set. */
  infer(): void;
  /** A cycle is starting: variables have been reset, and the inputs are not yet set. */
  startCycle?(): void;
  /** For an engine that judges rules without `runtime.test`: the truth that it last found in this cycle. */
  truthOf?(rule: LiveRule): boolean | null | undefined;
  /** One of its rules is about to become active, or to cease to be. */
  switching?(rule: LiveRule): void;
  /** These rows of data come next, with a reader for some variables. It may only get ready for them. */
  foresee?(readers: readonly (Reader | undefined)[], from: number, to: number): void;
  /**
   * What must outlast a cycle: any tree of arrays, plain objects, Maps and the run's values. Facts
   * keep their identity on the way to `restore`.
   */
  save?(): unknown;
  /** Called on a new runner, after variables and working memory have been restored. */
  restore?(saved: unknown): void;
  /**
   * Gives a function that takes the runner back to how it is now, or says that it cannot. Variables
   * and working memory go back after it. It spares each fresh row a new instance.
   */
  mark?(): () => boolean;
}
