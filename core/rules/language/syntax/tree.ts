/** A ruleset as written: plain data that the checker, the printer and the XML form all read. */

/** Offsets into the source text. */
export interface Span {
  from: number;
  to: number;
}

export interface Name extends Span {
  /** Without backquotes. */
  text: string;
}

/** `Order`, `Double[]` or `List<Order>`. */
export interface TypeSyntax extends Span {
  name: Name;
  argument?: TypeSyntax;
  dimensions: number;
}

/** Comments keep their delimiters. */
export interface Commented extends Span {
  before?: string[];
  after?: string[];
}

/** What stands on lines of its own. */
export interface Line extends Commented {
  /** A blank line comes first. */
  spaced?: boolean;
}

/** A list in braces. */
interface Container {
  /** Comments after the last item. */
  closing?: string[];
}

export interface RulesetSyntax extends Line, Container {
  kind: "ruleset";
  name: Name;
  members: Member[];
  /** Comments after the closing brace. */
  ending?: string[];
}

export interface ImportSyntax extends Line {
  kind: "import";
  /** `java.util.*`, after `static ` if that is written. */
  path: string;
}

export type Member =
  | ImportSyntax
  | ClassSyntax
  | VariablesSyntax
  | NamesSyntax
  | FunctionsSyntax
  | GuaranteesSyntax
  | BlockSyntax
  | TableSyntax
  | RuleSyntax;

export interface ClassSyntax extends Line, Container {
  kind: "class";
  name: Name;
  declarations: Declaration[];
}

export interface VariablesSyntax extends Line, Container {
  kind: "variables";
  declarations: Declaration[];
}

export interface NamesSyntax extends Line {
  kind: "inputs" | "outputs" | "predicates";
  names: NameSyntax[];
}

export interface FunctionsSyntax extends Line {
  kind: "functions";
  functions: (Span & { kind: "function"; name: Name; arity: number })[];
}

export interface GuaranteesSyntax extends Line, Container {
  kind: "guarantees";
  guarantees: GuaranteeSyntax[];
}

export interface GuaranteeSyntax extends Line {
  kind: "guarantee";
  name: Name;
  /** What stands before `implies`. */
  premise?: ExpressionSyntax;
  conclusion: ExpressionSyntax;
}

export interface Declaration extends Line, Container {
  kind: "declaration";
  static?: boolean;
  type: TypeSyntax;
  declarators: Declarator[];
  /** The sets in braces after `new Fuzzy(…)`. */
  sets?: Declaration[];
}

export interface Declarator extends Span {
  kind: "declarator";
  name: Name;
  value?: ExpressionSyntax;
}

export interface ParameterSyntax extends Span {
  kind: "parameter";
  type: TypeSyntax;
  name: Name;
}

export interface BlockSyntax extends Line, Container {
  kind: "block";
  type: TypeSyntax;
  name: Name;
  parameters: ParameterSyntax[];
  engine?: Name;
  settings: SettingSyntax[];
  rules: RuleSyntax[];
}

/** A decision table. What its cells mean depends on the types of its columns, so they stay text. */
export interface TableSyntax extends Line, Container {
  kind: "table";
  name: Name;
  parameters: ParameterSyntax[];
  policy: string;
  /** The first is the header. */
  rows: RowSyntax[];
}

export interface RowSyntax extends Line {
  kind: "row";
  disabled?: boolean;
  /** As written, without the blanks around them. */
  cells: (Name & { kind: "cell" })[];
  note?: string;
}

/** `ARL.Name = value`, with a term for a value in a Predicate block. */
export type SettingSyntax = Span & { name: Name } & (
    { kind: "setting"; value: ExpressionSyntax } | { kind: "termSetting"; value: Term }
  );

export interface RuleSyntax extends Line {
  kind: "rule";
  disabled?: boolean;
  label?: Name;
  /** Present on a template. */
  parameters?: ParameterSyntax[];
  periods?: NameSyntax[];
  priority?: ExpressionSyntax;
  /** A block's own `variables` count as a rule without a head. */
  body: StatementSyntax | WhenSyntax | VariablesSyntax | PolicySyntax | ClauseSyntax;
}

export interface WhenSyntax extends Span {
  kind: "when";
  selectors: SelectorSyntax[];
  body: BracesSyntax;
}

export interface PatternSyntax extends Line {
  kind: "pattern";
  type: TypeSyntax;
  name: Name;
  quantifier?: "not" | "exists";
  test?: ExpressionSyntax;
}

export interface AggregateSyntax extends Line {
  kind: "aggregate";
  type: TypeSyntax;
  name: Name;
  function: Name;
  over: PatternSyntax;
  value?: ExpressionSyntax;
  test?: ExpressionSyntax;
}

export type SelectorSyntax = PatternSyntax | AggregateSyntax;

export interface PolicySyntax extends Span {
  kind: "policy";
  condition: ExpressionSyntax;
  body: BracesSyntax;
}

