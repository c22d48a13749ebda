/** Each engine's own picture of a block at one step. */
import type { Reason } from "./explanations";
import type { FactRef, Json, RuleRef, SourcePlace } from "./state";

export type Picture = { block: string } & Drawing;

export type Drawing = {
  /** How to read it, in the engine's words. */
  caption: string;
  /** Parts were left out. */
  cutShort: boolean;
} & (RankingPicture | NetworkPicture | TreePicture | FuzzyPicture);

/** The rules in the order in which they are tried. */
export interface RankingPicture {
  kind: "ranking";
  rules: { rule: RuleRef; priority: number | null; specificity: number; reason: Reason }[];
}

/** The nodes through which facts pass on their way to rules. */
export interface NetworkPicture {
  kind: "network";
  nodes: NetworkNode[];
  edges: { from: number; to: number }[];
}

export interface NetworkNode {
  id: number;
  kind: "class" | "filter" | "join" | "not" | "exists" | "aggregate" | "rule";
  label: string;
  place: SourcePlace | null;
  count: number;
  /** Counting stopped early, so `count` is a lower bound. */
  cutShort: boolean;
  /** The first few matches. */
  matches: FactRef[][];
}

/** Backward's goal tree, or Predicate's proof tree. */
export interface TreePicture {
  kind: "goals" | "proof";
  roots: TreeNode[];
  /** Predicate's solutions so far. */
  solutions: Json[];
}

export interface TreeNode {
  kind: "goal" | "rule" | "answer" | "cut";
  label: string;
  /** `pruned`: a cut kept this clause from being tried. */
  status: "open" | "succeeded" | "failed" | "unknown" | "pruned";
  step: number;
  place: SourcePlace | null;
  children: TreeNode[];
}

export interface FuzzyPicture {
  kind: "fuzzy";
  variables: FuzzyVariableView[];
  /** `truth` is null until the rule has been judged, or if it is unknown. */
  rules: { rule: RuleRef; truth: number | null; fired: boolean }[];
}

export interface FuzzyVariableView {
  name: string;
  /** The crisp value: for an output, the centroid once it has been worked out. */
  value: number | null;
  /** Every curve has a height for each of these. */
  xs: number[];
  sets: { name: string; curve: number[]; degree: number | null }[];
  /** For a variable that rules conclude: the shape so far, and its centroid. */
  combined?: { curve: number[]; centroid: number | null };
}
