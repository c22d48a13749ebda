/**
 * The one interface of engines, built in or plugged in. An engine has a run-time half, which an
 * exported ruleset carries, and may have a compile-time half, which generates code for it.
 */
import type { Block, Rule } from "../language/checked";
import type { Code, Compiler, Scope } from "../compiler/compiler";
import type { LiveBlock } from "../runtime/program";
import type { Runtime } from "../runtime/runtime";

export interface Engine<Plan = unknown> {
  /** Called once for each block of each instance, before any variable has a value. */
  start(block: LiveBlock, runtime: Runtime, plan: Plan): Runner;
}

export interface Runner {
  /** One call of the block. It must return as soon as a firing leaves `runtime.ending` set. */
  infer(): void;
  /** A cycle is starting: variables have been reset, and the inputs are not yet set. */
  startCycle?(): void;
  /**
   * What must outlast a cycle: any tree of arrays, plain objects, Maps and the run's values. Facts
   * keep their identity on the way to `restore`.
   */
  save?(): unknown;
  /** Called on a new runner, after variables and working memory have been restored. */
  restore?(saved: unknown): void;
}

export interface Planner {
  /** An expression, evaluated once for each instance, whose value `start` gets as its plan. */
  plan?(block: Block, compiler: Compiler): Code;
  /** True of a rule that `plan` compiles, so that its `LiveRule` needs no code. */
  owns?(rule: Rule): boolean;
  /** The scope in which the other rules are compiled. */
  scope?(rule: Rule, compiler: Compiler): Scope;
}
