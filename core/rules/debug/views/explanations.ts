/** Explanations, as plain trees. The window, the terminal and JSON only render them. */
import type { FactRef, Json, NamedValue, RuleRef, SourcePlace } from "./state";

export type Reason =
  | "fired"
  | "disabled"
  | "outside-period"
  | "not-reached"
  | "outranked"
  | "false"
  | "unknown"
  | "no-match"
  /** Only in the middle of a run: it is ready, and nothing stands before it. */
  | "ready";

/** One test of a condition. */
export interface TestView extends SourcePlace {
  text: string;
  result: boolean | null;
  /** Each name or field as written, with its value. */
  values: Record<string, Json>;
  /** The same values, each with the step that set it. */
  reads: NamedValue[];
  /** It stands under `not`, so the rule wants it false. */
  negated?: boolean;
  /** It does not go the rule's way, but another test decides the `and` or `or` around it. */
  moot?: boolean;
  /** It compares texts, and fails only because they differ in this. */
  slip?: "capitals" | "spaces" | "capitals and spaces";
  /** A fuzzy test's truth. */
  degree?: number;
  /** The fact that stops a negated selector from holding. */
  blocker?: FactRef;
  /** The class in which a selector finds no fact at all, or none that passes an `exists`. */
  lacks?: string;
  error?: string;
}

export interface WhyNot {
  rule: string;
  fired: number;
  reason: Reason;
  /** For `outranked`. */
  by?: string;
  /** For `outranked`: how to make it go first, if its engine says. */
  advice?: string;
  conditions: TestView[];
  /** The whole answer in one sentence. Source text is in backquotes. */
  sentence: string;
  /** The step at which the conditions were judged. */
  step: number;
  /** The facts of the match or of the nearest miss, by the names that bind them. */
  facts: (FactRef & { name: string })[];
  /** The search for the nearest miss was cut short: a nearer one may exist. */
  cutShort: boolean;
}

export type Subject =
  | { variable: string }
  /** A fact's id; without a field, why the fact is there. */
  | { fact: number; field?: string };

export interface Why {
  /** A variable, a field as written (`o.total`), a fact's title or a goal. */
  variable: string;
  value: Json;
  text: string;
  /** The step that set it; null if nothing did. */
  step: number | null;
  /** Null for an input or an initial value. */
  rule: string | null;
  origin: "rule" | "input" | "initial" | "given" | "unset";
  place: SourcePlace | null;
  because: Why[];
  /** Shown elsewhere in the tree, or too deep: ask again at `step`. */
  truncated?: true;
  /** Set where a model made the value. */
  prediction?: PredictionView;
  /** For a fuzzy value: every rule that shaped it, truest first. `rule` is the first of them. */
  degrees?: { rule: string; degree: number; step: number }[];
  /** For a variable that was asked about and that no rule set: the first rules that could have. */
  candidates?: Pick<WhyNot, "rule" | "reason" | "sentence">[];
  /** How many such rules are not listed. */
  moreCandidates?: number;
}

export interface PredictionView {
  model: string;
  prediction: Json;
  scores: Record<string, number>;
  /** The score that `effect` is measured on, with its value for a typical row. */
  score: string;
  typicalScore: number;
  /** Largest effect first. The effects add up to the score less the typical score. */
  inputs: { name: string; value: Json; typical: Json; filledIn: boolean; effect: number }[];
}

/** What to draw over the source at a step. */
export interface SourceMarks {
  rule: RuleRef | null;
  /** The current rule's tests. */
  tests: TestView[];
  /** Firings so far, by rule index. */
  fired: number[];
}
