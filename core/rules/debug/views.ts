/** What the debugger shows: a state, explanations and pictures. All of it is plain data of bounded size. */
import type { Notice } from "../../base";
import type { Span } from "../language/syntax/tree";
import type { Json } from "../runtime/outside";

/** A stretch of the ruleset's source. Lines count from 1, in the XML if that was given. */
export interface SourcePlace extends Span {
  line: number;
}

/** Part of a longer list. A `limit` above 1,000 is cut to that. */
export interface PageRequest {
  offset?: number;
  limit?: number;
}

export interface Page<Item> {
  items: Item[];
  total: number;
}

export interface RuleRef {
  index: number;
  /** The label, or "line 12" for a rule without one. */
  name: string;
  place: SourcePlace;
}

export interface FactRef {
  /** Counts from 1 in order of first assertion. */
  id: number;
  class: string;
  /** "Order 7": the class, with the fact's id or name. */
  title: string;
}

export interface NamedValue {
  name: string;
  /** Long lists and deep objects are cut short. */
  value: Json;
  /** The value as a ruleset would write it; "unknown" for null. */
  text: string;
  /** The step that set it, to link to. */
  step: number | null;
  /** Set when the value is a fact. */
  fact?: FactRef;
  /** It is a side of a comparison that its last digits decide. */
  decides?: true;
}

export interface VariableView extends NamedValue {
  type: string;
  role: "input" | "output" | "variable" | "local";
  /** The text of its value before the latest move, if that was different. */
  was?: string;
}

export interface FactView extends FactRef {
  /** The step that asserted it. */
  step: number;
  fields: (NamedValue & { was?: string })[];
}

export type StepKind =
  | "start"
  | "cycle"
  | "input"
  | "enter"
  | "leave"
  | "fire"
  | "skip"
  | "assign"
  | "assert"
  | "retract"
  | "print"
  | "enable"
  | "halt"
  | "caught"
  | "seek"
  | "degree"
  | "goal"
  | "clause"
  | "cut"
  | "backtrack"
  | "solution"
  | "end";

/**
 * One entry of the journal. The state at a step includes that step's own change, so at a `fire`
 * the condition has held and no action has run. Step numbers rise, but not always by 1.
 */
export interface StepView {
  step: number;
  kind: StepKind;
  /** `Low fires`, `risk = "low"`. */
  text: string;
  /** Nesting, for indentation. */
  depth: number;
  /** The cycle, counted from 0; null during `init`. */
  row: number | null;
  /** The rule that this step belongs to. */
  rule: RuleRef | null;
  place: SourcePlace | null;
  /** For a change: what changed, and how. */
  target?: string;
  before?: Json;
  after?: Json;
  facts?: FactRef[];
}

export interface Frame {
  kind: "block" | "rule" | "goal";
  name: string;
  /** The step that opened it. */
  step: number;
  place: SourcePlace | null;
  /** Parameters, locals and bound facts. */
  locals: VariableView[];
}

/** Where the cursor is, and why it stopped there. */
export interface Position extends StepView {
  stopped: "step" | "breakpoint" | "start" | "end";
  /** The index of the breakpoint that was hit. */
  breakpoint?: number;
}

export interface RunOverview {
  /** What every place refers to. For XML this is the ruleset as text. */
  source: string;
  lastStep: number;
  firings: number;
  rows: number;
  /** Where the recording starts, if the rows before it ran unrecorded. */
  firstRow?: number;
  rules: (RuleRef & { label: string | null; block: string; engine: string })[];
  blocks: { name: string; engine: string; place: SourcePlace }[];
  classes: { name: string; fields: string[] }[];
  variables: string[];
  /** Some block has a goal, so `solutions` can be asked about. */
  hasSolutions: boolean;
  /** Set if the run ended in an error or at a limit; the cursor then starts at the last step. */
  error: Notice | null;
  notices: Notice[];
  /** The changes that this run was replayed with. */
  changes: Change[];
}

/** A slice of the timeline. */
export interface TimelineBucket {
  from: number;
  to: number;
  firings: number;
  changes: number;
  /** A cycle starts in it. */
  cycle: boolean;
}

export type Move = "into" | "over" | "out" | "continue";
export type Direction = "forwards" | "backwards";

export type { Breakpoint } from "../editor/breakpoints";

export type Watch = { expression: string } & ({ value: Json; text: string } | { error: string });

