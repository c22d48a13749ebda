import { TRUE } from "./syntax";

/**
 * What holds of a symbol that has no exact definition. `sound` facts hold of every row. `ideal` ones
 * pretend that nothing is rounded, so they serve only to find examples. `hard` ones are not linear.
 */
export type SmtFacts = Partial<Record<"ideal" | "sound" | "hardIdeal" | "hardSound", string>>;

export interface SmtSymbol {
  /** The commands that introduce it. They name only symbols with a lower `index`. */
  declaration: string;
  index: number;
  facts?: SmtFacts;
  uses: SmtSymbol[];
}

export type Sort = "Bool" | "Int" | "Real";

/** Shorter expressions are written out wherever they are used. */
const LONGEST_UNNAMED = 48;

/** Named expressions. No name, and no text, of a user's enters them. */
export class SmtSymbols {
  private readonly all: SmtSymbol[] = [];
  private readonly names = new Map<string, string>();

  /** `sort` may be a function's, such as `(Real) Bool`. The same key gives the same symbol. */
  declare(key: string, sort: string, factsOf?: (name: string) => SmtFacts): string {
    const signature = sort.startsWith("(") ? sort : `() ${sort}`;
    return this.add(key, (name) => [`(declare-fun ${name} ${signature})`, factsOf?.(name)]);
  }

  /** `condition` holds whenever the symbol is used. */
  constrain(key: string, sort: Sort, condition: (name: string) => string): string {
    return this.add(key, (name) => [`(declare-const ${name} ${sort})(assert ${condition(name)})`]);
  }

  name(sort: Sort, expression: string): string {
    if (!expression.startsWith("(")) return expression;
    return this.constrain(expression, sort, (name) => `(= ${name} ${expression})`);
  }

  shorten(sort: Sort, expression: string): string {
    return expression.length > LONGEST_UNNAMED ? this.name(sort, expression) : expression;
  }

  /** Is true, and brings some facts along to wherever it is used. */
  carry(key: string, facts: () => SmtFacts): string {
    return this.add(key, (name) => [`(define-fun ${name} () Bool ${TRUE})`, facts()]);
  }

  /** All that some expressions rest on, in the order in which to declare it. */
  behind(expressions: readonly string[]): SmtSymbol[] {
    const found = new Set(expressions.flatMap((expression) => this.usedBy(expression)));
    for (const { uses } of found) for (const used of uses) found.add(used);
    return [...found].sort((one, other) => one.index - other.index);
  }

  private add(key: string, describe: (name: string) => [string, SmtFacts?]): string {
    let name = this.names.get(key);
    if (name !== undefined) return name;
    const symbol: SmtSymbol = { declaration: "", index: this.all.length, uses: [] };
    this.all.push(symbol);
    this.names.set(key, (name = `$${symbol.index}`));
    [symbol.declaration, symbol.facts] = describe(name);
    symbol.uses = this.usedBy([symbol.declaration, ...Object.values(symbol.facts ?? {})].join());
    return name;
  }

  private usedBy(text: string): SmtSymbol[] {
    return [...new Set(text.match(/\$\d+/g))].map((name) => this.all[Number(name.slice(1))]);
  }
}
