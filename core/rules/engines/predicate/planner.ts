import type { Planner } from "../../compiler/compiler";
import type { Block } from "../../language/checked";
import { parseRuleset } from "../../language/parse/parse";
import { surveyPredicates } from "../../language/predicates/checkClauses";
import { calledArguments, CONTROL } from "../../language/predicates/library";
import { rulesIn, type Term } from "../../language/syntax/tree";
import type { PredicatePlan } from "./blockDatabase";
import { LIBRARY_CLAUSES } from "./builtins/libraryClauses";
import { compileBlock, groupsOf } from "./compileBlock";
import { type Encoded, floatToken } from "./machine/encoding";
import { AT, CONS, NIL } from "./machine/terms";

let library: PredicatePlan["library"] | undefined;

function readLibrary(): PredicatePlan["library"] {
  const rules = LIBRARY_CLAUSES.replace(/^(?=\S)/gm, ": ");
  const { syntax, findings } = parseRuleset(`ruleset L { void p() using Predicate {${rules}} }`);
  if (findings.length > 0) throw new Error(`the Prolog library is faulty: ${findings[0].message}`);
  const clauses = rulesIn(syntax).flatMap(({ body }) =>
    body.kind === "clause" ? [new SyntaxEncoder().encode(body.term)] : [],
  );
  return Object.fromEntries([...groupsOf(clauses)].map(([key, { clauses }]) => [key, clauses]));
}

function planBlock(block: Block, debug: boolean): PredicatePlan {
  const { declared, tabled } = surveyPredicates(block);
  const own = new Set(declared);
  const inputs = new Set<number>();
  const clauses: Encoded[] = [];
  const sitedBodies: (Encoded | null)[] = [];
  for (const { body: clause } of block.rules) {
    if (clause.kind !== "clause") throw new Error("a Predicate block holds only clauses");
    const encoder = new SyntaxEncoder(inputs);
    const { head, body } = clause;
    clauses.push(
      body ? encoder.encode(body, encoder.encode(head, [[":-", 2]])) : encoder.encode(head),
    );
    if (debug) sitedBodies.push(body ? encoder.encodeSited(body, own) : null);
  }
  const encoder = new SyntaxEncoder(inputs);
  const goal =
    block.goal && (debug ? encoder.encodeSited(block.goal, own) : encoder.encode(block.goal));
  return {
    library: (library ??= readLibrary()),
    declared,
    tabled,
    clauses,
    sitedBodies: debug ? sitedBodies : undefined,
    goal,
    shown: encoder.named.filter(([name]) => !name.startsWith("_")),
    inputs: [...inputs],
  };
}

export const PREDICATE_PLANNER: Planner = {
  plan(block, compiler) {
    const plan = planBlock(block, compiler.debug);
    // JSON is read several times as fast as the same data written as JavaScript.
    const data = `JSON.parse(${compiler.literal(JSON.stringify(plan))})`;
    return compiler.debug ? data : `{...${data},attach:${compileBlock(plan, block.rules)}}`;
  },
};

/** Encodes the terms of one clause, which share their variables. */
class SyntaxEncoder {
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
