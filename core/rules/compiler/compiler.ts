import { unicodeEscape } from "../../base";
import type { Block, Expression, Rule, Ruleset, Statement } from "../language/checked";
import { lineAt } from "../language/lines";
import { emitHolds } from "./conditions";
import { emitExpression } from "./expressions";
import { canFail } from "./properties";
import { emitStatement } from "./statements";

/** JavaScript source. */
export type Code = string;

/** The texts and numbers in generated code, but for the indices of variables. */
export const LITERAL =
  /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\w$.]|\b(?:v|writers)\[)\d[\d.]*(?:e[+-]?\d+)?/g;
const MOST_SHARED_LITERALS = 200;

/** Lets an engine compile parts of an expression in its own way. */
export interface Scope {
  /** Asked about every part, outermost first. Undefined leaves it to the compiler. */
  expression?(expression: Expression): Code | undefined;
  /** A statement that assigns a variable, in place of `rt.assign`. */
  assign?(variable: number, value: Code, line: number): Code;
}

/**
 * What an engine generates code with. The code can use `rt` (the Runtime), `v` (the variables by
 * index), `wm` (working memory), `C0`… (the classes) and, when `debug` is set, `p` (the Probe).
 * Local 3 is `l3`: the engine declares the bindings of its selectors, which are never null where
 * they are facts. `t` is a scratch variable, which a hot function may shadow with `let t`.
 * Start names of your own with `$`.
 */
export class Compiler {
  /** Every test is watched as it is made, so an engine must take no short cuts. */
  readonly isObserved: boolean;
  private readonly constants = new Map<Code, Code>();
  private readonly helpers = new Map<Code, Code>();

  constructor(
    readonly ruleset: Ruleset,
    readonly debug: boolean,
  ) {
    this.isObserved = debug;
  }

  /** Gives a Value; a condition gives true, false or null. It may throw a ReckonError. */
  expression(expression: Expression, scope: Scope = {}): Code {
    return scope.expression?.(expression) ?? emitExpression(expression, this, scope);
  }

  /** Gives a plain Boolean: whether a condition without side effects is true. Has no probes. */
  holds(condition: Expression, scope: Scope = {}): Code {
    return emitHolds(condition, this, scope);
  }

  /** Whether evaluating the expression might throw. */
  canFail(expression: Expression): boolean {
    return canFail(expression);
  }

  /** The body of a function: a ruleset's `return` sets `rt.ending` and leaves that function. */
  statements(statements: readonly Statement[], scope: Scope = {}): Code {
    return statements
      .map((each) => this.probe(`site=${each.from}`) + emitStatement(each, this, scope))
      .join("");
  }

  /** A JSON value, escaped. */
  literal(value: unknown): Code {
    return literal(value);
  }

  /** Evaluates `value` once for each instance, and returns the name of the constant. */
  constant(value: Code): Code {
    const name = `k${this.constants.size}`;
    this.constants.set(name, value);
    return name;
  }

  /** A constant without state of its own, which equal requests share. */
  helper(value: Code): Code {
    if (!this.helpers.has(value)) this.helpers.set(value, this.constant(value));
    return this.helpers.get(value)!;
  }

  /**
   * The same value, from a function that all code which differs only in its literals shares, so that
   * V8 compiles it once and finds it hot. The code must need no name from around it.
   */
  shared(value: Code): Code {
    const literals: Code[] = [];
    const shape = value.replace(LITERAL, (literal) => `$${literals.push(literal)}`);
    if (literals.length > MOST_SHARED_LITERALS) return value;
    const names = literals.map((_, at) => `$${at + 1}`);
    return `${this.helper(`(${names.join()})=>(${shape})`)}(${literals.join()})`;
  }

  lineOf(offset: number): number {
    return lineAt(this.ruleset, offset);
  }

  /** A statement that only the debugged build has. */
  probe(call: Code): Code {
    return this.debug ? `p.${call};` : "";
  }

  /** The declarations that everything emitted so far relies on. */
  declarations(): Code {
    return [...this.constants].map(([name, value]) => `const ${name}=${value};`).join("\n");
  }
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

/** A JSON value as code. */
export function literal(value: unknown): Code {
  if (typeof value === "number") return value < 0 ? `(${value})` : String(value);
  // In an object literal, unlike in JSON, the key "__proto__" would set the prototype.
  const json = (JSON.stringify(value) ?? "null").replace(/[<\u2028\u2029]/g, unicodeEscape);
  const isObject = typeof value === "object" && value !== null;
  return isObject ? `JSON.parse(${JSON.stringify(json)})` : json;
}
