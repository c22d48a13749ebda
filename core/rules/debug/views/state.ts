/** What the debugger shows of a run at one step. All of it is plain data of bounded size. */
import type { Notice } from "../../../base/notices";
import type { Json } from "../../runtime/outside";

export type { Json };

/** A stretch of the ruleset's source. Lines count from 1, in the XML if that was given. */
export interface SourcePlace {
  from: number;
  to: number;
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

/** Stored with the project. `followBreakpoints` carries them through an edit of the text. */
export type Breakpoint = { disabled?: boolean } & (
  | {
      kind: "rule";
      /** A `RuleRef`'s name. */
      rule: string;
      /** An expression over the variables and the rule's bound facts. */
      condition?: string;
      /** Stops from the rule's nth firing on. */
      hitCount?: number;
    }
  | { kind: "variable"; variable: string }
  | { kind: "field"; class: string; field: string }
  | { kind: "assert" | "retract"; class: string }
  | { kind: "block"; block: string }
);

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
