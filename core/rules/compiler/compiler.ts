import type { Block, Expression, Rule, Ruleset, Statement } from "../language/checked";

/** JavaScript source. */
export type Code = string;

/** Lets an engine compile parts of an expression in its own way. */
export interface Scope {
  /** Asked about every part, outermost first. Undefined leaves it to the compiler. */
  expression?(expression: Expression): Code | undefined;
}

/**
 * What an engine generates code with. The code can use `rt` (the Runtime), `v` (the variables by
 * index), `wm` (working memory), `C0`… (the classes) and, when `debug` is set, `p` (the Probe).
 * Local 3 is `l3`: the engine declares the bindings of its selectors, which are never null where
 * they are facts. `t` is a scratch variable, which a hot function may shadow with `let t`.
 * Start names of your own with `$`.
 */
export interface Compiler {
  readonly ruleset: Ruleset;
  readonly debug: boolean;
  /** Gives a Value; a condition gives true, false or null. It may throw a ReckonError. */
  expression(expression: Expression, scope?: Scope): Code;
  /** Gives a plain Boolean: whether a condition without side effects is true. Has no probes. */
  holds(condition: Expression, scope?: Scope): Code;
  /** Whether evaluating the expression might throw. */
  canFail(expression: Expression): boolean;
  /** The body of a function: a ruleset's `return` sets `rt.ending` and leaves that function. */
  statements(statements: readonly Statement[], scope?: Scope): Code;
  /** A statement that assigns a variable as a rule does, with its check and its probe. */
  assignVariable(variable: number, value: Code): Code;
  /** A JSON value, escaped. */
  literal(value: unknown): Code;
  /** Evaluates `value` once for each instance, and returns the name of the constant. */
  constant(value: Code): Code;
  lineOf(offset: number): number;
}

/** The compile-time half of an engine, which generates code for it. */
export interface Planner {
  /** An expression, evaluated once for each instance, whose value `start` gets as its plan. */
  plan?(block: Block, compiler: Compiler): Code;
  /** True of a rule that `plan` compiles, so that its `LiveRule` needs no code. */
  owns?(rule: Rule): boolean;
  /** An expression whose value is the block's `BlankMatches`, or `null`. */
  unknownMatches?(block: Block, compiler: Compiler): Code;
  /** The scope in which the other rules are compiled. */
  scope?(rule: Rule, compiler: Compiler): Scope;
}
