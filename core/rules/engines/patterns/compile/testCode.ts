import type { Code, Compiler, Scope } from "../../../compiler/compiler";
import type { Expression, Selector } from "../../../language/checked";
import { needOf } from "../../../language/logic";
import { localsIn, patternOf } from "../../../language/walk";

/** Compiles the tests of one selector to functions that never throw. They need `$faults` in scope. */
export class TestCode {
  private readonly selector: Selector;
  private readonly scope: Scope;

  /** `wrap` may put code of its own around any part. */
  constructor(
    private readonly compiler: Compiler,
    private readonly bindings: SelectorNames,
    private readonly at: number,
    wrap: (part: Expression) => ((code: Code) => Code) | undefined = () => undefined,
  ) {
    this.selector = bindings.selectors[at];
    let current: Expression | undefined;
    this.scope = {
      expression: (part) => {
        if (part === current) return undefined;
        const around = wrap(part);
        if (!around && part.kind !== "callBlock") return undefined;
        current = part;
        const plain = compiler.expression(part, this.scope);
        current = undefined;
        const code = part.kind === "callBlock" ? `rt.quietly(()=>${plain})` : plain;
        return around ? around(code) : code;
      },
    };
  }

  /**
   * The members of a `SelectorCode`, whose `test` is that all the conditions hold. A `lenient` one
   * lets an unknown test pass, but still makes an aggregate of the facts that surely do.
   */
  members(conditions: readonly Expression[], lenient = false): Code {
    const { selector } = this;
    const test = this.all(`$b,${this.fact}`, conditions, lenient && selector.kind !== "aggregate");
    const members = `kind:"${selector.kind}",class:${patternOf(selector).class},test:${test}`;
    if (selector.kind !== "aggregate") return members;
    const { aggregate, value, local } = selector;
    const valueOf = value
      ? this.guarded(`$b,${this.fact}`, [value], this.value(value), "null")
      : "($b,fact)=>fact";
    const accepts = this.all(`$b,l${local}`, selector.test ? [selector.test] : [], lenient);
    return `${members},aggregate:{kind:"${aggregate}",numbers:"${value?.type.kind}",value:${valueOf},accepts:${accepts}}`;
  }

  /** The name of the candidate fact. */
  get fact(): Code {
    return `l${patternOf(this.selector).local}`;
  }

  all(parameters: Code, conditions: readonly Expression[], lenient = false): Code {
    return this.guarded(parameters, conditions, this.truth(conditions, lenient), "false");
  }

  /** Whether all hold. It may throw, where `guarded` and `inline` do not. */
  truth(conditions: readonly Expression[], lenient = false): Code {
    const tests = conditions.map((condition) =>
      lenient ? `!${this.is(false, condition, false)}` : this.is(true, condition, true),
    );
    return tests.join("&&") || "true";
  }

  value(expression: Expression): Code {
    return this.compiler.expression(expression, this.scope);
  }

  /** A function that gives `result`, or `fallback` if one of the parts that it is made of fails. */
  guarded(parameters: Code, parts: readonly Expression[], result: Code, fallback: Code): Code {
    const declarations = this.bindings.declare(this.bindings.mentioned(parts), this.at);
    const body = this.attempt(parts, `return ${result};`, `return ${fallback};`);
    return `(${parameters})=>{let t;${declarations}${body}}`;
  }

  /** As `guarded`, but a statement that sets a variable. The fact of selector 2 is in `$x2`. */
  inline(target: Code, parts: readonly Expression[], result: Code, fallback: Code): Code {
    const names = this.bindings
      .mentioned(parts)
      .map((local) => `const l${local}=$x${this.bindings.selectorOf(local)};`);
    return `{${names.join("")}${this.attempt(parts, `${target}=${result};`, `${target}=${fallback};`)}}`;
  }

  private attempt(parts: readonly Expression[], work: Code, otherwise: Code): Code {
    if (!parts.some((part) => this.compiler.canFail(part))) return work;
    return `try{${work}}catch($error){$faults.note($error);${otherwise}}`;
  }

  /**
   * Whether a condition has the wanted truth. An error makes one test unknown, and no more than that
   * one: only where the test is `decisive` may the error simply end the whole function.
   */
  private is(truth: boolean, whole: Expression, decisive: boolean): Code {
    const need = needOf(whole, truth);
    if (!("test" in need)) {
      const { wanted, needsAll } = need;
      const parts = need.parts.map((part) => this.is(wanted, part, decisive && needsAll));
      return `(${parts.join(needsAll ? "&&" : "||")})`;
    }
    const { wanted, test: condition } = need;
    const code = wanted
      ? this.compiler.holds(condition, this.scope)
      : `(${this.value(condition)}===false)`;
    if (decisive || !this.compiler.canFail(condition)) return code;
    return `(()=>{try{return ${code};}catch($error){$faults.note($error);return false;}})()`;
  }
}

/** The names that a rule's selectors bind. A selector is known by its place in the rule. */
export class SelectorNames {
  /** From the local of each pattern, and of each aggregate's result, to its selector. */
  readonly facts = new Map<number, number>();
  readonly results = new Map<number, number>();

  constructor(readonly selectors: readonly Selector[]) {
    selectors.forEach((selector, at) => {
      this.facts.set(patternOf(selector).local, at);
      if (selector.kind === "aggregate") this.results.set(selector.local, at);
    });
  }

  selectorOf(local: number): number | undefined {
    return this.facts.get(local) ?? this.results.get(local);
  }

  /** The bound locals that expressions mention. */
  mentioned(expressions: readonly Expression[]): number[] {
    const locals = new Set(expressions.flatMap(localsIn));
    return [...locals].filter((local) => this.selectorOf(local) !== undefined);
  }

  /** Declares those of the locals that are bound in `$b`, a match of the first `depth` selectors. */
  declare(locals: readonly number[], depth: number): Code {
    const declarations = locals.map((local) => {
      const at = this.selectorOf(local)!;
      return at < depth ? `let l${local}=$b[${at}];` : "";
    });
    return declarations.join("");
  }

  /** Equal for expressions of selector `own` that differ only in their names and places. */
  signature(expression: Expression | undefined, own: number): string {
    return JSON.stringify(expression ?? null, (key, value: unknown) => {
      if (key === "from" || key === "to") return undefined;
      if (key !== "local") return value;
      const at = this.selectorOf(value as number);
      return at === undefined ? value : at === own ? "own" : `bound ${at}`;
    });
  }
}
