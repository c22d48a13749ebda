import { Compound, compoundOf, Float, makeInteger, type Term, Text, Variable } from "./terms";
import { walkTerm } from "./walk";

/** A term as flat JSON, in prefix order. A compound's name and arity precede its arguments. */
export type Encoded = Token[];

type Token =
  | string
  | number
  | [name: string, arity: number]
  | { variable: number }
  /** `$name`, by the index of the ruleset's variable. */
  | { input: number }
  /** As text, which keeps infinity, −0 and every digit. */
  | { float: string }
  | { integer: string }
  | { text: string };

export const floatToken = (value: number): Token => ({
  float: Object.is(value, -0) ? "-0" : String(value),
});

/** `variables` has the numbers of those that it shares with other terms. */
export function encodeTerm(root: Term, variables = new Map<Variable, number>()): Encoded {
  const tokens: Encoded = [];
  walkTerm(root, (term) => {
    if (term instanceof Variable) {
      if (!variables.has(term)) variables.set(term, variables.size);
      tokens.push({ variable: variables.get(term) ?? 0 });
    } else if (term instanceof Compound) tokens.push([term.name, term.args.length]);
    else if (term instanceof Float) tokens.push(floatToken(term.value));
    else if (term instanceof Text) tokens.push({ text: term.value });
    else tokens.push(typeof term === "bigint" ? { integer: String(term) } : term);
  });
  return tokens;
}

/** Reads terms that share their variables. */
export class Decoder {
  readonly variables: Variable[] = [];
  /** The variables that stand for `$name`. */
  inputs: Map<number, Variable> | undefined;

  decode(tokens: Encoded): Term {
    const terms: Term[] = [];
    for (let at = tokens.length - 1; at >= 0; at--) {
      const token = tokens[at];
      if (typeof token !== "object") terms.push(token);
      else if (Array.isArray(token)) {
        const args = new Array<Term>(token[1]);
        for (let next = 0; next < args.length; next++) args[next] = terms.pop() as Term;
        terms.push(compoundOf(token[0], args));
      } else if ("variable" in token) {
        terms.push((this.variables[token.variable] ??= new Variable(token.variable)));
      } else if ("input" in token) terms.push(this.input(token.input));
      else if ("float" in token) terms.push(new Float(Number(token.float)));
      else terms.push("text" in token ? new Text(token.text) : makeInteger(BigInt(token.integer)));
    }
    return terms[0];
  }

  private input(index: number): Variable {
    const variable = this.inputs?.get(index) ?? new Variable(0);
    (this.inputs ??= new Map()).set(index, variable);
    return variable;
  }
}
