// In SMT a Double stands as the decimal that it is written as, 0.1 for 0.1. That keeps the order of
// all Doubles and Decimals, so only arithmetic on Doubles is inexact. A text stands as a code.
import type { Scalar } from "../formula";
import type { SmtWriter } from "./writer";

/** What is sure of each known value. */
export interface Bounds {
  low: number;
  high: number;
  isWhole?: boolean;
  /** If they are few. */
  values?: readonly Scalar[];
}

export interface SmtTerm extends Bounds {
  type: "flag" | "number" | "text";
  /** A Bool. */
  known: string;
  /** For a flag, the Bool that it is known and true. Otherwise it means nothing where unknown. */
  value: string;
  /** For a flag, the Bool that it is known and false. */
  isFalse?: string;
  constant?: Scalar;
  /** Set if the last operation was estimated. */
  estimate?: Estimate;
  /** If it is a choice among terms: those of them that `sourcesOf` gives. */
  sources?: SmtTerm[];
}

/** The terms that it may be, of which a comparison with a constant says more. */
export const sourcesOf = (term: SmtTerm): SmtTerm[] =>
  term.sources ?? (term.estimate?.curve || term.estimate?.ratio ? [term] : []);

/** A function of one Double that only rises, or only falls. */
export interface Curve {
  of: SmtTerm;
  direction: number;
  /** With `side` −1, a lower bound for all values on the rising side of `x`. With 1, the reverse. */
  at(x: number, side: number): number;
  /** But for rounding. */
  isLinear: boolean;
  /** How many functions it is composed of. */
  depth: number;
}

/** What is known of a result that has no exact linear form. Beyond that, it is any function. */
export interface Estimate extends Partial<Bounds> {
  /** It is unknown unless this holds, and known if `sure` holds too. */
  possible?: string;
  sure?: string;
  /** Its value if nothing were rounded, and how far it is from that at most, if `errorHolds`. */
  ideal?: string;
  error?: string;
  errorHolds?: string;
  /** `ideal` is not linear. */
  isHard?: boolean;
  /** What else holds of a known result. */
  facts?(result: string): string;
  /** What an example should keep to, so that rounding does not decide it. */
  aims?(result: string): string;
  /** With these, a comparison with a constant needs no arithmetic that is inexact or hard. */
  curve?: Curve;
  ratio?: [dividend: SmtTerm, divisor: SmtTerm];
  /** What holds of a known result where the arguments are near these, and more loosely elsewhere. */
  around?(point: Scalar[], result: string): string;
  /** Whether it rises (1) or falls (−1) with each argument, wherever they have these signs. */
  trends?(...args: number[]): number[];
}

/** It may take its arguments to be known, unless the operation sees unknown ones. */
export type SmtForm = (smt: SmtWriter, ...args: SmtTerm[]) => SmtTerm | Estimate | undefined;

const double = new Float64Array(1);
const bits = new BigInt64Array(double.buffer);

/** Doubles in order, counted from 0. */
function rankOf(x: number): bigint {
  double[0] = Math.abs(x);
  return x < 0 ? -bits[0] : bits[0];
}

function atRank(rank: bigint): number {
  bits[0] = rank < 0 ? -rank : rank;
  return rank < 0 ? -double[0] : double[0];
}

/** The Double that is `steps` above `x`. */
export const nextDouble = (x: number, steps = 1): number => atRank(rankOf(x) + BigInt(steps));

/** From where a test holds towards where it may not: the last Double of which it does, if any. */
export function lastWhere(from: number, to: number, holds: (x: number) => boolean): number | null {
  if (!holds(from)) return null;
  if (holds(to)) return to;
  let [good, bad] = [rankOf(from), rankOf(to)];
  while (good - bad > 1 || bad - good > 1) {
    const middle = (good + bad) / 2n;
    if (holds(atRank(middle))) good = middle;
    else bad = middle;
  }
  return atRank(good);
}