export interface ClauseSyntax extends Span {
  kind: "clause";
  term: Term;
}

export interface BracesSyntax extends Line, Container {
  kind: "braces";
  statements: StatementSyntax[];
}

export type ActionSyntax = Declaration | (Line & { kind: "action"; value: ExpressionSyntax });

export type StatementSyntax =
  | BracesSyntax
  | ActionSyntax
  | (Line &
      (
        | {
            kind: "if";
            condition: ExpressionSyntax;
            body: StatementSyntax;
            otherwise?: StatementSyntax;
          }
        | { kind: "while"; condition: ExpressionSyntax; body: StatementSyntax }
        | { kind: "do"; body: BracesSyntax; until?: boolean; condition: ExpressionSyntax }
        | {
            kind: "for";
            start: ActionSyntax[];
            condition?: ExpressionSyntax;
            step: ActionSyntax[];
            body: StatementSyntax;
          }
        | {
            kind: "each";
            type: TypeSyntax;
            name: Name;
            list: ExpressionSyntax;
            body: StatementSyntax;
          }
        | { kind: "return"; value?: ExpressionSyntax }
        | { kind: "break" | "continue" }
        /** Stands for text with a syntax error, which has been reported. */
        | { kind: "invalid" }
      ));

export interface NameSyntax extends Commented {
  kind: "name";
  name: Name;
}

/** Brackets leave no node: the printer puts back those that are needed. */
export type ExpressionSyntax =
  | NameSyntax
  | (Commented &
      /** As written, so that `2.0` stays a Double. */
      (
        | { kind: "number"; text: string }
        | { kind: "string"; text: string }
        | { kind: "true" | "false" | "null" | "this" | "invalid" }
        | { kind: "member"; object: ExpressionSyntax; name: Name }
        | { kind: "call"; object?: ExpressionSyntax; name: Name; arguments: ExpressionSyntax[] }
        | { kind: "index"; object: ExpressionSyntax; index: ExpressionSyntax }
        /** `[1, 2]`, or `new Double[] {1, 2}` when it has a type. */
        | { kind: "list"; type?: TypeSyntax; items: ExpressionSyntax[] }
        | { kind: "newList"; type: TypeSyntax; length: ExpressionSyntax }
        | { kind: "new"; type: TypeSyntax; arguments: ExpressionSyntax[] }
        | { kind: "unary"; operator: "-" | "+" | "not"; operand: ExpressionSyntax }
        | { kind: "step"; operator: "++" | "--"; operand: ExpressionSyntax }
        | { kind: "cast"; type: TypeSyntax; operand: ExpressionSyntax }
        | { kind: "instanceof"; type: TypeSyntax; operand: ExpressionSyntax }
        | { kind: "and" | "or"; operands: ExpressionSyntax[] }
        /** Arithmetic, comparison or assignment. */
        | { kind: "binary"; operator: string; left: ExpressionSyntax; right: ExpressionSyntax }
        | {
            kind: "choice";
            condition: ExpressionSyntax;
            whenTrue: ExpressionSyntax;
            whenFalse: ExpressionSyntax;
          }
        /** The words are hedges and then a set. */
        | { kind: "is"; operand: ExpressionSyntax; words: NameSyntax[] }
      ));

export type SyntaxOf<Kind> = ExpressionSyntax & { kind: Kind };

/** A Prolog term. Operators are compounds: `A, B` is `','(A, B)`, and `!` is an atom. */
export type Term = Span &
  (
    | { kind: "atom"; name: string }
    /** Each `_` is a variable of its own. */
    | { kind: "variable"; name: string }
    /** `integer` tells `2` from `2.0`. A minus sign next to the digits is part of the number. */
    | { kind: "number"; value: number; integer: boolean }
    | { kind: "string"; value: string }
    | { kind: "compound"; name: string; arguments: Term[] }
    /** `[]` has no items; `tail` follows a bar. */
    | { kind: "list"; items: Term[]; tail?: Term }
    /** `$name`. The checker sets `variable` to the index of the ruleset's variable. */
    | { kind: "value"; name: string; variable?: number }
  );

export function argumentsOf(term: Term): Term[] {
  return term.kind === "compound" ? term.arguments : [];
}

/** The arguments of a compound, or the items and the tail of a list. */
export function partsOf(term: Term): Term[] {
  if (term.kind !== "list") return argumentsOf(term);
  return term.tail ? [...term.items, term.tail] : term.items;
}

/** The templates and the rules of all blocks, in written order. */
export function rulesIn({ members }: RulesetSyntax): RuleSyntax[] {
  // Not by `flatMap`, which is slow with many thousands.
  const lists = members.map((it) =>
    it.kind === "block" ? it.rules : it.kind === "rule" ? [it] : [],
  );
  const rules: RuleSyntax[] = [];
  for (const list of lists) for (const rule of list) rules.push(rule);
  return rules;
}
