import type { Encoded } from "./machine/encoding";
import type { Loop, LOOP_KIT } from "./machine/loops";

/** Generated code for the clause at a position. */
export type LoopPlan = [position: number, make: (kit: typeof LOOP_KIT) => Loop];

/** A Predicate block. Only a debugged build has `sited` terms, and only a plain one has loops. */
export interface PredicatePlan {
  loops: LoopPlan[];
  libraryLoops: LoopPlan[];
  library: Encoded[];
  /** `name/arity` of each predicate that the block defines or asserts. */
  declared: string[];
  /** In the order of the block's rules. */
  clauses: Encoded[];
  sitedBodies?: (Encoded | null)[];
  /** Missing if the block names no goal. */
  goal?: Encoded;
  /** The variables of the goal that a solution shows, with their numbers. */
  shown: [name: string, variable: number][];
  /** The variables that `$name` refers to. */
  inputs: number[];
}