export interface AgendaEntry {
  rule: RuleRef;
  facts: FactRef[];
  /** Null for one that has to be evaluated, until the engine has done so. */
  priority: number | null;
  specificity: number;
  /** Why it stands before the next entry: "Its priority 5 is above Low's 1." Empty for the last. */
  reason: string;
}

export interface Agenda extends Page<AgendaEntry> {
  /** The block whose agenda this is, or null outside any. */
  block: string | null;
  /** The search was cut short, so `total` is a lower bound. */
  cutShort: boolean;
}

/** Something done differently from a step on. `value` is an expression, such as `"gold"` or `null`. */
export type Change = { step: number } & (
  | { kind: "variable"; variable: string; value: string }
  | { kind: "field"; fact: number; field: string; value: string }
  | { kind: "rule"; rule: string; enabled: boolean }
);

/** How a replay differs from the run before it. Lists hold at most 200 items. */
export interface Difference {
  same: boolean;
  /** The first firing that only one of the runs has at that point. */
  diverges: { before: StepView | null; after: StepView | null } | null;
  /** Outputs at the end of each row, in a run over several. */
  outputs: { row: number; name: string; before: string; after: string }[];
  /** Variables at the end. */
  variables: { name: string; before: string; after: string }[];
  fired: { rule: string; before: number; after: number }[];
  facts: { removed: string[]; added: string[] };
  printed: { removed: string[]; added: string[] };
  error: { before: string | null; after: string | null };
}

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
  /** The fact that stops a negated selector from holding, or a count from being 0. */
  blocker?: Blocker;
  /** For a test that fails: the inside of its `exists`, or of each aggregate that it reads. */
  filters?: FilterView[];
  /** The class in which a selector finds no fact at all, or none that passes an `exists`. */
  lacks?: string;
  error?: string;
}

export interface Blocker extends FactRef {
  /** The step and the rule that asserted it. A fact from outside has no rule. */
  step: number;
  rule: string | null;
  /** The rule that last changed one of the fields that make it block. */
  changedBy?: string;
  /** How many more facts block. */
  others?: number;
}

/** Which facts an aggregate or an `exists` took, and which it nearly did. */
export interface FilterView {
  /** That of an aggregate's result. */
  name?: string;
  class: string;
  /** How many facts the class has, and how many of them pass the filter. */
  facts: number;
  passed: number;
  sentence: string;
  /** The first few facts that it drops, nearest first, each with the filter's tests. */
  nearest: { fact: WhyNot["facts"][number]; conditions: TestView[]; sentence: string }[];
}

export interface WhyNot {
  rule: string;
  fired: number;
  reason: Reason;
  /** For `outranked`. */
  by?: string;
  /** For `outranked`: how to make it go first, if its engine says and no fact blocks it. */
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
  /** For a part of an aggregate: the fact that it comes from. */
  fact?: FactRef;
  /** For an aggregate, whose `because` has the parts of each fact that it took. */
  filter?: FilterView;
  /** How many of an aggregate's facts are not listed. Those that matter most to it are. */
  moreFacts?: number;
  /** For a variable or a field that no rule set: the first rules that could have. */
  candidates?: Pick<WhyNot, "rule" | "reason" | "sentence">[];
  /** How many such rules are not listed. */
  moreCandidates?: number;
}

export interface PredictionView {
  model: string;
  prediction: Json;
  scores: Record<string, number>;
  /** The score that is explained, and what of it the effects moved: "the log-odds of bad". */
  score: string;
  measure: string;
  /** Where they moved it from: its value for an average training row. */
  mean: number;
  /** Largest effect first. */
  inputs: { name: string; value: Json; filledIn: boolean; effect: number }[];
}

/** What to draw over the source at a step. */
export interface SourceMarks {
  rule: RuleRef | null;
  /** The current rule's tests. */
  tests: TestView[];
  /** Firings so far, by rule index. */
  fired: number[];
}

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
interface TreePicture {
  kind: "goals" | "proof";
  roots: SearchNode[];
  /** Predicate's solutions so far. */
  solutions: Json[];
}

export interface SearchNode {
  kind: "goal" | "rule" | "answer" | "cut";
  label: string;
  /** `pruned`: a cut kept this clause from being tried. */
  status: "open" | "succeeded" | "failed" | "unknown" | "pruned";
  step: number;
  place: SourcePlace | null;
  children: SearchNode[];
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
