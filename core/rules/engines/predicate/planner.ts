import type { Planner } from "../../compiler/compiler";
import type { Block, Rule } from "../../language/checked";
import { surveyPredicates } from "../../language/predicates/checkClauses";
import type { Term } from "../../language/syntax/tree";
import type { PredicatePlan } from "./blockDatabase";
import { compileBlock, MOST_CLAUSES } from "./compileBlock";
import { LIBRARY_JSON } from "./generated/library";
import type { Encoded } from "./machine/encoding";
import { SyntaxEncoder } from "./syntaxEncoder";

const isAtomic = ({ kind }: Term): boolean =>
  kind === "atom" || kind === "number" || kind === "string";

/** The head of an unlabelled fact that has only atoms, numbers and strings for arguments. */
function plainFact({ label, body }: Rule): (Term & { kind: "compound" }) | undefined {
  if (label !== undefined || body.kind !== "clause" || body.body) return undefined;
  const { head } = body;
  return head.kind === "compound" && head.arguments.every(isAtomic) ? head : undefined;
}

/** The plain facts of one predicate that follow each other from a position on. */
function factsFrom(rules: readonly Rule[], position: number): (Term & { kind: "compound" })[] {
  const facts = [];
  for (let at = position; at < rules.length; at++) {
    const fact = plainFact(rules[at]);
    const first: typeof fact = facts[0] ?? fact;
    if (!fact || fact.name !== first?.name || fact.arguments.length !== first.arguments.length)
      break;
    facts.push(fact);
  }
  return facts;
}

function planBlock(block: Block, debug: boolean): PredicatePlan {
  const { rules } = block;
  const { declared, tabled } = surveyPredicates(block);
  const own = new Set(declared);
  const inputs = new Set<number>();
  const clauses: PredicatePlan["clauses"] = [];
  const sitedBodies: (Encoded | null)[] = [];
  for (let position = 0; position < rules.length; position++) {
    const clause = rules[position].body;
    if (clause.kind !== "clause") throw new Error("a Predicate block holds only clauses");
    const encoder = new SyntaxEncoder(inputs);
    const facts = debug ? [] : factsFrom(rules, position);
    if (facts.length > MOST_CLAUSES) {
      const cells: Encoded = [];
      for (const fact of facts) for (const part of fact.arguments) encoder.encode(part, cells);
      clauses.push({ name: facts[0].name, arity: facts[0].arguments.length, cells });
      position += facts.length - 1;
      continue;
    }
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
    library: JSON.parse(LIBRARY_JSON) as PredicatePlan["library"],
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
