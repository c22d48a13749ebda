import { calledArguments, CONTROL } from "../../language/predicates/library";
import type { Term } from "../../language/syntax/tree";
import { type Encoded, floatToken } from "./machine/encoding";
import { AT, CONS, NIL } from "./machine/terms";

/** Encodes the terms of one clause, which share their variables. */
export class SyntaxEncoder {
  /** The number of each variable, by its name or, for `_`, its term. Most facts have none. */
  private numbers: Map<string | Term, number> | undefined;

  /** `inputs` collects the variables that `$name` refers to. */
  constructor(private readonly inputs = new Set<number>()) {}

  /** The named variables with their numbers, in order of first mention. */
  get named(): [name: string, variable: number][] {
    return [...(this.numbers ?? [])].filter(
      (entry): entry is [string, number] => typeof entry[0] === "string",
    );
  }

  encode(term: Term, tokens: Encoded = []): Encoded {
    switch (term.kind) {
      case "atom":
        tokens.push(term.name);
        break;
      case "variable":
        tokens.push({ variable: this.numberOf(term) });
        break;
      case "number":
        tokens.push(term.integer ? term.value : floatToken(term.value));
        break;
      case "string":
        tokens.push({ text: term.value });
        break;
      case "value":
        tokens.push({ input: term.variable ?? 0 });
        this.inputs.add(term.variable ?? 0);
        break;
      case "compound":
        tokens.push([term.name, term.arguments.length]);
        for (const argument of term.arguments) this.encode(argument, tokens);
        break;
      case "list":
        for (const item of term.items) {
          tokens.push([CONS, 2]);
          this.encode(item, tokens);
        }
        if (term.tail) this.encode(term.tail, tokens);
        else tokens.push(NIL);
    }
    return tokens;
  }

  /** A goal in which each goal has its site. Predicates in `own` are the block's, and take data. */
  encodeSited(
    goal: Term,
    own: ReadonlySet<string>,
    tokens: Encoded = [],
    isArgument = false,
  ): Encoded {
    // A variable argument may turn out to be `X^Goal`, which `bagof` has to see.
    if (isArgument && goal.kind === "variable") return this.encode(goal, tokens);
    const parts = goal.kind === "compound" ? goal.arguments : [];
    const key = goal.kind === "compound" ? `${goal.name}/${parts.length}` : "";
    if (!CONTROL.has(key) && !(isArgument && key === "^/2")) tokens.push([AT, 2], goal.from);
    if (goal.kind !== "compound" || own.has(key)) return this.encode(goal, tokens);
    const called = calledArguments(goal.name, parts.length);
    tokens.push([goal.name, parts.length]);
    parts.forEach((part, position) => {
      const isGoal = called.some(([at, added]) => at === position && added === 0);
      if (isGoal && key !== "distinct/1") this.encodeSited(part, own, tokens, !CONTROL.has(key));
      else this.encode(part, tokens);
    });
    return tokens;
  }

  private numberOf(variable: Term & { name: string }): number {
    const numbers = (this.numbers ??= new Map<string | Term, number>());
    const key = variable.name === "_" ? variable : variable.name;
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key)!;
  }
}
