import { unicodeEscape } from "../../base/words";
import type { Expression, Ruleset, Statement } from "../language/checked";
import { lineAt } from "../language/lines";
import { canFail } from "./properties";
import type { Code, Compiler, Scope } from "./compiler";
import { emitHolds } from "./conditions";
import { emitExpression } from "./expressions";
import { emitStatements } from "./statements";

/** The compiler of one piece of source, with the constants that the piece has asked for. */
export class Emitter implements Compiler {
  private readonly constants = new Map<Code, Code>();
  private readonly helpers = new Map<Code, Code>();

  constructor(
    readonly ruleset: Ruleset,
    readonly debug: boolean,
  ) {}

  expression(expression: Expression, scope: Scope = {}): Code {
    return scope.expression?.(expression) ?? emitExpression(expression, this, scope);
  }

  holds(condition: Expression, scope: Scope = {}): Code {
    return emitHolds(condition, this, scope);
  }

  canFail(expression: Expression): boolean {
    return canFail(expression);
  }

  statements(statements: readonly Statement[], scope: Scope = {}): Code {
    return emitStatements(statements, this, scope);
  }

  assignVariable(variable: number, value: Code): Code {
    return `rt.assign(${variable},${value});`;
  }

  literal(value: unknown): Code {
    return literal(value);
  }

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

/** A JSON value as code. */
export function literal(value: unknown): Code {
  if (typeof value === "number") return value < 0 ? `(${value})` : String(value);
  // In an object literal, unlike in JSON, the key "__proto__" would set the prototype.
  const json = (JSON.stringify(value) ?? "null").replace(/[<\u2028\u2029]/g, unicodeEscape);
  const isObject = typeof value === "object" && value !== null;
  return isObject ? `JSON.parse(${JSON.stringify(json)})` : json;
}
