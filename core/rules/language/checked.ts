/**
 * A ruleset after checking: plain data in which every name is resolved, every expression has its
 * type, templates are expanded and shorthands are spelt out. Engines and the debugger read this.
 */
import type { BuiltinId } from "./builtins/catalogue";
import type { FuzzyShape } from "./check/fuzzy";
import type { Hedge } from "./fuzzy/hedges";
import type { LineMap } from "./lines";
import type { Span, Term } from "./syntax/tree";
import type { HitPolicy } from "./tables/policies";
import type { Type } from "./types";

export interface Ruleset {
  name: string;
  comment?: string;
  /** The text that every span refers to. XML is turned into text first. */
  source: string;
  lineStarts: number[];
  /** Set if it was given as XML. Every `line` then counts in that. */
  xmlLines?: LineMap;
  classes: Class[];
  /** In written order, which is the order of initialisation. */
  variables: Variable[];
  /** Indices of variables. */
  inputs: number[];
  outputs: number[];
  /** `wm` is among the outputs, so a run lists the facts of every class. */
  outputsFacts?: boolean;
  functions: HostFunction[];
  blocks: Block[];
  /** The rules of all blocks, by `index`. Templates are not among them. */
  rules: Rule[];
  /** Every parameter, local and binding, by `index`. */
  locals: Local[];
  /** No run evaluates them, so they are no part of `walkRuleset`. */
  guarantees: Guarantee[];
}

/** It is broken by a run that ends well, with the premise true and the conclusion not true. */
export interface Guarantee extends Span {
  name: string;
  line: number;
  comment?: string;
  /** Both sides on one line. */
  text: string;
  /** Without one, the conclusion has to be true after every run. */
  premise?: Expression;
  conclusion: Expression;
}

/** `index` is its place in its list. */
export interface Declared extends Span {
  index: number;
  name: string;
}

export interface Class extends Declared {
  /** It holds a text, a number or a Boolean that is a fact, and is named after that type. */
  isBox?: boolean;
  comment?: string;
  fields: Field[];
}

export interface Field extends Declared {
  type: Type;
  comment?: string;
  /** Without one, the value starts unknown. */
  initial?: Expression;
  domain?: Domain;
}

export interface Variable extends Field {
  /** Also true of a Model, Table or TimePeriod that nothing assigns: it is made once. */
  static: boolean;
  /** The `@prompt` of its comment, or else the comment. */
  prompt?: string;
  fuzzy?: FuzzyDefinition;
}

/** The values that a Categorical, Discrete or Continuous accepts, besides unknown. */
export type Domain =
  | { kind: "categorical"; values: string[] }
  | { kind: "discrete"; values: number[] }
  | { kind: "continuous"; low: number; high: number };

export interface FuzzyDefinition {
  low: number;
  high: number;
  sets: FuzzySet[];
}

export interface FuzzySet extends Span {
  name: string;
  shape: FuzzyShape;
  /** The numeric arguments, whose count and order have been checked, and where each is written. */
  numbers: number[];
  numberSpans: Span[];
  direction?: "Left" | "Right" | "Up" | "Down";
  /** For a Complement: the index of an earlier set of the same variable. */
  of?: number;
}

/** `heat is very mild`. Hedges are in written order, so the last applies first. */
export interface FuzzyClause {
  variable: number;
  set: number;
  hedges: Hedge[];
}

export interface HostFunction extends Declared {
  arity: number;
}

/** Its `index` is unique in the ruleset. */
export interface Local extends Declared {
  type: Type;
  /** A `shared` local is declared by an assertion, and seen by the later rules of its block. */
  role: "parameter" | "shared" | "local" | "binding";
}

export interface Block extends Declared {
  nameSpan: Span;
  comment?: string;
  result: Type;
  parameters: Local[];
  /** They start unknown at each call; their declarations are `assign` statements. */
  shared: Local[];
  /** As written; `Script` when the block names none. */
  engine: string;
  /**
   * The engine's parameters, without `ARL.`. A constant such as `ARL.FIRE_ONE` is the string literal
   * "FIRE_ONE", here and in any expression. Backward's `Goal` is a `variable` expression.
   */
  settings: { name: string; value: Expression }[];
  /** Predicate's `ARL.Goal`. */
  goal?: Term;
  /**
   * Of a decision table. Its rules are an assertion that works out inputs and starts totals, if it
   * needs one; an `if` for each row; and the one with the index `otherwise`, for when none matches.
   */
  table?: { policy: HitPolicy; inputs: Expression[]; outputs: Target[]; otherwise?: number };
  rules: Rule[];
  /** Variables, as for a rule. */
  reads: number[];
  writes: number[];
  /** It changes nothing outside its locals and calls nothing impure. */
  pure: boolean;
}

export interface Rule extends Span {
  /** Unique in the ruleset, and rising in written order. */
  index: number;
  block: number;
  label?: string;
  line: number;
  comment?: string;
  prompt?: string;
  enabled: boolean;
  /** Indices of TimePeriod variables. */
  periods: number[];
  /** A number, unless it has to be evaluated. */
  priority: number | Expression;
  specificity: number;
  body: RuleBody;
  /** Variables in order of first mention, through `this` and called blocks too. */
  reads: number[];
  writes: number[];
  /** The part of `reads` that its condition or selectors read. */
  conditionReads: number[];
  /** The body's spans lie in the template, and those of the values in this rule. */
  template?: { name: string; parameters: string[]; values: Expression[] };
  /** Of a table's row: a cell for each input. The condition is the `and` of their tests. */
  cells?: (Span & { test?: Expression })[];
}

