/** The network of a block, as generated code describes it. */
import type { Struct, Value } from "../../runtime/values";
import type { Span } from "./alpha/spanTree";
import type { FieldUse } from "../patterns/fieldUse";
import type { Binding, Faults, SelectorCode, WhenRule } from "../patterns/plan";

/** The facts of a class that pass the tests on them alone, hashed by one side of equality tests. */
export interface IndexPlan {
  class: number;
  role: "join" | "guard" | "aggregate";
  filter: ((fact: Struct) => boolean) | null;
  /** Fields that the filter requires to equal a literal. */
  constants: [field: number, value: Value][];
  hash: ((fact: Struct) => number) | null;
  /** The fact's side of the comparisons by which its selectors are searched, if any. */
  span: ((fact: Struct) => Span | null) | null;
  /** By the selectors that use the index. */
  use: FieldUse;
  /** By them, and by the selectors after them. */
  useBelow: FieldUse;
  /** What else `hash` reads: a place in `surroundings`, or −1. */
  surroundings: number;
}

/** A test that compares a number or a date of the fact with a limit that depends on no fact. */
export interface Threshold {
  /** Null for a test that reads no fact at all, and is its own `limit`. */
  own: ((fact: Struct) => Value) | null;
  limit(): Value;
}

/** One selector, shared by all the rules that are the same up to it. `test` omits the filter. */
export interface NodePlan extends SelectorCode {
  /** An earlier node, or −1. */
  parent: number;
  index: number;
  hash: ((earlier: Binding) => number) | null;
  span: ((earlier: Binding) => Span | null) | null;
  /**
   * For an aggregate whose values depend on the fact alone, and whose test passes one unbroken range
   * of something of the fact among those with equal keys: that, and then the keys.
   */
  position: ((fact: Struct) => Value[]) | null;
  /** Of the facts of earlier selectors, by selector. */
  use: (FieldUse | null)[];
  useBelow: (FieldUse | null)[];
  surroundings: number;
  /** Empty unless a fact selector reads its surroundings through such tests alone. */
  thresholds: Threshold[];
}

/** What tests read besides the fields of their own facts. */
export interface SurroundingsPlan {
  /** Places in `inputs`. */
  inputs: number[];
  /** Of objects reached in any other way than through a selector. */
  fields: [classIndex: number, field: number][];
  /** They read lists that they cannot name to `Helpers.watch`. */
  anyList: boolean;
  /** They read a series, a table or an Object. */
  anyContainer: boolean;
  /** They read working memory itself. */
  memory: boolean;
}

export interface NetworkPlan {
  indexes: IndexPlan[];
  nodes: NodePlan[];
  /** Values that tests read and that depend on no fact, such as variables. */
  inputs: (() => Value)[];
  surroundings: SurroundingsPlan[];
  rules: (WhenRule & { node: number })[];
  /** By rule, if the block may start with a `GrowingNetwork`. */
  searches?: Search[];
}

/** The generated half of a `GrowingRule`. */
export type Search = (
  rule: object,
  selectors: readonly object[],
  binding: Value[],
  budget: { left: number },
) => {
  /** Binds the next match, and says whether there was one. */
  search(): boolean;
  /** Reads the facts that these places of the first join lead to, so that their cache misses overlap. */
  touch(from: number, to: number): number;
};

interface Helpers {
  faults: Faults;
  /** Adds a value to a hash. */
  mix(hash: number, value: Value): number;
  span(low: Value, high: Value, isOpenBelow: boolean): Span | null;
  shift(value: Value, gap: Value, sign: number, outwards: number): number | null;
  /** Returns a value, having noted that these surroundings include it if it is a list. */
  watch(surroundings: number, value: Value): Value;
}

export type RetePlan = (helpers: Helpers) => NetworkPlan;
