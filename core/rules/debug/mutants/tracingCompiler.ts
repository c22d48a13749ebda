import { type Code, Compiler, type Scope } from "../../compiler/compiler";
import { emitExpression } from "../../compiler/expressions";
import type { Expression } from "../../language/checked";
import { containsPart, hasEffect } from "../../language/walk";
import type { Sites } from "./sites";

/**
 * Passes the value of every site through `rt.host.tracer.at`, so that one program serves as the
 * ruleset and as each of its mutants. It also fills `tracer.peeks` with the tests that can be made
 * out of turn.
 */
export class TracingCompiler extends Compiler {
  override readonly isObserved = true;
  private readonly tracer = this.helper("rt.host.tracer");
  /** The one place that calls the tracer, so that the JIT sees it vary. */
  private readonly pass = this.helper(`(s,v,l,r)=>${this.tracer}.at(s,v,l,r)`);

  constructor(private readonly sites: Sites) {
    super(sites.ruleset, false);
  }

  override expression(expression: Expression, scope: Scope = {}): Code {
    const site = this.sites.at(expression);
    if (!site) return super.expression(expression, scope);
    const code = scope.expression?.(expression) ?? this.traced(site.index, expression, scope);
    if (site.kind === "test" && !scope.expression && this.standsAlone(expression))
      this.constant(`${this.tracer}.peeks[${site.index}]=()=>{let t;return ${code};}`);
    return code;
  }

  override holds(condition: Expression, scope: Scope = {}): Code {
    return `(${this.expression(condition, scope)}===true)`;
  }

  private traced(site: number, part: Expression, scope: Scope): Code {
    if (part.kind !== "compare" && part.kind !== "arithmetic")
      return `${this.pass}(${site},${emitExpression(part, this, scope)},null,null)`;
    const [left, right] = [part.left, part.right].map(({ type }, local): Expression => {
      return { kind: "local", local, type, from: 0, to: 0 };
    });
    const value = emitExpression({ ...part, left, right, from: 0 }, this, {});
    const apply = this.helper(`(s,l0,l1)=>{let t;return ${this.pass}(s,${value},l0,l1);}`);
    return `${apply}(${site},${this.expression(part.left, scope)},${this.expression(part.right, scope)})`;
  }

  private standsAlone(test: Expression): boolean {
    const { ruleset } = this;
    const isInner = (local: number): boolean =>
      ["local", "binding"].includes(ruleset.locals[local].role);
    return !containsPart(
      test,
      (part) => hasEffect(part, ruleset) || (part.kind === "local" && isInner(part.local)),
    );
  }
}
