// What can be asked of a flattened ruleset, for all rows at once.
import type { Formula } from "../../../formula";
import type { Shown } from "../flatten/evaluate";
import type { FlatStep } from "../flatten/flat";

/** A value for each input, as `set` takes it. Null is unknown. */
export type Example = Record<string, Shown>;

export interface Wish {
  /** A flag over the inputs and steps, which has to be true. */
  goal: Formula;
  /** Further steps, which only this wish knows. One may take the name of an earlier step. */
  steps?: FlatStep[];
  /** These inputs keep these values. */
  fixed?: Example;
  /** An example stays near this row: at its values where it can, and known where it is known. */
  near?: Example;
  /** Seeks the least change from `near`: the fewest inputs, then the least sum of steps in these units. */
  least?: Record<string, number>;
  /** Rows that a real run has shown to be no examples. */
  except?: Example[];
  seconds: number;
}

/**
 * A `candidate` may rest on an approximation, so a real run has to confirm it. `impossible` is a
 * proof for every row that a run accepts, unknown inputs and rounding included.
 */
export type Verdict =
  | { kind: "candidate"; inputs: Example; isLeast?: boolean }
  | { kind: "impossible" }
  | { kind: "undecided" };

/** Holds one list of inputs and steps, so that many wishes share the work of reading it. */
export interface Prover {
  satisfy(wish: Wish): Promise<Verdict>;
  close(): Promise<void>;
}

/** An SMT solver, which the host loads on first use. */
export interface Solver {
  open(signal?: AbortSignal): Promise<SolverSession>;
}

export interface SolverSession {
  /**
   * Runs SMT-LIB commands, and gives what they print. If they take longer than `seconds`, or too
   * much memory, it gives nothing and forgets all earlier commands too.
   */
  run(commands: string, seconds: number): Promise<string | undefined>;
  close(): Promise<void>;
}
