// What a backtest gives. Plain JSON, the same in all three fronts.
import type { Decimal, Notice } from "../../base";
import type { Json } from "../../rules";

export const SIDES = ["before", "after"] as const;
export type Side = (typeof SIDES)[number];
export type Sides<Value> = Record<Side, Value>;

export function bothSides<Value>(make: (side: Side) => Value): Sides<Value> {
  return { before: make("before"), after: make("after") };
}

/** Stands for every output of a row on which a version fails. */
export const FAILED = "(error)";

/** What a decision costs for a row with an outcome. As text, `OUTCOME:DECISION=N`. */
export type DecisionCost =
  { outcome: string | number; decision: string | number | boolean; cost: number } | string;

/** What is asked of the two runs. */
export interface BacktestQuestion {
  /** The default is the one named `decision`, or else the first of a few words or truths. */
  output?: string;
  /** The column that tells how each row turned out. */
  outcome?: string;
  /** The class of `outcome` whose rate is given. */
  positive?: string;
  costs?: DecisionCost[];
  /** The column whose groups are compared. */
  by?: string;
}

export interface Totals {
  before: Decimal;
  after: Decimal;
  change: Decimal;
}

/** Some rows, and how they turned out if an outcome is given. */
export interface RowFigures {
  rows: number;
  /** How many of them have an outcome. */
  known?: number;
  /** Among those, the share of the positive class, or the mean of a quantity. */
  rate?: number | null;
  cost?: Totals;
}

export interface Swap extends RowFigures {
  before: Json;
  after: Json;
}

/** `other` is to or from an unknown value or an error. */
export type Move = "up" | "down" | "other" | "same";

/** `changed` is for a rule that fires in both versions, and does something else. */
export type Effect = "started" | "stopped" | "changed";

/** A rule, or a variable's initial value, that acted differently in some of the changed rows. */
export interface Responsible {
  kind: "rule" | "variable";
  name: string;
  line: Sides<number | null>;
  /** With `none` it only follows from another's edit. */
  edit: "added" | "removed" | "edited" | "none";
  effect: Effect;
  rows: number;
}

export interface BacktestGroup extends RowFigures {
  /** A category, a number, or a range such as `18 to 25`. Null for the rows without one. */
  group: string | null;
  changed: number;
  /** Each decision's share of the group's rows, and their number. */
  decisions: ({ decision: Json } & Sides<{ rows: number; share: number }>)[];
  total?: Totals;
}

export interface BacktestSummary extends RowFigures {
  output: string;
  /** The rows whose `output` changed, those on which only one version fails among them. */
  changed: number;
  /** Most rows first. None for a number that changes in over 100 ways, and at most 1,000. */
  swaps: Swap[];
  /** The rows that keep each decision. */
  stays: Swap[];
  /** The commonest 50. None for a number with more than 12 values. */
  decisions: ({ decision: Json } & Sides<RowFigures>)[];
  /** For a number. Totals leave out unknown values, and are exact unless it is a Double. */
  amounts?: {
    total: Totals;
    isExact: boolean;
    moves: (RowFigures & { move: Move; total: Totals })[];
  };
  outcome?: { column: string; positive?: string; classes?: string[] };
  /** What one row costs, for each pair that is not free. */
  costs?: { outcome: string; decision: Json; cost: number }[];
  by?: { column: string; groups: BacktestGroup[] };
  /** Edited ones first. */
  rules: Responsible[];
  /** Errors of one kind, with the first of them. */
  failures: { version: Side; rows: number; error: Notice }[];
  /** Every output that both versions have. */
  outputs: { name: string; changed: number }[];
  notices: Notice[];
}

/** The rows behind a count: those that meet all that is given. Numbers are places in the summary. */
export interface RowChoice {
  changed?: boolean;
  before?: Json;
  after?: Json;
  move?: Move;
  group?: number;
  rule?: number;
  failure?: number;
}
