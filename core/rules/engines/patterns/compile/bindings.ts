import type { Expression, Selector } from "../../../language/checked";
import { patternOf, walkExpression } from "../../../language/walk";
import type { Code } from "../../../compiler/compiler";

/** The names that a rule's selectors bind. A selector is known by its place in the rule. */
export class Bindings {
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
    const locals = new Set<number>();
    for (const expression of expressions) {
      walkExpression(expression, (part) => {
        if (part.kind === "local" && this.selectorOf(part.local) !== undefined)
          locals.add(part.local);
      });
    }
    return [...locals];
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