export type RuleBody =
  /** An assignment, a call, a `return`, or several in braces. */
  | { kind: "assertion"; actions: Statement[] }
  | { kind: "if"; condition: Expression; actions: Statement[]; otherwise?: Statement[] }
  | { kind: "policy"; condition: Expression; actions: Statement[] }
  | { kind: "when"; selectors: Selector[]; actions: Statement[] }
  | { kind: "loop"; loop: Loop }
  | { kind: "clause"; head: Term; body?: Term };

/** One fact pattern. `local` is bound to the candidate fact; a missing test takes any. */
export interface Pattern extends Span {
  class: number;
  local: number;
  test?: Expression;
}

export type Aggregate = "count" | "sum" | "min" | "max" | "average" | "collect";

export type Selector =
  | (Pattern & { kind: "fact" | "not" | "exists" })
  | (Span & {
      kind: "aggregate";
      aggregate: Aggregate;
      over: Pattern;
      /** Missing where `count` or `collect` takes the facts themselves. */
      value?: Expression;
      /** Bound to the result. */
      local: number;
      test?: Expression;
    });

export type Loop = Span &
  (
    | { kind: "while"; condition: Expression; body: Statement[] }
    /** An unknown condition ends either form. */
    | { kind: "do"; until: boolean; condition: Expression; body: Statement[] }
    | {
        kind: "for";
        start: Statement[];
        condition?: Expression;
        step: Statement[];
        body: Statement[];
      }
    /** `for (Order o : orders)`. Elements of an untyped list need checking against the local's type. */
    | { kind: "each"; local: number; list: Expression; body: Statement[] }
  );

export type Statement =
  | Loop
  | (Span &
      /** `x += 1` and `x++` arrive as `x = x + 1`. */
      (
        | { kind: "assign"; target: Target; value: Expression }
        | { kind: "declare"; local: number; value?: Expression }
        | { kind: "evaluate"; expression: Expression }
        | { kind: "if"; condition: Expression; actions: Statement[]; otherwise?: Statement[] }
        | { kind: "return"; value?: Expression }
        | { kind: "break" | "continue" }
        | ({ kind: "conclude" } & FuzzyClause)
      ));

export type Target = Extract<
  Expression,
  { kind: "variable" | "local" | "field" | "member" | "index" }
>;

export type Arithmetic = "+" | "-" | "*" | "/" | "%";
export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";

/** `source.slice(from, to)` is the expression as written, without brackets around the whole. */
export type Expression = Span & { type: Type } &
  /** `digits` are those of a numeral that `value` has rounded. */
  (
    | { kind: "literal"; value: boolean | number | string | null; digits?: string }
    | { kind: "variable"; variable: number }
    | { kind: "local"; local: number }
    /** The ruleset's variables by name, as an Object. */
    | { kind: "this" }
    | { kind: "field"; object: Expression; class: number; field: number }
    /** A field of an Object, found by name during the run. */
    | { kind: "member"; object: Expression; name: string }
    /** Of a list, a Series, or an Object (a list by number, or a field by name). */
    | { kind: "index"; object: Expression; index: Expression }
    | { kind: "list"; items: Expression[] }
    /** `new Double[n]`: a list of unknown values, or of `fill`. */
    | { kind: "newList"; length: Expression; fill?: 0 | false }
    /** Fills the first fields; the others take their initial values. */
    | { kind: "new"; class: number; arguments: Expression[] }
    | { kind: "negate" | "not"; operand: Expression }
    /** Two operands or more, flat. */
    | { kind: "and" | "or"; operands: Expression[] }
    /**
     * `type` says which arithmetic: Integer, Double, Decimal, String (`+` joins), Date (a date plus
     * or minus seconds), or Object (`+` alone, decided during the run). Two dates subtract to a Double.
     */
    | { kind: "arithmetic"; operator: Arithmetic; left: Expression; right: Expression }
    /** Both sides are numbers or have one type, or else one is an Object. */
    | { kind: "compare"; operator: Comparison; left: Expression; right: Expression }
    /** `x == null`, or `x != null` when negated. */
    | { kind: "isNull"; operand: Expression; negated: boolean }
    | { kind: "conditional"; condition: Expression; whenTrue: Expression; whenFalse: Expression }
    /** An Object or untyped list used as `type`, which the run has to check, or a Decimal as a Double. */
    | { kind: "cast"; operand: Expression }
    /** A method's receiver is the first argument. */
    | { kind: "builtin"; id: BuiltinId; overload: number; pure: boolean; arguments: Expression[] }
    /** Also `invokeRuleBlock` with a literal name. */
    | { kind: "callBlock"; block: number; arguments: Expression[] }
    | { kind: "callHost"; function: number; arguments: Expression[] }
    | ({ kind: "is" } & FuzzyClause)
  );

/** A rule as a message names it; `capital` starts a sentence. */
export function nameOf(rule: Rule, capital = false): string {
  return rule.label ?? `${capital ? "The" : "the"} rule on line ${rule.line}`;
}

/** How results and the debugger name a rule. */
export function ruleName(rule: Rule): string {
  return rule.label ?? `line ${rule.line}`;
}

/** `rule Low`, or `the rule on line 12`. */
export function describeRule({ label, line }: { label?: string; line: number }): string {
  return label === undefined ? `the rule on line ${line}` : `rule ${label}`;
}
