import type { Encoded } from "./machine/encoding";

/** A Predicate block as JSON. `sited` terms, which only a debugged build has, place each goal. */
export interface PredicatePlan {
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
